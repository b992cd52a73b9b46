//! What a physical network adds to a claim.
//!
//! A variable with a defining equation is *dependent* if the user left it alone: it equals its
//! definition, always. Its range, and the order of the two ι or the two gains, are then
//! consequences. They are taken as premises only where they evidently follow, since the user may
//! have set θ to 0. The tests have the kernel prove that they follow from the signs of the sources.
//!
//! All else that the model asks is a *constraint*, such as the defining equation of a declared φ.
//! By the rule in `domain`, it holds only where the variables that were left alone could meet it.
//! That is hard to know in general, so a constraint is one of three things:
//!
//! - *dropped*, if it could narrow no variable that the claim depends on;
//! - *binding*, if a checked witness meets it together with the other binding ones;
//! - *doubtful* otherwise. A proof may not use it, and a counterexample must meet it unless
//!   it is proved that nothing could. So neither can be wrong.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::relations::Group;
use super::{Constraints, Domain, Proposer};
use crate::algebra::Variable;
use crate::kernel::boxes::Implication;
use crate::kernel::statement::{Origin, Premise};
use crate::language::{Condition, Substitution, Term, reachable};
use crate::model::Symbol::{self, Beta, GainFar, GainNear, IotaC, IotaF, Phi};
use crate::number::{Field, Signs};

#[derive(Debug)]
pub struct DependentVariable {
    /// With the user's values in place.
    pub definition: Term,
    /// Whether it evidently has a value at every point.
    pub has_value: bool,
    /// Whether it is evidently within the range that the model gives it.
    pub is_in_range: bool,
}

#[derive(Debug)]
pub struct Physics {
    pub dependents: BTreeMap<Variable, DependentVariable>,
    /// The binding and the doubtful ones.
    pub constraints: Vec<Premise>,
    /// The groups whose order follows from the definitions, or is binding.
    pub orders: Vec<Group>,
    /// All that bear on the claim, if some of them are doubtful.
    pub in_doubt: Option<Constraints>,
}

/// A constraint whose standing is still to be found.
struct Constraint {
    condition: Condition,
    /// The variables, left alone, that it could narrow.
    narrows: BTreeSet<Variable>,
    kind: ConstraintKind,
}

enum ConstraintKind {
    Order(Group),
    Equation,
    Range,
}

impl Physics {
    /// `mentioned` has the variables of the claim and its assumptions.
    pub fn new(
        domain: &Domain,
        assumptions: &[Condition],
        mentioned: &BTreeSet<Variable>,
        proposer: &dyn Proposer,
    ) -> Self {
        let mut builder = Builder::new(domain, assumptions);
        let mut physics = Self {
            dependents: builder.dependents(),
            constraints: Vec::new(),
            orders: Vec::new(),
            in_doubt: None,
        };
        let mut candidates = Vec::new();
        for group in [Group::Gains, Group::Iotas] {
            if builder.is_ordered(group, &physics) {
                physics.orders.push(group);
            } else {
                candidates.extend(builder.order(group, &physics));
            }
        }
        candidates.extend(
            Symbol::DEPENDENT
                .into_iter()
                .filter_map(|symbol| builder.equation(symbol)),
        );
        candidates.extend(builder.beta_above_half());

        let needed = builder.behind(mentioned.iter().copied());
        physics.add_constraints(standing(candidates, needed), &builder, proposer);
        physics
    }

    /// If there is no witness for all, each is binding that has one together with those before it.
    fn add_constraints(
        &mut self,
        constraints: Vec<Constraint>,
        builder: &Builder,
        proposer: &dyn Proposer,
    ) {
        let together = |conditions: &[Condition]| {
            Constraints::new(conditions, builder.domain, &builder.assumptions)
        };
        let all = Vec::from_iter(
            constraints
                .iter()
                .map(|constraint| constraint.condition.clone()),
        );
        let are_all_binding = all.is_empty() || together(&all).have_witness(proposer);
        let mut binding = Vec::new();
        for constraint in constraints {
            binding.push(constraint.condition.clone());
            let is_binding = are_all_binding
                || (binding.len() < all.len() && together(&binding).have_witness(proposer));
            let origin = match constraint.kind {
                _ if !is_binding => {
                    binding.pop();
                    Origin::Doubtful
                }
                ConstraintKind::Order(group) => {
                    self.orders.push(group);
                    continue;
                }
                ConstraintKind::Equation => Origin::Equation,
                ConstraintKind::Range => Origin::Range,
            };
            self.constraints
                .push(Premise::new(origin, constraint.condition));
        }
        self.in_doubt = (!are_all_binding).then(|| together(&all));
    }
}

