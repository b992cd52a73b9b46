//! What the user has said about the variables. This is the rule for the rest:
//!
//! A claim is about the whole model, whichever names it mentions. A variable that the user
//! declares or gives a value takes all that the user allowed it. The relations and ties narrow only
//! the variables that were left alone, and are dropped where those could not meet them.

use std::collections::{BTreeMap, BTreeSet};

use crate::algebra::Variable;
use crate::language::{Range, Substitution, Term};
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct Domain {
    pub declared: BTreeMap<Variable, Range>,
    /// From `define` and `with`. They apply all at once.
    pub values: Substitution,
    /// The variables whose value is from `define`. It takes the place of a tie.
    pub defined: BTreeSet<Variable>,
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

    /// Whether it is a variable of the model that the user neither declared nor gave a value.
    pub fn is_left_alone(&self, variable: Variable) -> bool {
        Symbol::of(variable).is_some()
            && !self.declared.contains_key(&variable)
            && !self.values.contains_key(&variable)
    }

    /// The variable's value, or else the variable.
    pub fn term_of(&self, symbol: Symbol) -> Term {
        symbol.term().substitute(&self.values)
    }

    /// The variable's tie, with the values in place.
    pub fn law_of(&self, symbol: Symbol) -> Option<Term> {
        let law = Symbol::laws(self.has_leak).remove(&symbol.variable())?;
        Some(law.substitute(&self.values))
    }
}
