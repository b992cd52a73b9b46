//! The checker for counterexamples: the exact value of an expression, as written, at a point.
//!
//! It shares nothing with the polynomials that the searches work on.

use std::sync::Arc;

use rug::Rational;
use rug::ops::Pow;

use super::{Condition, Operation, Term};
use crate::algebra::Point;

/// Holds the words that name the denominator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ZeroDenominator(pub Arc<str>);

impl Term {
    /// The point must have every variable. No operand is skipped, so each denominator counts.
    pub fn evaluate(&self, point: &Point) -> Result<Rational, ZeroDenominator> {
        let operands = self
            .operands()
            .iter()
            .map(|operand| operand.evaluate(point));
        let mut values = operands.collect::<Result<Vec<_>, _>>()?;
        Ok(match self.operation() {
            Operation::Constant(value) => value.clone(),
            Operation::Variable(variable) => point[variable].clone(),
            Operation::Sum => values.iter().sum(),
            Operation::Product => values.iter().product(),
            Operation::Power(exponent) => values.remove(0).pow(exponent),
            Operation::Reciprocal(name) if values[0].is_zero() => {
                return Err(ZeroDenominator(name.clone()));
            }
            Operation::Reciprocal(_) => values.remove(0).recip(),
            Operation::Min => values.into_iter().min().unwrap_or_default(),
            Operation::Max => values.into_iter().max().unwrap_or_default(),
            Operation::Rank(rank) => {
                let lower = values.pop().unwrap_or_default();
                if values.iter().all(Rational::is_zero) {
                    lower
                } else {
                    (*rank).into()
                }
            }
            Operation::Sign(signs) => signs.contains(values[0].cmp0()).into(),
            Operation::All => values.iter().all(|truth| *truth == 1).into(),
            Operation::Any => values.iter().any(|truth| *truth == 1).into(),
            Operation::Not => values[0].is_zero().into(),
        })
    }
}

impl Condition {
    pub fn holds_at(&self, point: &Point) -> Result<bool, ZeroDenominator> {
        Ok(self.term().evaluate(point)? == 1)
    }
}
