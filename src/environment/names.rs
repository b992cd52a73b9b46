//! Finds the cell that a name stands for, in any spelling.
//!
//! A variable of the model is the model's. For any other name the user's meaning comes first, and
//! only then a derived one.

use std::collections::{BTreeMap, BTreeSet};

use super::{Environment, Origin};
use crate::algebra::{Kind, Variable};
use crate::error::{Error, Result, abridged, suggestion};
use crate::language::{Context, MovingCall, Part, Term, Text, Value};
use crate::model::{Symbol, typed_spellings};

/// The typed names that a name may stand for. Two names are one if their first is the same.
pub fn spellings(name: &str) -> Vec<String> {
    let typed = typed_spellings(name);
    if typed.is_empty() {
        vec![name.to_owned()]
    } else {
        typed
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Cell(Variable),
    /// The file sets this name a second time, in another spelling.
    SetTwice,
    /// A column or a value has a variable's name, and is something else.
    HidesVariable,
}

/// The user's names, in the order in which they were given.
#[derive(Clone, Default)]
pub struct Names {
    entries: Vec<(String, Meaning)>,
    /// The entries that each spelling may stand for, each with whether it is their first.
    by_spelling: BTreeMap<String, Vec<(usize, bool)>>,
    derived: BTreeMap<String, Value>,
    bound_count: usize,
}

impl Names {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn add(&mut self, name: &str, meaning: Meaning) {
        let keys = match meaning {
            Meaning::SetTwice => vec![name.to_owned()],
            _ => spellings(name),
        };
        for (rank, spelling) in keys.into_iter().enumerate() {
            let entries = self.by_spelling.entry(spelling).or_default();
            entries.push((self.entries.len(), rank == 0));
        }
        self.entries.push((name.to_owned(), meaning));
    }

    /// A new cell for a definition of this name.
    pub fn add_definition(&mut self, name: &str) -> Variable {
        let cell = Kind::Definition.variable(self.entries.len());
        self.add(name, Meaning::Cell(cell));
        cell
    }

    pub fn cells(&self) -> Vec<Variable> {
        let cells = self
            .entries
            .iter()
            .filter_map(|(_, meaning)| match meaning {
                Meaning::Cell(cell) => Some(*cell),
                _ => None,
            });
        cells.collect()
    }

    /// The names of the cells that are wanted.
    pub fn given_to(&self, is_wanted: impl Fn(Variable) -> bool) -> BTreeSet<String> {
        let is_kept =
            |meaning: &Meaning| matches!(meaning, Meaning::Cell(cell) if is_wanted(*cell));
        let kept = self.entries.iter().filter(|(_, meaning)| is_kept(meaning));
        kept.map(|(name, _)| name.clone()).collect()
    }

    pub fn new_bound_variable(&mut self) -> Variable {
        self.bound_count += 1;
        Kind::Bound.variable(self.bound_count)
    }

    /// The latest of the first `visible` entries that has this spelling.
    fn find(&self, spelling: &str, visible: usize, must_be_first: bool) -> Option<Meaning> {
        let mut entries = self.by_spelling.get(spelling)?.iter().rev();
        let (index, _) =
            entries.find(|(index, is_first)| *index < visible && (*is_first || !must_be_first))?;
        Some(self.entries[*index].1)
    }
}

impl Environment {
    /// `None` for a derived name, and for an unknown one.
    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        if let Some((_, variable)) = self.reader.bound.iter().rfind(|(new, _)| {
            // A call's new name has one spelling too.
            spellings(new)[0] == spellings(name)[0]
        }) {
            return Some(Meaning::Cell(*variable));
        }
        let within = self.reader.within.map(|(cell, _)| &self.assignments[&cell]);
        let visible = match within.map(|assignment| assignment.origin) {
            Some(Origin::Result(earlier)) => earlier,
            _ => usize::MAX,
        };
        let typed = spellings(name);
        let of_user = |spelling: &str, is_first| self.names.find(spelling, visible, is_first);
        let of_model =
            |spelling: &str| Some(Meaning::Cell(self.paper.symbol(spelling)?.variable()));
        (of_user(name, true).or_else(|| of_user(&typed[0], true)))
            .or_else(|| of_model(&typed[0]))
            .or_else(|| typed.iter().find_map(|spelling| of_user(spelling, false)))
            .or_else(|| of_model(name))
    }

    pub(super) fn derived(&mut self, name: &str) -> Option<Value> {
        if !self.names.derived.contains_key(name) {
            let mut typed = spellings(name).into_iter();
            let value = typed.find_map(|spelling| self.paper.derived(&spelling))?;
            self.names.derived.insert(name.to_owned(), value);
        }
        self.names.derived.get(name).cloned()
    }

    /// Whether the name stands for a cell of the user's own, and not for anything of the model.
    pub fn is_users(&self, name: &str) -> bool {
        matches!(self.meaning(name), Some(Meaning::Cell(cell)) if Symbol::of(cell).is_none())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.meaning(name).is_some() || self.paper.knows(name)
    }

    /// Every name that has a meaning.
    pub fn known_names(&self) -> Vec<&str> {
        let of_user = self.names.entries.iter().map(|(name, _)| name.as_str());
        let of_model = self.paper.symbols().map(|symbol| -> &str { symbol.name() });
        let derived: Vec<&str> = self.paper.derived_names();
        of_user.chain(of_model).chain(derived).collect()
    }

    pub fn name_of(&self, variable: Variable) -> &str {
        let of_user = || {
            let mut entries = self.names.entries.iter();
            let (name, _) = entries.find(|(_, meaning)| *meaning == Meaning::Cell(variable))?;
            Some(name.as_str())
        };
        let of_model = Symbol::of(variable).map(Symbol::name);
        of_model.or_else(of_user).unwrap_or("a variable")
    }

    /// The variable of this name, if the file has not defined it.
    pub fn variable(&self, name: &Text) -> Result<Variable> {
        let part = name.whole();
        let name = name.as_str();
        let Some(Meaning::Cell(variable)) = self.meaning(name) else {
            let declared = self.names.entries.iter().filter(
                |(_, meaning)| matches!(meaning, Meaning::Cell(cell) if !Kind::Definition.has(*cell)),
            );
            let of_model = self.paper.symbols().map(|symbol| -> &str { symbol.name() });
            let known = declared.map(|(name, _)| name.as_str()).chain(of_model);
            return Err(part
                .error(format!("`{}` is not a variable", abridged(name)))
                .suggest(suggestion(name, known)));
        };
        match self.assignments.get(&variable) {
            Some(assignment) if assignment.origin == Origin::Define => {
                Err(part.error(format!("`{name}` already has a value, under `define`")))
            }
            _ => Ok(variable),
        }
    }

    pub(super) fn unknown(&self, name: &str, part: &Part) -> Error {
        let help = match spellings(name)[0].as_str() {
            "pi" => Some(
                "the probabilities are pi_w, pi_hd and pi_fd; for the circle's constant, type its digits"
                    .to_owned(),
            ),
            "e" => Some("Euler's number is `exp(1)`".to_owned()),
            typed => suggestion(typed, self.known_names()),
        };
        part.error(format!("unknown name `{}`", abridged(name)))
            .suggest(help)
            .or_help(self.advice)
    }
}

