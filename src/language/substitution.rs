//! Puts terms in place of variables and of other subterms, and finds the values that make two
//! match.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Condition, Operation, Term};
use crate::algebra::Variable;

/// Values to put in place of variables.
pub type Substitution = BTreeMap<Variable, Term>;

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

/// Each value with the others put in, at any depth. They must have no circle.
pub fn resolved(mut values: Substitution) -> Substitution {
    for _ in 1..values.len() {
        let deeper =
            (values.iter()).map(|(&variable, value)| (variable, value.substitute(&values)));
        values = deeper.collect();
    }
    values
}

impl Term {
    /// The outermost subterms that pass the test, without those that are written like an earlier one.
    pub fn outermost(&self, is_wanted: impl Fn(&Self) -> bool) -> Vec<Self> {
        let mut found: Vec<Self> = Vec::new();
        self.replace(&mut |part| {
            let part = Some(part).filter(|part| is_wanted(part))?;
            if !found.iter().any(|earlier| earlier.is_same_as(part)) {
                found.push(part.clone());
            }
            Some(part.clone())
        });
        found
    }

    /// Replaces the variables all at once.
    pub fn substitute(&self, values: &Substitution) -> Self {
        if values.is_empty() {
            return self.clone();
        }
        self.replace(&mut |term| values.get(&term.as_variable()?).cloned())
    }

    /// Replaces the outermost subterms that have a replacement. The others keep their identity.
    pub fn replace(&self, replacement: &mut dyn FnMut(&Self) -> Option<Self>) -> Self {
        self.replace_once(replacement, &mut FxHashMap::default())
    }

    fn replace_once(
        &self,
        replacement: &mut dyn FnMut(&Self) -> Option<Self>,
        done: &mut FxHashMap<usize, Self>,
    ) -> Self {
        if let Some(known) = done.get(&self.identity()) {
            return known.clone();
        }
        let replaced = replacement(self).unwrap_or_else(|| {
            let operands = self
                .operands()
                .iter()
                .map(|operand| operand.replace_once(replacement, done));
            self.with_operands(operands.collect())
        });
        done.insert(self.identity(), replaced.clone());
        replaced
    }

    /// Changes each subterm once, after its operands have been changed.
    pub fn transformed(&self, change: &mut dyn FnMut(Self) -> Self) -> Self {
        let mut done: FxHashMap<usize, Self> = FxHashMap::default();
        for part in self.subterms() {
            let operands = part
                .operands()
                .iter()
                .map(|operand| done[&operand.identity()].clone());
            let changed = change(part.with_operands(operands.collect()));
            done.insert(part.identity(), changed);
        }
        done[&self.identity()].clone()
    }

    /// The same term without its labels, but for the parts that are to stay as they are.
    pub fn unlabelled_but(&self, stays: &dyn Fn(&Self) -> bool) -> Self {
        if stays(self) {
            return self.clone();
        }
        let operands = self.operands().iter();
        let operands = operands.map(|operand| operand.unlabelled_but(stays));
        Self::new(self.operation().clone(), operands.collect())
    }

    /// Without its own label, but with those of its parts.
    pub fn unlabelled_at_top(&self) -> Self {
        Self::new(self.operation().clone(), self.operands().to_vec())
    }

    pub fn unlabelled(&self) -> Self {
        self.unlabelled_but(&|_| false)
    }

    /// The same term, in which subterms that are written alike are one. A test that occurs twice
    /// is then known to have one truth.
    pub fn shared(&self) -> Self {
        let mut distinct = FxHashMap::default();
        self.transformed(&mut |part| {
            let operands: Vec<_> = part.operands().iter().map(Self::identity).collect();
            let key = (
                part.operation().clone(),
                operands,
                part.label().map(str::to_owned),
            );
            distinct.entry(key).or_insert(part).clone()
        })
    }

    fn with_operands(&self, operands: Vec<Self>) -> Self {
        if operands
            .iter()
            .map(Self::identity)
            .eq(self.operands().iter().map(Self::identity))
        {
            return self.clone();
        }
        let rebuilt = match self.operation() {
            // The exponent may have become a whole number, which allows any base.
            Operation::RealPower(base) => operands[0].raised(&operands[1], base),
            Operation::Opaque(function) if !operands.iter().any(Self::has_variables) => {
                function.0.applied_to(&operands)
            }
            operation => Self::new(operation.clone(), operands),
        };
        self.label()
            .map_or_else(|| rebuilt.clone(), |label| rebuilt.labelled(label))
    }

    /// The values of this pattern's variables that make it the term.
    pub fn matching(&self, term: &Self) -> Option<Substitution> {
        let mut values = Substitution::new();
        self.extend_match(term, &mut values).then_some(values)
    }

    /// The same, with some of those values given.
    pub fn extend_match(&self, term: &Self, values: &mut Substitution) -> bool {
        if let Some(variable) = self.as_variable() {
            let value = values.entry(variable).or_insert_with(|| term.clone());
            return value.is_same_as(term);
        }
        let mut operands = self.operands().iter().zip(term.operands());
        self.node_count() <= term.node_count()
            && self.operation() == term.operation()
            && self.operands().len() == term.operands().len()
            && operands.all(|(pattern, operand)| pattern.extend_match(operand, values))
    }
}

impl Condition {
    pub fn substitute(&self, values: &Substitution) -> Self {
        Self(self.0.substitute(values))
    }

    pub fn shared(&self) -> Self {
        Self(self.0.shared())
    }
}
