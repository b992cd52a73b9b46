//! A real number that stays exact for as long as it can.

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::decimal::round_rational;
use super::interval::Interval;
use super::radical::Radical;
use super::{
    Certified, Decided, Digits, Elementary, Exactness, Field, Ordered, Precision, Undecided,
    field_operators, nearest_double,
};

#[derive(Debug, Clone)]
pub enum Real {
    Rational(Rational),
    /// A positive power that a later product may make rational, and the precision to enclose it.
    Radical(Radical, Precision),
    Enclosed(Interval),
}

impl Real {
    pub(super) fn from_radical(radical: Radical, precision: Precision) -> Self {
        match radical.as_rational() {
            Some(rational) => Self::Rational(rational),
            None => Self::Radical(radical, precision),
        }
    }

    /// Some number from `lower` to `upper`.
    pub fn between(lower: &Rational, upper: &Rational, precision: Precision) -> Self {
        Self::Enclosed(Interval::outward(precision, lower, upper))
    }

    /// Some number that is one of the two.
    pub fn hull(self, other: Self, precision: Precision) -> Self {
        if self.as_rational().is_some() && self.as_rational() == other.as_rational() {
            return self;
        }
        Self::Enclosed(
            self.enclose(precision)
                .into_owned()
                .hull(&other.enclose(precision)),
        )
    }

    /// The largest absolute value. It needs no comparison to be decided.
    pub fn largest_size(values: impl IntoIterator<Item = Self>) -> Self {
        values
            .into_iter()
            .flat_map(|value| [value.negated(), value])
            .fold(Self::zero(), |most, next| match most.compare(&next) {
                Ok(Ordering::Less) => next,
                Ok(_) => most,
                Err(_) => {
                    let precision = most.shared_precision(&next);
                    let (a, b) = (most.enclose(precision), next.enclose(precision));
                    Self::Enclosed(Interval::outward(
                        precision,
                        a.lower.max_ref(&b.lower),
                        a.upper.max_ref(&b.upper),
                    ))
                }
            })
    }

    /// An enclosure, even of a fraction, which is quicker to raise to a power.
    pub fn rounded(&self, precision: Precision) -> Self {
        Self::Enclosed(self.enclose(precision).into_owned())
    }

    /// Some number whose distance from 1 is at most the size of `error`.
    pub fn near_one(error: &Self, precision: Precision) -> Self {
        let error = error.enclose(precision);
        let size = error.lower.clone().abs().max(&error.upper.clone().abs());
        Self::Enclosed(Interval::outward(precision, 1 - &size, 1 + &size))
    }

    /// A single number in the enclosure, and an exponent: the true value is within 2 to that power
    /// of it. A fraction stays as it is, with no exponent. `None` if the enclosure has no bounds.
    pub fn centred(&self, precision: Precision) -> Option<(Self, Option<i32>)> {
        if self.as_rational().is_some() {
            return Some((self.clone(), None));
        }
        let Interval { lower, upper } = self.enclose(precision).into_owned();
        let width = Float::with_val_round(8, &upper - &lower, Round::Up).0;
        let point = Self::Enclosed(Interval::outward(precision, &lower, &lower));
        width.is_finite().then_some((point, width.get_exp()))
    }

    /// Some number whose distance from 1 is at most 2 to this power.
    pub fn within_power_of_two_of_one(exponent: i32, precision: Precision) -> Self {
        let size = Float::with_val(2, 1) << exponent;
        Self::Enclosed(Interval::outward(precision, 1 - &size, 1 + &size))
    }

