//! Guesses one pair's fair strategy in doubles, by Newton's method with an active set.
//!
//! It maximises `Σ ln(row·x) − N·Σ x` over x ≥ 0, for N rows. That needs no constraint on the sum:
//! at the maximum the sum is 1.

use itertools::Itertools;

use crate::algebra::Dense;

const MAX_STEPS: usize = 200;
/// A step this short, in the function's own measure, changes nothing that doubles can hold.
const CONVERGED: f64 = 1e-11;
/// Keeps the Hessian regular where there are fewer independent rows than actions.
const RIDGE: f64 = 1e-14;

pub struct Guess {
    pub strategy: [f64; 4],
    /// The function's negated Hessian there, for all four actions.
    curvature: [[f64; 4]; 4],
}

impl Guess {
    /// `actions` are the indices that may be used.
    pub fn find(rows: &[[f64; 4]], actions: &[usize]) -> Self {
        let start = std::array::from_fn(|action| {
            if actions.contains(&action) {
                1.0 / actions.len() as f64
            } else {
                0.0
            }
        });
        let mut guess = Self {
            strategy: start,
            curvature: [[0.0; 4]; 4],
        };
        let mut support = actions.to_vec();
        for _ in 0..MAX_STEPS {
            let slopes = guess.measure(rows);
            let own_slopes = support.iter().map(|&action| slopes[action]).collect_vec();
            let step = guess.newton_step(&support, &own_slopes);
            let length = step
                .iter()
                .zip(&own_slopes)
                .map(|(a, b)| a * b)
                .sum::<f64>()
                .max(0.0)
                .sqrt();
            if length < CONVERGED {
                let rising = actions
                    .iter()
                    .filter(|action| !support.contains(action) && slopes[**action] > CONVERGED);
                match rising.max_by(|a, b| slopes[**a].total_cmp(&slopes[**b])) {
                    Some(&action) => support.push(action),
                    None => break,
                }
            } else if let Some(spent) = guess.advance(&support, &step, 1.0 / (1.0 + length)) {
                support.retain(|&action| action != spent);
            }
        }
        guess
    }

    /// Returns the gradient, and keeps the curvature.
    fn measure(&mut self, rows: &[[f64; 4]]) -> [f64; 4] {
        let mut slopes = [0.0; 4];
        let mut curvature = [[0.0; 4]; 4];
        for row in rows {
            let scale = 1.0
                / row
                    .iter()
                    .zip(self.strategy)
                    .map(|(entry, probability)| entry * probability)
                    .sum::<f64>();
            let relative = row.map(|entry| entry * scale);
            for first in 0..4 {
                slopes[first] += relative[first] - 1.0;
                for second in 0..4 {
                    curvature[first][second] += relative[first] * relative[second];
                }
            }
        }
        self.curvature = curvature;
        slopes
    }

    pub fn newton_step(&self, support: &[usize], slopes: &[f64]) -> Vec<f64> {
        let entry = |row: usize, column: usize| {
            self.curvature[support[row]][support[column]]
                * if row == column { 1.0 + RIDGE } else { 1.0 }
        };
        Dense::from_fn(support.len(), entry).solve_scaled(slopes)
    }

    /// Goes this share of the step, or until a probability is 0. Returns that probability's action.
    fn advance(&mut self, support: &[usize], step: &[f64], share: f64) -> Option<usize> {
        let falling = support
            .iter()
            .zip(step)
            .filter(|(_, change)| **change < 0.0);
        let limits = falling.map(|(&action, change)| (action, -self.strategy[action] / change));
        let blocked = limits
            .filter(|(_, limit)| *limit <= share)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        for (&action, change) in support.iter().zip(step) {
            self.strategy[action] += change * blocked.map_or(share, |(_, limit)| limit);
        }
        let (action, _) = blocked?;
        self.strategy[action] = 0.0;
        Some(action)
    }
}
