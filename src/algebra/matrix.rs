//! Matrices over an exact field: determinant, rank and solution sets, by Gauss-Jordan elimination.

use itertools::Itertools;
use rug::Rational;

use super::RationalFunction;
use crate::number::Field;

/// A field whose zero can be recognised.
pub trait ExactField: Field {
    fn is_zero(&self) -> bool;
}

impl ExactField for Rational {
    fn is_zero(&self) -> bool {
        Rational::is_zero(self)
    }
}

impl ExactField for RationalFunction {
    fn is_zero(&self) -> bool {
        RationalFunction::is_zero(self)
    }
}

/// Invariant: at least one row, and all rows equally long.
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix<T>(Vec<Vec<T>>);

/// The solutions of `A·x = b`: `particular` plus any combination of `directions`, provided that
/// every condition is zero.
pub struct Solutions<T> {
    pub conditions: Vec<T>,
    pub particular: Vec<T>,
    /// One for each free unknown, in which it is 1. Free unknowns are the last ones possible.
    pub directions: Vec<Vec<T>>,
}

impl<T> Matrix<T> {
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let row = |row| (0..width).map(|column| entry(row, column)).collect();
        Self((0..height).map(row).collect())
    }

    /// `None` if the rows are empty or differ in length.
    pub fn from_rows(rows: Vec<Vec<T>>) -> Option<Self> {
        let width = rows.first()?.len();
        (width > 0 && rows.iter().all(|row| row.len() == width)).then_some(Self(rows))
    }

    pub fn rows(&self) -> &[Vec<T>] {
        &self.0
    }

    pub fn entries(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.0.len(), self.0[0].len())
    }

    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Matrix<U> {
        let (height, width) = self.shape();
        Matrix::from_fn(height, width, |row, column| convert(&self.0[row][column]))
    }
}

impl<T: Clone> Matrix<T> {
    pub fn transposed(&self) -> Self {
        let (height, width) = self.shape();
        Self::from_fn(width, height, |row, column| {
            self.rows()[column][row].clone()
        })
    }

    /// Every square submatrix of this size.
    pub fn submatrices(&self, size: usize) -> impl Iterator<Item = Self> {
        let (height, width) = self.shape();
        itertools::iproduct!(
            (0..height).combinations(size),
            (0..width).combinations(size)
        )
        .map(move |(rows, columns)| {
            Self::from_fn(size, size, |row, column| {
                self.0[rows[row]][columns[column]].clone()
            })
        })
    }

    pub fn with_column(&self, column: &[T]) -> Self {
        let extend = |(row, last): (&Vec<T>, &T)| row.iter().chain([last]).cloned().collect();
        Self(self.0.iter().zip_eq(column).map(extend).collect())
    }
}

impl<T: ExactField> Matrix<T> {
    /// Reduces the first `width` columns. Returns the pivot columns and the signed
    /// product of pivots.
    fn reduce(&mut self, width: usize) -> (Vec<usize>, T) {
        let mut pivots = Vec::new();
        let mut product = T::one();
        for column in 0..width {
            let top = pivots.len();
            let Some(found) = (top..self.0.len()).find(|&row| !self.0[row][column].is_zero())
            else {
                continue;
            };
            if found != top {
                self.0.swap(found, top);
                product = -product;
            }
            let mut pivot_row = std::mem::take(&mut self.0[top]);
            let pivot = pivot_row[column].clone();
            for entry in pivot_row[column..]
                .iter_mut()
                .filter(|entry| !entry.is_zero())
            {
                *entry = entry.clone() / &pivot;
            }
            for row in self
                .0
                .iter_mut()
                .filter(|row| !row.is_empty() && !row[column].is_zero())
            {
                let multiple = -row[column].clone();
                for (entry, above) in row.iter_mut().zip(&pivot_row).skip(column) {
                    if !above.is_zero() {
                        *entry = multiple.clone() * above + &*entry;
                    }
                }
            }
            self.0[top] = pivot_row;
            pivots.push(column);
            product = product * pivot;
        }
        (pivots, product)
    }

    /// Over symbols this is the generic rank, which may drop at special points.
    pub fn rank(&self) -> usize {
        self.clone().reduce(self.shape().1).0.len()
    }

    /// For a square matrix.
    pub fn determinant(&self) -> T {
        let (pivots, product) = self.clone().reduce(self.shape().1);
        if pivots.len() == self.0.len() {
            product
        } else {
            T::zero()
        }
    }

    pub fn solve(&self, right_side: &[T]) -> Solutions<T> {
        let width = self.shape().1;
        let mut system = self.with_column(right_side);
        let (pivots, _) = system.reduce(width);
        let spread = |column: usize| {
            let mut vector = vec![T::zero(); width];
            for (row, &pivot) in system.0.iter().zip(&pivots) {
                vector[pivot] = row[column].clone();
            }
            vector
        };
        let direction = |free: usize| {
            let mut vector: Vec<T> = spread(free).into_iter().map(|entry| -entry).collect();
            vector[free] = T::one();
            vector
        };
        let leftovers = system.0[pivots.len()..].iter().map(|row| &row[width]);
        Solutions {
            conditions: leftovers
                .filter(|value| !value.is_zero())
                .cloned()
                .collect(),
            particular: spread(width),
            directions: (0..width)
                .filter(|c| !pivots.contains(c))
                .map(direction)
                .collect(),
        }
    }
}

impl<T> Solutions<T> {
    pub fn unique(self) -> Option<Vec<T>> {
        (self.conditions.is_empty() && self.directions.is_empty()).then_some(self.particular)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix<const N: usize>(rows: &[[i32; N]]) -> Matrix<Rational> {
        Matrix::from_fn(rows.len(), N, |row, column| rows[row][column].into())
    }

    #[test]
    fn determinant_counts_row_swaps() {
        assert_eq!(
            matrix(&[[0, 2, 1], [3, 0, 0], [1, 1, 4]]).determinant(),
            -21
        );
    }

    #[test]
    fn a_singular_system_has_a_condition_and_a_direction() {
        let singular = matrix(&[[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
        assert_eq!(
            (singular.rank(), singular.determinant()),
            (2, Rational::new())
        );
        let solvable = singular.solve(&[6, 15, 24].map(Rational::from));
        assert!(solvable.conditions.is_empty());
        assert_eq!(solvable.particular, [0, 3, 0]);
        assert_eq!(solvable.directions, [[1, -2, 1]]);
        assert_eq!(
            singular.solve(&[6, 15, 25].map(Rational::from)).conditions,
            [1]
        );
    }
}
