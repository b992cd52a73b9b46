//! The `variables` and `define` of a claim file, which its claims and `--file` share.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::error::Result;
use crate::input::{Fields, Setting};
use crate::language::{Parsed, Range, Text};

pub const CLAIM_FILE_VERSION: usize = 1;
pub const CLAIM_FILE_KEYS: [&str; 11] = [
    "version",
    "title",
    "group",
    "summary",
    "variables",
    "define",
    "symbols",
    "claims",
    "outline",
    "remarks",
    "outside_lemmas",
];

/// The LaTeX that the user has chosen for some names. It changes no value and no verdict.
pub type Symbols = Arc<BTreeMap<String, String>>;

#[derive(Debug, Clone, Default)]
pub struct Declarations {
    pub variables: Vec<(Setting, Range)>,
    /// In the file's order.
    pub definitions: Vec<(Setting, Text)>,
    pub symbols: Symbols,
}

impl Declarations {
    pub fn read(fields: &Fields, symbols: Symbols) -> Result<Self> {
        let mut declarations = Self {
            symbols,
            ..Self::default()
        };
        for (key, range) in fields.entries("variables")? {
            declarations.variables.push((key.clone(), range.range()?));
        }
        for (key, formula) in fields.formulas("define")? {
            let formula = formula.value_for(&key.text);
            Parsed::new(&formula)?;
            declarations.definitions.push((key, formula));
        }
        Ok(declarations)
    }

    pub fn defined_names(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|(key, _)| key.text.as_str())
    }
}
