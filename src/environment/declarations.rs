//! The `variables` and `define` of a claim file, which its claims and `--file` share.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Variable;
use crate::error::{Result, Source};
use crate::input::{Fields, Node, Setting};
use crate::language::{Range, Scope, Term, Text, Usage, Value, words};
use crate::model::Symbol;
use crate::paper::{Paper, VariableNames};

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
                .any(|(own, _)| own.text == name)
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

    /// A scope with these names, and the range of each declared variable. The definitions have
    /// not been checked yet, so that more may join them.
    pub fn scope(
        &self,
        paper: Paper,
        names: &mut VariableNames,
        advice: &'static str,
    ) -> (Scope, BTreeMap<Variable, Range>) {
        let mut scope = Scope::new(Arc::new(paper), advice);
        let repeated = self.second_spellings(paper);
        for &name in &repeated {
            let reason = format!("the file sets one variable twice: `{name}` is another spelling");
            scope.bind(
                name,
                Value::Number(Term::unclear(&reason)),
                Usage::default(),
            );
        }

        let mut ranges = BTreeMap::new();
        for (key, range) in &self.variables {
            if repeated.contains(key.text.as_str()) {
                continue;
            }
            let variable = match paper.symbol(&key.text) {
                Some(symbol) => symbol.variable(),
                None => {
                    let variable = names.own(&key.text);
                    scope.declare(&key.text, variable);
                    variable
                }
            };
            ranges.insert(variable, range.clone());
        }
        for (name, text) in &self.definitions {
            if !repeated.contains(name.as_str()) {
                scope.define(name, text.clone());
            }
        }
        (scope, ranges)
    }

    /// The names that set a variable which the file also sets in another spelling. The typed
    /// spelling counts as the first.
    fn second_spellings(&self, paper: Paper) -> BTreeSet<&str> {
        let mut seen = BTreeSet::new();
        let of_model = self
            .names()
            .filter_map(|name| Some((name, paper.symbol(name)?)));
        of_model
            .sorted_by_key(|(name, symbol)| *name != symbol.name())
            .filter(|(_, symbol)| !seen.insert(*symbol))
            .map(|(name, _)| name)
            .collect()
    }

    pub fn check(&self, scope: &mut Scope) -> Result<()> {
        self.defined_names()
            .try_for_each(|name| scope.check_definition(name))
    }
}