    /// Fractions that the number lies between. `None` if its enclosure has no bounds.
    pub fn bounds(&self, precision: Precision) -> Option<[Rational; 2]> {
        let interval = self.enclose(precision);
        Some([interval.lower.to_rational()?, interval.upper.to_rational()?])
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Rational(value) => Some(value),
            _ => None,
        }
    }

    /// The number, if it is a whole one.
    pub fn as_whole(&self, precision: Precision) -> Decided<Option<Integer>> {
        const QUESTION: Undecided = Undecided("whether an exponent is whole");
        let [lower, upper] = match self {
            Self::Rational(value) => [value.clone(), value.clone()],
            _ => self.bounds(precision).ok_or(QUESTION)?,
        };
        if lower.clone().ceil() > upper {
            Ok(None)
        } else if lower == upper {
            Ok(Some(lower.numer().clone()))
        } else {
            Err(QUESTION)
        }
    }

    fn as_radical(&self) -> Option<Cow<'_, Radical>> {
        match self {
            Self::Rational(value) if *value > 0 => Some(Cow::Owned(Radical::of_positive(value))),
            Self::Radical(radical, _) => Some(Cow::Borrowed(radical)),
            _ => None,
        }
    }

    fn precision(&self) -> Option<Precision> {
        match self {
            Self::Rational(_) => None,
            Self::Radical(_, precision) => Some(*precision),
            Self::Enclosed(interval) => Some(interval.precision()),
        }
    }

    pub(super) fn enclose(&self, precision: Precision) -> Cow<'_, Interval> {
        match self {
            Self::Rational(value) => Cow::Owned(Interval::around(precision, value)),
            Self::Radical(radical, _) => Cow::Owned(radical.enclose(precision)),
            Self::Enclosed(interval) => Cow::Borrowed(interval),
        }
    }

    fn is_zero(&self) -> bool {
        match self {
            Self::Rational(value) => value.is_zero(),
            Self::Radical(..) => false,
            Self::Enclosed(interval) => interval.sign() == Ok(Ordering::Equal),
        }
    }

    /// `self / other`, if both are radicals and the quotient is rational.
    fn rational_multiple_of(&self, other: &Self) -> Option<Rational> {
        match (self, other) {
            (Self::Radical(a, _), Self::Radical(b, _)) => a.times(&b.reciprocal()).as_rational(),
            _ => None,
        }
    }

    fn shared_precision(&self, other: &Self) -> Precision {
        let precision = self.precision().max(other.precision());
        precision.expect("two rationals are combined exactly")
    }

    fn negated(&self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(-value.clone()),
            Self::Radical(radical, precision) => {
                Self::Enclosed(radical.enclose(*precision).negated())
            }
            Self::Enclosed(interval) => Self::Enclosed(interval.negated()),
        }
    }

    fn plus(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Self::Rational(a + b),
            (a, b) if a.is_zero() => b.clone(),
            (a, b) if b.is_zero() => a,
            (a, b) => match a.rational_multiple_of(b) {
                Some(multiple) => Self::Rational(multiple + 1u32).times(b),
                None => {
                    let precision = a.shared_precision(b);
                    Self::Enclosed(a.enclose(precision).plus(&b.enclose(precision)))
                }
            },
        }
    }

    fn times(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Self::Rational(a * b),
            (a, b) if a.is_zero() || b.is_zero() => Self::zero(),
            (a, b) => {
                let precision = a.shared_precision(b);
                let is_enclosed = |value: &Self| matches!(value, Self::Enclosed(_));
                if !is_enclosed(&a)
                    && !is_enclosed(b)
                    && let Some((a, b)) = a.as_radical().zip(b.as_radical())
                {
                    return Self::from_radical(a.times(&b), precision);
                }
                Self::Enclosed(a.enclose(precision).times(&b.enclose(precision)))
            }
        }
    }

    fn over(self, other: &Self) -> Self {
        self.times(&match other {
            Self::Rational(value) => Self::Rational(value.clone().recip()),
            Self::Radical(radical, precision) => Self::Radical(radical.reciprocal(), *precision),
            Self::Enclosed(interval) => Self::Enclosed(interval.reciprocal()),
        })
    }
}

field_operators!(Real);

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::Rational(value)
    }
}

impl Field for Real {
    fn integer(value: i32) -> Self {
        Self::Rational(value.into())
    }
}

impl Ordered for Real {
    fn sign(&self) -> Decided<Ordering> {
        match self {
            Self::Rational(value) => Ok(value.cmp0()),
            Self::Radical(..) => Ok(Ordering::Greater),
            Self::Enclosed(interval) => interval.sign(),
        }
    }

    fn compare(&self, other: &Self) -> Decided<Ordering> {
        match self.rational_multiple_of(other) {
            Some(multiple) => Ok(multiple.cmp(Rational::ONE)),
            None => (self.clone() - other).sign(),
        }
    }
}

impl Elementary for Real {
    fn rational(value: &Rational) -> Self {
        Self::Rational(value.clone())
    }

    fn power(&self, exponent: &Self, precision: Precision) -> Self {
        match (self.as_radical(), exponent) {
            (Some(base), Self::Rational(exponent)) => {
                Self::from_radical(base.power(exponent), precision)
            }
            _ => {
                let logarithm = self.enclose(precision).ln();
                (Self::Enclosed(logarithm) * exponent).exp(precision)
            }
        }
    }

    fn ln(&self, precision: Precision) -> Self {
        match self.as_rational() {
            Some(value) if *value == 1 => Self::zero(),
            _ => Self::Enclosed(self.enclose(precision).ln()),
        }
    }

    fn exp(&self, precision: Precision) -> Self {
        if self.is_zero() {
            Self::one()
        } else {
            Self::Enclosed(self.enclose(precision).exp())
        }
    }
}

impl Certified for Real {
    fn enclosing(value: &Real) -> Self {
        value.clone().for_reuse()
    }

    /// Gives up a radical's exact form, which costs a new power at each operation.
    fn for_reuse(self) -> Self {
        match self {
            Self::Radical(radical, precision) => Self::Enclosed(radical.enclose(precision)),
            other => other,
        }
    }

    fn cost(&self) -> Option<usize> {
        Some(match self {
            Self::Rational(value) => {
                let bits = value.numer().significant_bits() + value.denom().significant_bits();
                Precision::of_bits(bits).cost_of_function() / 8
            }
            Self::Radical(radical, precision) => radical.cost(*precision),
            Self::Enclosed(interval) => interval.precision().cost_of_operation(),
        })
    }

    fn to_real(&self, _: Precision) -> Real {
        self.clone()
    }

    fn estimate(&self) -> f64 {
        match self {
            Self::Rational(value) => value.to_f64(),
            other => other.enclose(Precision::LEAST).lower.to_f64(),
        }
    }

    fn of_bounded_size(self, precision: Precision) -> Self {
        const MAX_EXACT_BITS: u32 = 1 << 19;
        let is_long = |value: &Rational| {
            value.numer().significant_bits() + value.denom().significant_bits() > MAX_EXACT_BITS
        };
        if self.as_rational().is_some_and(is_long) {
            self.rounded(precision)
        } else {
            self
        }
    }

    fn round(&self, digits: Digits, text: &mut Vec<u8>) -> Decided<(f64, Exactness)> {
        match self {
            Self::Rational(value) => {
                Ok((nearest_double(value), round_rational(value, digits, text)))
            }
            Self::Radical(radical, precision) => radical.enclose(*precision).round(digits, text),
            Self::Enclosed(interval) => interval.round(digits, text),
        }
    }
}
