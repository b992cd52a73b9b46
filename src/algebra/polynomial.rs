//! Sparse multivariate polynomials with rational coefficients.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

use rug::ops::{NegAssign, Pow};
use rug::{Integer, Rational};

use super::monomial::{Monomial, Variable};
use crate::number::Elementary;

pub type Point = BTreeMap<Variable, Rational>;

/// Invariant: no coefficient is zero, so equal polynomials are equal values.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub fn variable(variable: Variable) -> Self {
        Self::power_of(variable, 1)
    }

    pub fn power_of(variable: Variable, exponent: u32) -> Self {
        Self::term(Monomial::power_of(variable, exponent), 1.into())
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        Self::from_iter([(monomial, coefficient)])
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            Entry::Vacant(slot) if !coefficient.is_zero() => drop(slot.insert(coefficient)),
            Entry::Vacant(_) => {}
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += coefficient;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> &Rational {
        self.0.get(monomial).unwrap_or(Rational::ZERO)
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    /// The bits of the longest coefficient.
    pub fn bits(&self) -> u32 {
        let bits = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        self.0.values().map(bits).max().unwrap_or(0)
    }

    /// What one pass over the terms costs, in steps.
    pub fn weight(&self) -> usize {
        1 + self.term_count() * (1 + self.bits() as usize / 512)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        match self.0.last_key_value() {
            None => Some(Rational::ZERO),
            Some((leading, value)) => leading.powers().is_empty().then_some(value),
        }
    }

    pub fn degree(&self) -> u32 {
        self.0.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: Variable) -> u32 {
        let degrees = self.0.keys().map(|monomial| monomial.degree_in(variable));
        degrees.max().unwrap_or(0)
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let powers = self.0.keys().flat_map(Monomial::powers);
        powers.map(|&(variable, _)| variable).collect()
    }

    pub fn only_variable(&self) -> Option<Variable> {
        let variables = self.variables();
        variables.first().copied().filter(|_| variables.len() == 1)
    }

    /// The coefficients of `variable^0` to `variable^degree`.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(variable) as usize + 1];
        for (monomial, value) in &self.0 {
            let power = monomial.degree_in(variable) as usize;
            coefficients[power].add_term(monomial.without(variable), value.clone());
        }
        coefficients
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        let mut scaled = self.clone();
        if *factor != 1 {
            scaled.0.values_mut().for_each(|value| *value *= factor);
        }
        scaled
    }

    pub fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::constant(1), |product, _| &product * self)
    }

    pub fn derivative(&self, variable: Variable) -> Self {
        let once = Monomial::power_of(variable, 1);
        self.terms()
            .filter_map(|(monomial, value)| {
                let lowered = monomial.divided_by(&once)?;
                Some((lowered, value.clone() * monomial.degree_in(variable)))
            })
            .collect()
    }

    pub fn at(&self, variable: Variable, value: &Rational) -> Self {
        self.terms()
            .map(|(monomial, coefficient)| {
                let power = value.clone().pow(monomial.degree_in(variable));
                (monomial.without(variable), power * coefficient)
            })
            .collect()
    }

    /// `None` if the point lacks one of the variables.
    pub fn evaluate(&self, point: &Point) -> Option<Rational> {
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut powers = monomial.powers().iter();
            powers.try_fold(coefficient.clone(), |product, (variable, exponent)| {
                Some(product * point.get(variable)?.clone().pow(exponent))
            })
        };
        self.terms().map(term).sum()
    }

    /// The value in any number type.
    pub fn evaluate_in<T: Elementary>(&self, value: impl Fn(Variable) -> T) -> T {
        T::total(self.terms().map(|(monomial, coefficient)| {
            let factors = monomial.powers().iter().flat_map(|&(variable, exponent)| {
                std::iter::repeat_n(value(variable), exponent as usize)
            });
            factors.fold(T::rational(coefficient), |product, factor| product * factor)
        }))
    }

    /// `self` at `variable = top/bottom`, times `bottom^degree` so that it stays a polynomial.
    pub fn at_ratio(&self, variable: Variable, top: &Self, bottom: &Self) -> Self {
        let mut coefficients = self.coefficients(variable);
        let mut result = coefficients.pop().unwrap_or_default();
        let mut bottom_power = Self::constant(1);
        for coefficient in coefficients.iter().rev() {
            bottom_power = &bottom_power * bottom;
            result = &result * top + &(coefficient * &bottom_power);
        }
        result
    }

    /// The quotient, if there is no remainder.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (divisor_monomial, divisor_value) = divisor.0.last_key_value()?;
        let room = self.degree().saturating_sub(divisor.degree());
        let mut rest = self.clone();
        let mut quotient = Self::default();
        while let Some((monomial, value)) = rest.0.last_key_value() {
            let monomial = monomial.divided_by(divisor_monomial)?;
            if monomial.degree() > room {
                return None;
            }
            let value = Rational::from(value / divisor_value);
            for (other, coefficient) in divisor.terms() {
                rest.add_term(monomial.times(other), -Rational::from(&value * coefficient));
            }
            quotient.add_term(monomial, value);
        }
        Some(quotient)
    }

    /// Splits off a constant, leaving coprime integer coefficients and a positive leading one.
    pub fn primitive(&self) -> (Rational, Self) {
        let Some((_, leading)) = self.0.last_key_value() else {
            return (Rational::new(), Self::constant(1));
        };
        let mut top = Integer::new();
        let mut bottom = Integer::from(1);
        for value in self.0.values() {
            top.gcd_mut(value.numer());
            bottom.lcm_mut(value.denom());
        }
        let content = Rational::from((top * leading.cmp0() as i32, bottom));
        let primitive = if content == 1 {
            self.clone()
        } else {
            self.scaled(&content.clone().recip())
        };
        (content, primitive)
    }
}

impl FromIterator<(Monomial, Rational)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = Self::default();
        for (monomial, coefficient) in terms {
            sum.add_term(monomial, coefficient);
        }
        sum
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        for (monomial, value) in other.terms() {
            self.add_term(monomial.clone(), value.clone());
        }
        self
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Self;

    fn sub(mut self, other: &Self) -> Self {
        for (monomial, value) in other.terms() {
            self.add_term(monomial.clone(), -value.clone());
        }
        self
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        if let Some(factor) = other.as_constant() {
            return self.scaled(factor);
        } else if let Some(factor) = self.as_constant() {
            return other.scaled(factor);
        }
        let pairs = itertools::iproduct!(&self.0, &other.0);
        if !self
            .0
            .values()
            .chain(other.0.values())
            .all(Rational::is_integer)
        {
            let products = pairs.map(|((a, x), (b, y))| (a.times(b), Rational::from(x * y)));
            return products.collect();
        }
        // Whole numbers add up in place, and need no gcd.
        let mut sums: BTreeMap<Monomial, Integer> = BTreeMap::new();
        for ((a, x), (b, y)) in pairs {
            *sums.entry(a.times(b)).or_default() += x.numer() * y.numer();
        }
        let terms = sums.into_iter().filter(|(_, sum)| !sum.is_zero());
        Polynomial(
            terms
                .map(|(monomial, sum)| (monomial, sum.into()))
                .collect(),
        )
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        let mut negative = self.clone();
        negative.0.values_mut().for_each(NegAssign::neg_assign);
        negative
    }
}
