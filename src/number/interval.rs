//! Enclosures with MPFR ends, rounded outward.
//!
//! This is the one place that rounds outward. Contract of every operation: if each operand is in
//! its interval and the result exists, then the result is in the returned interval. An end may be
//! infinite, and is then no member. An operation that cannot bound its result returns the whole
//! line.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::ops::{AssignRound, Pow};
use rug::{Float, Integer, Rational};

use super::decimal::{DigitLayout, decimal_exponent_bound};
use super::{Decided, Digits, Exactness, Precision, Undecided};

/// Up to here a root is cheaper than a logarithm and an exponential.
pub const MAX_ROOT_INDEX: u32 = 20;

#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    pub(super) lower: Float,
    pub(super) upper: Float,
}

impl Interval {
    pub(super) fn outward<L, U>(precision: Precision, lower: L, upper: U) -> Self
    where
        Float: AssignRound<L, Round = Round, Ordering = Ordering>,
        Float: AssignRound<U, Round = Round, Ordering = Ordering>,
    {
        let (lower, _) = Float::with_val_round(precision.0, lower, Round::Down);
        let (upper, _) = Float::with_val_round(precision.0, upper, Round::Up);
        if lower.is_nan() || upper.is_nan() {
            Self::whole_line(precision)
        } else {
            Self { lower, upper }
        }
    }

    /// Encloses one correctly rounded operation, evaluating it once.
    pub(super) fn around<T>(precision: Precision, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (lower, direction) = Float::with_val_round(precision.0, value, Round::Down);
        let mut upper = lower.clone();
        if direction != Ordering::Equal {
            upper.next_up();
        }
        Self { lower, upper }
    }

    pub(super) fn whole_line(precision: Precision) -> Self {
        Self {
            lower: Float::with_val(precision.0, Special::NegInfinity),
            upper: Float::with_val(precision.0, Special::Infinity),
        }
    }

    pub fn precision(&self) -> Precision {
        Precision(self.lower.prec())
    }

    pub fn negated(&self) -> Self {
        Self {
            lower: -self.upper.clone(),
            upper: -self.lower.clone(),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let lower = &self.lower + &other.lower;
        let upper = &self.upper + &other.upper;
        Self::outward(self.precision(), lower, upper)
    }

    pub fn times(&self, other: &Self) -> Self {
        // An infinite end is no member, so its product with 0 is 0.
        let product = |a: &Float, b: &Float, round| {
            if a.is_zero() || b.is_zero() {
                Float::new(self.lower.prec())
            } else {
                Float::with_val_round(self.lower.prec(), a * b, round).0
            }
        };
        let (a, b, c, d) = (&self.lower, &self.upper, &other.lower, &other.upper);
        if *a >= 0 && *c >= 0 {
            return Self {
                lower: product(a, c, Round::Down),
                upper: product(b, d, Round::Up),
            };
        }
        let corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| Self {
            lower: product(x, y, Round::Down),
            upper: product(x, y, Round::Up),
        });
        let [first, rest @ ..] = corners;
        rest.iter().fold(first, Self::hull)
    }

    pub fn hull(self, other: &Self) -> Self {
        Self {
            lower: self.lower.min(&other.lower),
            upper: self.upper.max(&other.upper),
        }
    }

    pub fn reciprocal(&self) -> Self {
        if self.lower > 0 || self.upper < 0 {
            self.reciprocal_off_zero()
        } else {
            Self::whole_line(self.precision())
        }
    }

    /// For ends of one sign. An end of +0 stands for numbers as small as you like.
    pub(super) fn reciprocal_off_zero(&self) -> Self {
        Self::outward(
            self.precision(),
            self.upper.recip_ref(),
            self.lower.recip_ref(),
        )
    }

    /// For an interval on which the power only rises.
    pub(super) fn rising_power(&self, exponent: u32) -> Self {
        let Self { lower, upper } = self;
        Self::outward(self.precision(), lower.pow(exponent), upper.pow(exponent))
    }

    pub fn exp(&self) -> Self {
        // For a width w of at most 1, exp(w) <= 1 + w + w², so one exponential serves both ends.
        let precision = self.precision();

        let width = Float::with_val_round(32, &self.upper - &self.lower, Round::Up).0;
        if !width.is_finite() || width > 1e-9 {
            return Self::outward(precision, self.lower.exp_ref(), self.upper.exp_ref());
        }
        let at_lower = Self::around(precision, self.lower.exp_ref());
        let slope = Float::with_val_round(32, width.mul_add_ref(&width, &width), Round::Up).0;
        Self::outward(
            precision,
            &at_lower.lower,
            at_lower.upper.mul_add_ref(&slope, &at_lower.upper),
        )
    }

    pub fn ln(&self) -> Self {
        Self::outward(self.precision(), self.lower.ln_ref(), self.upper.ln_ref())
    }

    /// MPFR's square root is several times as fast as its general one.
    pub(super) fn root(&self, index: u32) -> Self {
        let precision = self.precision();
        let lower = &self.lower;
        let upper = &self.upper;
        match index {
            1 => self.clone(),
            _ if index.is_multiple_of(2) => {
                Self::outward(precision, lower.sqrt_ref(), upper.sqrt_ref()).root(index / 2)
            }
            _ => Self::outward(precision, lower.root_ref(index), upper.root_ref(index)),
        }
    }

