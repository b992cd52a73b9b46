//! A claim as the user meant it, and the statements that it gives rise to.
//!
//! A proof may leave out premises, which is always sound, so there are several statements to
//! prove. A refutation may not, so there is one statement to refute: the whole one.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::physics::{Physics, dependent_range};
use super::relations::Group;
use super::{Domain, Proposer};
use crate::algebra::Variable;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, Origin, Premise, Statement};
use crate::kernel::{Counterexample, Expansion};
use crate::language::{Condition, Term, TooLarge, resolved};
use crate::model::{Description, Links, Symbol};

/// A statement whose proof is a proof of the claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Without the defining equations, so it covers every network and perhaps more.
    Plain,
    /// With each defining equation as a premise.
    Constrained,
    /// With each dependent variable replaced by its definition, and each that an assumption fixes
    /// by its value.
    Solved,
}

/// Which of the model's premises a statement takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Relaxed,
    Binding,
    Doubtful,
}

type LoweredGoal = Result<Arc<Goal>, TooLarge>;

#[derive(Debug)]
pub struct Claim {
    assumptions: Vec<Condition>,
    conclusion: Condition,
    domain: Domain,
    /// The variables of the assumptions and the conclusion.
    mentioned: BTreeSet<Variable>,
    /// The variables that the user wrote, also those that a value or a derivative has removed.
    written: BTreeSet<Variable>,
    /// `None` for a claim about abstract networks.
    physics: Option<Physics>,
    /// By form, and then by expansion.
    goals: [[OnceLock<Option<LoweredGoal>>; 2]; 3],
    /// By their reach.
    statements: [OnceLock<Statement>; 3],
    whole: OnceLock<Statement>,
    /// Tells this claim from every other, so that a proof of one cannot pass for another's.
    pub(super) identity: Arc<()>,
}

impl Claim {
    /// The assumptions and the conclusion have the domain's values in place.
    pub fn new(
        assumptions: Vec<Condition>,
        conclusion: Condition,
        domain: Domain,
        written: BTreeSet<Variable>,
        proposer: &dyn Proposer,
    ) -> Result<Self, TooLarge> {
        let mut mentioned = BTreeSet::new();
        for condition in assumptions.iter().chain([&conclusion]) {
            condition.term().within_limits_of_algebra()?;
            mentioned.extend(condition.term().variables());
        }
        let in_values = domain.values.values().flat_map(Term::variables);
        let set = domain.declared.keys().chain(domain.values.keys());
        let is_physical = (written.iter().chain(set).copied().chain(in_values))
            .filter_map(Symbol::of)
            .any(|symbol| symbol.belongs_to() == Some(Description::Physical));
        Ok(Self {
            physics: is_physical.then(|| Physics::new(&domain, &assumptions, &mentioned, proposer)),
            assumptions,
            conclusion,
            domain,
            mentioned,
            written,
            goals: Default::default(),
            statements: Default::default(),
            whole: OnceLock::new(),
            identity: Arc::new(()),
        })
    }

    /// Another conclusion, about the same networks and under the same assumptions.
    pub fn concluding(&self, other: Condition, proposer: &dyn Proposer) -> Result<Self, TooLarge> {
        let (assumptions, domain) = (self.assumptions.clone(), self.domain.clone());
        Self::new(assumptions, other, domain, self.written.clone(), proposer)
    }

    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    pub fn written(&self) -> &BTreeSet<Variable> {
        &self.written
    }

    pub fn is_physical(&self) -> bool {
        self.physics.is_some()
    }

    /// The definition of a dependent variable that was left alone.
    pub fn definition(&self, variable: Variable) -> Option<&Term> {
        Some(&self.physics.as_ref()?.dependents.get(&variable)?.definition)
    }

    /// With the ranges and relations that bear on the claim, and no defining equation.
    pub fn relaxed(&self) -> Statement {
        self.reaching(Reach::Relaxed)
    }

