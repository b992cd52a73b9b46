//! Raises the working precision until every question of a computation is decided.

use super::{Decided, Digits, Undecided};

/// The bits of an enclosure's ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precision(pub(super) u32);

impl Precision {
    pub const LEAST: Self = Self(256);
    pub const CAP: Self = Self(1 << 18);
    /// A term holds no digits, so any precision serves to build one.
    pub const OF_TERMS: Self = Self::LEAST;

    pub const fn of_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub const fn bits(self) -> u32 {
        self.0
    }

    pub const fn doubled(self) -> Self {
        Self(2 * self.0)
    }

    /// Of a sum or a product of enclosures, in steps of about a microsecond.
    pub fn cost_of_operation(self) -> usize {
        1 + self.growth() / 20
    }

    /// The same for an exponential or a logarithm.
    pub fn cost_of_function(self) -> usize {
        4 + 4 * self.growth()
    }

    /// The work of MPFR grows about as the length to the power 3/2.
    fn growth(self) -> usize {
        let length = self.0.div_ceil(Self::LEAST.0) as usize;
        length * length.isqrt()
    }

    /// Enough for `digits` and a double unless digits cancel, and more than the fast path holds.
    pub fn for_digits(digits: Digits) -> Self {
        Self((digits.count() * 10 / 3 + 64).max(Self::LEAST.0))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0} is still undecided at the limit of {1} bits of precision")]
pub struct PrecisionExhausted(&'static str, u32);

impl PrecisionExhausted {
    pub fn question(&self) -> Undecided {
        Undecided(self.0)
    }

    pub fn new(question: Undecided, reached: Precision) -> Self {
        Self(question.0, reached.0)
    }
}

pub fn refine<T>(
    digits: Digits,
    attempt: impl FnMut(Precision) -> Decided<T>,
) -> Result<T, PrecisionExhausted> {
    let next = |precision: Precision, _: &Undecided| {
        (precision < Precision::CAP).then(|| precision.doubled().min(Precision::CAP))
    };
    retry(Precision::for_digits(digits), attempt, next)
        .map_err(|(question, precision)| PrecisionExhausted::new(question, precision))
}

/// Tries again for as long as `next` names a precision, given the last one and why it failed.
/// The error is the last failure, with its precision.
pub fn retry<T, E>(
    mut precision: Precision,
    mut attempt: impl FnMut(Precision) -> Result<T, E>,
    next: impl Fn(Precision, &E) -> Option<Precision>,
) -> Result<T, (E, Precision)> {
    loop {
        let failure = match attempt(precision) {
            Ok(answer) => return Ok(answer),
            Err(failure) => failure,
        };
        match next(precision, &failure) {
            Some(higher) => precision = higher,
            None => return Err((failure, precision)),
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
        assert_eq!(outcome, Err(PrecisionExhausted(Undecided::SIGN.0, 1 << 18)));
    }
}