    /// For a positive base.
    pub fn rational_power(&self, exponent: &Rational) -> Self {
        let precision = self.precision();
        let index = exponent
            .denom()
            .to_u32()
            .filter(|&index| index <= MAX_ROOT_INDEX);
        let Some((index, power)) = index.zip(exponent.numer().as_abs().to_u32()) else {
            return self.ln().times(&Self::around(precision, exponent)).exp();
        };
        if self.lower <= 0 {
            return Self::whole_line(precision);
        }
        let raised = self.root(index).rising_power(power);
        if exponent.is_negative() {
            raised.reciprocal()
        } else {
            raised
        }
    }

    /// Only a bounded interval has one, so that no digit is ever read off an infinite end.
    pub fn sign(&self) -> Decided<Ordering> {
        let is_bounded = self.lower.is_finite() && self.upper.is_finite();
        match (self.lower.cmp0(), self.upper.cmp0()) {
            (Some(lower), Some(upper)) if is_bounded && lower == upper => Ok(lower),
            _ => Err(Undecided::SIGN),
        }
    }

    pub fn round(&self, digits: Digits, text: &mut Vec<u8>) -> Decided<(f64, Exactness)> {
        let double = self.lower.to_f64();
        if double != self.upper.to_f64() {
            return Err(Undecided::ROUNDING);
        }
        let (significand, layout) = match self.sign()? {
            Ordering::Greater => self.significand(digits, false),
            Ordering::Less => self.negated().significand(digits, true),
            Ordering::Equal => {
                text.push(b'0');
                return Ok((0.0, Exactness::Exact));
            }
        }
        .ok_or(Undecided::ROUNDING)?;
        let exactness = layout.exactness;
        layout.write_integer(&significand, digits, text);
        Ok((double, exactness))
    }

    /// The digits that every point of a positive enclosure rounds to.
    fn significand(&self, digits: Digits, negative: bool) -> Option<(Integer, DigitLayout)> {
        let least = Integer::from(10).pow(digits.count() - 1);
        let mut exponent = decimal_exponent_bound(self.lower.get_exp()?.into());
        let scaled = loop {
            let shift = i32::try_from(i64::from(digits.count()) - 1 - exponent).ok()?;
            let ten = Float::with_val(8, 10);
            let scaled = self.times(&Self::around(self.precision(), (&ten).pow(shift)));
            if scaled.sign().is_err() || scaled.upper.get_exp()? > scaled.lower.get_exp()? + 1 {
                return None;
            }
            if scaled.lower >= least {
                break scaled;
            }
            exponent -= 1;
        };
        // In halves of a unit, an even mark is a printable decimal and an odd mark is a tie.
        let first_mark = (scaled.lower << 1u32).ceil().to_integer()?;
        let last_mark = (scaled.upper << 1u32).floor().to_integer()?;
        let exactness = match first_mark.cmp(&last_mark) {
            Ordering::Greater => Exactness::Inexact,
            Ordering::Equal if first_mark.is_even() => Exactness::Unknown,
            _ => return None,
        };
        let significand = first_mark >> 1u32;
        let layout = DigitLayout {
            negative,
            exponent,
            exactness,
        };
        (significand <= least * 10u32).then_some((significand, layout))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::Decimal;
    use crate::number::testing::{exact, seeded};

    fn fraction() -> impl Strategy<Value = Rational> {
        (-500..500, 1..60).prop_map(Rational::from)
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn contains_the_value_at_much_higher_precision(
            a in fraction(), b in fraction(), c in fraction(), bits in 8..200u32,
        ) {
            let base = Rational::from(&a * &a) + 1u32;
            let [x, y, z] = [&base, &b, &c].map(|value| Interval::around(Precision(bits), value));
            let enclosure = x
                .rational_power(&b)
                .plus(&y.times(&z).negated())
                .times(&z.exp().plus(&y).reciprocal());

            let [x, y, z] = [&base, &b, &c].map(|value| Float::with_val(3000, value));
            let value = (x.pow(&y) - y.clone() * &z) / (z.exp() + y);
            prop_assert!(enclosure.lower <= value && value <= enclosure.upper);
        }

        #[test]
        fn a_decided_rounding_is_the_exact_one(
            value in fraction(), shift in -40..40, digits in 1..30u32, bits in 40..160u32,
        ) {
            let value = value * Rational::from(10).pow(shift);
            let digits = Digits::fixed(digits);
            let mut text = Vec::new();
            if let Ok((double, _)) =
                Interval::around(Precision(bits), &value).round(digits, &mut text)
            {
                let expected = Decimal::of_rational(&value, digits);
                prop_assert_eq!(exact(str::from_utf8(&text).unwrap()), exact(&expected.text));
                prop_assert_eq!(double, expected.double);
            } else {
                let is_tie = Decimal::of_rational(&value, Digits::fixed(digits.count() + 1))
                    .text
                    .split('e')
                    .next()
                    .unwrap()
                    .trim_end_matches('0')
                    .ends_with('5');
                prop_assert!(is_tie || bits < 70.max(digits.count() * 4 + 16));
            }
        }
    }
}
