//! Non-negative least squares (Lawson and Hanson, 1974), as a guide for the exact search.
//!
//! Only IEEE's basic operations are used, in a fixed order, so every machine picks
//! the same columns.

use rug::Rational;

use crate::algebra::{Budget, OutOfSteps, dot, subtract};

const TOLERANCE: f64 = 1e-10;

/// Independent columns of which the first unit vector seems to be a non-negative combination.
pub fn non_negative_support(
    columns: &[Vec<(usize, &Rational)>],
    height: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, OutOfSteps> {
    let columns: Vec<_> = columns.iter().map(|column| unit_column(column)).collect();
    let entries: usize = columns.iter().map(Vec::len).sum();
    let mut fit = LeastSquaresFit {
        height,
        ..LeastSquaresFit::default()
    };
    let mut weights: Vec<f64> = Vec::new();
    for _ in 0..4 * height + 20 {
        budget.spend_on_doubles(entries + 6 * height * weights.len())?;
        let residual = fit.residual();
        if dot(&residual, &residual) < TOLERANCE * TOLERANCE {
            return Ok(Some(fit.chosen));
        }
        let gain = |column: &[(usize, f64)]| column.iter().map(|&(row, x)| x * residual[row]).sum();
        let gains = columns.iter().map(|column| gain(column)).enumerate();
        let best = gains.max_by(|a: &(usize, f64), b| a.1.total_cmp(&b.1));
        let threshold = TOLERANCE * dot(&residual, &residual).sqrt();
        let Some((entering, _)) = best.filter(|&(_, gain)| gain > threshold) else {
            return Ok(None);
        };
        if !fit.push(entering, &columns[entering]) {
            return Ok(None);
        }
        weights.push(0.0);
        // Move toward the unconstrained fit, dropping each column whose weight reaches zero first.
        loop {
            let target = fit.weights();
            let blocked = (0..target.len()).filter(|&index| target[index] <= 0.0);
            let steps =
                blocked.map(|index| (index, weights[index] / (weights[index] - target[index])));
            let Some((leaving, step)) = steps.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                weights = target;
                break;
            };
            for (weight, target) in weights.iter_mut().zip(target) {
                *weight += step * (target - *weight);
            }
            weights.remove(leaving);
            budget.spend_on_doubles(4 * height * (weights.len() - leaving))?;
            fit.remove(leaving);
        }
    }
    Ok(None)
}

fn unit_column(column: &[(usize, &Rational)]) -> Vec<(usize, f64)> {
    let values = || column.iter().map(|&(row, value)| (row, value.to_f64()));
    let length = values().map(|(_, x)| x * x).sum::<f64>().sqrt();
    let scaled = values().map(|(row, x)| (row, x / length));
    scaled.filter(|(_, x)| x.is_finite()).collect()
}

/// The QR factorisation of the chosen columns.
#[derive(Default)]
struct LeastSquaresFit {
    height: usize,
    chosen: Vec<usize>,
    orthonormal: Vec<Vec<f64>>,
    /// By column; column k has k + 1 entries.
    triangle: Vec<Vec<f64>>,
}

impl LeastSquaresFit {
    /// Removes the part of `vector` in the span, twice for accuracy, and returns its coordinates.
    fn project_out(&self, vector: &mut [f64]) -> Vec<f64> {
        let mut coordinates = vec![0.0; self.orthonormal.len()];
        for _ in 0..2 {
            for (axis, coordinate) in self.orthonormal.iter().zip(&mut coordinates) {
                let share = dot(axis, vector);
                subtract(vector, share, axis);
                *coordinate += share;
            }
        }
        coordinates
    }

    fn residual(&self) -> Vec<f64> {
        let mut target = vec![0.0; self.height];
        target[0] = 1.0;
        self.project_out(&mut target);
        target
    }

    /// Returns false if the column depends on those already chosen.
    fn push(&mut self, index: usize, column: &[(usize, f64)]) -> bool {
        let mut vector = vec![0.0; self.height];
        column.iter().for_each(|&(row, x)| vector[row] = x);
        let mut coordinates = self.project_out(&mut vector);
        let length = dot(&vector, &vector).sqrt();
        if length < TOLERANCE {
            return false;
        }
        coordinates.push(length);
        self.chosen.push(index);
        self.orthonormal
            .push(vector.into_iter().map(|x| x / length).collect());
        self.triangle.push(coordinates);
        true
    }

    /// Restores the triangle with Givens rotations.
    fn remove(&mut self, position: usize) {
        self.chosen.remove(position);
        self.triangle.remove(position);
        for row in position..self.triangle.len() {
            let (a, b) = (self.triangle[row][row], self.triangle[row][row + 1]);
            let length = (a * a + b * b).sqrt();
            let rotate = |x: f64, y: f64| ((a * x + b * y) / length, (a * y - b * x) / length);
            for column in &mut self.triangle[row..] {
                (column[row], column[row + 1]) = rotate(column[row], column[row + 1]);
            }
            self.triangle[row].pop();
            let (above, below) = self.orthonormal.split_at_mut(row + 1);
            for (x, y) in above[row].iter_mut().zip(&mut below[0]) {
                (*x, *y) = rotate(*x, *y);
            }
        }
        self.orthonormal.pop();
    }

    fn weights(&self) -> Vec<f64> {
        let mut weights: Vec<f64> = self.orthonormal.iter().map(|axis| axis[0]).collect();
        for (index, column) in self.triangle.iter().enumerate().rev() {
            weights[index] /= column[index];
            for row in 0..index {
                weights[row] -= column[row] * weights[index];
            }
        }
        weights
    }
}
