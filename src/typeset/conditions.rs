//! The conditions that a formula needs once it is worked out.
//!
//! Algebra cancels `x/x` to 1, and so loses `x != 0`. Each such condition is kept, unless the kernel
//! proves it from what is granted. If the kernel proves the opposite, the formula has no value at all.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

use super::Factoriser;
use crate::algebra::{Variable, factor};
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Premise, Statement};
use crate::kernel::{Derivation, Expansion, Task};
use crate::language::{Condition, NoValue, Operation, Substitution, Term};
use crate::model::Symbol::{self, IotaC, IotaF, PiA, PiB, PiFd, PiHd, PiW};
use crate::number::{Field, Signs};
use crate::search::{Account, Method, find_argument};

const METHODS: [Method; 3] = [
    Method::Evaluation,
    Method::Boxes(100),
    Method::Signs(30_000),
];
const STEPS_OF_A_PROOF: usize = 200_000;

#[derive(Clone)]
pub struct Conditions {
    granted: Vec<Condition>,
    /// Those that must be printed. Each has a value wherever those before it hold.
    pub open: Vec<Condition>,
}

/// A condition contradicts what is granted, or those before it.
pub struct Impossible;

impl Conditions {
    pub fn granting(granted: Vec<Condition>) -> Self {
        Self {
            granted,
            open: Vec::new(),
        }
    }

    /// Grants what holds of these variables wherever `eval` gives a value.
    pub fn within_model(variables: &BTreeSet<Variable>) -> Self {
        let mut symbols: BTreeSet<_> = variables.iter().copied().filter_map(Symbol::of).collect();
        let mut relations = Vec::new();
        if symbols.contains(&IotaC) || symbols.contains(&IotaF) {
            symbols.extend([IotaC, IotaF]);
            relations.push(Condition::compare(
                &IotaC.term(),
                Signs::NEGATIVE,
                &IotaF.term(),
            ));
        }
        let strategy = [PiW, PiA, PiB, PiHd, PiFd];
        if strategy
            .iter()
            .any(|probability| symbols.contains(probability))
        {
            symbols.extend(strategy);
            let [wait, from_a, from_b, half, full] = strategy.map(Symbol::term);
            let halves = from_a + from_b;
            relations.push(Condition::equal(&halves, &(Term::two() * half)));
            relations.push(Condition::equal(&(wait + halves + full), &Term::one()));
        }
        let ranges = symbols
            .iter()
            .filter_map(|symbol| symbol.accepted().condition(&symbol.term()));
        Self::granting(ranges.chain(relations).collect())
    }

    /// Requires that the term has a value. An error says why it never has.
    pub fn require_value_of(&mut self, term: &Term) -> Result<(), NoValue> {
        let is_power = |part: &&Term| matches!(part.operation(), Operation::RealPower(_));
        let powers = term.subterms().into_iter().filter(is_power);
        let bases = powers
            .map(|power| power.operands()[0].identity())
            .collect_vec();
        for need in term.side_conditions() {
            let subject = need.holds.term().operands().first();
            // A base that is not positive still has whole powers.
            let is_of_base = subject.is_some_and(|subject| bases.contains(&subject.identity()));
            match self.require(&need.holds) {
                Ok(()) => {}
                Err(Impossible) if is_of_base => self.open.push(need.holds),
                Err(Impossible) => return Err(need.otherwise),
            }
        }
        Ok(())
    }

    pub fn require(&mut self, condition: &Condition) -> Result<(), Impossible> {
        for part in tidied(condition) {
            if self.implies(&part) {
                continue;
            }
            if self.implies(&part.negated()) {
                return Err(Impossible);
            }
            // `x > 0` says all that `x != 0` does.
            if let (Operation::Compare(Signs::POSITIVE), [positive, _]) =
                (part.term().operation(), part.term().operands())
            {
                let weaker = Condition::sign(positive, Signs::NON_ZERO);
                self.open
                    .retain(|earlier| !earlier.term().is_same_as(weaker.term()));
            }
            self.open.push(part);
        }
        Ok(())
    }

    /// Whether a quick proof shows it, from what is granted and what has been required.
    pub fn implies(&self, conclusion: &Condition) -> bool {
        if self
            .open
            .iter()
            .any(|known| known.term().is_same_as(conclusion.term()))
        {
            return true;
        }
        let has_variables = conclusion.term().has_variables();
        let known = self
            .granted
            .iter()
            .chain(&self.open)
            .filter(|_| has_variables);
        let mut terms = known.clone().chain([conclusion]).map(Condition::term);
        let variables: BTreeSet<_> = terms.clone().flat_map(Term::variables).collect();
        if terms.any(|term| term.within_limits_of_algebra().is_err()) {
            return false;
        }
        let statement = Statement {
            variables: variables.into_iter().collect(),
            premises: known
                .map(|known| Premise::new(Origin::Assumption, known.clone()))
                .collect(),
            conclusion: conclusion.clone(),
            values: Substitution::new(),
        };
        let account = Account::new(STEPS_OF_A_PROOF);
        let mut prover = |task: &Task| find_argument(task, &METHODS, &account);
        Goal::new(&statement, Expansion::Full)
            .is_ok_and(|goal| Derivation::new(Arc::new(goal), &[], &mut prover).is_ok())
    }
}

/// The same condition as a person would write it: factored, and with a part for each factor that must
/// not be zero.
fn tidied(condition: &Condition) -> Vec<Condition> {
    let as_written = || Vec::from_iter(Condition::of(&condition.term().unlabelled()));
    let (&Operation::Compare(signs), [left, right]) =
        (condition.term().operation(), condition.term().operands())
    else {
        return as_written();
    };
    let is_zero = |term: &Term| term.as_constant().is_some_and(|value| value.is_zero());
    if let (Signs::NON_ZERO, Operation::Max, [decay, floor]) =
        (signs, left.operation(), left.operands())
        && is_zero(floor)
        && is_zero(right)
    {
        return tidied(&Condition::sign(decay, Signs::POSITIVE));
    }
    if let (Signs::NON_ZERO, Operation::Choice, [test, one, zero]) =
        (signs, left.operation(), left.operands())
        && one.as_constant().is_some_and(|value| *value == 1)
        && is_zero(zero)
        && is_zero(right)
    {
        return Condition::of(&test.unlabelled()).map_or_else(as_written, |test| test.conjuncts());
    }
    let mut factoriser = Factoriser::default();
    let Some(fraction) = factoriser.fraction(&(left.clone() - right)) else {
        return as_written();
    };
    if ![Signs::ZERO, Signs::NON_ZERO].contains(&signs) || fraction.is_zero() {
        return vec![Condition::sign(&factoriser.factored(&fraction), signs)];
    }
    let factors = factor(fraction.numerator()).1.into_keys();
    let of_factors =
        factors.map(|factor| Condition::sign(&factoriser.up_to_sign(&factor.into()), signs));
    if signs == Signs::ZERO {
        vec![Condition::any(of_factors)]
    } else {
        of_factors.collect()
    }
}
