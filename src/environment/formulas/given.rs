//! The three ways in which a command or a stage sets variables: flags, a file, and `at`.

use std::path::Path;

use itertools::Itertools;

use crate::environment::Declarations;
use crate::error::Result;
use crate::input::{Arity, Key, NetworkSettings, Options, Setting, read_source, source};
use crate::language::Term;
use crate::model::Symbol;
use crate::output::Observer;
use crate::paper::{PAPER_CLAIMS, Paper};

/// All that the user said about the variables.
#[derive(Clone, Default)]
pub struct Given {
    pub network: NetworkSettings,
    /// Of a claim file.
    pub file: Declarations,
    /// Each name with its formula.
    pub at: Vec<(Setting, Setting)>,
    /// More of them, for numbers that no formula names.
    pub exactly: Vec<(Setting, Term)>,
}

impl Given {
    pub fn at_key() -> Key {
        Key::new(
            "at",
            "NAME=FORMULA",
            "Give a value to a variable of the model, or of your own",
        )
        .shaped(Arity::Assignments)
    }

    pub fn file_key() -> Key {
        Key::path(
            "file",
            "CLAIMS",
            "Bring in the definitions of this claim file",
        )
    }

    pub fn read(options: &Options) -> Result<Self> {
        Ok(Self {
            network: options.network()?,
            at: options.formulas("at")?,
            ..Self::default()
        })
    }

    /// The same with `--file`. A counterexample to a built-in claim names the built-in file.
    pub fn of_command(options: &Options, observer: &dyn Observer) -> Result<Self> {
        let mut given = Self::read(options)?;
        if let Some(path) = options.path("file") {
            let built_in = PAPER_CLAIMS
                .into_iter()
                .find(|(name, _)| Path::new(name) == path);
            let file = match built_in {
                Some((name, text)) if !path.exists() => source(name, text),
                _ => read_source(path)?,
            };
            observer.has_read(&file);
            given.file = Declarations::of_file(&file)?;
        }
        Ok(given)
    }

    fn names(&self) -> impl Iterator<Item = &Setting> {
        let exact = self.exactly.iter().map(|(name, _)| name);
        self.at.iter().map(|(name, _)| name).chain(exact)
    }

    pub fn names_at(&self, symbol: Symbol) -> Option<&Setting> {
        let mut names = self.names();
        names.find(|name| Symbol::named(&name.text) == Some(symbol))
    }

    /// A flag for β says that it does not follow from a file's η.
    pub(super) fn paper(&self) -> Paper {
        let has_flag = |symbol| self.network.given.contains_key(&symbol);
        let mut defined = self.file.defined_names().filter_map(Symbol::named);
        let file_has_leak = defined.contains(&Symbol::Eta) && !has_flag(Symbol::Beta);
        Paper {
            has_leak: has_flag(Symbol::Eta)
                || self.names_at(Symbol::Eta).is_some()
                || file_has_leak,
        }
    }

    /// The settings of the network, told which of its variables are set in another way.
    pub fn settings(&self) -> NetworkSettings {
        let at = self.names().map(|name| name.text.as_str());
        let paper = self.paper();
        let symbols = at
            .chain(self.file.defined_names())
            .filter_map(|name| paper.symbol(name));
        let mut settings = self.network.clone();
        settings.elsewhere = symbols.collect();
        settings
    }
}
