//! The search for a proof that a formula has no real solution.
//!
//! Nothing here is trusted: the caller checks each proof. The search first works through the
//! alternatives, then tries these methods on each conjunction:
//!
//! | method | file | decides |
//! |---|---|---|
//! | factoring, and Bernstein's basis | `simplify`, `boxes` | signs that are plain to see |
//! | slack variables | `orthant` | products of probabilities, multiplied out |
//! | substitution and Fourier-Motzkin elimination | `eliminate` | variables of degree 1 |
//! | multiplying by the conjugate | `conjugate` | square roots |
//! | completing a square | `eliminate` | variables of degree 2 |
//! | Handelman products and squares | `combine` | low degrees, tight or not |
//! | sums of squares, as a last resort | `squares` | moderate degrees, on unbounded ranges too |

mod boxes;
mod combine;
mod conjugate;
mod eliminate;
mod least_squares;
mod orthant;
mod semidefinite;
mod simplify;
mod squares;
mod system;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Add;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::boxes::InBox;
use self::system::System;
use super::{Account, is_on};
use crate::algebra::{Budget, Formula, OutOfSteps, Polynomial};
use crate::kernel::certificate::{Product, Proof};
use crate::number::Signs;

/// Bounds the stack that a search and its proof need.
const MAX_DEPTH: usize = 250;
/// Enough for most true claims. Each later round has `GROWTH` times as many.
const FIRST_ROUND_STEPS: usize = 100_000;
const GROWTH: usize = 8;

/// The part of the remaining steps that a method may use. The last in line gets all.
#[derive(Clone, Copy)]
enum Share {
    Side,
    Main,
    Last,
}

impl Share {
    fn of(self, steps: usize) -> usize {
        match self {
            Self::Side => steps / 4,
            Self::Main => steps / 2,
            Self::Last => steps,
        }
    }
}

/// The ways to go on from a conjunction. Only the first keeps all that is known, so only its finding
/// that there is a solution counts.
const TACTICS: [(&str, Tactic, Share); 4] = [
    ("elimination", Prover::exact_step, Share::Main),
    ("conjugates", Prover::remove_square_root, Share::Main),
    ("completed squares", Prover::complete_square, Share::Side),
    ("many products", Prover::combine_many, Share::Main),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// Exact steps alone reduced the formula to one that has solutions.
    Satisfiable,
    /// No method applies.
    Stuck,
    OutOfSteps,
}

impl From<OutOfSteps> for Failure {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
}

type Progressed = Result<Proof, Failure>;

/// Restarts with ever more steps, so that an easy proof is not starved by a hopeless method.
///
/// Each of `sums` is the terms in which a person wrote some polynomial, and only a hint.
pub fn prove_impossible(
    formula: &Formula,
    sums: &[Vec<Polynomial>],
    steps: usize,
    account: &Account,
) -> Progressed {
    let mut prover = Prover::new(0);
    for terms in sums.iter().filter(|_| is_on("written sums")) {
        let total = terms.iter().fold(Polynomial::default(), Add::add);
        let (content, total) = total.primitive();
        if !content.is_zero() {
            let scaled = terms
                .iter()
                .map(|term| term.scaled(&content.clone().recip()));
            prover.sums.insert(total, scaled.collect());
        }
    }
    let mut round = FIRST_ROUND_STEPS.min(steps);
    loop {
        let outcome = account.lend(round, |budget| {
            prover.budget = budget.clone();
            let outcome = prover.assuming(System::default(), formula);
            let cost = budget.remaining - prover.budget.remaining;
            log::debug!(
                "search: {:?} in {cost} of {round} steps",
                outcome.as_ref().map(drop)
            );
            *budget = prover.budget.clone();
            outcome
        });
        match outcome {
            Err(Failure::OutOfSteps) if round < steps => round = (round * GROWTH).min(steps),
            outcome => return outcome,
        }
    }
}

struct Prover {
    sums: BTreeMap<Polynomial, Vec<Polynomial>>,
    budget: Budget,
    factorisations: BTreeMap<Arc<Polynomial>, Product>,
    /// Those whose box has been found to give them no sign.
    unsigned: FxHashSet<InBox>,
    depth: usize,
}

type Tactic = fn(&mut Prover, System) -> Progressed;

impl Prover {
    fn new(steps: usize) -> Self {
        Self {
            sums: BTreeMap::new(),
            budget: Budget::new(steps),
            factorisations: BTreeMap::new(),
            unsigned: FxHashSet::default(),
            depth: 0,
        }
    }