pub fn hides_variable(name: &str, part: &Part) -> Error {
    part.error(format!(
        "`{name}` could mean the variable, or the earlier result of that name"
    ))
    .help(format!(
        "to set the variable, use `--at {name}=…` or `at:`; else give the result another name"
    ))
}

impl Context for Environment {
    fn name(&mut self, name: &str, part: &Part) -> Result<Value> {
        match self.meaning(name) {
            // In `--at price=2*price`, the second is the derived one.
            Some(Meaning::Cell(cell))
                if self.mentions_itself(cell) && self.derived(name).is_some() => {}
            Some(Meaning::Cell(cell)) => return self.read_cell(cell, part),
            Some(Meaning::SetTwice) => {
                let reason = format!("the file sets one name twice: `{name}` is another spelling");
                return Ok(Value::Number(Term::unclear(&reason)));
            }
            Some(Meaning::HidesVariable) => return Err(hides_variable(name, part)),
            None => {}
        }
        match self.derived(name) {
            Some(value) => {
                let value = self.instantiated(&value, part)?;
                Ok(self.placeholder_for_measure(name).unwrap_or(value))
            }
            None => Err(self.unknown(name, part)),
        }
    }

    fn moving_call(&mut self, call: &MovingCall) -> Result<Value> {
        self.moved(call)
    }
}
