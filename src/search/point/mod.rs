//! The search for a point that satisfies a formula, simplest fractions first.
//!
//! | method | file | finds |
//! |---|---|---|
//! | fixing one variable at a time | this one, `cells`, `equation` | small fractions |
//! | projection | `project` | thin regions and isolated rational points |
//! | descent in doubles, then rounding | `descent` | any open region |
//! | elimination | `irrational` | algebraic points |
//! | seeded sampling | `sample` | points spread over a domain, to test a claim at |
//!
//! In the first, the roots of the polynomials left in the next variable cut its line into cells,
//! and only cells where the formula can still hold are tried.

mod cells;
mod descent;
mod equation;
mod irrational;
mod project;
mod sample;

use itertools::Itertools;
use rug::{Integer, Rational};

use self::cells::{LineCells, height};
use self::descent::{Descent, roundings};
use self::equation::solve_equation;
use self::irrational::irrational_point;
use self::project::projection_set;
pub use self::sample::Sampler;
use crate::algebra::{
    AlgebraicNumber, Auxiliaries, Auxiliary, Budget, Formula, OutOfSteps, Point, Polynomial,
    RationalFunction, Variable,
};
use crate::kernel::certificate::Rule;
use crate::search::is_on;

/// A quick search may take this many steps, which is about ten milliseconds.
const QUICK_STEPS: usize = 30_000;
/// In a thorough search, each method may take this many steps.
const THOROUGH_STEPS: usize = 600_000;
/// A point with no fraction higher than this is left as it is.
const SMALL_HEIGHT: u32 = 7;
/// How closely roots are enclosed. Coarse ones are cheap, and fine ones find thin regions.
const COARSE_BITS: u32 = 4;
const USUAL_BITS: u32 = 24;
const FINE_BITS: u32 = 300;
/// How many values each variable gets, round by round.
const WIDTHS: [usize; 9] = [1, 2, 3, 5, 8, 13, 21, 55, 144];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Small fractions, and a short descent.
    Quick,
    /// Every method.
    Thorough,
}

impl Effort {
    pub fn pick<T>(self, quick: T, thorough: T) -> T {
        if self == Self::Quick { quick } else { thorough }
    }
}

#[derive(Clone)]
pub enum ExactValue {
    Root(AlgebraicNumber),
    /// In the coordinates before it.
    Value(RationalFunction),
}

pub type Candidate = Vec<(Variable, ExactValue)>;

/// Offers points until one is accepted, and returns whether one was. A point has each of
/// `variables`, which must include those of the formula but for its auxiliary variables.
pub fn candidates(
    formula: &Formula,
    auxiliaries: &Auxiliaries,
    variables: &[Variable],
    effort: Effort,
    accept: &mut dyn FnMut(Candidate) -> bool,
) -> bool {
    let definitions = auxiliaries
        .iter()
        .map(|(variable, _)| Rule::Definition(variable));
    let relaxed = formula.and(definitions.filter_map(|rule| rule.fact(auxiliaries)));
    let all = variables.iter().copied().chain(relaxed.variables());
    let all = all.unique().collect_vec();
    if find_point(&relaxed, &all, effort).is_some_and(|point| accept(candidate(point, variables))) {
        return true;
    }
    if !auxiliaries.is_empty() && is_on("true auxiliaries") {
        let points = with_true_auxiliaries(formula, auxiliaries, variables, effort);
        if points
            .into_iter()
            .any(|point| accept(candidate(point, variables)))
        {
            return true;
        }
    }
    let mut meanings = auxiliaries.iter().map(|(_, auxiliary)| auxiliary);
    let is_algebraic = meanings.all(|meaning| matches!(meaning, Auxiliary::Root { .. }));
    if effort == Effort::Quick || !is_algebraic || !is_on("irrational points") {
        return false;
    }
    let guesses = Descent::new(&relaxed, &Auxiliaries::default(), &all).guesses(effort);
    irrational_point(&relaxed, &all, &guesses, THOROUGH_STEPS, accept)
}

