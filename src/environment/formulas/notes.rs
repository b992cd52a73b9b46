//! What is worth saying about the values that the user gave.

use itertools::Itertools;

use super::{Formulas, Given};
use crate::environment::cells::BASE;
use crate::error::did_you_mean;
use crate::input::LOW_BETA;
use crate::language::{Condition, Evaluation, Part, Substitution};
use crate::model::Symbol;
use crate::number::{Field, Precision, Signs};

impl Formulas {
    /// Call once every formula has been read.
    pub fn notes(&self, given: &Given) -> Vec<String> {
        let mut notes = Vec::new();
        for symbol in given.settings().elsewhere {
            if let Some(flag) = given.network.given.get(&symbol) {
                let flag = &flag.name;
                let name = symbol.name();
                notes.push(format!(
                    "`{flag}` is not used, since {name} is set by a formula"
                ));
            }
        }
        let paper = self.environment.paper;
        notes.extend(self.unused().map(|name| paper.unused_note(name)));
        // A file serves many commands, so only what looks like a slip is worth a note.
        let used = self.environment.names_used(&self.usage);
        for name in given.file.defined_names() {
            let variables = Symbol::PARAMETERS.map(Symbol::name);
            let looks_like_a_slip = name.len() > 2 && did_you_mean(name, variables).is_some();
            if looks_like_a_slip && !paper.knows(name) && !used.contains(name) {
                notes.push(paper.unused_note(name));
            }
        }
        notes.extend(self.usage.notes.iter().cloned());
        notes
    }

    /// The names that `at` gave a value which no formula has used.
    pub fn unused(&self) -> impl Iterator<Item = &str> {
        let unused = (self.assigned.iter()).filter(|(_, cell)| !self.usage.reached.contains(cell));
        unused.map(|(name, _)| name.as_str())
    }

    /// A note for each variable of the model that is plainly outside its range, and for each `at`
    /// that plainly leaves the model, when the inputs have these values.
    pub fn range_notes(&mut self, inputs: &Substitution) -> Vec<String> {
        let mut notes = Vec::new();
        let (mut evaluation, links) = (Evaluation::at(Precision::LEAST), self.links().clone());
        let mut fails = |condition: &Condition| {
            let closed = condition.substitute(&links).substitute(inputs);
            let is_closed = !closed.term().has_variables();
            is_closed && matches!(evaluation.truth(&closed, [Precision::LEAST; 2]), Ok(false))
        };
        for symbol in Symbol::all() {
            let part = Part::called(symbol.name());
            let Ok(cell) = self.environment.cell(BASE, symbol.variable(), &part) else {
                continue;
            };
            let is_worth_a_look = self.is_changed(symbol) || !symbol.is_of_network();
            let is_above_half = Condition::compare(cell.term(), Signs::POSITIVE, &Field::half());
            let in_range = symbol.range().condition(cell.term());
            if symbol == Symbol::Beta && fails(&is_above_half) {
                notes.push(LOW_BETA.to_owned());
            } else if is_worth_a_look && in_range.is_some_and(|range| fails(&range)) {
                let name = symbol.name();
                notes.push(format!("{name} is outside its range in the paper"));
            }
        }
        let visits = self.usage.visits.iter();
        let strays = visits.filter(|visit| fails(&visit.holds));
        notes.extend(strays.map(|visit| visit.otherwise.clone()).unique());
        notes
    }
}
