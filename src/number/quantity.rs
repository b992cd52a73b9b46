//! An input value, held exactly so that it can be evaluated at any precision.

use std::cmp::Ordering;
use std::fmt;

use rug::Rational;

use super::radical::Radical;
use super::{Decimal, Digits, Ordered, Precision, PrecisionExhausted, Real, exact_text, refine};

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
        match power_of_ten(&level).as_rational() {
            Some(value) => Self::Rational(value),
            None => Self::Decibels(level),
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

    pub fn at(&self, precision: Precision) -> Real {
        match self {
            Self::Rational(value) => Real::from(value.clone()),
            Self::Decibels(level) => Real::Radical(power_of_ten(level), precision),
            Self::Between(ends, spacing, fraction) => {
                let [from, to] = [&ends[0], &ends[1]].map(|end| end.at(precision));
                let rest = Real::from(1u32 - fraction.clone());
                let fraction = Real::from(fraction.clone());
                match spacing {
                    Spacing::Linear => from * rest + to * fraction,
                    Spacing::Logarithmic => (to / &from).power(&fraction, precision) * from,
                }
            }
        }
    }

    pub fn nearest_double(&self) -> Result<f64, PrecisionExhausted> {
        refine(Digits::DEFAULT, |precision| {
            Ok(Decimal::of(&self.at(precision), Digits::DEFAULT)?.double)
        })
    }

    pub fn compare(&self, other: &Self) -> Result<Ordering, PrecisionExhausted> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(a.cmp(b)),
            _ if self == other => Ok(Ordering::Equal),
            _ => refine(Digits::DEFAULT, |precision| {
                self.at(precision).compare(&other.at(precision))
            }),
        }
    }
}

fn power_of_ten(decibels: &Rational) -> Radical {
    Radical::of_positive(&Rational::from(10)).power(&(decibels.clone() / 10u32))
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
