//! Points of a statement's domain, and counterexamples. The searches only propose: each point is
//! held against the statement as written, exactly or by enclosures.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Formula, Point, Variable};
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Statement};
use crate::language::{Condition, NoValue, Operation, Part, Substitution, Term, Unanswered};
use crate::number::Precision;
use crate::search::{Candidate, Coordinate, Effort, Sampler, candidates};

/// A sign that this many bits cannot decide is most likely a zero that algebra has missed.
pub const POINT_PRECISION: Precision = Precision::of_bits(1024);
const SAMPLES: usize = 1000;
/// Bounds the samples of a very large expression.
const SAMPLED_NODES: usize = 2_000_000;
const SAMPLING_STEPS: usize = 6_400_000;
const TRIES_PER_SAMPLE: usize = 4;
/// Whole exponents make powers algebraic. The paper's own examples take α = 2 and α = 4.
const EXPONENTS_TO_TRY: [i32; 3] = [2, 4, 1];

/// A term without variables for each variable.
pub type ExactPoint = Substitution;

#[derive(Debug)]
pub struct Counterexample {
    pub point: ExactPoint,
    /// Present if the claim is not false there, but leaves a function's domain.
    pub lack: Option<NoValue>,
}

impl Statement {
    pub fn admits(&self, point: &ExactPoint) -> bool {
        self.conditions()
            .all(|premise| matches!(premise.substitute(point).truth(POINT_PRECISION), Ok(true)))
    }

    pub fn counterexample_at(&self, point: &ExactPoint) -> Option<Counterexample> {
        let lack = match self.conclusion.substitute(point).truth(POINT_PRECISION) {
            Ok(false) => None,
            Err(Unanswered::NoValue(lack)) if lack.is_outside_domain() => Some(lack),
            _ => return None,
        };

        self.admits(point).then(|| Counterexample {
            point: point.clone(),
            lack,
        })
    }
}

fn exact(point: &Point) -> ExactPoint {
    point
        .iter()
        .map(|(&variable, value)| (variable, Term::constant(value)))
        .collect()
}

fn of_candidate(candidate: Candidate) -> ExactPoint {
    let mut point = ExactPoint::new();
    for (variable, coordinate) in candidate {
        let term = match coordinate {
            Coordinate::Root(root) => Term::new(Operation::Algebraic(Arc::new(root)), Vec::new()),
            Coordinate::Value(value) => {
                Term::of_fraction(&value, &Part::called("a coordinate")).substitute(&point)
            }
        };
        point.insert(variable, term);
    }
    point
}

impl Goal {
    pub fn point_of_premises(&self, witness: &Point, effort: Effort) -> Option<ExactPoint> {
        self.search(&|goal| vec![goal.domain()], witness, effort, &|point| {
            self.statement.admits(point).then(|| point.clone())
        })
    }

    pub fn counterexample(&self, witness: &Point, effort: Effort) -> Option<Counterexample> {
        let failures = |goal: &Self| {
            goal.failures()
                .map(|failure| Formula::all([goal.domain(), failure]))
                .to_vec()
        };
        self.search(&failures, witness, effort, &|point| {
            self.statement.counterexample_at(point)
        })
    }

    /// At the witness first, which may give only some variables; then with whole exponents; then
    /// anywhere.
    fn search<T>(
        &self,
        wanted: &dyn Fn(&Self) -> Vec<Formula>,
        witness: &Point,
        effort: Effort,
        accept: &dyn Fn(&ExactPoint) -> Option<T>,
    ) -> Option<T> {
        let variables = &self.statement.variables;
        let given = witness
            .clone()
            .into_iter()
            .filter(|(variable, _)| variables.contains(variable))
            .collect();
        let in_exponents = self.variables_in_exponents();
        let whole = EXPONENTS_TO_TRY.map(|value| {
            Point::from_iter(
                in_exponents
                    .iter()
                    .map(|&variable| (variable, value.into())),
            )
        });
        let guesses = whole.into_iter().filter(|guess| !guess.is_empty());
        let starts = [given]
            .into_iter()
            .filter(|given: &Point| !given.is_empty())
            .chain(guesses)
            .map(|fixed| exact(&fixed));
        let from = |fixed: ExactPoint| {
            let narrowed = Self::new(&self.statement.at(&fixed), self.expansion).ok()?;
            narrowed.search_freely(wanted, effort, &|rest| {
                accept(&fixed.clone().into_iter().chain(rest.clone()).collect())
            })
        };
        starts
            .into_iter()
            .find_map(from)
            .or_else(|| self.search_freely(wanted, effort, accept))
    }

    fn search_freely<T>(
        &self,
        wanted: &dyn Fn(&Self) -> Vec<Formula>,
        effort: Effort,
        accept: &dyn Fn(&ExactPoint) -> Option<T>,
    ) -> Option<T> {
        let formulas = wanted(self)
            .into_iter()
            .filter(|formula| *formula != Formula::FALSE);
        let mut found = None;
        for formula in formulas {
            let mut is_accepted = |candidate| {
                found = accept(&of_candidate(candidate));
                found.is_some()
            };
            if candidates(
                &formula,
                &self.stand_ins,
                &self.statement.variables,
                effort,
                &mut is_accepted,
            ) {
                break;
            }
        }
        found
    }

    fn variables_in_exponents(&self) -> BTreeSet<Variable> {
        let terms = self
            .steps
            .iter()
            .flat_map(|step| step.condition.term().subterms());
        let powers = terms.filter(|term| matches!(term.operation(), Operation::RealPower(_)));
        powers
            .flat_map(|power| power.operands()[1].variables())
            .collect()
    }

    /// Seeded points of the domain.
    pub fn samples(&self) -> Vec<ExactPoint> {
        let (domain, mut sampler) = (self.domain(), Sampler::new(SAMPLING_STEPS));
        let variables = &self.statement.variables;
        // The other premises are left to the exact test below.
        let domain = domain.restricted_to(variables);
        let wanted = SAMPLES.min(SAMPLED_NODES / self.statement.conclusion.term().node_count());
        let points: BTreeSet<Point> = (1..wanted)
            .filter_map(|_| sampler.satisfying(&domain, variables, TRIES_PER_SAMPLE))
            .collect();
        points
            .iter()
            .map(exact)
            .filter(|point| self.statement.admits(point))
            .collect()
    }
}

impl Statement {
    /// With some variables fixed.
    fn at(&self, fixed: &ExactPoint) -> Self {
        let mut narrowed = self.clone();
        narrowed
            .variables
            .retain(|variable| !fixed.contains_key(variable));
        for premise in &mut narrowed.premises {
            premise.condition = premise.condition.substitute(fixed);
        }
        narrowed.conclusion = self.conclusion.substitute(fixed);
        narrowed
    }

    /// The premises of these origins.
    pub fn premises_from(&self, origins: &[Origin]) -> Vec<&Condition> {
        self.premises
            .iter()
            .filter(|premise| origins.contains(&premise.origin))
            .map(|premise| &premise.condition)
            .collect_vec()
    }
}