/// The constraints that could narrow a needed variable, directly or through each other.
fn standing(mut candidates: Vec<Constraint>, mut needed: BTreeSet<Variable>) -> Vec<Constraint> {
    loop {
        let before = needed.len();
        for candidate in &candidates {
            if !candidate.narrows.is_disjoint(&needed) {
                needed.extend(&candidate.narrows);
            }
        }
        if needed.len() == before {
            candidates.retain(|candidate| !candidate.narrows.is_disjoint(&needed));
            return candidates;
        }
    }
}

struct Builder<'a> {
    domain: &'a Domain,
    /// Of the dependent variables.
    definitions: Substitution,
    /// Those that have a value everywhere.
    assumptions: Vec<Condition>,
    /// Conditions that hold, and have a value, at every point of the claim.
    known: Vec<Condition>,
}

impl<'a> Builder<'a> {
    fn new(domain: &'a Domain, assumptions: &[Condition]) -> Self {
        let definitions = domain.equations.clone();
        let of_network = Symbol::all().filter(|symbol| symbol.is_of_network());
        let free = of_network
            .flat_map(|symbol| domain.term_of(symbol).variables())
            .filter(|variable| !definitions.contains_key(variable));
        let ranges = free.filter_map(|free| domain.range(free).condition(&Term::variable(free)));
        let total = assumptions
            .iter()
            .filter(|range| range.term().side_conditions().is_empty());
        Self {
            known: ranges.chain(total.clone().cloned()).collect(),
            assumptions: total.cloned().collect(),
            domain,
            definitions,
        }
    }

    fn behind(&self, variables: impl IntoIterator<Item = Variable>) -> BTreeSet<Variable> {
        reachable(variables, |variable| self.definitions.get(&variable))
    }

    fn has_value(&self, term: &Term) -> bool {
        let mut side_conditions = term.side_conditions().into_iter();
        side_conditions
            .all(|side_condition| Implication::new(&self.known, &side_condition.holds).is_evident())
    }

    fn is_evident(&self, condition: &Condition) -> bool {
        self.has_value(condition.term()) && Implication::new(&self.known, condition).is_evident()
    }

    /// Whether the variables of the symbol's definition are as the model has them. A definition
    /// is then within its range.
    fn has_regular_sources(&self, symbol: Symbol) -> bool {
        let sources = symbol
            .equation()
            .into_iter()
            .flat_map(|equation| Symbol::all_in(&equation));
        let conditions = sources
            .map(|source| Condition::sign(&self.domain.term_of(source), source.range().signs()));
        self.is_evident(&Condition::all(conditions))
    }

    /// Each is judged after those that it follows from, and then adds to what is known.
    fn dependents(&mut self) -> BTreeMap<Variable, DependentVariable> {
        let mut dependents = BTreeMap::<Variable, DependentVariable>::new();
        let in_order = Symbol::DEPENDENT
            .into_iter()
            .filter(|symbol| self.definitions.contains_key(&symbol.variable()))
            .sorted_by_key(|symbol| self.behind([symbol.variable()]).len());
        for symbol in in_order {
            let definition = self.definitions[&symbol.variable()].clone();
            let sources = definition.variables();
            let has_value = sources
                .iter()
                .filter_map(|variable| dependents.get(variable))
                .all(|dependent| dependent.has_value)
                && self.has_value(&definition);
            let is_in_range = has_value && self.has_regular_sources(symbol);
            if has_value {
                self.known
                    .push(Condition::equal(&symbol.term(), &definition));
            }
            if is_in_range {
                self.known.extend(dependent_range(symbol));
            }
            let dependent = DependentVariable {
                definition,
                has_value,
                is_in_range,
            };
            dependents.insert(symbol.variable(), dependent);
        }
        dependents
    }

