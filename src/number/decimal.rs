//! Correct rounding of rationals, and the one layout of a printed decimal.

use std::cmp::Ordering;
use std::fmt;

use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::{Certified, Decided, parse_rational};

/// A count of significant decimal digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digits(u32);

impl Digits {
    pub const MAX: u32 = 10_000;
    /// Enough to tell which double is nearest, nearly always.
    pub const OF_A_DOUBLE: u32 = 17;
    pub const DEFAULT: Self = Self::fixed(40);

    /// The count must be from 1 to [`Self::MAX`].
    pub const fn fixed(count: u32) -> Self {
        assert!(count >= 1 && count <= Self::MAX);
        Self(count)
    }

    pub const fn count(self) -> u32 {
        self.0
    }
}

/// Whether a printed decimal is the value itself. Only an exact one drops its trailing zeros.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exactness {
    Exact,
    Inexact,
    /// The enclosure contains the printed decimal.
    Unknown,
}

/// A correctly rounded value, as text and as the nearest double.
#[derive(Debug, Clone, PartialEq)]
pub struct Decimal {
    pub text: String,
    pub double: f64,
}

impl Decimal {
    pub fn of(value: &impl Certified, digits: Digits) -> Decided<Self> {
        Ok(Self::with_exactness(value, digits)?.0)
    }

    pub fn with_exactness(value: &impl Certified, digits: Digits) -> Decided<(Self, Exactness)> {
        let mut text = Vec::new();
        let (double, exactness) = value.round(digits, &mut text)?;
        Ok((Self::from_ascii(text, double), exactness))
    }

    pub fn of_rational(value: &Rational, digits: Digits) -> Self {
        let mut text = Vec::new();
        round_rational(value, digits, &mut text);
        Self::from_ascii(text, nearest_double(value))
    }

    /// A quotient of non-negative numbers, infinite where the divisor is zero.
    pub fn of_ratio(ratio: Option<&Rational>, digits: Digits) -> Self {
        match ratio {
            Some(finite) => Self::of_rational(finite, digits),
            None => Self::from_ascii(b"inf".to_vec(), f64::INFINITY),
        }
    }

    /// The true value to fewer digits. It stays as it is if the digits that go lie on a tie.
    pub fn shortened(&self, digits: Digits) -> Self {
        let value = parse_rational(&self.text).ok();
        let Some(value) = value.filter(|_| self.text.len() > digits.0 as usize) else {
            return self.clone();
        };
        let nudge = value.clone() / Integer::from(10).pow(self.text.len() as u32 + digits.0);
        let [low, own, high] = [value.clone() - &nudge, value.clone(), value + &nudge]
            .map(|near| Self::of_rational(&near, digits));
        if own.text != self.text && low.text == high.text {
            low
        } else {
            self.clone()
        }
    }

