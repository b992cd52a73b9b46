//! The names of all variables: the model's, and then the user's own.

use indexmap::IndexSet;

use crate::algebra::{Kind, Variable};
use crate::model::Symbol;

#[derive(Debug, Clone, Default)]
pub struct VariableNames {
    own: IndexSet<String>,
    /// The names of the user's definitions, which a proof's own variables must not take either.
    pub defined: IndexSet<String>,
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
        for (kind, letter) in [
            (Kind::Auxiliary, 'F'),
            (Kind::Abbreviation, 'N'),
            (Kind::Placeholder, 'P'),
        ] {
            if let Some(place) = kind.place(variable) {
                let mut name = format!("{letter}{}", place + 1);
                while self.own.contains(&name) || self.defined.contains(&name) {
                    name.push('_');
                }
                return name;
            }
        }
        match Symbol::of(variable) {
            Some(symbol) => symbol.name().to_owned(),
            None => self.own[variable.0 as usize - Symbol::all().len()].clone(),
        }
    }
}