    /// Whether the definitions put the group in order. The far path is the longer one, so its gain
    /// is the smaller, and a smaller gain makes a larger ι.
    fn is_ordered(&self, group: Group, physics: &Physics) -> bool {
        let both_follow = group
            .members()
            .into_iter()
            .all(|source| is_regular(source, physics));
        let [near, far] = [GainNear, GainFar].map(|gain| self.domain.term_of(gain));
        let are_plain = [&near, &far].map(Term::as_variable)
            == [GainNear, GainFar].map(|gain| Some(gain.variable()));
        both_follow
            && (group == Group::Gains
                || (are_plain && physics.orders.contains(&Group::Gains))
                || self.is_evident(&Condition::compare(&far, Signs::NEGATIVE, &near)))
    }

    /// The order of a dependent variable and a variable that the user set.
    fn order(&self, group: Group, physics: &Physics) -> Option<Constraint> {
        let (dependent, set): (Vec<_>, Vec<_>) = (group.members().into_iter())
            .partition(|symbol| self.domain.is_left_alone(symbol.variable()));
        let (&[dependent], [_]) = (&dependent[..], &set[..]) else {
            return None;
        };
        if !is_regular(dependent, physics) {
            return None;
        }
        let relations = self
            .domain
            .relations(group, &BTreeSet::from([dependent.variable()]));
        Some(Constraint {
            narrows: self.free_behind(&dependent.term()),
            kind: ConstraintKind::Order(group),
            condition: Condition::all(relations),
        })
    }

    /// The defining equation of a variable that is not dependent, unless a definition has
    /// taken its place.
    fn equation(&self, symbol: Symbol) -> Option<Constraint> {
        let variable = symbol.variable();
        let law = self.domain.law_of(symbol)?;
        let subject = self.domain.subject(symbol);
        if self.definitions.contains_key(&variable) || self.domain.defined.contains(&variable) {
            return None;
        }
        let mut narrows = self.free_behind(&law);
        narrows.extend(self.domain.is_left_alone(variable).then_some(variable));

        let is_reachable = self.is_reachable(symbol, &subject);
        let mut condition = Condition::equal(&subject, &law);
        if self.is_evident(&is_reachable.negated()) {
            return None;
        } else if !self.is_evident(&is_reachable) {
            condition = Condition::any([is_reachable.negated(), condition]);
        }
        Some(Constraint {
            condition,
            narrows,
            kind: ConstraintKind::Equation,
        })
    }

    /// Whether some physical network has this value, beside the user's value for the other ι.
    fn is_reachable(&self, symbol: Symbol, value: &Term) -> Condition {
        let mut conditions = Vec::from_iter(symbol.accepted().condition(value));
        if symbol == Phi {
            conditions.push(Condition::compare(value, Signs::NEGATIVE, &Term::one()));
        }
        let iotas = [IotaC, IotaF];
        if iotas.contains(&symbol)
            && !iotas
                .iter()
                .any(|symbol| self.domain.is_left_alone(symbol.variable()))
        {
            let [near, far] = iotas.map(|iota| self.domain.subject(iota));
            conditions.push(Condition::compare(&near, Signs::NEGATIVE, &far));
        }
        Condition::all(conditions)
    }

    /// The paper's assumption about β, which a leak may or may not meet.
    fn beta_above_half(&self) -> Option<Constraint> {
        let definition = self.definitions.get(&Beta.variable())?;
        Some(Constraint {
            condition: Condition::compare(&Term::half(), Signs::NEGATIVE, &Beta.term()),
            narrows: self.free_behind(definition),
            kind: ConstraintKind::Range,
        })
    }

    /// The variables that the term follows from, that were left alone and are no dependent
    /// variables.
    fn free_behind(&self, term: &Term) -> BTreeSet<Variable> {
        let mut variables = self.behind(term.variables());
        variables.retain(|variable| {
            self.domain.is_left_alone(*variable) && !self.definitions.contains_key(variable)
        });
        variables
    }
}

fn is_regular(symbol: Symbol, physics: &Physics) -> bool {
    let dependent = physics.dependents.get(&symbol.variable());
    dependent.is_some_and(|dependent| dependent.is_in_range)
}

/// What holds of a dependent variable with regular sources. It leaves out that β is above 1/2.
pub fn dependent_range(symbol: Symbol) -> Option<Condition> {
    symbol.accepted().condition(&symbol.term())
}
