//! Sparse multivariate polynomials with rational coefficients.

use std::cmp::Ordering;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use itertools::Itertools;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::monomial::{Monomial, Variable};
use crate::number::Elementary;

pub type Point = BTreeMap<Variable, Rational>;

type Summand = (Monomial, Rational);

/// Invariant: the monomials ascend and no coefficient is zero, so equal polynomials are equal values.
///
/// A search copies and compares far more polynomials than it computes, so copies share their terms.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Arc<Vec<Summand>>);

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
        Self::of_sorted(vec![(monomial, coefficient)])
    }

    /// The monomials must ascend.
    fn of_sorted(mut terms: Vec<Summand>) -> Self {
        terms.retain(|(_, value)| !value.is_zero());
        Self(Arc::new(terms))
    }

    /// Each term changed in a way that keeps their order.
    fn map_terms(&self, change: impl Fn(&Summand) -> Summand) -> Self {
        Self::of_sorted(self.0.iter().map(change).collect())
    }

    /// `combine` adds a coefficient of the other to one of this, or takes it away.
    fn merged(self, other: &Self, combine: impl Fn(&mut Rational, &Rational)) -> Self {
        let mut terms = Arc::unwrap_or_clone(self.0);
        let own = terms.len();
        for (monomial, value) in other.terms() {
            let found = terms[..own].binary_search_by(|(known, _)| known.cmp(monomial));
            let (_, sum) = match found {
                Ok(index) => &mut terms[index],
                Err(_) => terms.push_mut((monomial.clone(), Rational::new())),
            };
            combine(sum, value);
        }
        match terms.len() - own {
            0 => {}
            // A long sum grows by one term at a time, and this moves it without comparing it.
            1 => {
                let place = terms[..own].partition_point(|(known, _)| *known < terms[own].0);
                terms[place..].rotate_right(1);
            }
            _ => terms.sort_by(|a, b| a.0.cmp(&b.0)),
        }
        Self::of_sorted(terms)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + Clone {
        self.0.iter().map(|(monomial, value)| (monomial, value))
    }

    fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.iter().map(|(monomial, _)| monomial)
    }

    fn values(&self) -> impl Iterator<Item = &Rational> {
        self.0.iter().map(|(_, value)| value)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> &Rational {
        let found = self.0.binary_search_by(|(known, _)| known.cmp(monomial));
        found.map_or(Rational::ZERO, |index| &self.0[index].1)
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    /// The bits of the longest coefficient.
    pub fn bits(&self) -> u32 {
        let bits = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        self.values().map(bits).max().unwrap_or(0)
    }

    /// What one pass over the terms costs, in steps.
    pub fn weight(&self) -> usize {
        1 + self.term_count() * (1 + self.bits() as usize / 512)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        match self.0.last() {
            None => Some(Rational::ZERO),
            Some((leading, value)) => leading.powers().is_empty().then_some(value),
        }
    }

    pub fn degree(&self) -> u32 {
        self.monomials().map(Monomial::degree).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: Variable) -> u32 {
        let degrees = self
            .monomials()
            .map(|monomial| monomial.degree_in(variable));
        degrees.max().unwrap_or(0)
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let powers = self.monomials().flat_map(Monomial::powers);
        powers.map(|&(variable, _)| variable).collect()
    }

    pub fn only_variable(&self) -> Option<Variable> {
        let powers = self.monomials().flat_map(Monomial::powers);
        powers.map(|&(variable, _)| variable).all_equal_value().ok()
    }

    /// The coefficients of `variable^0` to `variable^degree`.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let mut by_power = vec![Vec::new(); self.degree_in(variable) as usize + 1];
        for (monomial, value) in self.terms() {
            let power = monomial.degree_in(variable) as usize;
            by_power[power].push((monomial.without(variable), value.clone()));
        }
        // Dividing monomials by one and the same keeps their order.
        by_power.into_iter().map(Self::of_sorted).collect()
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if *factor == 1 {
            return self.clone();
        }
        self.map_terms(|(monomial, value)| (monomial.clone(), Rational::from(value * factor)))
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
        let degree = self.degree_in(variable);
        if degree == 0 {
            return self.clone();
        }
        let at_value = |(monomial, coefficient): &Summand| {
            let product = match monomial.degree_in(variable) {
                0 => coefficient.clone(),
                1 => Rational::from(value * coefficient),
                exponent => Rational::from(value.pow(exponent)) * coefficient,
            };
            (monomial.without(variable), product)
        };
        self.0.iter().map(at_value).collect()
    }

    /// `None` if the point lacks one of the variables.
    pub fn evaluate(&self, point: &Point) -> Option<Rational> {
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut powers = monomial.powers().iter();
            powers.try_fold(coefficient.clone(), |product, (variable, exponent)| {
                let value = point.get(variable)?;
                Some(match exponent {
                    1 => product * value,
                    _ => product * Rational::from(value.pow(exponent)),
                })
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
        let (divisor_monomial, divisor_value) = divisor.0.last()?;
        let room = self.degree().saturating_sub(divisor.degree());
        // Most divisions fail, and the first and the last term often show that.
        for (own, other) in [
            (self.0.first(), divisor.0.first()),
            (self.0.last(), divisor.0.last()),
        ] {
            if let Some((own, other)) = own.zip(other) {
                own.0.divided_by(&other.0)?;
            }
        }
        let mut rest = BTreeMap::from_iter(self.0.iter().cloned());
        let mut quotient = Vec::new();
        while let Some((monomial, value)) = rest.last_key_value() {
            let monomial = monomial.divided_by(divisor_monomial)?;
            if monomial.degree() > room {
                return None;
            }
            let value = Rational::from(value / divisor_value);
            for (other, coefficient) in divisor.terms() {
                let product = Rational::from(&value * coefficient);
                match rest.entry(monomial.times(other)) {
                    Entry::Vacant(slot) => drop(slot.insert(-product)),
                    Entry::Occupied(slot) if *slot.get() == product => drop(slot.remove()),
                    Entry::Occupied(mut slot) => *slot.get_mut() -= product,
                }
            }
            quotient.push((monomial, value));
        }
        quotient.reverse();
        Some(Self::of_sorted(quotient))
    }

    /// Splits off a constant, leaving coprime integer coefficients and a positive leading one.
    pub fn primitive(&self) -> (Rational, Self) {
        let Some((_, leading)) = self.0.last() else {
            return (Rational::new(), Self::constant(1));
        };
        let has_unit = self.values().any(|value| *value.numer().as_abs() == 1);
        if has_unit && leading.is_positive() && self.values().all(Rational::is_integer) {
            return (Rational::from(1), self.clone());
        }
        let mut top = Integer::new();
        let mut bottom = Integer::from(1);
        for value in self.values() {
            if top != 1 {
                top.gcd_mut(value.numer());
            }
            if !value.is_integer() {
                bottom.lcm_mut(value.denom());
            }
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

/// Term by term, from the lowest.
impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        // Equality is far quicker to test than the order of two fractions.
        let mut pairs = self.0.iter().zip(other.0.iter());
        match pairs.find(|(own, other)| own != other) {
            Some((own, other)) => own.cmp(other),
            None => self.0.len().cmp(&other.0.len()),
        }
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromIterator<Summand> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Summand>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, earlier| {
            let is_alike = later.0 == earlier.0;
            if is_alike {
                earlier.1 += &later.1;
            }
            is_alike
        });
        Self::of_sorted(terms)
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        if self.is_zero() {
            return other.clone();
        }
        self.merged(other, |sum, value| *sum += value)
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.merged(other, |sum, value| *sum -= value)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        for (many, few) in [(self, other), (other, self)] {
            if let Some(factor) = few.as_constant() {
                return many.scaled(factor);
            }
            if let [(by, factor)] = &few.0[..] {
                let product = |(monomial, value): &Summand| {
                    (monomial.times(by), Rational::from(value * factor))
                };
                return many.map_terms(product);
            }
        }
        let pairs = itertools::iproduct!(self.terms(), other.terms());
        if !self
            .values()
            .chain(other.values())
            .all(Rational::is_integer)
        {
            let mut sums: BTreeMap<Monomial, Rational> = BTreeMap::new();
            for ((a, x), (b, y)) in pairs {
                *sums.entry(a.times(b)).or_default() += Rational::from(x * y);
            }
            return Polynomial::of_sorted(sums.into_iter().collect());
        }
        // Whole numbers add up in place, and need no gcd.
        let mut sums: BTreeMap<Monomial, Integer> = BTreeMap::new();
        for ((a, x), (b, y)) in pairs {
            *sums.entry(a.times(b)).or_default() += x.numer() * y.numer();
        }
        let terms = sums
            .into_iter()
            .map(|(monomial, sum)| (monomial, sum.into()));
        Polynomial::of_sorted(terms.collect())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.map_terms(|(monomial, value)| (monomial.clone(), Rational::from(-value)))
    }
}
