//! What a claim's sheet says of each variable: it is free in a range, or is computed from those
//! that are.

use std::collections::{BTreeMap, BTreeSet};

use crate::algebra::Variable;
use crate::kernel::boxes::Implication;
use crate::language::{Cause, Condition, NoValue, Operation, Part, Range, Substitution, Term};
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct Domain {
    /// Of each free variable.
    pub ranges: BTreeMap<Variable, Range>,
    /// The link terms that a physical network computes. They stay variables, each with an equation.
    pub equations: Substitution,
    /// Every other variable, in terms of those two kinds.
    pub values: Substitution,
    pub narrowings: Vec<Narrowing>,
    pub is_physical: bool,
    /// Whether β follows from η and r.
    pub has_leak: bool,
}

/// One of the two things that the model adds to the ranges: free probabilities share what is left,
/// and a free ι keeps ι_c < ι_f.
#[derive(Debug, Clone)]
pub struct Narrowing {
    pub holds: Condition,
    /// The variables that it narrows, each with the end of its range that leaves the most room.
    pub extremes: Substitution,
    /// What is the case where no value of them would do.
    pub without_room: &'static str,
}

/// A formula has a value only where this holds.
#[derive(Debug, Clone)]
pub struct Requirement {
    pub holds: Condition,
    /// The place to blame, saying what is the case elsewhere.
    otherwise: Part,
}

impl Requirement {
    pub fn new(holds: Condition, place: &Part, otherwise: &str) -> Self {
        let otherwise = place.saying(otherwise).blamed_for(Cause::OutsideModel);
        Self { holds, otherwise }
    }

    pub fn failure(&self) -> NoValue {
        self.otherwise.without_value(Cause::OutsideModel)
    }

    /// A term that has a value just where it holds.
    pub(super) fn guard(&self) -> Term {
        self.holds.guard(&self.otherwise)
    }
}

/// Whether the ranges of its variables alone show that the condition has a value and holds.
pub fn is_evident<'a>(
    condition: &Condition,
    range: impl Fn(Variable) -> Option<&'a Range>,
) -> bool {
    let variables = condition.term().variables().into_iter();
    let ranges = variables.filter_map(|free| range(free)?.condition(&Term::variable(free)));
    let ranges: Vec<_> = ranges.collect();
    let needs = condition.term().side_conditions().into_iter();
    let mut all = needs.map(|need| need.holds).chain([condition.clone()]);
    !condition.term().has_search() && all.all(|each| Implication::new(&ranges, &each).is_evident())
}

impl Domain {
    pub fn is_evident(&self, condition: &Condition) -> bool {
        is_evident(condition, |variable| self.ranges.get(&variable))
    }

    /// The variable's value, or else the variable.
    pub fn term_of(&self, symbol: Symbol) -> Term {
        symbol.term().substitute(&self.values)
    }

    /// The narrowings of any of these variables.
    pub(super) fn narrowings_of(
        &self,
        variables: &BTreeSet<Variable>,
    ) -> impl Iterator<Item = &Narrowing> {
        let all = self.narrowings.iter();
        all.filter(|narrowing| {
            narrowing
                .extremes
                .keys()
                .any(|each| variables.contains(each))
        })
    }

    /// What the narrowings say of these variables, whatever the other narrowed ones are. Where there
    /// is no room they say nothing, so they never narrow a variable that is not theirs.
    pub fn relations(&self, variables: &BTreeSet<Variable>) -> Vec<Condition> {
        let mut relations = Vec::new();
        for narrowing in self.narrowings_of(variables) {
            let mut others = narrowing.extremes.clone();
            others.retain(|variable, _| !variables.contains(variable));
            let (holds, has_room) = (narrowing.at(&others), narrowing.has_room());
            if !self.is_evident(&has_room) {
                relations.push(Condition::any([holds, has_room.negated()]));
            } else if !self.is_evident(&holds) {
                relations.push(holds);
            }
        }
        relations
    }
}

impl Narrowing {
    pub(super) fn has_room(&self) -> Condition {
        self.at(&self.extremes)
    }

    /// The narrowing at these values. They are 0 or 1, so its sums are tidied for the reader.
    fn at(&self, values: &Substitution) -> Condition {
        let folded = self
            .holds
            .substitute(values)
            .term()
            .transformed(&mut tidied);
        Condition::of(&folded).expect("only sums have changed")
    }
}

/// A sum without a summand that is 0, or a product of two numbers multiplied out.
fn tidied(part: Term) -> Term {
    let is_number = !part.has_variables() && !part.may_be_undefined();
    match (part.operation(), part.operands(), part.label()) {
        (Operation::Sum, [a, b], None) => a.clone() + b,
        (Operation::Product, [a, b], None) if is_number => a.clone() * b,
        _ => part,
    }
}
