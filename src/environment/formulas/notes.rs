//! What is worth saying about the values that the user gave.

use std::collections::BTreeSet;

use super::{Formulas, Given};
use crate::algebra::Variable;
use crate::error::did_you_mean;
use crate::input::LOW_BETA;
use crate::language::{Condition, Motion, Substitution};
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
        notes.extend(self.unused(given));
        notes.extend(
            self.usage
                .motions
                .iter()
                .flat_map(|own| self.held_still(own)),
        );
        notes
    }

    /// Counts these variables as used, as the links are by a sweep's own columns.
    pub fn uses(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.usage.variables.extend(variables);
    }

    fn unused(&self, given: &Given) -> Vec<String> {
        let used = self.rules.behind(self.usage.variables.iter().copied());
        let mut notes = Vec::new();
        for (name, variable) in &self.assigned {
            let is_used = match variable {
                Some(variable) => used.contains(variable),
                None => self.usage.names.contains(name),
            };
            if !is_used {
                notes.push(self.paper.unused_note(name));
            }
        }
        // A file serves many commands, so only what looks like a slip is worth a note.
        for name in given.file.defined_names() {
            let variables = Symbol::PARAMETERS.map(Symbol::name);
            let looks_like_a_slip = name.len() > 2 && did_you_mean(name, variables).is_some();
            if looks_like_a_slip && !self.paper.knows(name) && !self.usage.names.contains(name) {
                notes.push(self.paper.unused_note(name));
            }
        }
        notes
    }

    /// A note for each value that would have moved, had it been a definition.
    fn held_still(&self, motion: &Motion) -> Vec<String> {
        let moving = BTreeSet::from([motion.by]);
        let would_move = |variable: &&Variable| {
            self.held.contains_key(variable)
                && !self.rules.behind([**variable]).is_disjoint(&moving)
        };
        let mover = motion.mover;
        let by = self.names.of(motion.by);
        let note = |&variable: &Variable| {
            let name = self.names.of(variable);
            format!("`{mover}` by {by} holds {name} still, although its value depends on {by}")
        };
        motion.held.iter().filter(would_move).map(note).collect()
    }

    /// A note for each variable of the model that is plainly outside its range, when the inputs
    /// have these values.
    pub fn range_notes(&self, inputs: &Substitution) -> Vec<String> {
        let fails = |condition: Condition| {
            let condition = condition.substitute(&self.rules.to_links);
            let closed = condition.substitute(self.links()).substitute(inputs);
            !closed.term().has_variables() && matches!(closed.truth(Precision::LEAST), Ok(false))
        };
        let mut notes = Vec::new();
        for symbol in Symbol::all() {
            let is_above_half =
                || Condition::compare(&symbol.term(), Signs::POSITIVE, &Field::half());
            let is_worth_a_look = self.is_changed(symbol) || !symbol.is_of_network();
            if symbol == Symbol::Beta && fails(is_above_half()) {
                notes.push(LOW_BETA.to_owned());
            } else if is_worth_a_look && symbol.range().condition(&symbol.term()).is_some_and(fails)
            {
                notes.push(format!(
                    "{} is outside its range in the paper",
                    symbol.name()
                ));
            }
        }
        notes
    }
}
