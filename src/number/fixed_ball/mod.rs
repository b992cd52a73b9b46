//! The fast path: a 192-bit ball that never allocates, and gives up where it cannot decide.
//!
//! Invariants:
//! - The true value is `±(mantissa + e)·2^exponent` for some `|e| <= radius`.
//! - The mantissa has its top bit set, or the number is exactly zero, or it is unknown.
//! - If `denominator_bits` is not saturated, the true value is a fraction whose denominator is at
//!   most `2^denominator_bits`. Two such fractions cannot be very close unless they are equal,
//!   which is how a ball recognises an exact zero or a terminating decimal.

mod arithmetic;
mod elementary;
mod rounding;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rug::float::Round;
use rug::integer::Order;
use rug::{Float, Integer, Rational};
use ruint::aliases::U192;

use super::interval::Interval;
use super::{
    Certified, Decided, Digits, Elementary, Exactness, Field, Ordered, Precision, Real, Undecided,
    field_operators,
};

const BITS: i32 = 192;
/// Leaves room to add and double radii in 64 bits.
const MAX_RADIUS: u64 = 1 << 60;
/// Leaves room to add exponents in 32 bits.
const MAX_EXPONENT: u32 = 1 << 29;
const NOT_KNOWN_RATIONAL: u16 = u16::MAX;

#[derive(Debug, Clone, Copy)]
pub struct FixedBall {
    mantissa: U192,
    radius: u64,
    exponent: i32,
    denominator_bits: u16,
    negative: bool,
}

impl FixedBall {
    /// Beyond this many digits too few of the 192 bits are left to decide a rounding.
    pub const MAX_DIGITS: Digits = Digits::fixed(50);

    const ZERO: Self = Self {
        mantissa: U192::ZERO,
        radius: 0,
        exponent: 0,
        denominator_bits: 0,
        negative: false,
    };

    const UNKNOWN: Self = Self {
        radius: u64::MAX,
        ..Self::ZERO
    };

    /// Whether this is zero or unknown: the two states without a normal mantissa.
    #[inline]
    fn is_special(&self) -> bool {
        self.mantissa.as_limbs()[2] == 0
    }

    #[inline]
    fn is_unknown(&self) -> bool {
        self.radius == u64::MAX
    }

    #[inline]
    fn within_limits(self) -> Self {
        if self.radius <= MAX_RADIUS && self.exponent.unsigned_abs() <= MAX_EXPONENT {
            self
        } else {
            Self::UNKNOWN
        }
    }

    #[inline]
    fn whole(value: i64) -> Self {
        if value == 0 {
            return Self::ZERO;
        }
        let magnitude = value.unsigned_abs();
        let shift = magnitude.leading_zeros();
        Self {
            mantissa: U192::from_limbs([0, 0, magnitude << shift]),
            exponent: -128 - shift as i32,
            negative: value < 0,
            ..Self::ZERO
        }
    }

    /// For an interval that is to become a ball.
    fn source_precision() -> Precision {
        Precision::for_digits(Self::MAX_DIGITS)
    }

    fn from_interval(interval: &Interval, denominator_bits: u16) -> Option<Self> {
        if interval.sign().ok()? == Ordering::Equal {
            return Some(Self::ZERO);
        }
        let (centre, _) = Float::with_val_round(BITS as u32, &interval.lower, Round::Down);
        let (width, _) = Float::with_val_round(64, &interval.upper - &centre, Round::Up);
        let exponent = centre.get_exp()? - BITS;
        let mantissa = (centre >> exponent).to_integer()?;
        let mut limbs = [0; 3];
        mantissa.write_digits(&mut limbs, Order::Lsf);
        let ball = Self {
            mantissa: U192::from_limbs(limbs),
            radius: (width >> exponent)
                .min(&Float::with_val(8, 1u64 << 62))
                .ceil()
                .to_integer()?
                .to_u64()?,
            exponent,
            denominator_bits,
            negative: mantissa.is_negative(),
        };
        Some(ball.within_limits())
    }
}

field_operators!(FixedBall);

impl Field for FixedBall {
    #[inline]
    fn integer(value: i32) -> Self {
        Self::whole(value.into())
    }

    #[inline]
    fn half() -> Self {
        Self {
            exponent: -BITS,
            denominator_bits: 1,
            ..Self::one()
        }
    }
}

impl Ordered for FixedBall {
    #[inline]
    fn sign(&self) -> Decided<Ordering> {
        match (self.is_special(), self.negative) {
            (true, _) if self.is_unknown() => Err(Undecided::SIGN),
            (true, _) => Ok(Ordering::Equal),
            (false, true) => Ok(Ordering::Less),
            (false, false) => Ok(Ordering::Greater),
        }
    }
}

impl Elementary for FixedBall {
    fn rational(value: &Rational) -> Self {
        match value.numer().to_i64().zip(value.denom().to_i64()) {
            Some((top, bottom)) => Self {
                denominator_bits: (i64::BITS - (bottom - 1).leading_zeros()) as u16,
                ..Self::whole(top) / Self::whole(bottom)
            },
            None => Self::enclosing(&Real::rational(value)),
        }
    }

    fn power(&self, exponent: &Self, precision: Precision) -> Self {
        (self.ln(precision) * exponent).exp(precision)
    }

    fn ln(&self, _: Precision) -> Self {
        self.logarithm().unwrap_or(Self::UNKNOWN)
    }

    fn exp(&self, _: Precision) -> Self {
        self.exponential().unwrap_or(Self::UNKNOWN)
    }
}

impl Certified for FixedBall {
    fn enclosing(value: &Real) -> Self {
        let denominator_bits = value
            .as_rational()
            .map(|value| Integer::from(value.denom() - 1u32).significant_bits())
            .and_then(|bits| u16::try_from(bits).ok())
            .unwrap_or(NOT_KNOWN_RATIONAL);
        let interval = value.enclose(Self::source_precision());
        Self::from_interval(&interval, denominator_bits).unwrap_or(Self::UNKNOWN)
    }

    fn to_real(&self, precision: Precision) -> Real {
        if self.is_special() {
            return if self.is_unknown() {
                Real::Enclosed(Interval::whole_line(precision))
            } else {
                Real::zero()
            };
        }
        let centre = Integer::from_digits(self.mantissa.as_limbs(), Order::Lsf);
        let end = |whole: Integer| Float::with_val(2 * BITS as u32, whole) << self.exponent;
        let magnitude = Interval::outward(
            precision,
            end(centre.clone() - self.radius),
            end(centre + self.radius),
        );
        Real::Enclosed(if self.negative {
            magnitude.negated()
        } else {
            magnitude
        })
    }

    fn estimate(&self) -> f64 {
        let top = self.mantissa.as_limbs()[2] as f64;
        let magnitude = libm::scalbn(top, self.exponent + BITS - 64);
        if self.negative { -magnitude } else { magnitude }
    }

    #[inline]
    fn round(&self, digits: Digits, text: &mut Vec<u8>) -> Decided<(f64, Exactness)> {
        self.try_round(digits, text).ok_or(Undecided::ROUNDING)
    }
}
