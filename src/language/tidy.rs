//! Chooses how to write an expression: factored, collected, and with positive factors.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::{Integer, Rational};

use super::{Operation, Part, Term};
use crate::algebra::{Monomial, Point, Polynomial, RationalFunction, Variable, factor};

/// Collecting tries every variable at every level, so it is kept to short polynomials.
const MAX_TERMS_TO_COLLECT: usize = 12;

pub struct Tidier {
    /// Each factor is written with the sign that makes it positive here.
    pub typical: Point,
    /// Variables that stay inside brackets: terms are never collected by them.
    pub inner: BTreeSet<Variable>,
}

impl Tidier {
    pub fn fraction(&self, fraction: &RationalFunction) -> Term {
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

    fn product(&self, coefficient: Rational, mut factors: Vec<(Polynomial, i32)>) -> Term {
        factors.sort_by_key(|(factor, _)| (factor.term_count(), factor.variables()));
        let written = factors
            .iter()
            .map(|(factor, power)| (self.shortest_sum(factor), *power));
        product_of(&coefficient, written.collect())
    }

    fn shortest_sum(&self, polynomial: &Polynomial) -> Term {
        let flat = Term::expanded(polynomial);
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
                sum if *sum.operation() == Operation::Sum => sum.operands().to_vec(),
                single => vec![single],
            };
            terms.push(group);
            terms.sort_by_key(|term| (*term.operation() == Operation::Negation, size(term)));
            Some(Term::sum(terms))
        });
        let best = collected.min_by_key(size);
        best.filter(|best| size(best) < size(&flat)).unwrap_or(flat)
    }
}

impl Term {
    /// Term by term: positive terms first, lower degrees first.
    pub fn expanded(polynomial: &Polynomial) -> Self {
        let term = |(monomial, value): (&Monomial, &Rational)| {
            let powers = monomial.powers().iter().rev();
            let powers = powers.map(|&(variable, power)| (Self::variable(variable), power as i32));
            product_of(value, powers.collect())
        };
        let order =
            |(monomial, value): &(&Monomial, &Rational)| (value.is_negative(), monomial.degree());
        let terms = polynomial.terms().sorted_by_key(order).map(term);
        joined(Operation::Sum, terms.collect()).unwrap_or_else(|| Self::constant(0))
    }
}

/// A coefficient times powers, with the sign in front. A negative power goes below the line.
pub fn product_of(coefficient: &Rational, powers: Vec<(Term, i32)>) -> Term {
    let line = |number: &Integer, side: i32| {
        let number = (*number != 1).then(|| Term::constant(number));
        let own_side = powers.iter().filter(|(_, power)| power.signum() == side);
        let factors = own_side.map(|(base, power)| base.to_the(power.unsigned_abs()));
        number.into_iter().chain(factors).collect_vec()
    };
    let mut factors = line(&coefficient.numer().as_abs(), 1);
    let below = joined(Operation::Product, line(coefficient.denom(), -1));
    factors.extend(below.map(|below| below.reciprocal(&Part::called("a denominator"))));
    let magnitude = joined(Operation::Product, factors).unwrap_or_else(|| Term::constant(1));
    if coefficient.is_negative() {
        Term::new(Operation::Negation, vec![magnitude])
    } else {
        magnitude
    }
}

fn joined(operation: Operation, mut parts: Vec<Term>) -> Option<Term> {
    match parts.len() {
        0 | 1 => parts.pop(),
        _ => Some(Term::new(operation, parts)),
    }
}

/// The count of symbols, by which two layouts are compared.
fn size(term: &Term) -> usize {
    match term.operation() {
        Operation::Variable(_) => 2,
        Operation::Constant(_) => 1,
        _ => term.operands().iter().map(size).sum(),
    }
}
