//! The value of a formula, as it is printed.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::{AtPoint, cancelled};
use crate::elaborate::Requirement;
use crate::environment::Reading;
use crate::kernel::POINT_PRECISION;
use crate::language::{Condition, Evaluation, NoValue, Substitution, Term, Unanswered, Value};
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

    /// The value of a formula where it is within the model. `point` has a value for each variable.
    pub fn within_model(
        reading: &Reading,
        point: &Substitution,
        digits: Digits,
    ) -> Result<Self, Unanswered> {
        match Self::unmet(reading, point) {
            Some(cause) => Err(Unanswered::NoValue(cause)),
            None => Self::of(&reading.value, point, digits),
        }
    }

    /// Why the point is outside the model, for this formula. A requirement that no precision decides
    /// lies on its border, and is met.
    pub fn unmet(reading: &Reading, point: &Substitution) -> Option<NoValue> {
        let unmet = reading.usage.requirements.iter().find(|requirement| {
            let truth = Self::truth(&requirement.holds, point);
            matches!(truth, Ok(false))
        });
        unmet.map(Requirement::failure)
    }

    /// The condition's truth at the point, with as much precision as the kernel gives a counterexample.
    pub fn truth(condition: &Condition, point: &Substitution) -> Result<bool, Unanswered> {
        let precisions = [Precision::LEAST, POINT_PRECISION];
        let (digits, evaluation) = (Digits::fixed(1), &mut Evaluation::at(Precision::LEAST));
        let truth = Self::of_term(condition.term(), point, digits, precisions, evaluation)?;
        Ok(truth.as_truth() == Some(true))
    }

    /// `point` has a value for each variable.
    pub fn of(value: &Value, point: &Substitution, digits: Digits) -> Result<Self, Unanswered> {
        let precisions = [Precision::for_digits(digits), Precision::CAP];
        let mut evaluation = Evaluation::at(precisions[0]);
        let mut entry =
            |term: &Term| Self::of_term(term, point, digits, precisions, &mut evaluation);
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
        [first, last]: [Precision; 2],
        evaluation: &mut Evaluation,
    ) -> Result<Self, Unanswered> {
        let solved = term
            .has_game()
            .then(|| AtPoint::new(point).with_games_solved(term));
        let term = &solved.transpose()?.unwrap_or_else(|| term.clone());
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
            _ => value(term, last),
        }
    }
}
