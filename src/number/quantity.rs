//! An input value, held exactly so that it can be evaluated at any precision.

use std::cmp::Ordering;
use std::fmt;

use rug::Rational;

use super::{
    Decimal, Digits, Elementary, Field, Ordered, Precision, PrecisionExhausted, Real, exact_text,
    refine,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Linear,
    Logarithmic,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Quantity {
    Rational(Rational),
    /// `10^(level/10)`, where that is irrational.
    Decibels(Rational),
    /// The point a fraction of the way along an axis.
    Between(Box<[Quantity; 2]>, Spacing, Rational),
}

impl Quantity {
    pub fn from_decibels(level: Rational) -> Self {
        let decibels = Self::Decibels(level);
        match decibels.at(Precision::for_digits(Digits::DEFAULT)) {
            Real::Rational(value) => Self::Rational(value),
            _ => decibels,
        }
    }

    /// A logarithmic axis needs positive ends.
    pub fn between(ends: &[Self; 2], spacing: Spacing, fraction: Rational) -> Self {
        match (ends, spacing) {
            ([from, _], _) if fraction == 0 => from.clone(),
            ([_, to], _) if fraction == 1 => to.clone(),
            ([Self::Rational(from), Self::Rational(to)], Spacing::Linear) => {
                Self::Rational(Rational::from(to - from) * fraction + from)
            }
            _ => Self::Between(Box::new(ends.clone()), spacing, fraction),
        }
    }

    pub fn at<T: Elementary>(&self, precision: Precision) -> T {
        match self {
            Self::Rational(value) => T::rational(value),
            Self::Decibels(level) => {
                T::integer(10).power(&(T::rational(level) / T::integer(10)), precision)
            }
            Self::Between(ends, spacing, fraction) => {
                let [from, to]: [T; 2] = ends.each_ref().map(|end| end.at(precision));
                let fraction = T::rational(fraction);
                match spacing {
                    Spacing::Linear => from * (T::one() - &fraction) + to * fraction,
                    Spacing::Logarithmic => (to / &from).power(&fraction, precision) * from,
                }
            }
        }
    }

    pub fn decimal(&self, digits: Digits) -> Result<Decimal, PrecisionExhausted> {
        refine(digits, |precision| {
            Decimal::of(&self.at::<Real>(precision), digits)
        })
    }

    pub fn nearest_double(&self) -> Result<f64, PrecisionExhausted> {
        Ok(self.decimal(Digits::DEFAULT)?.double)
    }

    /// The level of a positive value.
    pub fn decibels(&self, digits: Digits) -> Result<Decimal, PrecisionExhausted> {
        if let Some(level) = self.rational_level() {
            return Ok(Decimal::of_rational(&level, digits));
        }
        refine(digits, |precision| {
            let ten = Real::integer(10);
            let bels = self.at::<Real>(precision).ln(precision) / ten.ln(precision);
            Decimal::of(&(bels * ten), digits)
        })
    }

    /// The level in decibels, where it is evidently a fraction.
    fn rational_level(&self) -> Option<Rational> {
        match self {
            Self::Decibels(level) => Some(level.clone()),
            Self::Rational(value) => {
                let [(above, up), (below, down)] = [value.numer(), value.denom()]
                    .map(|part| part.clone().remove_factor(&10.into()));
                (above == below).then(|| (Rational::from(up) - down) * 10)
            }
            Self::Between(ends, Spacing::Logarithmic, fraction) => {
                let (from, to) = (ends[0].rational_level()?, ends[1].rational_level()?);
                Some((to - &from) * fraction + from)
            }
            Self::Between(..) => None,
        }
    }

    pub fn compare(&self, other: &Self) -> Result<Ordering, PrecisionExhausted> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(a.cmp(b)),
            _ if self == other => Ok(Ordering::Equal),
            _ => refine(Digits::DEFAULT, |precision| {
                self.at::<Real>(precision).compare(&other.at(precision))
            }),
        }
    }
}

impl From<Rational> for Quantity {
    fn from(value: Rational) -> Self {
        Self::Rational(value)
    }
}

/// Equal inputs print alike, however they were spelt.
impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rational(value) => formatter.write_str(&exact_text(value)),
            Self::Decibels(level) => write!(formatter, "{}dB", exact_text(level)),
            Self::Between(ends, _, fraction) => {
                write!(
                    formatter,
                    "{fraction} of the way from {} to {}",
                    ends[0], ends[1]
                )
            }
        }
    }
}
