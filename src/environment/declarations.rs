//! The `variables` and `define` of a claim file, which its claims and `--file` share.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::cells::BASE;
use super::names::{Meaning, spellings};
use super::{Environment, Origin};
use crate::algebra::Variable;
use crate::error::{Result, Source};
use crate::input::{Fields, Node, Setting};
use crate::language::{Range, Text, Value, words};
use crate::model::Symbol;
use crate::paper::VariableNames;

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
    pub definitions: Vec<(String, Text)>,
}

/// Whether a formula mentions η. That makes β follow from the leak, and `r` the model's.
pub fn mentions_leak(formula: &str) -> bool {
    let is_leak = |word: &String| Symbol::named(word) == Some(Symbol::Eta);
    words(formula).iter().any(is_leak)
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
            key.formula_name()?;
            let range = super::range::read(range)?;
            declarations.variables.push((key.clone(), range));
        }
        for (key, expression) in fields.entries("define")? {
            let name = key.formula_name()?;
            if declarations
                .variables
                .iter()
                .any(|(key, _)| key.text == name)
            {
                return Err(key.error(format!("`{name}` is both a variable and a definition")));
            }
            let formula = expression.expression()?.value_for(name);
            declarations.definitions.push((name.to_owned(), formula));
        }
        Ok(declarations)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let declared = self.variables.iter().map(|(key, _)| key.text.as_str());
        declared.chain(self.defined_names())
    }

    pub fn defined_names(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|(name, _)| name.as_str())
    }

    pub fn has_leak(&self) -> bool {
        let formulas = self.definitions.iter().map(|(_, text)| text.as_str());
        self.names().chain(formulas).any(mentions_leak)
    }
}

impl Environment {
    /// Gives the file's names their cells, and returns the range of each declared variable. The
    /// definitions have not been checked yet, so that more may join them.
    pub(super) fn declare(
        &mut self,
        file: &Declarations,
        names: &mut VariableNames,
    ) -> BTreeMap<Variable, Range> {
        // Of two spellings of one name, the typed one counts as the first.
        let mut seen = BTreeSet::new();
        let mut repeated = BTreeSet::new();
        for name in file
            .names()
            .sorted_by_key(|name| spellings(name)[0] != *name)
        {
            let identity = match self.symbol_of_key(name, file) {
                Some(symbol) => symbol.name().to_owned(),
                None => spellings(name).remove(0),
            };
            if !seen.insert(identity) {
                self.names.add(name, Meaning::SetTwice);
                repeated.insert(name);
            }
        }

        let mut ranges = BTreeMap::new();
        for (key, range) in &file.variables {
            let name = key.text.as_str();
            if !repeated.contains(name) {
                let of_model = self.symbol_of_key(name, file).map(Symbol::variable);
                let variable = of_model.unwrap_or_else(|| names.own(name));
                self.names.add(name, Meaning::Cell(variable));
                ranges.insert(variable, range.clone());
            }
        }
        for (name, text) in &file.definitions {
            if !repeated.contains(name.as_str()) {
                names.defined.insert(name.clone());
                let cell = self.add_cell(name, self.symbol_of_key(name, file));
                self.define(cell, text, Origin::Define);
            }
        }
        ranges
    }

    /// `φ_2` is the model's `phi2`, unless the file has a `phi_2` of its own.
    fn symbol_of_key(&self, key: &str, file: &Declarations) -> Option<Symbol> {
        let symbol = self.paper.symbol(key)?;
        let typed = spellings(key).remove(0);
        (typed == symbol.name() || !file.names().contains(&typed.as_str())).then_some(symbol)
    }

    /// The model's variable under this name, or else a new cell.
    pub(super) fn add_cell(&mut self, name: &str, symbol: Option<Symbol>) -> Variable {
        match symbol {
            Some(symbol) => {
                self.names.add(name, Meaning::Cell(symbol.variable()));
                symbol.variable()
            }
            None => self.names.add_definition(name),
        }
    }

    /// Finds the faults of the file's definitions, whether or not anything uses them.
    pub(super) fn check_definitions(&mut self) -> Result<()> {
        self.reader.limits_chains = true;
        for cell in self.names.cells() {
            let assignment = self.assignments.get(&cell);
            if assignment.is_none_or(|given| given.origin != Origin::Define) {
                continue;
            }
            self.reader.renew_budget();
            let value = self.cell(BASE, cell, &self.part_of(cell))?.value;
            // Only a number can be the value of a variable. Anything else keeps the name for
            // itself.
            if let Some(symbol) = Symbol::of(cell).filter(|_| !matches!(value, Value::Number(_))) {
                let assignment = self.assignments.remove(&cell).expect("it is defined");
                let apart = self.names.add_definition(symbol.name());
                self.assignments.insert(apart, assignment);
                self.forget_values();
            }
        }
        self.reader.limits_chains = false;
        Ok(())
    }
}