/// These coordinates of a rational point.
fn candidate(mut point: Point, variables: &[Variable]) -> Candidate {
    point.retain(|variable, _| variables.contains(variable));
    let coordinates = point.into_iter();
    coordinates
        .map(|(x, value)| (x, ExactValue::Value(RationalFunction::constant(value))))
        .collect()
}

/// Points that doubles suggest, with each auxiliary variable at its true value.
fn with_true_auxiliaries(
    formula: &Formula,
    auxiliaries: &Auxiliaries,
    variables: &[Variable],
    effort: Effort,
) -> Vec<Point> {
    let plain = formula.restricted_to(variables);
    let mut points = Vec::new();
    for guess in Descent::new(formula, auxiliaries, variables).guesses(effort) {
        points
            .extend(roundings(&guess).filter_map(|rounded| completed(&plain, variables, rounded)));
    }
    points.into_iter().unique().collect()
}

/// A point of the formula with every auxiliary variable free, which is no true point unless it has
/// none.
pub(super) fn false_point(formula: &Formula, effort: Effort) -> Option<Point> {
    let variables = Vec::from_iter(formula.variables());
    let found = Backtracker::new(QUICK_STEPS)
        .widening(formula, &variables)
        .or_else(|| by_descent(formula, &variables, effort));
    if found.is_some() || effort == Effort::Quick {
        return found;
    }
    Backtracker::projecting(THOROUGH_STEPS / 4, USUAL_BITS).widening(formula, &variables)
}

fn by_descent(formula: &Formula, variables: &[Variable], effort: Effort) -> Option<Point> {
    let guesses = Descent::new(formula, &Auxiliaries::default(), variables).guesses(effort);
    guesses
        .iter()
        .filter(|_| is_on("descent"))
        .flat_map(roundings)
        .find_map(|rounded| completed(formula, variables, rounded))
}

/// The point itself if it satisfies the formula, or one beside it that meets its equations.
fn completed(formula: &Formula, variables: &[Variable], rounded: Point) -> Option<Point> {
    /// Solving for one or two variables takes no more.
    const STEPS: usize = 1500;
    let holds = |point: &Point| formula.truth_at(point) == Some(true);
    let equations = equation::required_equations(formula).count();
    if holds(&rounded) || equations == 0 {
        return Some(rounded).filter(holds);
    }
    let choices = variables.iter().rev().copied();
    for free in choices
        .combinations(equations.min(variables.len()))
        .take(variables.len())
    {
        let mut fixed = rounded.clone();
        fixed.retain(|variable, _| !free.contains(variable));
        if let Ok(Some(rest)) =
            Backtracker::new(STEPS).extend(&formula.at_point(&fixed), &free, &[], 1)
        {
            fixed.extend(rest);
            return Some(fixed);
        }
    }
    None
}

/// The point gives a value to each of `variables`, which must include those of the formula.
fn find_point(formula: &Formula, variables: &[Variable], effort: Effort) -> Option<Point> {
    let mut point = match effort {
        Effort::Quick => Backtracker::new(QUICK_STEPS).widening(formula, variables),
        Effort::Thorough => Backtracker::projecting(THOROUGH_STEPS, COARSE_BITS)
            .widening(formula, variables)
            .or_else(|| by_descent(formula, variables, effort))
            .or_else(|| {
                let mut fine = Backtracker::projecting(THOROUGH_STEPS, FINE_BITS);
                is_on("fine roots").then(|| fine.widening(formula, variables))?
            })
            .or_else(|| Backtracker::new(THOROUGH_STEPS).widening(formula, variables)),
    }?;
    let mut simpler = Backtracker::new(QUICK_STEPS);
    while let Some(highest) = point
        .values()
        .map(height)
        .max()
        .filter(|h| *h > SMALL_HEIGHT)
    {
        simpler.height_limit = Some(highest);
        match simpler.widening(formula, variables) {
            Some(found) => point = found,
            None => break,
        }
    }
    Some(point)
}

