//! What an algebraic claim asks, both as written and multiplied out.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::language::{Condition, Divisor, Lowering, Range, Scope, Term, TooLarge};
use super::symbol::{COUPLINGS, Symbol};
use crate::algebra::{Formula, Point, Polynomial, RationalFunction, Variable};
use crate::error::Result;
use crate::input::{Fields, Setting};

const MAX_VARIABLES: usize = 24;

/// The ranges that a file declares.
pub type Ranges = BTreeMap<Variable, Range>;
type Lowered<T> = std::result::Result<T, TooLarge>;

#[derive(Debug)]
pub struct Problem {
    pub variables: Vec<Variable>,
    /// The ranges, the assumptions and the paper's couplings, after `with`.
    pub premises: Vec<Condition>,
    pub conclusion: Condition,
    /// The `with` values of the variables that the claim mentions.
    pub substituted: BTreeMap<Variable, Term>,
    pub witness: Point,
    pub algebra: Algebra,
    /// Every `with` value that is not piecewise. They instantiate lemmas.
    fractions: BTreeMap<Variable, RationalFunction>,
}

#[derive(Debug)]
pub struct Algebra {
    pub premises: Formula,
    /// Each with the premises that can be understood without it.
    pub premise_divisors: Vec<(Divisor, Formula)>,
    pub conclusion_divisors: Vec<Divisor>,
    pub conclusion_fails: Formula,
    /// The conclusion's sums of powers as written, which multiplying out would hide.
    pub sums: Vec<Vec<Polynomial>>,
}

impl Problem {
    pub fn read(fields: &Fields, scope: &mut Scope, ranges: &Ranges) -> Result<Self> {
        let claim = fields.require("claim")?.expression()?;
        let mut statement = Statement {
            conclusion: scope.condition(&claim)?,
            assumptions: fields
                .expressions("assume")?
                .iter()
                .map(|text| scope.condition(text))
                .try_collect()?,
            values: BTreeMap::new(),
            witness: Point::new(),
            couplings: Vec::new(),
            redefined: Symbol::ALL
                .into_iter()
                .filter(|&symbol| scope.defines(symbol))
                .map(Symbol::variable)
                .collect(),
        };
        for (key, value) in fields.entries("with")? {
            statement
                .values
                .insert(scope.variable(key)?, scope.number(&value.expression()?)?);
        }
        for (key, value) in fields.entries("witness")? {
            statement
                .witness
                .insert(scope.variable(key)?, value.setting()?.rational()?);
        }
        for coupling in &COUPLINGS {
            let text = Setting {
                text: coupling.text.to_owned(),
                place: None,
                ..claim.clone()
            };
            statement.couplings.push(
                scope
                    .condition(&text)
                    .map_err(|error| error.at(claim.place.as_ref()))?,
            );
        }
        let problem = statement
            .problem(ranges)
            .map_err(|limit| claim.error(limit.to_string()))?;
        match problem.variables.len() <= MAX_VARIABLES {
            true => Ok(problem),
            false => Err(claim.error(format!(
                "the claim has more than the limit of {MAX_VARIABLES} variables"
            ))),
        }
    }

    /// What a proof of `lemma` says at this claim's `with` values.
    pub fn instance_of(&self, lemma: &Self) -> Lowered<Formula> {
        let refuted = Formula::all([
            lemma.algebra.premises.clone(),
            lemma.algebra.conclusion_fails.clone(),
        ]);
        Lowering::default().instance(&refuted.negated(), &self.fractions)
    }
}

/// A claim before `with` is applied.
struct Statement {
    conclusion: Condition,
    assumptions: Vec<Condition>,
    values: BTreeMap<Variable, Term>,
    witness: Point,
    /// In the order of [`COUPLINGS`].
    couplings: Vec<Condition>,
    /// The paper's variables that the file has made abbreviations.
    redefined: BTreeSet<Variable>,
}

