//! All that a command or a stage says about the variables.

use crate::environment::{Declarations, Formula};
use crate::input::{NetworkSettings, Setting};
use crate::model::Symbol;
use crate::paper::plain_spelling;

#[derive(Clone, Default)]
pub struct Given {
    pub network: NetworkSettings,
    /// The definitions that `--file` brings in.
    pub file: Declarations,
    /// Each name with what `at` or an axis gives it.
    pub at: Vec<(Setting, Formula)>,
}

impl Given {
    pub fn set(&mut self, name: Setting, formula: Setting) {
        self.at.push((name, Formula::Written(formula)));
    }

    /// Each name that `at` sets, with its formula as it was written.
    pub fn formulas(&self) -> impl Iterator<Item = (&Setting, &Setting)> {
        self.at.iter().filter_map(|(name, formula)| match formula {
            Formula::Written(formula) => Some((name, formula)),
            _ => None,
        })
    }

    /// The same and the file's definitions, as parameters of a stage, in one spelling.
    pub fn recorded(&self) -> impl Iterator<Item = (String, String)> {
        let at = self
            .formulas()
            .map(|(name, formula)| ("at", name, formula.text.as_str()));
        let defined = self
            .file
            .definitions
            .iter()
            .map(|(name, formula)| ("define", name, formula.as_str()));
        at.chain(defined).map(|(key, name, formula)| {
            (
                format!("{key}.{}", plain_spelling(&name.text)),
                plain_spelling(formula),
            )
        })
    }

    pub fn names_at(&self, symbol: Symbol) -> Option<&Setting> {
        let mut names = self.at.iter().map(|(name, _)| name);
        names.find(|name| Symbol::named(&name.text) == Some(symbol))
    }

    /// The settings of the network, told which of its variables are set in another way.
    pub fn settings(&self) -> NetworkSettings {
        let mut settings = self.network.clone();
        let at = self.at.iter().map(|(name, _)| name.text.as_str());
        let names = at.chain(self.file.defined_names());
        settings.elsewhere = names.filter_map(Symbol::named).collect();
        // A flag for β takes the place of its equation, whatever η a file has.
        if settings.given.contains_key(&Symbol::Beta) && self.names_at(Symbol::Eta).is_none() {
            settings.elsewhere.remove(&Symbol::Eta);
        }
        settings
    }
}
