//! Finds the cell that a name stands for, in any spelling. The user's meaning comes first, then a
//! variable of the model, and last a derived name.

use std::collections::{BTreeMap, BTreeSet};

use super::{Environment, Symbols};
use crate::algebra::{Kind, Variable};
use crate::error::{Error, Result, abridged, suggestion};
use crate::language::{Context, MovingCall, Part, Text, Value};
use crate::model::{Symbol, spellings};
use crate::paper::{derived, vocabulary};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Cell(Variable),
    /// A column or a value has a variable's name, and is something else.
    HidesVariable,
}

/// The user's names, in the order in which they were given.
#[derive(Debug, Clone, Default)]
pub struct Names {
    entries: Vec<(String, Meaning)>,
    /// The entries that each typed spelling stands for.
    by_spelling: BTreeMap<String, Vec<usize>>,
    /// How many entries belong to the sheet. Columns and values come after them.
    of_sheet: usize,
    bound_count: usize,
    /// Whether β follows from η. Only then is `r` the model's.
    pub has_leak: bool,
    pub symbols: Symbols,
}

impl Names {
    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn of_sheet(&self) -> usize {
        self.of_sheet
    }

    pub(super) fn close_sheet(&mut self) {
        self.of_sheet = self.count();
    }

    /// Gives the name a meaning. Its other spellings, such as φ for phi, get it too unless they have
    /// one of their own.
    pub(super) fn add(&mut self, name: &str, meaning: Meaning) {
        let before = self.meaning(name, usize::MAX);
        let mut taken = spellings(name);
        taken.retain(|typed| {
            self.meaning(typed, usize::MAX)
                .is_none_or(|own| Some(own) == before)
        });
        for spelling in taken {
            self.by_spelling
                .entry(spelling)
                .or_default()
                .push(self.entries.len());
        }
        self.entries.push((name.to_owned(), meaning));
    }

    /// A new cell for a definition of this name.
    pub(super) fn add_definition(&mut self, name: &str) -> Variable {
        let cell = Kind::Definition.variable(self.count());
        self.add(name, Meaning::Cell(cell));
        cell
    }

    pub(super) fn new_bound_variable(&mut self) -> Variable {
        self.bound_count += 1;
        Kind::Bound.variable(self.bound_count)
    }

    /// What the name means to a formula that sees only the user's first `visible` names.
    pub(super) fn meaning(&self, name: &str, visible: usize) -> Option<Meaning> {
        spellings(name).iter().find_map(|typed| {
            let mut entries = self.by_spelling.get(typed).into_iter().flatten();
            let of_user = entries.rfind(|&&index| index < visible);
            let of_user = of_user.map(|&index| self.entries[index].1);
            let of_model = Symbol::named(typed).filter(|&symbol| self.is_models(symbol));
            of_user.or(of_model.map(|symbol| Meaning::Cell(symbol.variable())))
        })
    }

    pub(super) fn is_models(&self, symbol: Symbol) -> bool {
        symbol != Symbol::R || self.has_leak
    }

    pub fn cell(&self, name: &str) -> Option<Variable> {
        match self.meaning(name, usize::MAX)? {
            Meaning::Cell(cell) => Some(cell),
            Meaning::HidesVariable => None,
        }
    }

    /// The cell of a formula that is nothing but its name.
    pub(super) fn only_cell(&self, formula: &Text) -> Option<Variable> {
        self.cell(formula.as_str().trim_matches([' ', '(', ')', '\n']))
    }

    /// The cell of a name that must have one.
    pub fn cell_of(&self, name: &Text) -> Result<Variable> {
        self.cell(name.as_str()).ok_or_else(|| {
            let message = format!("`{}` is not a variable", abridged(name.as_str()));
            let help = suggestion(name.as_str(), self.of_cells());
            name.whole().error(message).suggest(help)
        })
    }

    /// The user's names, as they were given, for the cells that are wanted.
    pub(super) fn given_to(&self, is_wanted: impl Fn(Variable) -> bool) -> BTreeSet<String> {
        let entries = self.entries.iter();
        let wanted = entries
            .filter(|(_, meaning)| matches!(meaning, Meaning::Cell(cell) if is_wanted(*cell)));
        wanted.map(|(name, _)| name.clone()).collect()
    }

