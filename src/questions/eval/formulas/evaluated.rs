//! The value of a formula, as it is printed.

use itertools::Itertools;
use serde::Serialize;

use crate::language::{Term, Unanswered, Value};
use crate::number::{Decimal, Digits, Precision};

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub enum Evaluated {
    Number(Decimal),
    Truth(bool),
    /// A vector's entries, or a matrix's rows.
    List(Vec<Evaluated>),
}

impl std::fmt::Display for Evaluated {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
            Self::List(items) => write!(formatter, "[{}]", items.iter().format(", ")),
        }
    }
}

impl Evaluated {
    /// For a value without variables.
    pub fn of(value: &Value, digits: Digits) -> std::result::Result<Self, Unanswered> {
        let list = |terms: &[Term]| {
            terms
                .iter()
                .map(|term| term.decimal(digits).map(Self::Number))
                .try_collect()
                .map(Self::List)
        };
        match value {
            Value::Number(term) => term.decimal(digits).map(Self::Number),
            Value::Condition(condition) => condition.truth(Precision::CAP).map(Self::Truth),
            Value::Matrix(vector) if vector.shape().1 == 1 => list(&vector.rows().concat()),
            Value::Matrix(matrix) => matrix
                .rows()
                .iter()
                .map(|row| list(row))
                .try_collect()
                .map(Self::List),
        }
    }
}
