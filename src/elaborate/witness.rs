//! Shows that the model's constraints take away no value that the user allowed.
//!
//! A *witness* gives each variable of the network that was left alone a formula in the others, such
//! as θ = (1/ι_c − 1)/gain_near. If the kernel proves that the constraints then hold wherever the
//! others are in their ranges, every such point has a network that meets them. The witness and
//! the proof are proposed by code that nobody trusts.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Domain;
use crate::algebra::Variable;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, Origin, Premise, Statement};
use crate::kernel::{Argument, Derivation, Expansion, Task};
use crate::language::{Condition, Range, Substitution, Term, resolved};
use crate::model::Symbol;

pub trait Proposer {
    /// The likeliest first.
    fn witnesses(&self, constraints: &Constraints) -> Vec<Substitution>;

    fn argument(&self, task: &Task) -> Option<Argument>;
}

/// Conditions that the variables which were left alone are to meet.
#[derive(Debug)]
pub struct Constraints {
    /// With each dependent variable's definition written out.
    pub conditions: Vec<Condition>,
    /// The variables that may be chosen.
    pub open: BTreeMap<Variable, Range>,
    /// The other variables, with what the user has said of them. It has no conclusion.
    pub given: Statement,
}

impl Constraints {
    /// Each of the assumptions must have a value everywhere.
    pub fn new(conditions: &[Condition], domain: &Domain, assumptions: &[Condition]) -> Self {
        let equations = resolved(domain.equations.clone());
        let written_out = |condition: &Condition| condition.substitute(&equations);
        let conditions = Vec::from_iter(conditions.iter().map(written_out));
        let all = Condition::all(conditions.clone()).term().variables();
        let (open, given): (BTreeSet<_>, BTreeSet<_>) = all.into_iter().partition(|&variable| {
            Symbol::of(variable).is_some_and(Symbol::is_of_network)
                && domain.is_left_alone(variable)
        });
        let ranges = given
            .iter()
            .filter_map(|&variable| domain.range(variable).condition(&Term::variable(variable)));
        let about_given = assumptions
            .iter()
            .filter(|assumption| assumption.term().variables().is_subset(&given));
        Self {
            given: premised(&given, ranges.chain(about_given.cloned())),
            open: open
                .into_iter()
                .map(|variable| (variable, domain.range(variable)))
                .collect(),
            conditions,
        }
    }

    /// The ranges of the open variables, and then the conditions.
    pub fn all(&self) -> impl Iterator<Item = Condition> {
        let ranges = (self.open.iter())
            .filter_map(|(&variable, range)| range.condition(&Term::variable(variable)));
        ranges.chain(self.conditions.clone())
    }

    pub fn have_witness(&self, proposer: &dyn Proposer) -> bool {
        let mut witnesses = proposer.witnesses(self).into_iter();
        witnesses.any(|witness| self.are_met_by(&witness, proposer))
    }

    pub(super) fn are_met_by(&self, witness: &Substitution, proposer: &dyn Proposer) -> bool {
        let is_given = |variable: &Variable| self.given.variables.contains(variable);
        let is_in_given = |value: &Term| value.variables().iter().all(is_given);
        let holds = |condition: Condition| {
            let statement = Statement {
                conclusion: condition,
                ..self.given.clone()
            };
            is_proved(&statement, proposer)
        };
        let needs = witness.values().flat_map(Term::side_conditions);
        witness.keys().eq(self.open.keys())
            && witness.values().all(is_in_given)
            && needs.map(|need| need.holds).all(holds)
            && self
                .all()
                .all(|condition| holds(condition.substitute(witness)))
    }

    /// Whether it is proved that no choice meets them, where the others have these values.
    pub fn are_impossible_at(&self, point: &ExactPoint, proposer: &dyn Proposer) -> bool {
        let mut values = Substitution::new();
        for variable in &self.given.variables {
            let Some(value) = point.get(variable).and_then(Term::rational_value) else {
                return false;
            };
            values.insert(*variable, Term::constant(value));
        }
        let open = self.open.keys().copied().collect();
        let premises = self.all().map(|condition| condition.substitute(&values));
        let statement = Statement {
            conclusion: Condition::any([]),
            ..premised(&open, premises)
        };
        is_proved(&statement, proposer)
    }
}

fn premised(
    variables: &BTreeSet<Variable>,
    premises: impl Iterator<Item = Condition>,
) -> Statement {
    let premises = premises.map(|condition| Premise::new(Origin::Assumption, condition));
    Statement {
        variables: variables.iter().copied().collect(),
        premises: premises.collect(),
        conclusion: Condition::all([]),
        values: Substitution::new(),
    }
}

pub(super) fn is_proved(statement: &Statement, proposer: &dyn Proposer) -> bool {
    Goal::new(statement, Expansion::Full).is_ok_and(|goal| {
        let mut prover = |task: &Task| proposer.argument(task).ok_or(());
        Derivation::new(Arc::new(goal), &[], &mut prover).is_ok()
    })
}
