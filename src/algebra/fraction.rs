//! Quotients of polynomials: the number type on which the model gives symbolic results.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::gcd::gcd;
use super::{Point, Polynomial, Variable};
use crate::number::{Field, field_operators};

/// Invariant: the denominator is primitive, so it is not the zero polynomial.
///
/// Cancelling a common factor forgets where it vanished. A caller that cares tracks its divisors.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RationalFunction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl RationalFunction {
    fn reduced(numerator: &Polynomial, denominator: &Polynomial) -> Self {
        assert!(!denominator.is_zero(), "callers rule out a zero divisor");
        let common = gcd(numerator, denominator);
        let cancel = |part: &Polynomial| match common.as_constant() {
            Some(_) => part.clone(),
            None => part.divided_by(&common).expect("a common divisor divides"),
        };
        let (content, denominator) = cancel(denominator).primitive();
        Self {
            numerator: cancel(numerator).scaled(&content.recip()),
            denominator,
        }
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Polynomial::constant(value).into()
    }

    pub fn variable(variable: Variable) -> Self {
        Polynomial::variable(variable).into()
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.denominator
            .as_constant()
            .and(self.numerator.as_constant())
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        &self.numerator.variables() | &self.denominator.variables()
    }

    pub fn derivative(&self, variable: Variable) -> Self {
        let top = &self.numerator;
        let bottom = &self.denominator;
        let numerator = &top.derivative(variable) * bottom - &(top * &bottom.derivative(variable));
        Self::reduced(&numerator, &(bottom * bottom))
    }

    /// What one pass over the terms costs, in steps.
    pub fn weight(&self) -> usize {
        self.numerator.weight() + self.denominator.weight() - 2
    }

    /// What adding the two costs, in steps.
    pub fn cost_of_sum(&self, other: &Self) -> usize {
        (self.weight() * other.denominator.term_count()
            + other.weight() * self.denominator.term_count())
            / 2
    }

    /// `None` if the point lacks a variable, or the denominator is zero there.
    pub fn evaluate(&self, point: &Point) -> Option<Rational> {
        let denominator = self
            .denominator
            .evaluate(point)
            .filter(|value| !value.is_zero())?;
        Some(self.numerator.evaluate(point)? / denominator)
    }

    pub fn power(&self, exponent: u32) -> Self {
        Self {
            numerator: self.numerator.power(exponent),
            denominator: self.denominator.power(exponent),
        }
    }

    /// Replaces the variables all at once. The denominator must not become zero.
    pub fn substitute(&self, values: &BTreeMap<Variable, Self>) -> Self {
        Self::compose(&self.numerator, values) / Self::compose(&self.denominator, values)
    }

    /// By Horner's rule.
    fn compose(polynomial: &Polynomial, values: &BTreeMap<Variable, Self>) -> Self {
        let occurs = |(variable, _): &(&Variable, &Self)| polynomial.degree_in(**variable) > 0;
        let Some((&variable, value)) = values.iter().find(occurs) else {
            return polynomial.clone().into();
        };
        let coefficients = polynomial.coefficients(variable);
        (coefficients.iter()).rfold(Self::zero(), |higher, next| {
            higher * value + Self::compose(next, values)
        })
    }

    fn negated(&self) -> Self {
        Self {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }

    fn plus(self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            return Self::reduced(&(self.numerator + &other.numerator), &self.denominator);
        }
        // Over the least common denominator, so that the last gcd has little to find.
        let ratio = Self::reduced(&self.denominator, &other.denominator);
        let numerator =
            &self.numerator * &ratio.denominator + &(&other.numerator * &ratio.numerator);
        Self::reduced(&numerator, &(&self.denominator * &ratio.denominator))
    }

    fn times(self, other: &Self) -> Self {
        let left = Self::reduced(&self.numerator, &other.denominator);
        let right = Self::reduced(&other.numerator, &self.denominator);
        let numerator = &left.numerator * &right.numerator;
        if numerator.is_zero() {
            Self::zero()
        } else {
            Self {
                numerator,
                denominator: &left.denominator * &right.denominator,
            }
        }
    }

    fn over(self, other: &Self) -> Self {
        self.times(&Self::reduced(&other.denominator, &other.numerator))
    }
}

field_operators!(RationalFunction);

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        Self {
            numerator,
            denominator: Polynomial::constant(1),
        }
    }
}

impl Field for RationalFunction {
    fn integer(value: i32) -> Self {
        Self::constant(value)
    }
}
