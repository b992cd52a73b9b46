//! Chooses how to write an expression: factored, collected, and with positive factors.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;

use super::factor::factor;
use super::monomial::Monomial;
use super::{Notation, Point, Polynomial, RationalFunction, Variable};

/// Collecting tries every variable at every level, so it is kept to short polynomials.
const MAX_TERMS_TO_COLLECT: usize = 12;

pub struct Tidier {
    /// Each factor is written with the sign that makes it positive here.
    pub typical: Point,
    /// Variables that stay inside brackets: terms are never collected by them.
    pub inner: BTreeSet<Variable>,
}

impl Tidier {
    pub fn fraction(&self, fraction: &RationalFunction) -> Notation {
        let (top, mut factors) = self.factors(fraction.numerator(), 1);
        let (bottom, below) = self.factors(fraction.denominator(), -1);
        factors.extend(below);
        let coefficient = top / bottom;
        // A person writes `b - a`, not `-(a - b)`.
        if coefficient.is_negative()
            && let Some((sum, _)) = (factors.iter_mut())
                .find(|(factor, power)| *power == 1 && factor.terms().any(|(_, value)| *value < 0))
        {
            *sum = -&*sum;
            return self.product(-coefficient, factors);
        }
        self.product(coefficient, factors)
    }

    fn factors(&self, polynomial: &Polynomial, side: i32) -> (Rational, Vec<(Polynomial, i32)>) {
        let (mut content, factors) = factor(polynomial);
        let mut oriented = Vec::new();
        for (mut factor, power) in factors {
            if factor
                .evaluate(&self.typical)
                .is_some_and(|value| value < 0)
            {
                factor = -&factor;
                content *= (-1i32).pow(power);
            }
            oriented.push((factor, side * power as i32));
        }
        (content, oriented)
    }

    fn product(&self, coefficient: Rational, mut factors: Vec<(Polynomial, i32)>) -> Notation {
        factors.sort_by_key(|(factor, _)| (factor.term_count(), factor.variables()));
        let written = factors
            .iter()
            .map(|(factor, power)| (self.shortest_sum(factor), *power));
        Notation::Product(coefficient, written.collect())
    }

    fn shortest_sum(&self, polynomial: &Polynomial) -> Notation {
        let flat = Notation::expanded(polynomial);
        if !(3..=MAX_TERMS_TO_COLLECT).contains(&polynomial.term_count()) {
            return flat;
        }
        let outer = &polynomial.variables() - &self.inner;
        let collected = outer.into_iter().filter_map(|variable| {
            let [rest, slope] = &polynomial.coefficients(variable)[..] else {
                return None;
            };
            let (content, factors) = self.factors(&(slope * &Polynomial::variable(variable)), 1);
            let group = self.product(content, factors);
            let (content, factors) = self.factors(rest, 1);
            let is_outer = |factor: &Polynomial| {
                factor.term_count() > 1 || !factor.variables().is_subset(&self.inner)
            };
            let is_product = rest.term_count() > 1
                && factors
                    .iter()
                    .filter(|(factor, _)| is_outer(factor))
                    .count()
                    > 1;
            let mut terms = match self.shortest_sum(rest) {
                _ if is_product => vec![self.product(content, factors)],
                Notation::Sum(terms) => terms,
                single => vec![single],
            };
            terms.push(group);
            terms.sort_by_key(|term| (term.is_negative(), term.size()));
            Some(Notation::Sum(terms))
        });
        let best = collected.min_by_key(Notation::size);
        best.filter(|best| best.size() < flat.size())
            .unwrap_or(flat)
    }
}

impl Notation {
    /// Term by term: positive terms first, lower degrees first.
    pub fn expanded(polynomial: &Polynomial) -> Self {
        let term = |(monomial, value): (&Monomial, &Rational)| {
            let powers = monomial.powers().iter().rev();
            let powers = powers.map(|&(variable, power)| (Self::Variable(variable), power as i32));
            Self::Product(value.clone(), powers.collect())
        };
        match polynomial.only_variable() {
            Some(variable) if *polynomial == Polynomial::variable(variable) => {
                Self::Variable(variable)
            }
            _ => {
                let order = |(monomial, value): &(&Monomial, &Rational)| {
                    (value.is_negative(), monomial.degree())
                };
                Self::Sum(polynomial.terms().sorted_by_key(order).map(term).collect())
            }
        }
    }
}
