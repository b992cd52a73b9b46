//! The environment of a claim, where each variable that has no formula ranges over all its values.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{BASE, Cell};
use super::names::Meaning;
use super::{Declarations, Environment, Formula, Origin, Role, Symbolic, Usage};
use crate::algebra::{Kind, Variable};
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Part, Range, Substitution, Term, Text, reachable};
use crate::model::{Description, Symbol};
use crate::paper::{Paper, VariableNames};

impl Environment {
    /// With the range of each variable that the file declares.
    pub fn of_file(
        file: &Declarations,
        paper: Paper,
        names: &mut VariableNames,
        advice: &'static str,
    ) -> Result<(Self, BTreeMap<Variable, Range>)> {
        let mut environment = Self::new(paper, Symbolic::Equations, advice);
        for symbol in paper.symbols() {
            let free = Role::Free(symbol.range().clone());
            environment.roles.entry(symbol.variable()).or_insert(free);
        }
        let declared = environment.declare(file, names);
        for (&variable, range) in &declared {
            environment
                .roles
                .insert(variable, Role::Free(range.clone()));
        }
        environment.check_definitions()?;
        environment.cut_circles()?;
        Ok((environment, declared))
    }

    /// That of a file that sets nothing.
    pub fn of_model_alone(advice: &'static str) -> Result<Self> {
        let mut names = VariableNames::default();
        let file = Declarations::default();
        Ok(Self::of_file(&file, Paper::default(), &mut names, advice)?.0)
    }

    /// Adds a variable that may be any number.
    pub fn add_free(&mut self, name: &str, names: &mut VariableNames) {
        let variable = names.own(name);
        self.names.add(name, Meaning::Cell(variable));
        self.roles.insert(variable, Role::Free(Range::default()));
    }

    /// The environment of a claim with these values under `with`. They are put in all at once, so
    /// each is computed here, before any of them applies. What they use counts as used there.
    ///
    /// A formula in the radio's parameters for a variable that has a defining equation takes that
    /// equation's place, and is a definition.
    pub fn with(&mut self, values: &[(Setting, Text)]) -> Result<Self> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        let mut points = BTreeMap::new();
        let mut definitions = Vec::new();
        let mut usage = Usage::default();
        for (key, text) in values {
            let variable = self.variable(&key.formula())?;
            let value = self.number(text)?;
            let used = self.take_usage();
            usage.add(&used);
            usage.named.insert(variable);
            if self.replaces_equation(variable, &used) {
                definitions.push((variable, text));
            }
            if points.insert(variable, Cell::of(value, used)).is_some() {
                return Err(key.error(format!("`{}` is given a value twice", key.text)));
            }
        }
        let mut held = self.clone();
        for (variable, point) in points {
            held.assign(variable, Formula::Computed(point), Origin::With, true);
        }
        held.reader.usage = usage;
        held.forget_values();
        let mut defining = held.clone();
        for (variable, text) in definitions {
            defining.define(variable, text, Origin::With);
        }
        // Definitions that go in a circle can only be meant as values to put in.
        if defining.cut_circles().is_ok() {
            return Ok(defining);
        }
        held.cut_circles()?;
        Ok(held)
    }

    fn replaces_equation(&self, variable: Variable, value: &Usage) -> bool {
        let mut named = value.named.iter().filter(|&&other| other != variable);
        Symbol::laws(self.paper.has_leak).contains_key(&variable)
            && named.any(|&other| {
                Symbol::of(other).and_then(Symbol::belongs_to) == Some(Description::Physical)
            })
    }

    /// A value such as `kappa: iota_c` closes a circle, so the equation of ι_c defines nothing.
    fn cut_circles(&mut self) -> Result<()> {
        let equations = self.equations()?;
        for (&variable, value) in &equations {
            if reachable(value.variables(), |next| equations.get(&next)).contains(&variable) {
                let symbol = Symbol::of(variable).expect("only the model has equations");
                self.roles
                    .insert(variable, Role::Free(symbol.range().clone()));
                self.forget_values();
            }
        }
        Ok(())
    }

    /// The value of each variable that `define` or `with` gives one.
    pub fn values(&mut self) -> Result<Substitution> {
        let assigned = self.assignments.keys().copied();
        let variables = Vec::from_iter(assigned.filter(|&cell| !Kind::Definition.has(cell)));
        let mut values = Substitution::new();
        for variable in variables {
            let part = self.part_of(variable);
            let cell = self.cell(BASE, variable, &part)?;
            values.insert(variable, cell.value.into_number(&part)?);
        }
        Ok(values)
    }

    /// The defining equations that hold, with the user's values in place. In a value that mentions
    /// its own variable, that variable keeps its equation.
    pub fn equations(&mut self) -> Result<Substitution> {
        let values = self.values()?;
        let mut equations = Substitution::new();
        for (&variable, role) in &self.roles {
            let mentions_itself = |value: &Term| value.variables().contains(&variable);
            if let Role::Equation(equation) = role
                && values.get(&variable).is_none_or(mentions_itself)
            {
                equations.insert(variable, equation.substitute(&values));
            }
        }
        Ok(equations)
    }

    /// The variables whose value is a definition, and no operating point.
    pub fn defined(&self) -> BTreeSet<Variable> {
        let definitions = self.assignments.iter().filter(|(_, given)| !given.is_held);
        let cells = definitions.map(|(&cell, _)| cell);
        cells.filter(|&cell| !Kind::Definition.has(cell)).collect()
    }

    /// The user's names, as they were given, for the cells that a formula has used.
    pub fn names_used(&self, usage: &Usage) -> BTreeSet<String> {
        self.names.given_to(|cell| usage.reached.contains(&cell))
    }

    /// The same, with each variable of the model that the user has set and all that it follows
    /// from, since those bear on every claim.
    pub fn names_behind(&mut self, usage: &Usage) -> Result<BTreeSet<String>> {
        let mut reached = usage.reached.clone();
        for variable in self.values()?.into_keys() {
            let cell = self.cell(BASE, variable, &self.part_of(variable))?;
            reached.extend(&cell.usage.reached);
        }
        let bears = |cell| reached.contains(&cell) || Symbol::of(cell).is_some();
        Ok(self.names.given_to(bears))
    }

    /// What to blame for a fault in the cell.
    pub(super) fn part_of(&self, variable: Variable) -> Part {
        match self.assignments.get(&variable).map(|given| &given.formula) {
            Some(Formula::Written(text)) => text.whole(),
            _ => Part::called(self.name_of(variable)),
        }
    }
}