    fn from_ascii(text: Vec<u8>, double: f64) -> Self {
        let text = text.into_iter().map(char::from).collect();
        Self { text, double }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

impl serde::Serialize for Decimal {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

/// The one exact spelling of a rational: a decimal if it has one, else a fraction.
pub fn exact_text(value: &Rational) -> String {
    let (odd, twos) = value.denom().clone().remove_factor(&Integer::from(2));
    let (rest, fives) = odd.remove_factor(&Integer::from(5));
    if rest != 1 {
        return value.to_string();
    }
    let enough = Digits(value.numer().significant_bits() + twos.max(fives) + 1);
    Decimal::of_rational(value, enough).text
}

/// `Rational::to_f64` truncates. Rounding to odd first also gets subnormals right.
pub fn nearest_double(value: &Rational) -> f64 {
    let (mut truncated, direction) = Float::with_val_round(64, value, Round::Zero);
    truncated.set_prec(65);
    match direction {
        Ordering::Less => truncated.next_up(),
        Ordering::Greater => truncated.next_down(),
        Ordering::Equal => {}
    }
    truncated.to_f64()
}

/// At least the power of ten of the leading digit of any number below `2^bits`, and at most 1 more.
pub(super) fn decimal_exponent_bound(bits: i64) -> i64 {
    const LOG10_2_IN_64_BITS: i128 = 5_553_023_288_523_357_132;
    let rounded_away = LOG10_2_IN_64_BITS + i128::from(bits > 0);
    ((i128::from(bits) * rounded_away) >> 64) as i64
}

pub(super) fn round_rational(value: &Rational, digits: Digits, text: &mut Vec<u8>) -> Exactness {
    if value.is_zero() {
        text.push(b'0');
        return Exactness::Exact;
    }
    let numerator = value.numer().as_abs();
    let denominator = value.denom();
    let bits = i64::from(numerator.significant_bits()) - i64::from(denominator.significant_bits());
    let mut exponent = decimal_exponent_bound(bits + 1);
    let shift = i64::from(digits.0) - 1 - exponent;
    let scale = Integer::from(10).pow(shift.unsigned_abs() as u32);
    let (mut dividend, divisor) = if shift >= 0 {
        (scale * &*numerator, denominator.clone())
    } else {
        (Integer::clone(&numerator), scale * denominator)
    };
    let least_dividend = Integer::from(10).pow(digits.0 - 1) * &divisor;
    while dividend < least_dividend {
        dividend *= 10;
        exponent -= 1;
    }
    let (mut significand, remainder) = dividend.div_rem(divisor.clone());
    let exactness = if remainder.is_zero() {
        Exactness::Exact
    } else {
        Exactness::Inexact
    };
    match (remainder * 2u32).cmp(&divisor) {
        Ordering::Greater => significand += 1,
        Ordering::Equal if significand.is_odd() => significand += 1,
        _ => {}
    }
    let layout = DigitLayout {
        negative: value.is_negative(),
        exponent,
        exactness,
    };
    layout.write_integer(&significand, digits, text);
    exactness
}

/// Everything about a printed decimal but its digits.
pub(super) struct DigitLayout {
    pub negative: bool,
    /// The power of ten of the leading digit.
    pub exponent: i64,
    pub exactness: Exactness,
}

impl DigitLayout {
    /// `significand` has `digits` digits, or is the power of ten that rounding carried it up to.
    pub fn write_integer(mut self, significand: &Integer, digits: Digits, text: &mut Vec<u8>) {
        let all = significand.to_string();
        let count = digits.0 as usize;
        self.exponent += i64::from(all.len() > count);
        self.write(&all.as_bytes()[..count], text);
    }

    #[inline]
    pub fn write(self, mut digits: &[u8], text: &mut Vec<u8>) {
        let exact = self.exactness == Exactness::Exact;
        while exact && digits.len() > 1 && digits.ends_with(b"0") {
            digits = &digits[..digits.len() - 1];
        }
        if self.negative {
            text.push(b'-');
        }
        let whole_digits = self.exponent + 1;
        if (-6..=0).contains(&whole_digits) {
            text.extend_from_slice(b"0.");
            text.resize(text.len() + whole_digits.unsigned_abs() as usize, b'0');
            text.extend_from_slice(digits);
        } else if (1..=digits.len() as i64).contains(&whole_digits) {
            write_with_point(digits, whole_digits as usize, text);
        } else if exact && (1..=16).contains(&whole_digits) {
            // Padding an inexact value with zeros would print false digits.
            text.extend_from_slice(digits);
            text.resize(text.len() + whole_digits as usize - digits.len(), b'0');
        } else {
            write_with_point(digits, 1, text);
            text.extend_from_slice(format!("e{}", self.exponent).as_bytes());
        }
    }
}

fn write_with_point(digits: &[u8], whole_digits: usize, text: &mut Vec<u8>) {
    let (whole, fraction) = digits.split_at(whole_digits);
    text.extend_from_slice(whole);
    if !fraction.is_empty() {
        text.push(b'.');
        text.extend_from_slice(fraction);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::testing::{exact, seeded};

    #[test]
    fn rounds_to_nearest_with_ties_to_even() {
        let cases = [
            ("0.125", 2, "0.12"),
            ("0.135", 2, "0.14"),
            ("-2.5", 1, "-2"),
            ("9.5", 1, "1e1"),
            ("0.9996", 3, "1.00"),
            ("2/3", 5, "0.66667"),
            ("1/5", 40, "0.2"),
            ("1e9", 3, "1000000000"),
            ("1234", 2, "1.2e3"),
            ("1e-30/3", 3, "3.33e-31"),
            ("0.00000125", 5, "0.00000125"),
            ("0", 7, "0"),
        ];
        for (value, digits, expected) in cases {
            let rounded = Decimal::of_rational(&exact(value), Digits(digits));
            assert_eq!(rounded.text, expected, "{value}");
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn doubles_are_those_the_standard_library_parses(digits: u64, exponent in -350..300) {
            let text = format!("{digits}e{exponent}");
            prop_assert_eq!(nearest_double(&exact(&text)), text.parse::<f64>().unwrap());
        }

        #[test]
        fn digits_are_those_the_standard_library_prints(
            value in prop::num::f64::NORMAL,
            digits in 1..60u32,
        ) {
            let ours = Decimal::of_rational(&Rational::from_f64(value).unwrap(), Digits(digits));
            let theirs = format!("{value:.*e}", digits as usize - 1);
            prop_assert_eq!(exact(&ours.text), exact(&theirs));
        }

        #[test]
        fn exact_text_reads_back(numerator: i32, denominator in 1..2000, shift in 0..90u32) {
            let value = Rational::from((numerator, denominator)) >> shift;
            prop_assert_eq!(exact(&exact_text(&value)), value);
        }
    }
}
