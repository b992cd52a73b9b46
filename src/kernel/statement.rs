//! The whole of what is decided: for all values of the variables, the premises imply the
//! conclusion.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::algebra::Variable;
use crate::kernel::{Domain, Ties};
use crate::language::{Condition, Requirement, Substitution, Term, TooLarge};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Range,
    Assumption,
    Relation,
    Tie,
}

#[derive(Debug, Clone)]
pub struct Premise {
    pub condition: Condition,
    pub origin: Origin,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub variables: Vec<Variable>,
    pub premises: Vec<Premise>,
    pub conclusion: Condition,
    /// What stands in place of variables. A lemma is taken at these values.
    pub values: Substitution,
}

impl Statement {
    /// Adds the ranges and relations that bear on `stated` and the conclusion, both of which
    /// have the domain's values in place already.
    pub fn new(
        stated: Vec<Premise>,
        conclusion: Condition,
        domain: &Domain,
    ) -> Result<Self, TooLarge> {
        let conditions = stated
            .iter()
            .map(|premise| &premise.condition)
            .chain([&conclusion])
            .collect_vec();
        conditions
            .iter()
            .try_for_each(|condition| condition.term().within_limits_of_algebra())?;
        let mut variables: BTreeSet<_> = conditions
            .iter()
            .flat_map(|condition| condition.term().variables())
            .collect();
        let relations = loop {
            let (relations, before) = (domain.relations(&variables), variables.len());
            variables.extend(
                relations
                    .iter()
                    .flat_map(|relation| relation.term().variables()),
            );
            if variables.len() == before {
                break relations;
            }
        };
        let ranges = variables
            .iter()
            .filter_map(|&variable| domain.range(variable).condition(&Term::variable(variable)));
        let added = |origin| move |condition| Premise { condition, origin };
        let premises = ranges
            .map(added(Origin::Range))
            .chain(stated)
            .chain(relations.into_iter().map(added(Origin::Relation)));
        Ok(Self {
            premises: premises.collect(),
            variables: variables.into_iter().collect(),
            conclusion,
            values: domain.values.clone(),
        })
    }

    /// The same about real networks only: each tied variable gives way to what it follows from.
    pub fn tied(&self, ties: &Ties, domain: &Domain) -> Result<Self, TooLarge> {
        let is_kept = |premise: &&Premise| {
            premise.origin != Origin::Range
                || premise
                    .condition
                    .term()
                    .variables()
                    .iter()
                    .any(|variable| ties.definitions.contains_key(variable))
        };
        let kept = self.premises.iter().filter(is_kept).cloned();
        let conditions = ties.conditions.iter().map(|condition| Premise {
            condition: condition.clone(),
            origin: Origin::Tie,
        });
        let stated = kept
            .chain(conditions)
            .map(|Premise { condition, origin }| Premise {
                condition: condition.substitute(&ties.definitions),
                origin,
            });
        let mut tied = Self::new(
            stated.collect(),
            self.conclusion.substitute(&ties.definitions),
            domain,
        )?;
        tied.values = composed(&self.values, &ties.definitions);
        // A variable whose range is the whole line is still one to give a value to.
        tied.variables.extend(
            self.variables
                .iter()
                .filter(|variable| !ties.definitions.contains_key(variable)),
        );
        tied.variables = tied.variables.into_iter().sorted().dedup().collect();
        Ok(tied)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.premises.iter().map(|premise| &premise.condition)
    }

    pub fn premise_requirements(&self) -> Vec<Requirement> {
        self.conditions()
            .flat_map(|condition| condition.term().requirements())
            .collect()
    }

    /// All that a proof shows: every requirement, and then the conclusion.
    pub fn consequences(&self) -> Vec<Condition> {
        let requirements = [
            self.premise_requirements(),
            self.conclusion.term().requirements(),
        ]
        .concat();
        requirements
            .into_iter()
            .map(|requirement| requirement.holds)
            .chain([self.conclusion.clone()])
            .collect()
    }

    /// What a proof of this statement says at these values.
    pub fn instance(&self, values: &Substitution) -> Instance {
        let used = values
            .iter()
            .filter(|(variable, _)| self.variables.contains(variable));
        let of_values = used
            .flat_map(|(_, value)| value.requirements())
            .map(|requirement| requirement.holds);
        let of_premises = self
            .premise_requirements()
            .into_iter()
            .map(|requirement| requirement.holds.substitute(values));
        let guards = of_values.chain(of_premises).collect_vec();
        let premises = self.conditions().map(|premise| premise.substitute(values));
        let escapes = guards
            .iter()
            .cloned()
            .chain(premises)
            .map(|condition| condition.negated());
        let consequences = Condition::all(self.consequences()).substitute(values);
        Instance {
            condition: Condition::any(escapes.chain([consequences])),
            guards: guards.len(),
            values: values.clone(),
        }
    }
}

/// A lemma at given values.
#[derive(Debug, Clone)]
pub struct Instance {
    /// A guard fails, or a premise does, or all the consequences hold. Read from the left, each
    /// part has a value where the parts before it are false.
    pub condition: Condition,
    pub guards: usize,
    pub values: Substitution,
}

/// Does what `first` and then `second` do.
pub fn composed(first: &Substitution, second: &Substitution) -> Substitution {
    let after = first
        .iter()
        .map(|(&variable, value)| (variable, value.substitute(second)));
    second.clone().into_iter().chain(after).collect()
}
