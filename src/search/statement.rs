//! Points at which a statement's premises hold, or its conclusion fails.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Account, Candidate, Effort, ExactValue, Sampler, candidates, is_on};
use crate::algebra::{Formula, Point, Variable};
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, Statement};
use crate::language::{Operation, Part, Term};

/// What a search costs beside its work on the formula, as measured.
const QUICK_STEPS: usize = 10_000;
const THOROUGH_STEPS: usize = 400_000;
/// What it costs to find that a statement is too large to multiply out.
const STEPS_IN_VAIN: usize = 1_000_000;
/// Bounds the samples of a very large expression.
const SAMPLED_NODES: usize = 2_000_000;
const SAMPLING_STEPS: usize = 6_400_000;
const TRIES_PER_SAMPLE: usize = 4;
/// Whole exponents make powers algebraic. The paper's own examples take α = 2 and α = 4.
const EXPONENTS_TO_TRY: [i32; 3] = [2, 4, 1];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// A point that meets the premises.
    Admitted,
    /// One at which the conclusion also fails, or has no value.
    Failing,
}

/// Judges a point, and ends the search by returning something.
pub type Accept<'a, T> = &'a dyn Fn(&ExactPoint) -> Option<T>;

pub fn exact(point: &Point) -> ExactPoint {
    point
        .iter()
        .map(|(&variable, value)| (variable, Term::constant(value)))
        .collect()
}

fn of_candidate(candidate: Candidate) -> ExactPoint {
    let mut point = ExactPoint::new();
    for (variable, coordinate) in candidate {
        let term = match coordinate {
            ExactValue::Root(root) => Term::new(Operation::Algebraic(Arc::new(root)), Vec::new()),
            ExactValue::Value(value) => {
                Term::of_fraction(&value, &Part::called("a coordinate")).substitute(&point)
            }
        };
        point.insert(variable, term);
    }
    point
}

/// One search of a goal's points.
#[derive(Clone, Copy)]
pub struct PointSearch<'a> {
    pub goal: &'a Goal,
    pub wanted: Wanted,
    pub effort: Effort,
    /// For all the searches that follow from this one.
    pub account: &'a Account,
}

impl PointSearch<'_> {
    /// At the witness, which may give only some variables.
    pub fn near_witness<T>(self, witness: &Point, accept: Accept<T>) -> Option<T> {
        let mut given = witness.clone();
        given.retain(|variable, _| self.goal.statement.variables.contains(variable));
        if given.is_empty() {
            return None;
        }
        self.with_fixed(&exact(&given), accept)
    }

    /// With whole exponents first, and then anywhere.
    pub fn anywhere<T>(self, accept: Accept<T>) -> Option<T> {
        let in_exponents = variables_in_exponents(self.goal);
        if !in_exponents.is_empty() && is_on("whole exponents") {
            for value in EXPONENTS_TO_TRY {
                let fixed = in_exponents
                    .iter()
                    .map(|&variable| (variable, Term::constant(value)));
                if let Some(found) = self.with_fixed(&fixed.collect(), accept) {
                    return Some(found);
                }
            }
        }
        self.freely(accept)
    }

    pub fn with_fixed<T>(self, fixed: &ExactPoint, accept: Accept<T>) -> Option<T> {
        let goal = &lowered(
            &self.goal.statement.at(fixed),
            self.goal.expansion,
            self.account,
        )?;
        PointSearch { goal, ..self }
            .freely(&|rest| accept(&fixed.clone().into_iter().chain(rest.clone()).collect()))
    }

    fn freely<T>(self, accept: Accept<T>) -> Option<T> {
        let goal = self.goal;
        let mut formulas = match self.wanted {
            Wanted::Admitted => vec![goal.domain()],
            Wanted::Failing => goal
                .failures()
                .map(|failure| Formula::all([goal.domain(), failure]))
                .into(),
        };
        formulas.retain(|formula| *formula != Formula::FALSE);
        let (auxiliaries, variables) = (&goal.auxiliaries, &goal.statement.variables);
        let mut found = None;
        for formula in &formulas {
            let weight = formula.weight();
            let cost = self
                .effort
                .pick(QUICK_STEPS + 4 * weight, THOROUGH_STEPS + 100 * weight);
            if found.is_none() && self.account.has(cost) {
                self.account.pay(cost);
                candidates(
                    formula,
                    auxiliaries,
                    variables,
                    self.effort,
                    &mut |candidate| {
                        found = accept(&of_candidate(candidate));
                        found.is_some()
                    },
                );
            }
        }
        found
    }
}

/// `None` if it is too large, or the account is empty.
pub fn lowered(statement: &Statement, expansion: Expansion, account: &Account) -> Option<Goal> {
    let goal = account
        .has(QUICK_STEPS)
        .then(|| Goal::new(statement, expansion))?
        .ok();
    // Common divisors make a step of multiplying out the slowest kind.
    account.pay(goal.as_ref().map_or(STEPS_IN_VAIN, |goal| 4 * goal.cost));
    goal
}

fn variables_in_exponents(goal: &Goal) -> BTreeSet<Variable> {
    let terms = goal
        .steps
        .iter()
        .flat_map(|step| step.condition.term().subterms());
    let powers = terms.filter(|term| matches!(term.operation(), Operation::RealPower(_)));
    powers
        .flat_map(|power| power.operands()[1].variables())
        .collect()
}

/// Whether a quick search finds a point at which the goal fails. Nothing checks that point.
pub fn has_failing_point(goal: &Goal) -> bool {
    let search = PointSearch {
        goal,
        wanted: Wanted::Failing,
        effort: Effort::Quick,
        account: &Account::new(usize::MAX),
    };
    search.freely(&|_| Some(())).is_some()
}

/// Seeded points of the domain.
pub fn samples(goal: &Goal, most: usize) -> Vec<ExactPoint> {
    let variables = &goal.statement.variables;
    let mut sampler = Sampler::new(SAMPLING_STEPS);
    // The other premises are left to the exact test below.
    let domain = goal.domain().restricted_to(variables);
    let wanted = most.min(SAMPLED_NODES / goal.statement.conclusion.term().node_count());
    let points: BTreeSet<Point> = (1..wanted)
        .filter_map(|_| sampler.satisfying(&domain, variables, TRIES_PER_SAMPLE))
        .collect();
    points
        .iter()
        .map(exact)
        .filter(|point| goal.statement.admits(point))
        .collect()
}