    /// With the defining equations too, as far as a proof may use them.
    pub fn constrained(&self) -> Statement {
        self.reaching(Reach::Binding)
    }

    /// With all that bears on the claim, also what only a counterexample must meet.
    pub fn exact(&self) -> Statement {
        self.reaching(Reach::Doubtful)
    }

    fn reaching(&self, reach: Reach) -> Statement {
        // Without physics, every reach gives the same.
        let reach = if self.is_physical() {
            reach
        } else {
            Reach::Relaxed
        };
        let known = &self.statements[reach as usize];
        known
            .get_or_init(|| self.statement(&self.mentioned, reach))
            .clone()
    }

    /// The exact statement, about a whole network and strategy if the claim is about the model.
    pub fn whole(&self) -> &Statement {
        self.whole.get_or_init(|| {
            let mut variables = self.mentioned.clone();
            for &variable in &self.written {
                variables.extend(
                    Term::variable(variable)
                        .substitute(&self.domain.values)
                        .variables(),
                );
            }
            let involved = self
                .written
                .iter()
                .copied()
                .filter_map(Symbol::of)
                .collect_vec();
            for symbol in Symbol::all().filter(|&symbol| self.completes(symbol, &involved)) {
                variables.extend(self.domain.term_of(symbol).variables());
            }
            self.statement(&variables, Reach::Doubtful)
        })
    }

    /// `None` unless the point is a whole one that refutes the claim.
    pub fn counterexample(&self, point: &ExactPoint) -> Option<Counterexample> {
        Counterexample::judge(self.whole(), point)
    }

    /// The whole statement without its doubtful premises. `None` if it has none.
    pub fn undoubted(&self) -> Option<Statement> {
        self.physics.as_ref()?.in_doubt.as_ref()?;
        let mut statement = self.whole().clone();
        statement
            .premises
            .retain(|premise| premise.origin != Origin::Doubtful);
        Some(statement)
    }

    /// A counterexample at values of the user's for which no network meets the model's constraints.
    /// The doubtful ones are dropped there.
    pub fn counterexample_beyond_model(
        &self,
        point: &ExactPoint,
        proposer: &dyn Proposer,
    ) -> Option<Counterexample> {
        let constraints = self.physics.as_ref()?.in_doubt.as_ref()?;
        let found = Counterexample::judge(&self.undoubted()?, point)?;
        constraints
            .are_impossible_at(point, proposer)
            .then_some(found)
    }

    /// Whether a whole point has this variable, for a claim that involves those.
    fn completes(&self, symbol: Symbol, involved: &[Symbol]) -> bool {
        let dependent = self
            .physics
            .as_ref()
            .and_then(|physics| physics.dependents.get(&symbol.variable()));
        match symbol {
            _ if involved.is_empty() || dependent.is_some_and(|dependent| !dependent.has_value) => {
                false
            }
            Symbol::Probability(pair, _) => (involved.iter()).any(
                |involved| matches!(involved, Symbol::Probability(other, _) if *other == pair),
            ),
            Symbol::Eta | Symbol::R => self.domain.has_leak,
            _ if symbol.is_of_network() => self.is_physical() || Links::SYMBOLS.contains(&symbol),
            _ => symbol.is_of_policy(),
        }
    }

    /// The form multiplied out. `None` if the form would be unsound, or adds nothing.
    pub fn goal(&self, form: Form, expansion: Expansion) -> Option<LoweredGoal> {
        let goal = self.goals[form as usize][expansion as usize]
            .get_or_init(|| Some(Goal::new(&self.form(form)?, expansion).map(Arc::new)));
        goal.clone()
    }

