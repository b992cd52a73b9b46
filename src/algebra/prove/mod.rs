//! The search for a proof that a formula has no real solution.
//!
//! Nothing here is trusted: the caller checks each proof. The search first works through the
//! alternatives, then tries these methods on each conjunction:
//!
//! | method | file | decides |
//! |---|---|---|
//! | factoring, and Bernstein's basis | `simplify`, `boxes` | signs that are plain to see |
//! | substitution and Fourier-Motzkin elimination | `eliminate` | variables of degree 1 |
//! | completing a square | `eliminate` | variables of degree 2 |
//! | Handelman products and squares | `combine` | low degrees, tight or not |
//! | subdivision | `subdivide` | any degree, where there is slack |
//! | sums of squares, as a last resort | `squares` | moderate degrees, on unbounded ranges too |

mod boxes;
mod combine;
mod dense;
mod eliminate;
mod least_squares;
mod semidefinite;
mod simplify;
mod squares;
mod subdivide;
mod system;

use std::collections::BTreeMap;
use std::ops::Add;
use std::sync::Arc;

use self::system::System;
use super::budget::OutOfSteps;
use super::witness::point_within;
use super::{Budget, Formula, Polynomial, Product, Proof};
use crate::number::Signs;

/// Bounds the stack that a search and its proof need.
const MAX_DEPTH: usize = 250;
const PLAIN_POINT_STEPS: usize = 2000;
const FIRST_ROUND_STEPS: usize = 100_000;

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

type Outcome = Result<Proof, Failure>;

/// Restarts with ever more steps, so that an easy proof is not starved by a hopeless method.
///
/// Each of `sums` is the terms in which a person wrote some polynomial, and only a hint.
pub fn refute(formula: &Formula, sums: &[Vec<Polynomial>], steps: usize) -> Outcome {
    let by_total = |terms: &Vec<Polynomial>| {
        let (content, total) = terms
            .iter()
            .fold(Polynomial::default(), Add::add)
            .primitive();
        let scale = (!content.is_zero()).then(|| content.recip())?;
        Some((
            total,
            terms.iter().map(|term| term.scaled(&scale)).collect(),
        ))
    };
    let mut prover = Prover {
        sums: sums.iter().filter_map(by_total).collect(),
        budget: Budget::new(0),
        factorisations: BTreeMap::new(),
        depth: 0,
        tries_squares: false,
    };
    let mut round = FIRST_ROUND_STEPS.min(steps);
    loop {
        prover.budget = Budget::new(round);
        prover.tries_squares = round == steps && round > FIRST_ROUND_STEPS;
        match prover.assuming(System::default(), formula) {
            Err(Failure::OutOfSteps) if round < steps => round = (round * 8).min(steps),
            Err(Failure::Stuck) if round < steps => round = steps,
            outcome => return outcome,
        }
    }
}

struct Prover {
    sums: BTreeMap<Polynomial, Vec<Polynomial>>,
    budget: Budget,
    factorisations: BTreeMap<Arc<Polynomial>, Product>,
    depth: usize,
    tries_squares: bool,
}

type Method = fn(&mut Prover, System) -> Outcome;

impl Prover {
    fn assuming(&mut self, mut system: System, formula: &Formula) -> Outcome {
        self.budget.spend(formula.weight() + system.size())?;
        match system.assume(formula) {
            Err(clash) => Ok(clash),
            Ok(()) => self.simplified(system, Self::alternatives),
        }
    }

    fn alternatives(&mut self, mut system: System) -> Outcome {
        let Some(options) = system.take_narrowest_alternative() else {
            return self.conjunction(system);
        };
        // The facts may clash without any case, unless they plainly have a solution.
        if system.open_options(&options) > 1
            && point_within(
                &system.formula(|signs| signs),
                PLAIN_POINT_STEPS,
                &mut self.budget,
            )
            .is_none()
        {
            let mut alone = system.clone();
            alone.assumed.alternatives.clear();
            if let Ok(proof) = self.with_share(8, alone, Self::conjunction) {
                return Ok(proof);
            }
        }
        let mut cases = Vec::new();
        for option in options {
            let proof = self.assuming(system.clone(), &option)?;
            let is_used = |atom: &&super::Atom| proof.mentions(&atom.polynomial);
            if option != Formula::FALSE && !option.atoms().iter().any(is_used) {
                return Ok(proof);
            }
            cases.push((option, proof));
        }
        Ok(Proof::Cases(cases))
    }

    /// A short certificate of products is worth a quick look before any case is split.
    fn conjunction(&mut self, system: System) -> Outcome {
        let mut outcome = self.with_share(4, system.clone(), Self::combine_few);
        if outcome.is_err() && self.tries_squares && !system.is_linear() {
            outcome = self.with_share(2, system.clone(), Self::sum_of_squares);
        }
        outcome.or_else(|_| self.reduce(system))
    }

    fn reduce(&mut self, system: System) -> Outcome {
        if system.active.is_empty() {
            return Err(Failure::Satisfiable);
        }
        if system.is_linear() {
            return self.exact_step(system);
        }
        // Each method with the share of steps it may use, and whether it keeps every solution out.
        let methods: [(Method, usize, bool); 6] = [
            (Self::exact_step, 2, true),
            (Self::complete_square, 4, false),
            (Self::combine_few, 4, false),
            (Self::subdivide, 2, true),
            (Self::combine_many, 2, false),
            (Self::eliminate_loosely, 1, false),
        ];
        let mut failure = Failure::Stuck;
        for (method, share, is_exact) in methods {
            match self.with_share(share, system.clone(), method) {
                Ok(proof) => return Ok(proof),
                Err(Failure::Satisfiable) if is_exact => return Err(Failure::Satisfiable),
                Err(Failure::OutOfSteps) => failure = Failure::OutOfSteps,
                Err(_) => {}
            }
        }
        Err(failure)
    }

    /// Runs a method on one `share`-th of the remaining steps.
    fn with_share(&mut self, share: usize, system: System, method: Method) -> Outcome {
        self.budget.spend(system.size())?;
        let reserve = self.budget.remaining - self.budget.remaining / share;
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
        method: Method,
    ) -> Outcome {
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
    /// A proof that never names a polynomial does not need to know its sign.
    fn mentions(&self, polynomial: &Arc<Polynomial>) -> bool {
        match self {
            Self::Identity(products) => (products.iter().flat_map(|product| &product.factors))
                .any(|(factor, _)| factor == polynomial),
            Self::Split(own, cases) => {
                own == polynomial || cases.iter().any(|(_, proof)| proof.mentions(polynomial))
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
