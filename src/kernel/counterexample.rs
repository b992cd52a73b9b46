//! The only way to refute a statement.

use super::POINT_PRECISION;
use super::statement::{ExactPoint, Statement};
use crate::language::{NoValue, Unanswered};

/// A point that meets every premise, and where the conclusion fails.
#[derive(Debug)]
pub struct Counterexample {
    point: ExactPoint,
    undefined: Option<NoValue>,
}

impl Counterexample {
    /// `None` unless the point is one. Where it came from does not matter.
    pub fn judge(statement: &Statement, point: &ExactPoint) -> Option<Self> {
        if !statement.is_point(point) {
            return None;
        }
        let undefined = match statement
            .conclusion
            .substitute(point)
            .truth(POINT_PRECISION)
        {
            Ok(false) => None,
            Err(Unanswered::NoValue(undefined)) if undefined.is_outside_domain() => Some(undefined),
            _ => return None,
        };
        statement.admits(point).then(|| Self {
            point: point.clone(),
            undefined,
        })
    }

    pub fn point(&self) -> &ExactPoint {
        &self.point
    }

    /// Present if the claim is not false there, but leaves a function's domain.
    pub fn undefined(&self) -> Option<&NoValue> {
        self.undefined.as_ref()
    }
}
