//! Bounds how far the true scores are from the computed ones.
//!
//! Intervals widen at every step of an iteration, even a contracting one. So the iteration runs on
//! single points, and the error e is bounded apart, by the mean-value theorem: the next error is
//! J·e + δ, for a Jacobian J and a rounding δ. The bound is an ellipsoid, e·eᵀ ≤ P, which a linear
//! map takes to another ellipsoid without loss. It grows only where the play itself is unstable.
//!
//! P is held in doubles times a power of 2. Their rounding, and the difference between J and its
//! estimate, are covered by a ball that is added at each step.

use crate::model::Strategy;

/// Each pair has a score for t_A, t_B and t_fd. That of waiting is always 0.
const SCORES: usize = 6;
/// The estimate of J is good to this, relative to the size of its terms. Doubles give 1e-15, and
/// so does moving the scores by an error that [`Drift::exponent`] allows.
const SLACK: f64 = 1e-12;
const LARGEST_EXPONENT: i32 = -50;

type Square = [[f64; SCORES]; SCORES];

/// How one step moves the scores, as far as that depends on the strategies.
pub struct Response {
    /// The rate, times what each action earns against each action of the other pair.
    pub earnings: [[f64; 4]; 4],
    /// The rate, times the slope of the usage price.
    pub slope: f64,
}

impl Response {
    fn jacobian(&self, strategies: &[Strategy<f64>; 2]) -> Square {
        std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                let (pair, action) = (row / 3, row % 3 + 1);
                let (moved_pair, moved) = (column / 3, column % 3 + 1);
                let probabilities = &strategies[moved_pair];
                // This is the slope of one probability in the moved score.
                let shift = |action: usize| {
                    probabilities[action] * (f64::from(action == moved) - probabilities[moved])
                };
                if pair == moved_pair {
                    f64::from(action == moved) - self.slope * shift(action)
                } else {
                    (0..4)
                        .map(|other| self.earnings[action][other] * shift(other))
                        .sum()
                }
            })
        })
    }

    /// At least the norm of any Jacobian, and of its derivative in the scores, over a small factor.
    fn size(&self) -> f64 {
        1.0 + self.slope + self.earnings.as_flattened().iter().sum::<f64>()
    }
}

/// The error lies in the ellipsoid `shape`, times `2^scale`.
#[derive(Default)]
pub struct ErrorBound {
    shape: Square,
    scale: i32,
}

fn radius(shape: &Square) -> f64 {
    (0..SCORES)
        .map(|index| shape[index][index])
        .sum::<f64>()
        .sqrt()
}

impl ErrorBound {
    /// No score is off by more than 2 to this power. `None` if they are exact.
    pub fn exponent(&self) -> Option<i32> {
        let radius = radius(&self.shape);
        (radius > 0.0).then(|| libm::frexp(radius).1 + 1 + self.scale)
    }

    /// Whether the error is too large for the estimate of J to hold.
    pub fn is_too_large(&self) -> bool {
        self.exponent()
            .is_some_and(|exponent| exponent > LARGEST_EXPONENT)
    }

    /// Takes one step from these strategies, in which each score is rounded by at most 2 to the
    /// power `rounding`.
    pub fn advance(
        &mut self,
        response: &Response,
        strategies: &[Strategy<f64>; 2],
        rounding: Option<i32>,
    ) {
        let Some(scale) = self.exponent().max(rounding) else {
            return;
        };
        let shrink = libm::scalbn(1.0, 2 * (self.scale - scale).clamp(-200, 200));
        let shape = self.shape.map(|row| row.map(|entry| entry * shrink));
        let jacobian = response.jacobian(strategies);
        let mapped = product(&jacobian, &product(&jacobian, &shape));

        let rounded = rounding.map_or(0.0, |exponent| {
            libm::scalbn(SCORES as f64, (exponent - scale).max(-200))
        });
        let unit = response.size() * radius(&shape);
        let ball = rounded + SLACK * unit;
        // For any positive weight w, (a + b)(a + b)ᵀ ≤ (1 + w)·aaᵀ + (1 + 1/w)·bbᵀ. This one
        // gives the least trace.
        let weight = ball / radius(&mapped).max(ball);
        let diagonal = (1.0 + 1.0 / weight) * ball * ball + SLACK * unit * unit;
        self.shape = std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                let symmetric = (mapped[row][column] + mapped[column][row]) / 2.0;
                (1.0 + weight) * symmetric + if row == column { diagonal } else { 0.0 }
            })
        });
        self.scale = scale;
    }
}

/// A·Bᵀ
fn product(a: &Square, b: &Square) -> Square {
    a.map(|row| b.map(|column| row.iter().zip(column).map(|(x, y)| x * y).sum()))
}
