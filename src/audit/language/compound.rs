//! Terms for what the language has no single operation for.

use itertools::Itertools;

use super::{Operation, Term, TooLarge};
use crate::algebra::{Matrix, Polynomial, RationalFunction};

impl Term {
    pub fn of_polynomial(polynomial: &Polynomial) -> Result<Self, TooLarge> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            let mut factors = vec![Self::constant(coefficient)];
            for &(variable, exponent) in monomial.powers() {
                factors.extend(std::iter::repeat_n(
                    Self::variable(variable),
                    exponent as usize,
                ));
            }
            terms.push(Self::new(Operation::Product, factors)?);
        }
        match terms.is_empty() {
            true => Ok(Self::constant(0)),
            false => Self::new(Operation::Sum, terms),
        }
    }

    /// `name` is what the denominator is called if it is zero.
    pub fn of_fraction(fraction: &RationalFunction, name: &str) -> Result<Self, TooLarge> {
        let numerator = Self::of_polynomial(fraction.numerator())?;
        if fraction.denominator().as_constant().is_some() {
            return Ok(numerator);
        }
        let reciprocal = Self::of_polynomial(fraction.denominator())?.reciprocal(name)?;
        Self::new(Operation::Product, vec![numerator, reciprocal])
    }

    pub(super) fn reciprocal(self, name: &str) -> Result<Self, TooLarge> {
        Self::new(Operation::Reciprocal(name.into()), vec![self])
    }

    /// The same value, defined only where each of `parts` is.
    pub(super) fn needing(self, parts: impl IntoIterator<Item = Self>) -> Result<Self, TooLarge> {
        let mut factors = vec![self];
        for part in parts {
            let mut divides = false;
            part.visit(&mut |term| divides |= matches!(term.operation(), Operation::Reciprocal(_)));
            if divides {
                factors.push(Self::new(Operation::Power(0), vec![part])?);
            }
        }
        Self::new(Operation::Product, factors)
    }
}

/// By Laplace's expansion, which divides by nothing.
pub fn determinant(rows: &[Vec<Term>]) -> Result<Term, TooLarge> {
    if let [only] = rows {
        return Ok(only[0].clone());
    }
    let cofactor = |index: usize| {
        let others = rows.iter().enumerate().filter(|&(other, _)| other != index);
        let minor = determinant(&others.map(|(_, row)| row[1..].to_vec()).collect_vec())?;
        let sign = Term::constant(if index.is_multiple_of(2) { 1 } else { -1 });
        Term::new(
            Operation::Product,
            vec![sign, rows[index][0].clone(), minor],
        )
    };
    Term::new(Operation::Sum, (0..rows.len()).map(cofactor).try_collect()?)
}

/// The size of the largest minor that is not zero.
pub fn rank(matrix: &Matrix<Term>) -> Result<Term, TooLarge> {
    let (height, width) = matrix.shape();
    (1..=height.min(width)).try_fold(Term::constant(0), |lower, size| {
        let minors = matrix
            .submatrices(size)
            .map(|square| determinant(square.rows()));
        Term::new(
            Operation::Rank(size),
            minors.chain([Ok(lower)]).try_collect()?,
        )
    })
}