    pub fn form(&self, form: Form) -> Option<Statement> {
        let Some(physics) = &self.physics else {
            return match form {
                Form::Plain => Some(self.relaxed()),
                Form::Constrained => None,
                Form::Solved => self.solved(&self.relaxed()),
            };
        };
        let constrained = self.constrained();
        match form {
            // A proof shows that every part has a value, and that includes the defining equations.
            Form::Plain => {
                let mut dependents = constrained
                    .variables
                    .iter()
                    .filter_map(|variable| physics.dependents.get(variable));
                dependents
                    .all(|dependent| dependent.has_value)
                    .then(|| self.relaxed())
            }
            Form::Constrained => {
                let has_equations = !constrained.premises_from(&[Origin::Equation]).is_empty();
                has_equations.then_some(constrained)
            }
            Form::Solved => self.solved(&constrained),
        }
    }

    /// The statement without its dependent variables. `None` if that changes nothing.
    pub fn solved(&self, statement: &Statement) -> Option<Statement> {
        let mut values = statement.fixed_values();
        values.retain(|variable, _| self.definition(*variable).is_none());
        for &variable in &statement.variables {
            values.extend(self.definition(variable).map(|law| (variable, law.clone())));
        }
        let solved = (!values.is_empty()).then(|| statement.at(&resolved(values)))?;
        // One value may fix another, as in `n == 2 and k == n + 2`.
        Some(self.solved(&solved).unwrap_or(solved))
    }

    /// The claim with the premises that bear on these variables. A premise may bring in further
    /// variables, so this goes on until none is new.
    fn statement(&self, variables: &BTreeSet<Variable>, reach: Reach) -> Statement {
        let mut variables = variables.clone();
        loop {
            let premises = self.premises(&variables, reach);
            let before = variables.len();
            variables.extend(
                premises
                    .iter()
                    .flat_map(|premise| premise.condition.term().variables()),
            );
            if variables.len() == before {
                return Statement {
                    variables: variables.into_iter().collect(),
                    premises,
                    conclusion: self.conclusion.clone(),
                    values: self.domain.values.clone(),
                };
            }
        }
    }

    fn premises(&self, variables: &BTreeSet<Variable>, reach: Reach) -> Vec<Premise> {
        let mut premises = Vec::new();
        let mut add = |origin, condition| premises.push(Premise { condition, origin });
        for range in variables
            .iter()
            .filter_map(|&variable| self.range(variable))
        {
            add(Origin::Range, range);
        }
        if reach > Reach::Relaxed {
            for symbol in Symbol::DEPENDENT
                .into_iter()
                .filter(|symbol| variables.contains(&symbol.variable()))
            {
                if let Some(definition) = self.definition(symbol.variable()) {
                    add(
                        Origin::Equation,
                        Condition::equal(&symbol.term(), definition),
                    );
                }
            }
        }
        for assumption in &self.assumptions {
            add(Origin::Assumption, assumption.clone());
        }
        for group in Group::all().filter(|&group| self.has_relation(group)) {
            for relation in self.domain.relations(group, variables) {
                add(Origin::Relation, relation);
            }
        }
        for constraint in self.physics.iter().flat_map(|physics| &physics.constraints) {
            let own_reach = match constraint.origin {
                Origin::Doubtful => Reach::Doubtful,
                Origin::Range if constraint.condition.term().variables().is_subset(variables) => {
                    Reach::Relaxed
                }
                _ => Reach::Binding,
            };
            if own_reach <= reach {
                add(constraint.origin, constraint.condition.clone());
            }
        }
        premises
    }

    fn range(&self, variable: Variable) -> Option<Condition> {
        let dependent = self
            .physics
            .as_ref()
            .and_then(|physics| physics.dependents.get(&variable));
        match dependent {
            Some(dependent) if dependent.is_in_range => dependent_range(Symbol::of(variable)?),
            Some(_) => None,
            None => self
                .domain
                .range(variable)
                .condition(&Term::variable(variable)),
        }
    }

    fn has_relation(&self, group: Group) -> bool {
        match (&self.physics, group) {
            (Some(physics), Group::Iotas | Group::Gains) => physics.orders.contains(&group),
            _ => true,
        }
    }
}
