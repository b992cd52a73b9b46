//! Partial factorisation: contents, repeated factors, rational roots and split quadratics.
//!
//! Each factor is found by exact division, so the product is always right. A factor that is
//! returned may itself be reducible.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use super::gcd::{gcd, gcd_of_all};
use super::roots::real_roots;
use super::{Budget, Polynomial, Variable};

const ROOT_STEPS: usize = 50_000;
const MAX_TERMS_FOR_GUESSES: usize = 200;

/// A constant, and primitive factors with their powers.
pub fn factor(polynomial: &Polynomial) -> (Rational, BTreeMap<Polynomial, u32>) {
    let (content, primitive) = polynomial.primitive();
    let mut factors = BTreeMap::new();
    let mut pending = vec![primitive];
    while let Some(next) = pending.pop() {
        if next.as_constant().is_some() {
            continue;
        }
        match split(&next) {
            Some([divisor, mut rest]) => {
                while let Some(quotient) = rest.divided_by(&divisor) {
                    pending.push(divisor.clone());
                    rest = quotient;
                }
                pending.extend([divisor, rest]);
            }
            None => *factors.entry(next).or_default() += 1,
        }
    }
    (content, factors)
}

/// Two primitive, non-constant factors.
fn split(polynomial: &Polynomial) -> Option<[Polynomial; 2]> {
    let by = |divisor: Polynomial| {
        let divisor = divisor.primitive().1;
        let is_proper = (1..polynomial.degree()).contains(&divisor.degree());
        let quotient = is_proper.then(|| polynomial.divided_by(&divisor))??;
        Some([divisor, quotient])
    };
    let variables: Vec<Variable> = (polynomial.variables().into_iter())
        .sorted_by_key(|&variable| polynomial.degree_in(variable))
        .collect();
    let main = variables[0];
    let by_content = |&variable| by(gcd_of_all(polynomial.coefficients(variable)));
    if polynomial.degree_in(main) == 1 {
        return by_content(&main);
    }
    let by_guess = || match (variables.len(), polynomial.degree_in(main)) {
        _ if polynomial.term_count() > MAX_TERMS_FOR_GUESSES => None,
        (1, _) => by(rational_root_factor(polynomial, main)?),
        (_, 2) => by(quadratic_factor(polynomial, main)?),
        _ => linear_guesses(&variables).find_map(by),
    };
    (variables.iter())
        .find_map(|variable| by(Polynomial::variable(*variable)).or_else(|| by_content(variable)))
        .or_else(|| by(gcd(polynomial, &polynomial.derivative(main))))
        .or_else(by_guess)
}

fn rational_root_factor(polynomial: &Polynomial, variable: Variable) -> Option<Polynomial> {
    let roots = real_roots(polynomial, variable, 0, &mut Budget::new(ROOT_STEPS)).ok()?;
    let root = roots.into_iter().find(|root| root.is_exact())?;
    Some(Polynomial::variable(variable) - &Polynomial::constant(root.lower))
}

fn quadratic_factor(polynomial: &Polynomial, variable: Variable) -> Option<Polynomial> {
    let root = square_root(&discriminant(polynomial, variable)?)?;
    Some(gcd(polynomial, &(polynomial.derivative(variable) - &root)))
}

/// `b² − 4ac`, if the polynomial is quadratic in the variable.
pub fn discriminant(polynomial: &Polynomial, variable: Variable) -> Option<Polynomial> {
    let [c, b, a] = &polynomial.coefficients(variable)[..] else {
        return None;
    };
    Some(b * b - &(a * c).scaled(&4.into()))
}

/// The linear factors that symmetric polynomials tend to have.
fn linear_guesses(variables: &[Variable]) -> impl Iterator<Item = Polynomial> {
    let linear: Vec<_> = variables
        .iter()
        .copied()
        .map(Polynomial::variable)
        .collect();
    let total = linear
        .iter()
        .fold(Polynomial::default(), |sum, next| sum + next);
    (linear.into_iter().array_combinations())
        .flat_map(|[a, b]| [a.clone() - &b, a + &b])
        .chain([total])
}

fn square_root(square: &Polynomial) -> Option<Polynomial> {
    let (monomial, value) = square.terms().next_back()?;
    let is_square = value.numer().is_perfect_square() && value.denom().is_perfect_square();
    let monomial = monomial.square_root().filter(|_| is_square)?;
    let value = Rational::from((value.numer().clone().sqrt(), value.denom().clone().sqrt()));
    let mut root = Polynomial::term(monomial.clone(), value.clone());
    for _ in 0..square.term_count().min(MAX_TERMS_FOR_GUESSES / 4) {
        let rest = square.clone() - &(&root * &root);
        let Some((next, coefficient)) = rest.terms().next_back() else {
            return Some(root);
        };
        let coefficient = Rational::from(coefficient / &value) / 2;
        root = root + &Polynomial::term(next.divided_by(&monomial)?, coefficient);
    }
    None
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::monomial::Monomial;
    use crate::number::testing::seeded;

    fn polynomial() -> impl Strategy<Value = Polynomial> {
        let term = (0..3u32, 0..3u32, 0..2u32, -4..5).prop_map(|(x, y, z, value)| {
            let powers = [x, y, z].into_iter().zip(0..);
            let powers = powers.map(|(power, index)| Monomial::power_of(Variable(index), power));
            (
                powers.reduce(|a, b| a.times(&b)).unwrap(),
                Rational::from(value),
            )
        });
        prop::collection::vec(term, 1..4).prop_map(Polynomial::from_iter)
    }

    #[test]
    fn a_common_factor_is_found_when_some_powers_are_missing() {
        let [x, y] = [0, 1].map(|index| Polynomial::variable(Variable(index)));
        let sum = x.clone() + &y;
        let (_, factors) = factor(&(&(&x.power(3) * &y) * &sum));
        assert_eq!(factors, BTreeMap::from([(x, 3), (y, 1), (sum, 1)]));
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_gcd_keeps_a_planted_factor(
            a in polynomial(), b in polynomial(), shared in polynomial(),
        ) {
            prop_assume!(!a.is_zero() && !b.is_zero() && !shared.is_zero());
            let (a, b) = (&a * &shared, &b * &shared);
            let divisor = gcd(&a, &b);
            prop_assert!(divisor.divided_by(&shared).is_some());
            prop_assert!(a.divided_by(&divisor).is_some() && b.divided_by(&divisor).is_some());
        }

        #[test]
        fn factors_multiply_back_and_show_a_square(a in polynomial(), b in polynomial()) {
            prop_assume!(!a.is_zero() && b.degree() > 0);
            let product = &a * &b.power(2);
            let (content, factors) = factor(&product);
            prop_assert!(factors.values().any(|&power| power >= 2));
            let rebuilt = factors
                .iter()
                .fold(Polynomial::constant(content), |all, (f, &power)| {
                    &all * &f.power(power)
                });
            prop_assert_eq!(rebuilt, product);
        }
    }
}
