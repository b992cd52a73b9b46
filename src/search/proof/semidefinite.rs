//! Semidefinite feasibility by an interior-point method (Helmberg, Rendl, Vanderbei and
//! Wolkowicz, 1996), as a guide for the exact search.

use std::collections::BTreeMap;

use itertools::izip;

use crate::algebra::{Budget, Dense, OutOfSteps, dot, subtract};

const MAX_ITERATIONS: usize = 80;
/// Each step aims to shrink the duality gap, and the error in the equations, to this share.
const SHRINK: f64 = 0.25;
const STEP_LENGTHS: [f64; 8] = [1.0, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02];
/// A step keeps clear of the boundary: it could be this many times as long.
const MARGIN: f64 = 1.3;
const START: f64 = 10.0;
const GOAL: f64 = 1e-11;
/// A search that stalls with an error below this has still found the solutions' span.
const NEAR_ENOUGH: f64 = 1e-7;

/// A matrix entry's row and column, and its weight in an equation.
type Coefficient = ((usize, usize), f64);

/// How one symmetric matrix of unknowns enters the equations.
pub struct Block {
    pub size: usize,
    /// By the equation's number.
    pub equations: BTreeMap<usize, Vec<Coefficient>>,
}

impl Block {
    /// What `matrix` adds to each equation.
    fn applied(&self, matrix: &Dense) -> impl Iterator<Item = (usize, f64)> {
        self.equations.iter().map(|(&equation, entries)| {
            let terms = entries.iter().map(|&(place, value)| value * matrix[place]);
            (equation, terms.sum())
        })
    }

    /// The transpose of `applied`.
    fn combined(&self, weights: &[f64]) -> Dense {
        let mut sum = Dense::diagonal(self.size, 0.0);
        for (&equation, entries) in &self.equations {
            for &(place, value) in entries {
                sum[place] += weights[equation] * value;
            }
        }
        sum
    }

    fn operations(&self) -> usize {
        let entries: usize = self.equations.values().map(Vec::len).sum();
        entries * (self.size.pow(2) + self.equations.len()) + 20 * self.size.pow(3) + 1000
    }
}

/// Positive semidefinite matrices, of the highest rank possible, that seem to make each equation
/// sum to zero. One more equation sets their scale: the diagonal entries average 1.
pub fn feasible_point(
    mut blocks: Vec<Block>,
    equation_count: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Dense>>, OutOfSteps> {
    let size: usize = blocks.iter().map(|block| block.size).sum();
    for block in &mut blocks {
        let diagonal = (0..block.size).map(|index| ((index, index), 1.0 / size as f64));
        block.equations.insert(equation_count, diagonal.collect());
    }
    let height = equation_count + 1;
    let operations = height.pow(3) + blocks.iter().map(Block::operations).sum::<usize>();
    let start = blocks
        .iter()
        .map(|block| Dense::diagonal(block.size, START));
    let mut path = CentralPath {
        blocks: &blocks,
        height,
        primal: start.clone().collect(),
        dual: start.collect(),
        dual_excess: START,
    };
    let mut error = path.error();
    for _ in 0..MAX_ITERATIONS {
        budget.spend_on_doubles(operations)?;
        let next = path.advanced().map(|next| (next.error(), next));
        let Some(better) = next.filter(|(next_error, _)| *next_error < error) else {
            break;
        };
        (error, path) = better;
        if error < GOAL {
            break;
        }
    }
    Ok((error < NEAR_ENOUGH).then_some(path.primal))
}

/// Invariant: every matrix is positive definite.
struct CentralPath<'a> {
    blocks: &'a [Block],
    height: usize,
    primal: Vec<Dense>,
    dual: Vec<Dense>,
    /// The multiple of the identity by which the dual matrices still miss their own equations.
    dual_excess: f64,
}

impl CentralPath<'_> {
    /// What each equation lacks at these matrices.
    fn shortfall(&self, matrices: &[Dense]) -> Vec<f64> {
        let mut shortfall = vec![0.0; self.height];
        shortfall[self.height - 1] = 1.0;
        for (block, matrix) in self.blocks.iter().zip(matrices) {
            for (equation, value) in block.applied(matrix) {
                shortfall[equation] -= value;
            }
        }
        shortfall
    }

    fn error(&self) -> f64 {
        let shortfall = self.shortfall(&self.primal);
        dot(&shortfall, &shortfall).sqrt()
    }

    /// One damped Newton step toward the central path. `None` if there is no room for one.
    fn advanced(&self) -> Option<Self> {
        let pairs = || self.primal.iter().zip(&self.dual);
        let size: usize = self.blocks.iter().map(|block| block.size).sum();
        let gap: f64 = pairs().map(|(x, z)| x.inner_product(z)).sum();
        let target_gap = SHRINK * gap / size as f64;
        let excess_cut = (1.0 - SHRINK) * self.dual_excess;
        let inverses: Vec<_> = self.dual.iter().map(Dense::inverse).collect();

        // Where the primal matrices would go if the equations' multipliers stayed as they are.
        let unsteered = |(x, inverse): (&Dense, &Dense)| {
            let zero = Dense::diagonal(x.size, 0.0);
            let centred = zero.plus(target_gap, inverse);
            centred.plus(excess_cut, &x.times(inverse).symmetric_part())
        };
        let unsteered: Vec<_> = self.primal.iter().zip(&inverses).map(unsteered).collect();
        let mut wanted = self.shortfall(&unsteered);
        subtract(&mut wanted, SHRINK, &self.shortfall(&self.primal));
        let multipliers = self.response(&inverses).solve_scaled(&wanted);

        let mut primal_steps = Vec::new();
        let mut dual_steps = Vec::new();
        for (block, x, inverse, start) in izip!(self.blocks, &self.primal, &inverses, unsteered) {
            let pull = block.combined(&multipliers);
            let steering = x.times(&pull).times(inverse).symmetric_part();
            primal_steps.push(start.plus(1.0, &steering).plus(-1.0, x));
            dual_steps.push(Dense::diagonal(x.size, -excess_cut).plus(-1.0, &pull));
        }
        let moved = |matrices: &[Dense], steps: &[Dense], length: f64| -> Vec<Dense> {
            let pairs = matrices.iter().zip(steps);
            pairs.map(|(at, step)| at.plus(length, step)).collect()
        };
        let has_room = |&length: &f64| {
            let primal = moved(&self.primal, &primal_steps, length * MARGIN);
            let dual = moved(&self.dual, &dual_steps, length * MARGIN);
            primal.iter().chain(&dual).all(Dense::is_positive_definite)
        };
        let length = STEP_LENGTHS.into_iter().find(has_room)?;
        Some(Self {
            primal: moved(&self.primal, &primal_steps, length),
            dual: moved(&self.dual, &dual_steps, length),
            dual_excess: self.dual_excess - length * excess_cut,
            ..*self
        })
    }

    /// How each equation responds to each multiplier: the Schur complement.
    fn response(&self, inverses: &[Dense]) -> Dense {
        let mut response = Dense::diagonal(self.height, 0.0);
        for (block, x, inverse) in izip!(self.blocks, &self.primal, inverses) {
            for (&multiplier, entries) in &block.equations {
                let steering = Dense::from_fn(block.size, |row, column| {
                    let term =
                        |&((a, b), value): &Coefficient| x[(row, a)] * value * inverse[(b, column)];
                    entries.iter().map(term).sum()
                });
                for (equation, value) in block.applied(&steering) {
                    response[(equation, multiplier)] += value;
                }
            }
        }
        response.symmetric_part()
    }
}
