//! The only way to refute a claim.

use super::statement::ExactPoint;
use super::{Claim, POINT_PRECISION};
use crate::language::{NoValue, Unanswered};

/// A whole point that meets every range, relation, tie and assumption, and where the claim fails.
#[derive(Debug)]
pub struct Counterexample {
    point: ExactPoint,
    lack: Option<NoValue>,
}

impl Counterexample {
    /// `None` unless the point is one. Where it came from does not matter.
    pub fn judge(claim: &Claim, point: &ExactPoint) -> Option<Self> {
        let whole = claim.whole();
        if !whole.is_point(point) {
            return None;
        }
        let lack = match whole.conclusion.substitute(point).truth(POINT_PRECISION) {
            Ok(false) => None,
            Err(Unanswered::NoValue(lack)) if lack.is_outside_domain() => Some(lack),
            _ => return None,
        };
        whole.admits(point).then(|| Self {
            point: point.clone(),
            lack,
        })
    }

    pub fn point(&self) -> &ExactPoint {
        &self.point
    }

    /// Present if the claim is not false there, but leaves a function's domain.
    pub fn lack(&self) -> Option<&NoValue> {
        self.lack.as_ref()
    }
}
