//! What an algebraic claim asks: the user's words, with all that the model adds to them.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::file::Context;
use crate::algebra::{Point, Variable};
use crate::error::Result;
use crate::input::Fields;
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Premise, Statement, composed};
use crate::kernel::{Domain, Ties};
use crate::language::{Substitution, Term, TooLarge};
use crate::paper::{is_built_from_best, standard_lemmas};

/// Three pairs have 40. The search slows with each one more.
const MAX_VARIABLES: usize = 48;

#[derive(Debug)]
pub struct Problem {
    /// Without the ties, so it covers every network and perhaps more.
    pub statement: Statement,
    /// The ties, if the claim depends on them, and the statement about networks alone.
    pub tied: Option<(Ties, Statement)>,
    /// The variables that the claim mentions before any is replaced.
    pub mentioned: BTreeSet<Variable>,
    pub witness: Point,
    goal: OnceLock<std::result::Result<Arc<Goal>, TooLarge>>,
}

impl Problem {
    pub(super) fn read(fields: &Fields, context: &mut Context) -> Result<Self> {
        let Context {
            scope,
            domain: file,
            ..
        } = context;
        let claim = fields.require("claim")?.expression()?;
        let conclusion = scope.condition(&claim.formula())?.substitute(&file.values);
        let assumptions: Vec<_> = fields
            .expressions("assume")?
            .iter()
            .map(|text| {
                scope
                    .condition(&text.formula())
                    .map(|own| own.substitute(&file.values))
            })
            .try_collect()?;
        let (mut with, mut witness) = (Substitution::new(), Point::new());
        for (key, value) in fields.entries("with")? {
            let variable = scope.variable(&key.formula())?;
            let value = scope.number(&value.expression()?.value_for(&key.text))?;
            if with
                .insert(variable, value.substitute(&file.values))
                .is_some()
            {
                return Err(key.error(format!("`{}` is given a value twice", key.text)));
            }
        }
        for (key, value) in fields.entries("witness")? {
            witness.insert(
                scope.variable(&key.formula())?,
                value.setting()?.rational()?,
            );
        }

        context.usage.add(&scope.take_usage());
        let too_large = |limit: TooLarge| claim.error(limit.to_string());
        let domain = Domain {
            declared: file.declared.clone(),
            values: composed(&file.values, &with),
        };
        let stated = assumptions.iter().map(|assumption| Premise {
            condition: assumption.substitute(&with),
            origin: Origin::Assumption,
        });
        let statement = Statement::new(stated.collect(), conclusion.substitute(&with), &domain)
            .map_err(too_large)?;
        if statement.variables.len() > MAX_VARIABLES {
            return Err(claim.error(format!(
                "the claim has more than the limit of {MAX_VARIABLES} variables"
            )));
        }
        let tied = domain
            .ties(&statement.variables.iter().copied().collect())
            .map(|ties| statement.tied(&ties, &domain).map(|tied| (ties, tied)));
        let mut mentioned = BTreeSet::from_iter(statement.variables.iter().copied());
        mentioned.extend(
            assumptions
                .iter()
                .chain([&conclusion])
                .flat_map(|condition| condition.term().variables()),
        );
        Ok(Self {
            tied: tied.transpose().map_err(too_large)?,
            statement,
            mentioned,
            witness,
            goal: OnceLock::new(),
        })
    }

    /// The statement multiplied out: in full if that stays within the limits.
    pub fn goal(&self) -> std::result::Result<Arc<Goal>, TooLarge> {
        let lower = || {
            Goal::new(&self.statement, Expansion::Full)
                .or_else(|_| Goal::new(&self.statement, Expansion::Compact))
        };
        self.goal.get_or_init(|| lower().map(Arc::new)).clone()
    }

    /// The ids of the lemmas that come with the names that the claim uses.
    pub fn standard_lemmas(&self) -> impl Iterator<Item = &'static str> {
        let terms = self
            .statement
            .conditions()
            .chain([&self.statement.conclusion])
            .flat_map(|condition| condition.term().subterms());
        let names = terms
            .filter(|term| is_built_from_best(term))
            .filter_map(Term::label);
        names.flat_map(standard_lemmas).copied().unique()
    }
}
