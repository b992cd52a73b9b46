//! The value of a formula, as it is printed.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::cancelled;
use crate::language::{Condition, Substitution, Term, Unanswered, Value};
use crate::number::{Decimal, Digits, Precision};

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub enum Evaluated {
    Number(Decimal),
    Truth(bool),
    /// A vector's entries, or a matrix's rows.
    List(Vec<Evaluated>),
}

impl fmt::Display for Evaluated {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
            Self::List(items) => write!(formatter, "[{}]", items.iter().format(", ")),
        }
    }
}

impl Evaluated {
    pub fn as_number(&self) -> Option<&Decimal> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_truth(&self) -> Option<bool> {
        match self {
            Self::Truth(truth) => Some(*truth),
            _ => None,
        }
    }

    /// `point` has a value for each variable.
    pub fn of(value: &Value, point: &Substitution, digits: Digits) -> Result<Self, Unanswered> {
        match value {
            Value::Matrix(vector) if vector.shape().1 == 1 => {
                Self::of_row(&vector.rows().concat(), point, digits)
            }
            Value::Matrix(matrix) => {
                let rows = matrix
                    .rows()
                    .iter()
                    .map(|row| Self::of_row(row, point, digits));
                rows.try_collect().map(Self::List)
            }
            _ => Self::of_term(value.terms()[0], point, digits),
        }
    }

    fn of_row(terms: &[Term], point: &Substitution, digits: Digits) -> Result<Self, Unanswered> {
        let entries = terms.iter().map(|term| Self::of_term(term, point, digits));
        entries.try_collect().map(Self::List)
    }

    /// What a first try leaves undecided is most often an exact zero, so the cancelled formula
    /// gets its turn before the precision rises.
    fn of_term(term: &Term, point: &Substitution, digits: Digits) -> Result<Self, Unanswered> {
        let closed = term.substitute(point);
        let first_precision = Precision::for_digits(digits);
        match Self::of_closed(&closed, digits, first_precision) {
            Err(Unanswered::Precision(_)) => {}
            decided => return decided,
        }
        let simple = cancelled(term).map(|simpler| simpler.substitute(point));
        match simple.map(|closed| Self::of_closed(&closed, digits, first_precision)) {
            Some(Ok(value)) => Ok(value),
            _ => Self::of_closed(&closed, digits, Precision::CAP),
        }
    }

    pub fn of_closed(term: &Term, digits: Digits, cap: Precision) -> Result<Self, Unanswered> {
        match Condition::of(term) {
            Some(condition) => condition.truth(cap).map(Self::Truth),
            None => term.decimal_within(digits, cap).map(Self::Number),
        }
    }
}
