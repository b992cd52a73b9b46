//! The `variables` and `define` of a claim file, which its claims and `--file` share.

use std::sync::Arc;

use crate::error::{Result, Source};
use crate::input::{Fields, Node, Setting};
use crate::language::{Parsed, Range, Text};

pub const CLAIM_FILE_VERSION: usize = 1;
pub const CLAIM_FILE_KEYS: [&str; 10] = [
    "version",
    "title",
    "group",
    "summary",
    "variables",
    "define",
    "claims",
    "outline",
    "remarks",
    "outside_lemmas",
];

#[derive(Debug, Clone, Default)]
pub struct Declarations {
    pub variables: Vec<(Setting, Range)>,
    /// In the file's order.
    pub definitions: Vec<(Setting, Text)>,
}

impl Declarations {
    /// For formulas outside the file.
    pub fn of_file(source: &Arc<Source>) -> Result<Self> {
        let root = Node::parse(source)?;
        root.check_version(CLAIM_FILE_VERSION)?;
        Self::read(&root.fields(&CLAIM_FILE_KEYS)?)
    }

    pub fn read(fields: &Fields) -> Result<Self> {
        let mut declarations = Self::default();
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