    fn assuming(&mut self, mut system: System, formula: &Formula) -> Progressed {
        self.budget.spend(formula.weight() + system.size())?;
        match system.assume(formula) {
            Err(clash) => Ok(clash),
            // Factoring would split the very polynomial that is wanted whole here.
            Ok(()) => self
                .with_share(Share::Side, system.clone(), Self::on_orthant)
                .or_else(|_| self.simplified(system, Self::alternatives)),
        }
    }

    fn alternatives(&mut self, mut system: System) -> Progressed {
        let Some(options) = system.take_narrowest_alternative() else {
            return self.conjunction(system);
        };
        let mut cases = Vec::new();
        for option in options {
            let proof = self.assuming(system.clone(), &option)?;
            // A case whose proof does not use its option settles all of them.
            if option != Formula::FALSE && !proof.uses(&option) {
                return Ok(proof);
            }
            cases.push((option, proof));
        }
        Ok(Proof::Cases(cases))
    }

    /// A short certificate of products is worth a quick look before any case is split.
    fn conjunction(&mut self, system: System) -> Progressed {
        if let Ok(proof) = self.with_share(Share::Side, system.clone(), Self::combine_few) {
            return Ok(proof);
        }
        if system.is_linear() {
            return self.reduce(system);
        }
        // Squares are costly, so they get their turn only where the other methods have failed.
        if self.budget.remaining <= FIRST_ROUND_STEPS {
            // A later round will have the steps for squares.
            return match self.with_share(Share::Last, system, Self::reduce) {
                Err(Failure::Stuck) => Err(Failure::OutOfSteps),
                outcome => outcome,
            };
        }
        let outcome = self.with_share(Share::Main, system.clone(), Self::reduce);
        if matches!(outcome, Ok(_) | Err(Failure::Satisfiable)) || !is_on("sums of squares") {
            return outcome;
        }
        match self.sum_of_squares(system) {
            Err(Failure::Stuck) => outcome,
            by_squares => by_squares,
        }
    }

    fn reduce(&mut self, system: System) -> Progressed {
        if system.active.is_empty() {
            return Err(Failure::Satisfiable);
        }
        if system.is_linear() {
            return self.exact_step(system);
        }
        let mut failure = Failure::Stuck;
        for (name, tactic, share) in TACTICS.into_iter().filter(|(name, ..)| is_on(name)) {
            let steps = self.budget.remaining;
            let outcome = self.with_share(share, system.clone(), tactic);
            let cost = steps - self.budget.remaining;
            log::trace!("{name}: {:?} in {cost} steps", outcome.as_ref().map(drop));
            match outcome {
                Ok(proof) => return Ok(proof),
                Err(Failure::Satisfiable) if name == TACTICS[0].0 => return outcome,
                Err(Failure::OutOfSteps) => failure = Failure::OutOfSteps,
                Err(_) => {}
            }
        }
        Err(failure)
    }

    fn with_share(&mut self, share: Share, system: System, method: Tactic) -> Progressed {
        self.budget.spend(system.size())?;
        let reserve = self.budget.remaining - share.of(self.budget.remaining);
        self.budget.remaining -= reserve;
        let outcome = method(self, system);
        self.budget.remaining += reserve;
        outcome
    }

    /// Refutes the system under each set of signs, which together cover those still possible.
    fn split(
        &mut self,
        system: &System,
        polynomial: &Arc<Polynomial>,
        parts: impl IntoIterator<Item = Signs>,
        method: Tactic,
    ) -> Progressed {
        let mut cases = Vec::new();
        for signs in parts {
            let signs = signs.intersection(system.assumed.signs_of(polynomial));
            if signs == Signs::NONE {
                continue;
            }
            self.budget.spend(system.size())?;
            let mut branch = system.clone();
            branch.activate(polynomial, signs);
            let proof = self.simplified(branch, method)?;
            if !proof.mentions(polynomial) {
                return Ok(proof);
            }
            cases.push((signs, proof));
        }
        Ok(Proof::Split(polynomial.clone(), cases))
    }
}

impl Proof {
    fn uses(&self, formula: &Formula) -> bool {
        let atoms = formula.atoms();
        atoms.iter().any(|atom| self.mentions(&atom.polynomial))
    }

    /// A proof that never names a polynomial does not need to know its sign.
    fn mentions(&self, polynomial: &Arc<Polynomial>) -> bool {
        match self {
            Self::Identity(products) => (products.iter().flat_map(|product| &product.factors))
                .any(|(factor, _)| factor == polynomial),
            Self::Split(split_on, cases) => {
                split_on == polynomial || cases.iter().any(|(_, proof)| proof.mentions(polynomial))
            }
            Self::Cases(cases) => cases.iter().any(|(option, proof)| {
                option
                    .atoms()
                    .iter()
                    .any(|atom| atom.polynomial == *polynomial)
                    || proof.mentions(polynomial)
            }),
        }
    }
}
