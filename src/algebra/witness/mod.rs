//! The search for a rational point that satisfies a formula, simplest fractions first.
//!
//! Variables are fixed one at a time. The roots of the polynomials left in the next variable cut
//! its line into cells, and only cells where the formula can still hold are tried.

mod cells;
mod equation;
mod project;
mod quadric;
mod sample;

use rug::{Integer, Rational};

use self::cells::{Cells, height};
use self::equation::solve_equation;
use self::project::shadows;
use self::quadric::point_on_quadric;
pub use self::sample::Sampler;
use super::budget::OutOfSteps;
use super::{Budget, Formula, Point, Polynomial, Variable};

const QUICK_STEPS: usize = 30_000;
const THOROUGH_STEPS: usize = 1_000_000;
const SIMPLIFYING_STEPS: usize = 30_000;
/// A point with no fraction higher than this is left as it is.
const SMALL_HEIGHT: u32 = 7;
const RANDOM_TRIES: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Small fractions only.
    Quick,
    /// Also narrow regions and isolated points, found by projection; quadrics; and random points.
    Thorough,
}

/// The point gives a value to each of `variables`, which must include those of the formula.
pub fn find_point(formula: &Formula, variables: &[Variable], effort: Effort) -> Option<Point> {
    let mut point = match effort {
        Effort::Quick => Search::new(QUICK_STEPS).widening(formula, variables),
        Effort::Thorough => {
            // Coarse roots are cheap, so many points get a try. Fine ones find thin regions.
            let search = |(projects, root_bits)| {
                Search {
                    projects,
                    root_bits,
                    ..Search::new(THOROUGH_STEPS)
                }
                .widening(formula, variables)
            };
            let sample =
                || Sampler::new(THOROUGH_STEPS).satisfying(formula, variables, RANDOM_TRIES);
            [(true, 4), (true, 300), (false, 24)]
                .into_iter()
                .find_map(search)
                .or_else(|| point_on_quadric(formula, variables, THOROUGH_STEPS))
                .or_else(sample)
        }
    }?;
    let mut simpler = Search::new(SIMPLIFYING_STEPS);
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
    let mut search = Search::new(steps);
    let point = search.widening(formula, &Vec::from_iter(formula.variables()));
    budget.remaining -= steps - search.budget.remaining;
    point
}

struct Search {
    budget: Budget,
    projects: bool,
    root_bits: u32,
    /// Only fractions below this height are tried.
    height_limit: Option<Integer>,
}

impl Search {
    fn new(steps: usize) -> Self {
        Self {
            budget: Budget::new(steps),
            projects: false,
            root_bits: 24,
            height_limit: None,
        }
    }

    /// Tries ever more values for each variable, and each variable as the last,
    /// where it is solved for.
    fn widening(&mut self, formula: &Formula, variables: &[Variable]) -> Option<Point> {
        let mut orders: Vec<(Vec<Variable>, Vec<Polynomial>)> = Vec::new();
        let widths = if variables.len() > 1 {
            &[1, 2, 3, 5, 8, 13, 21, 55, 144][..]
        } else {
            &[1]
        };
        for &width in widths {
            for turn in 0..variables.len().max(1) {
                if turn == orders.len() {
                    let mut order = variables.to_vec();
                    order.rotate_left(turn);
                    let guides = match self.projects {
                        true => shadows(formula, &order, &mut self.budget),
                        false => Vec::new(),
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
        let cells = Cells::of(formula, guides, variable, self.root_bits, &mut self.budget)?;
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
