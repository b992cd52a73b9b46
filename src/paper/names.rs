//! The names of all variables: the model's, and then the user's own.

use indexmap::IndexSet;

use crate::algebra::{StandIns, Variable};
use crate::kernel::Plan;
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct VariableNames {
    own: IndexSet<String>,
}

impl VariableNames {
    /// The user's variable with this name, which may be a new one.
    pub fn own(&mut self, name: &str) -> Variable {
        let (index, _) = self.own.insert_full(name.to_owned());
        Variable((Symbol::all().len() + index) as u32)
    }

    pub fn own_count(&self) -> usize {
        self.own.len()
    }

    pub fn of(&self, variable: Variable) -> String {
        if let Some(position) = StandIns::position(variable) {
            return format!("F{}", position + 1);
        }
        if let Some(position) = Plan::position(variable) {
            return format!("N{}", position + 1);
        }
        match Symbol::of(variable) {
            Some(symbol) => symbol.name().to_owned(),
            None => self.own[variable.0 as usize - Symbol::all().len()].clone(),
        }
    }
}
