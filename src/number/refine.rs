//! Raises the working precision until every question of a computation is decided.

use super::{Digits, Undecided};

/// The bits of an enclosure's ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precision(pub(super) u32);

impl Precision {
    const CAP: Self = Self(1 << 18);

    /// Enough for `digits` and a double unless digits cancel, and more than the fast path holds.
    pub fn for_digits(digits: Digits) -> Self {
        Self((digits.count() * 10 / 3 + 64).max(256))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0} is still undecided at the limit of {bits} bits of precision", bits = Precision::CAP.0)]
pub struct PrecisionExhausted(&'static str);

pub fn refine<T>(
    digits: Digits,
    mut attempt: impl FnMut(Precision) -> Result<T, Undecided>,
) -> Result<T, PrecisionExhausted> {
    let mut precision = Precision::for_digits(digits);
    loop {
        match attempt(precision) {
            Ok(answer) => return Ok(answer),
            Err(Undecided(question)) if precision >= Precision::CAP => {
                return Err(PrecisionExhausted(question));
            }
            Err(_) => precision = Precision(precision.0 * 2).min(Precision::CAP),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Elementary, Field, Ordered, Real};

    #[test]
    fn an_exact_zero_without_structure_is_reported_and_not_guessed() {
        let outcome = refine(Digits::DEFAULT, |precision| {
            let e = Real::one().exp(precision);
            (e.clone() - e).sign()
        });
        assert_eq!(outcome, Err(PrecisionExhausted(Undecided::SIGN.0)));
    }
}
