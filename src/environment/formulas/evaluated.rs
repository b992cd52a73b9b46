//! The value of a formula, as it is printed.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::cancelled;
use crate::language::{Condition, Evaluation, Substitution, Term, Unanswered, Value};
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
        let mut evaluation = Evaluation::at(Precision::for_digits(digits));
        let mut entry = |term: &Term| Self::of_term(term, point, digits, &mut evaluation);
        let mut list = |terms: &[Term]| terms.iter().map(&mut entry).try_collect().map(Self::List);
        match value {
            Value::Matrix(vector) if vector.shape().1 == 1 => list(&vector.rows().concat()),
            Value::Matrix(matrix) => {
                let rows = matrix.rows().iter().map(|row| list(row));
                rows.try_collect().map(Self::List)
            }
            _ => entry(value.terms()[0]),
        }
    }

    /// For a term without variables.
    pub fn of_closed(term: &Term, digits: Digits) -> Result<Self, Unanswered> {
        match Condition::of(term) {
            Some(condition) => condition.truth(Precision::CAP).map(Self::Truth),
            None => term.decimal(digits).map(Self::Number),
        }
    }

    /// What a first try leaves undecided is most often an exact zero, so the cancelled formula
    /// gets its turn before the precision rises.
    fn of_term(
        term: &Term,
        point: &Substitution,
        digits: Digits,
        evaluation: &mut Evaluation,
    ) -> Result<Self, Unanswered> {
        let first = Precision::for_digits(digits);
        let mut value = |term: &Term, cap| {
            let closed = term.substitute(point);
            match Condition::of(&closed) {
                Some(condition) => evaluation.truth(&condition, [first, cap]).map(Self::Truth),
                None => evaluation.decimal(&closed, digits, cap).map(Self::Number),
            }
        };
        match value(term, first) {
            Err(Unanswered::Precision(_)) => {}
            decided => return decided,
        }
        match cancelled(term).map(|simpler| value(&simpler, first)) {
            Some(Ok(value)) => Ok(value),
            _ => value(term, Precision::CAP),
        }
    }
}
