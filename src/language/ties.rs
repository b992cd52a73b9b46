//! Which variables move when one of them does.

use std::collections::BTreeSet;

use super::{Substitution, Term};
use crate::algebra::Variable;

/// The value of each variable that follows from others.
#[derive(Debug, Clone, Default)]
pub struct Ties {
    /// Laws of the subject. A variable that a law ties is a quantity in its own right, so a slope
    /// is written in terms of it, and it may be varied while its sources are left alone.
    pub laws: Substitution,
    /// Variables that are only another way to write a formula, such as those that a user defines.
    pub abbreviations: Substitution,
}

/// What one `diff`, `at` or search did with the variables of its formula.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Motion {
    /// The function's name.
    pub mover: &'static str,
    pub by: Variable,
    pub moved: BTreeSet<Variable>,
    pub held: BTreeSet<Variable>,
}

impl Ties {
    pub fn get(&self, variable: Variable) -> Option<&Term> {
        self.abbreviations
            .get(&variable)
            .or_else(|| self.laws.get(&variable))
    }

    /// The variables that this one follows from, at any remove.
    pub fn sources(&self, variable: Variable) -> BTreeSet<Variable> {
        let direct = self.get(variable).into_iter().flat_map(Term::variables);
        reachable(direct, |source| self.get(source))
    }

    /// A variable of `function` that `by` follows from. Moving `by` does not say what becomes of
    /// such a one.
    pub fn ambiguity(&self, function: &Term, by: Variable) -> Option<Variable> {
        let written_out = reachable(function.variables(), |variable| {
            self.abbreviations.get(&variable).filter(|_| variable != by)
        });
        let sources = self.sources(by);
        written_out
            .into_iter()
            .find(|variable| *variable != by && sources.contains(variable))
    }

    pub fn motion(&self, mover: &'static str, function: &Term, by: Variable) -> Motion {
        let moves = |variable: Variable| variable != by && self.sources(variable).contains(&by);
        let mut reached = reachable(function.variables(), |variable| {
            self.get(variable).filter(|_| moves(variable))
        });
        reached.remove(&by);
        let (moved, held) = reached.into_iter().partition(|&variable| moves(variable));
        Motion {
            mover,
            by,
            moved,
            held,
        }
    }

    /// The new value of `by`, and of each variable of `function` that follows from it.
    pub fn following(&self, function: &Term, by: Variable, value: &Term) -> Substitution {
        let mut pending = self.motion("", function, by).moved;
        let mut values = Substitution::from([(by, value.clone())]);
        // Each is written out after all that it follows from.
        while let Some((variable, tie)) = pending
            .iter()
            .filter_map(|&own| Some((own, self.get(own)?)))
            .find(|(_, tie)| tie.variables().is_disjoint(&pending))
        {
            values.insert(variable, tie.substitute(&values));
            pending.remove(&variable);
        }
        let circle = Term::unclear("`at` follows definitions that depend on each other");
        values.extend(pending.into_iter().map(|own| (own, circle.clone())));
        values
    }
}

/// These variables, those of their values, and so on. A circle ends the walk.
pub fn reachable<'a>(
    start: impl IntoIterator<Item = Variable>,
    value_of: impl Fn(Variable) -> Option<&'a Term>,
) -> BTreeSet<Variable> {
    let mut found = BTreeSet::new();
    let mut pending = Vec::from_iter(start);
    while let Some(variable) = pending.pop() {
        if found.insert(variable) {
            pending.extend(value_of(variable).into_iter().flat_map(Term::variables));
        }
    }
    found
}
