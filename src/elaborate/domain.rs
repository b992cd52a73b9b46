//! What the user has said about the variables. This is the rule for the rest:
//!
//! A claim is about the whole model, whichever names it mentions. A variable that the user
//! declares or gives a value takes all that the user allowed it. The relations and defining
//! equations narrow only the variables that were left alone, and are dropped where those could not
//! meet them.

use std::collections::{BTreeMap, BTreeSet};

use crate::algebra::Variable;
use crate::language::{Range, Substitution, Term};
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct Domain {
    pub declared: BTreeMap<Variable, Range>,
    /// From `define` and `with`. They apply all at once.
    pub values: Substitution,
    /// The variables whose value is a definition. It takes the place of a defining equation.
    pub defined: BTreeSet<Variable>,
    /// The definition of each dependent variable that follows one, with the values in place.
    pub equations: Substitution,
    /// Whether β follows from η and r.
    pub has_leak: bool,
}

impl Domain {
    pub fn range(&self, variable: Variable) -> Range {
        match (self.declared.get(&variable), Symbol::of(variable)) {
            (Some(declared), _) => declared.clone(),
            (None, Some(symbol)) => symbol.range().clone(),
            (None, None) => Range::default(),
        }
    }

    /// Whether the model may narrow the variable: the user neither declared it nor replaced it.
    pub fn is_left_alone(&self, variable: Variable) -> bool {
        Symbol::of(variable).is_some()
            && !self.declared.contains_key(&variable)
            && !self.is_replaced(variable)
    }

    /// In `phi: phi/2`, the second φ is still the network's own.
    fn is_replaced(&self, variable: Variable) -> bool {
        let value = self.values.get(&variable);
        value.is_some_and(|value| !value.variables().contains(&variable))
    }

    /// What the model's relations and defining equations speak of in place of the variable.
    pub fn subject(&self, symbol: Symbol) -> Term {
        if self.is_replaced(symbol.variable()) {
            self.term_of(symbol)
        } else {
            symbol.term()
        }
    }

    /// The variable's value, or else the variable.
    pub fn term_of(&self, symbol: Symbol) -> Term {
        symbol.term().substitute(&self.values)
    }

    /// The variable's defining equation, with the values in place.
    pub fn law_of(&self, symbol: Symbol) -> Option<Term> {
        let law = Symbol::laws(self.has_leak).remove(&symbol.variable())?;
        Some(law.substitute(&self.values))
    }
}