/// For the prover, which pays for the steps used, up to `steps`.
pub(super) fn point_within(formula: &Formula, steps: usize, budget: &mut Budget) -> Option<Point> {
    let steps = steps.min(budget.remaining);
    let mut search = Backtracker::new(steps);
    let point = search.widening(formula, &Vec::from_iter(formula.variables()));
    budget.remaining -= steps - search.budget.remaining;
    point
}

struct Backtracker {
    budget: Budget,
    projects: bool,
    root_bits: u32,
    /// Only fractions below this height are tried.
    height_limit: Option<Integer>,
}

impl Backtracker {
    fn new(steps: usize) -> Self {
        Self {
            budget: Budget::new(steps),
            projects: false,
            root_bits: USUAL_BITS,
            height_limit: None,
        }
    }

    /// One that is guided by the projections of the formula's curves.
    fn projecting(steps: usize, root_bits: u32) -> Self {
        Self {
            projects: is_on("projection"),
            root_bits,
            ..Self::new(steps)
        }
    }

    /// Tries ever more values for each variable, and each variable as the last,
    /// where it is solved for.
    fn widening(&mut self, formula: &Formula, variables: &[Variable]) -> Option<Point> {
        let mut orders: Vec<(Vec<Variable>, Vec<Polynomial>)> = Vec::new();
        let widths = if variables.len() > 1 {
            &WIDTHS[..]
        } else {
            &WIDTHS[..1]
        };
        for &width in widths {
            for turn in 0..variables.len().max(1) {
                if turn == orders.len() {
                    let mut order = variables.to_vec();
                    order.rotate_left(turn);
                    let guides = if self.projects {
                        projection_set(formula, &order, &mut self.budget)
                    } else {
                        Vec::new()
                    };
                    orders.push((order, guides));
                }
                let (order, guides) = &orders[turn];
                if let Some(point) = self.extend(formula, order, guides, width).ok()? {
                    return Some(point);
                }
            }
        }
        None
    }

    fn allows(&self, value: &Rational) -> bool {
        self.height_limit
            .as_ref()
            .is_none_or(|limit| height(value) < *limit)
    }

    fn extend(
        &mut self,
        formula: &Formula,
        order: &[Variable],
        guides: &[Polynomial],
        width: usize,
    ) -> Result<Option<Point>, OutOfSteps> {
        let Some((&variable, later)) = order.split_first() else {
            return Ok((*formula == Formula::TRUE).then(Point::new));
        };
        if let Some(solved) = solve_equation(formula, order, &mut self.budget)? {
            let point = self.extend(&solved.rest, &solved.others(order), guides, width)?;
            return Ok(point.and_then(|mut point| {
                let value = solved.value.evaluate(&point);
                point.insert(solved.variable, value.filter(|value| self.allows(value))?);
                Some(point)
            }));
        }
        let cells = LineCells::of(formula, guides, variable, self.root_bits, &mut self.budget)?;
        // With guides each cell is a different case, so each deserves a try.
        let tries = if guides.is_empty() {
            width
        } else {
            width.max(cells.count())
        };
        for value in cells.simplest_first().take(tries) {
            if !self.allows(&value) {
                break;
            }
            self.budget
                .spend(formula.weight() + guides.iter().map(Polynomial::weight).sum::<usize>())?;
            let rest = formula.at(variable, &value);
            if rest == Formula::FALSE {
                continue;
            }
            let guides = guides.iter().map(|guide| guide.at(variable, &value));
            let guides: Vec<_> = guides.filter(|guide| guide.degree() > 0).collect();
            if let Some(mut point) = self.extend(&rest, later, &guides, width)? {
                point.insert(variable, value);
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
