//! Seeded random points that satisfy a formula.

use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rug::Rational;

use super::cells::{LineCell, LineCells};
use super::equation::{Isolated, solve_equation};
use crate::algebra::{Budget, Formula, Point, Polynomial, Variable};

const SEED: u64 = 170_907_771;
const ROOT_BITS: u32 = 24;

pub struct Sampler {
    generator: Pcg64,
    budget: Budget,
}

impl Sampler {
    pub fn new(steps: usize) -> Self {
        Self {
            generator: Pcg64::seed_from_u64(SEED),
            budget: Budget::new(steps),
        }
    }

    pub fn satisfying(
        &mut self,
        formula: &Formula,
        variables: &[Variable],
        tries: usize,
    ) -> Option<Point> {
        (0..tries).find_map(|_| self.attempt(formula, variables))
    }

    fn attempt(&mut self, formula: &Formula, variables: &[Variable]) -> Option<Point> {
        let mut order = variables.to_vec();
        order.rotate_left(self.below(variables.len().max(1)));
        self.extend(formula, &order)
    }

    fn extend(&mut self, formula: &Formula, order: &[Variable]) -> Option<Point> {
        let Some(&first) = order.first() else {
            return (*formula == Formula::TRUE).then(Point::new);
        };
        let solved = solve_equation(formula, order, &mut self.budget).ok()?;
        let solved = solved.or_else(|| self.guess(formula, first))?;
        let mut point = self.extend(&solved.rest, &solved.others(order))?;
        point.insert(solved.variable, solved.value.evaluate(&point)?);
        Some(point)
    }

    fn guess(&mut self, formula: &Formula, variable: Variable) -> Option<Isolated> {
        let cells = LineCells::of(formula, &[], variable, ROOT_BITS, &mut self.budget)
            .ok()?
            .0;
        let chosen = self.below(cells.len().max(1));
        let value = self.within(cells.get(chosen)?);
        Some(Isolated {
            variable,
            rest: formula.at(variable, &value),
            value: Polynomial::constant(value),
        })
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.generator.next_u64() % bound as u64) as usize
    }

    /// Half of the points are spread evenly; the others crowd toward the ends, where claims break.
    fn within(&mut self, cell: &LineCell) -> Rational {
        let mut odds = Rational::from((self.below(999) + 1, self.below(999) + 1));
        if self.below(2) == 0 {
            odds <<= self.below(41) as i32 - 20;
        }
        match cell {
            LineCell::Root(value) => value.clone(),
            LineCell::Gap(Some(lower), Some(upper)) => {
                (odds.clone() * upper + lower) / (odds + 1u32)
            }
            LineCell::Gap(Some(lower), None) => odds + lower,
            LineCell::Gap(None, Some(upper)) => upper - odds,
            LineCell::Gap(None, None) => odds.clone() - odds.recip(),
        }
    }
}
