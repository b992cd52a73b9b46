//! Small square matrices of doubles.
//!
//! Linear-algebra crates pick their kernels by processor. These use only IEEE's basic operations,
//! in a fixed order, so that every machine finds the same proof.

use std::ops::{Index, IndexMut};

use itertools::iproduct;

const ROUNDING_NOISE: f64 = 1e-15;

#[derive(Debug, Clone)]
pub struct Dense {
    pub size: usize,
    entries: Vec<f64>,
}

/// A symmetric matrix as a sum of `row·rowᵀ`. Each row is zero at the pivots before its own.
pub struct Cholesky {
    pub pivots: Vec<usize>,
    pub rows: Vec<Vec<f64>>,
}

impl Dense {
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let entries = iproduct!(0..size, 0..size).map(|(row, column)| entry(row, column));
        Self {
            size,
            entries: entries.collect(),
        }
    }

    pub fn diagonal(size: usize, value: f64) -> Self {
        Self::from_fn(size, |row, column| if row == column { value } else { 0.0 })
    }

    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.size, |row, column| {
            self[(row, column)] + factor * other[(row, column)]
        })
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::from_fn(self.size, |row, column| {
            let terms = (0..self.size).map(|inner| self[(row, inner)] * other[(inner, column)]);
            terms.sum()
        })
    }

    pub fn inner_product(&self, other: &Self) -> f64 {
        dot(&self.entries, &other.entries)
    }

    pub fn symmetric_part(&self) -> Self {
        Self::from_fn(self.size, |row, column| {
            (self[(row, column)] + self[(column, row)]) / 2.0
        })
    }

    /// Takes the largest pivot first, and stops when none is above `floor`.
    pub fn cholesky(&self, floor: f64) -> Cholesky {
        let mut rest = self.clone();
        let mut open: Vec<usize> = (0..self.size).collect();
        let mut pivots = Vec::new();
        let mut rows = Vec::new();
        while let Some(pivot) = (open.iter().copied())
            .filter(|&index| rest[(index, index)] > floor)
            .max_by(|&a, &b| rest[(a, a)].total_cmp(&rest[(b, b)]))
        {
            let root = rest[(pivot, pivot)].sqrt();
            let mut row = vec![0.0; self.size];
            for &index in &open {
                row[index] = rest[(pivot, index)] / root;
            }
            open.retain(|&index| index != pivot);
            for (&a, &b) in iproduct!(&open, &open) {
                rest[(a, b)] -= row[a] * row[b];
            }
            pivots.push(pivot);
            rows.push(row);
        }
        Cholesky { pivots, rows }
    }

    pub fn is_positive_definite(&self) -> bool {
        self.cholesky(0.0).pivots.len() == self.size
    }

    /// For a positive semidefinite matrix, whose rows may differ widely in size.
    pub fn solve_scaled(&self, target: &[f64]) -> Vec<f64> {
        let scale = |index| self[(index, index)].max(f64::MIN_POSITIVE).sqrt();
        let scaled = |values: &[f64]| -> Vec<f64> {
            let values = values.iter().enumerate();
            values.map(|(index, x)| x / scale(index)).collect()
        };
        let balanced = Self::from_fn(self.size, |row, column| {
            self[(row, column)] / scale(row) / scale(column)
        });
        scaled(&balanced.cholesky(ROUNDING_NOISE).solve(&scaled(target)))
    }

    /// For a positive definite matrix.
    pub fn inverse(&self) -> Self {
        let factors = self.cholesky(0.0);
        let identity = Self::diagonal(self.size, 1.0);
        let units = identity.entries.chunks(self.size);
        Self {
            size: self.size,
            entries: units.flat_map(|unit| factors.solve(unit)).collect(),
        }
    }
}

impl Cholesky {
    /// An unknown without a pivot is left at zero.
    fn solve(&self, target: &[f64]) -> Vec<f64> {
        let mut rest = target.to_vec();
        let mut shares = Vec::new();
        for (&pivot, row) in self.pivots.iter().zip(&self.rows) {
            let share = rest[pivot] / row[pivot];
            subtract(&mut rest, share, row);
            shares.push(share);
        }
        let mut solution = vec![0.0; target.len()];
        for ((&pivot, row), share) in self.pivots.iter().zip(&self.rows).zip(shares).rev() {
            solution[pivot] = (share - dot(row, &solution)) / row[pivot];
        }
        solution
    }

    /// Rows with the same span, each 1 at its own pivot and 0 at every other.
    pub fn echelon(mut self) -> Vec<Vec<f64>> {
        for (index, &pivot) in self.pivots.iter().enumerate().rev() {
            let scale = self.rows[index][pivot];
            let unit: Vec<f64> = self.rows[index].iter().map(|x| x / scale).collect();
            for earlier in &mut self.rows[..index] {
                let share = earlier[pivot];
                subtract(earlier, share, &unit);
            }
            self.rows[index] = unit;
        }
        self.rows
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn subtract(vector: &mut [f64], share: f64, other: &[f64]) {
    for (entry, other) in vector.iter_mut().zip(other) {
        *entry -= share * other;
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.size + column]
    }
}
