//! A way to break a proof into steps. The search proposes it, and any sketch is sound.
//!
//! A *name* is a new variable that equals a subterm, so that the subterm is not multiplied out. A
//! *cut* is a condition that is known from the moment that it has been shown.

use super::statement::{Instance, Origin, Premise, Statement};
use crate::algebra::{Kind, Variable};
use crate::language::{Condition, Substitution, Term};

#[derive(Debug, Clone, Default)]
pub struct ProofSketch {
    /// What each name equals, in terms of the statement's variables and the names before it.
    definitions: Vec<Term>,
    /// One that cannot be shown is left out.
    pub cuts: Vec<Condition>,
}

impl ProofSketch {
    /// The variable that stands for this term from now on.
    pub fn name(&mut self, term: &Term) -> Term {
        let named = self.with_names(term);
        if named.as_variable().is_some() || named.is_truth() {
            return named;
        }
        self.definitions.push(named);
        Term::variable(Kind::Abbreviation.variable(self.definitions.len() - 1))
    }

    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = (Variable, &Term)> {
        let numbered = self.definitions.iter().enumerate();
        numbered.map(|(position, term)| (Kind::Abbreviation.variable(position), term))
    }

    /// The same term, with each name in place of what it equals.
    pub fn with_names(&self, term: &Term) -> Term {
        term.transformed(&mut |part| {
            let name = self
                .definitions()
                .find(|(_, definition)| definition.is_same_as(&part));
            name.map_or(part, |(variable, _)| Term::variable(variable))
        })
    }

    /// What a lemma says at these values, in names.
    pub fn instance(&self, lemma: &Statement, values: &Substitution) -> Instance {
        let named = values
            .iter()
            .map(|(&variable, value)| (variable, self.with_names(value)));
        let mut instance = lemma.instance(&named.collect());
        instance.condition = self.in_names(&instance.condition);
        instance
    }

    fn in_names(&self, condition: &Condition) -> Condition {
        Condition::of(&self.with_names(condition.term())).expect("only numbers are named")
    }

    /// The statement with each name as a defining equation. A proof of it shows that each name has
    /// a value, so it is a proof of the statement. `None` if a name is not new, or a definition has
    /// a circle.
    pub fn applied_to(&self, statement: &Statement) -> Option<Statement> {
        let mut named = statement.clone();
        for (variable, definition) in self.definitions() {
            let is_known = |variable: &Variable| named.variables.contains(variable);
            if is_known(&variable) || !definition.variables().iter().all(is_known) {
                return None;
            }
            named.variables.push(variable);
            let equation = Condition::equal(&Term::variable(variable), definition);
            named
                .premises
                .push(Premise::new(Origin::Equation, equation));
        }
        named.conclusion = self.in_names(&statement.conclusion);
        Some(named)
    }
}