    /// Whether the name stands for a cell of the user's own, and not for anything of the model.
    pub fn is_users(&self, name: &str) -> bool {
        self.cell(name)
            .is_some_and(|cell| Symbol::of(cell).is_none())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.meaning(name, usize::MAX).is_some() || derived(name).is_some()
    }

    fn of_cells(&self) -> impl Iterator<Item = &str> {
        let of_user = self.entries.iter().map(|(name, _)| name.as_str());
        let of_model = Symbol::all().filter(|&symbol| self.is_models(symbol));
        of_user.chain(of_model.map(|symbol| -> &str { symbol.name() }))
    }

    /// Every name that has a meaning.
    pub fn all(&self) -> Vec<&str> {
        let derived = vocabulary().map(|derived| -> &str { &derived.name });
        self.of_cells().chain(derived).collect()
    }

    pub fn name_of(&self, cell: Variable) -> &str {
        let mut entries = self
            .entries
            .iter()
            .skip(Kind::Definition.place(cell).unwrap_or(0));
        let of_user = entries.find(|(_, meaning)| *meaning == Meaning::Cell(cell));
        let of_user = of_user.map(|(name, _)| name.as_str());
        Symbol::of(cell)
            .map(Symbol::name)
            .or(of_user)
            .unwrap_or("a variable")
    }
}

impl Environment {
    /// The cell of a name where the reader is. `None` for a derived name, and for an unknown one.
    pub(super) fn resolve(&self, name: &str, part: &Part) -> Result<Option<Variable>> {
        let is_same = |(new, _): &&(String, Variable)| spellings(new)[0] == spellings(name)[0];
        if let Some((_, variable)) = self.reader.bound.iter().rfind(is_same) {
            return Ok(Some(*variable));
        }
        match self.names.meaning(name, self.reader.visible) {
            None => Ok(None),
            Some(Meaning::Cell(cell)) => Ok(Some(cell)),
            Some(Meaning::HidesVariable) => Err(part
                .error(format!(
                    "`{name}` could mean the variable, or the earlier result of that name"
                ))
                .help(format!(
                    "to set the variable, use `--at {name}=…` or `at:`; else give the result \
                     another name"
                ))),
        }
    }

    pub(super) fn unknown(&self, name: &str, part: &Part) -> Error {
        let known = self.names.all().into_iter().filter(|known| *known != name);
        let help = match spellings(name)[0].as_str() {
            "pi" => Some(
                "the probabilities are pi_w, pi_hd and pi_fd; for the circle's constant, type its \
                 digits"
                    .to_owned(),
            ),
            "e" => Some("Euler's number is `exp(1)`".to_owned()),
            "r" => Some("`r` is the model's only beside `eta`; else make it your own".to_owned()),
            typed => suggestion(typed, known),
        };
        let advice = if self.is_of_claim {
            "declare it under `variables:` or `define:`; `fdnash derive` lists the derived names"
        } else {
            "give it a value with `--at NAME=…`; `fdnash derive` lists the derived names"
        };
        let error = part.error(format!("unknown name `{}`", abridged(name)));
        error.suggest(help).or_help(advice)
    }
}

impl Context for Environment {
    fn name(&mut self, name: &str, part: &Part) -> Result<Value> {
        if let Some(cell) = self.resolve(name, part)? {
            return self.read_cell(cell, part);
        }
        let value = derived(name).ok_or_else(|| self.unknown(name, part))?;
        let value = self.of_derived(&value, name, part)?;
        Ok(self.placeholder_for_measure(name).unwrap_or(value))
    }

    fn moving_call(&mut self, call: &MovingCall) -> Result<Value> {
        self.moved(call)
    }

    fn usual_payoffs(&mut self, part: &Part) -> Result<Value> {
        let payoffs = derived("payoffs").expect("the paper has it");
        self.instantiated(&payoffs, part)
    }
}
