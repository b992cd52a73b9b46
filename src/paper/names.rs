//! The names of all variables: the model's, and then the user's own.

use indexmap::IndexSet;

use crate::algebra::{Kind, Variable};
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct VariableNames {
    own: IndexSet<String>,
}

impl VariableNames {
    /// The user's variable with this name, which may be a new one.
    pub fn own(&mut self, name: &str) -> Variable {
        let (index, _) = self.own.insert_full(name.to_owned());
        Kind::Named.variable(Symbol::all().len() + index)
    }

    pub fn own_count(&self) -> usize {
        self.own.len()
    }

    pub fn of(&self, variable: Variable) -> String {
        if let Some(position) = Kind::StandIn.place(variable) {
            return format!("F{}", position + 1);
        }
        if let Some(position) = Kind::Abbreviation.place(variable) {
            return format!("N{}", position + 1);
        }
        match Symbol::of(variable) {
            Some(symbol) => symbol.name().to_owned(),
            None => self.own[variable.0 as usize - Symbol::all().len()].clone(),
        }
    }
}