fn variables_of<'a>(conditions: impl IntoIterator<Item = &'a Condition>) -> BTreeSet<Variable> {
    conditions
        .into_iter()
        .flat_map(|condition| condition.term().variables())
        .collect()
}

impl Statement {
    fn problem(mut self, ranges: &Ranges) -> Lowered<Problem> {
        let mut lowering = Lowering::default();
        let mentioned = variables_of(self.assumptions.iter().chain([&self.conclusion]));
        let conclusion = self.conclusion.substitute(&self.values)?;
        let mut stated: Vec<_> = self
            .assumptions
            .iter()
            .map(|each| each.substitute(&self.values))
            .try_collect()?;
        let mut variables = variables_of(stated.iter().chain([&conclusion]));
        stated.extend(self.active_couplings(&mut variables, ranges, &mut lowering)?);

        let range = |&variable: &Variable| match ranges.get(&variable) {
            Some(range) => range.condition(variable),
            None => Symbol::ALL[variable.0 as usize].range().condition(variable),
        };
        let mut premises: Vec<Condition> = variables.iter().map(range).try_collect()?;
        premises.extend(stated);

        let mut fractions = BTreeMap::new();
        for (&variable, value) in &self.values {
            fractions.extend(
                lowering
                    .fraction(value)?
                    .map(|fraction| (variable, fraction)),
            );
        }
        self.values
            .retain(|variable, _| mentioned.contains(variable) && !variables.contains(variable));
        self.witness
            .retain(|variable, _| variables.contains(variable));
        Ok(Problem {
            algebra: Algebra::of(&premises, &conclusion, &mut lowering)?,
            variables: variables.into_iter().collect(),
            premises,
            conclusion,
            substituted: self.values,
            witness: self.witness,
            fractions,
        })
    }

    /// A coupling applies while it still restricts a variable that has the paper's own range.
    fn active_couplings(
        &self,
        variables: &mut BTreeSet<Variable>,
        ranges: &Ranges,
        lowering: &mut Lowering,
    ) -> Lowered<Vec<Condition>> {
        let is_replaced = |variable: &Variable| {
            self.values.contains_key(variable) || self.redefined.contains(variable)
        };
        let is_papers = |variable: &Variable| {
            (variable.0 as usize) < Symbol::ALL.len()
                && !is_replaced(variable)
                && !ranges.contains_key(variable)
        };
        let mut active = BTreeMap::new();
        for (coupling, condition) in COUPLINGS.iter().zip(&self.couplings) {
            let mut triggers = coupling.when.iter().map(|symbol| symbol.variable());
            if !triggers.all(|variable| variables.contains(&variable) || is_replaced(&variable))
                || !condition.term().variables().iter().any(is_papers)
            {
                continue;
            }
            let condition = condition.substitute(&self.values)?;
            if !lowering.condition(&condition, true)?.0.atoms().is_empty() {
                variables.extend(condition.term().variables());
                active.insert(coupling.text, condition);
            }
        }
        Ok(active.into_values().collect())
    }
}

impl Algebra {
    fn of(
        premises: &[Condition],
        conclusion: &Condition,
        lowering: &mut Lowering,
    ) -> Lowered<Self> {
        let mut lowered: Vec<_> = premises
            .iter()
            .map(|premise| lowering.condition(premise, true))
            .try_collect()?;
        lowered.sort_by_key(|(_, divisors)| !divisors.is_empty());
        let (mut known, mut premise_divisors) = (Formula::TRUE, Vec::new());
        for (formula, divisors) in lowered {
            premise_divisors.extend(divisors.into_iter().map(|divisor| (divisor, known.clone())));
            known = Formula::all([known, formula]);
        }
        let (conclusion_fails, conclusion_divisors) = lowering.condition(conclusion, false)?;
        Ok(Self {
            premises: known,
            premise_divisors,
            conclusion_divisors,
            conclusion_fails,
            sums: lowering.sums(conclusion)?,
        })
    }
}
