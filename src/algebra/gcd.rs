//! Common divisors of polynomials, by the heuristic of Char, Geddes and Gonnet (1989).
//!
//! Every candidate is confirmed by division. On very large input the result may be a common
//! divisor that is not the greatest, which leaves a fraction unreduced but never wrong.

use rug::{Integer, Rational};

use super::monomial::Monomial;
use super::{Polynomial, Variable};

const MAX_EVALUATION_BITS: u64 = 1 << 16;
const TRIES: usize = 3;

/// Primitive, with a positive leading coefficient. At least one of the two must not be zero.
pub fn gcd(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let one = || Polynomial::constant(1);
    if a.is_zero() || b.is_zero() {
        return (a.clone() + b).primitive().1;
    }
    if a.as_constant().is_some() || b.as_constant().is_some() {
        return one();
    }
    let in_a = a.variables();
    let in_b = b.variables();
    if let Some(&variable) = in_a.symmetric_difference(&in_b).next() {
        return gcd_of_all([a.coefficients(variable), b.coefficients(variable)].concat());
    }
    let (a, b) = (a.primitive().1, b.primitive().1);
    let (small, large) = if a.degree() <= b.degree() {
        (a, b)
    } else {
        (b, a)
    };
    if large.divided_by(&small).is_some() {
        return small;
    }
    heuristic(&small, &large).map_or_else(one, |divisor| divisor.primitive().1)
}

pub fn gcd_of_all(mut polynomials: Vec<Polynomial>) -> Polynomial {
    polynomials.retain(|polynomial| !polynomial.is_zero());
    polynomials.sort_by_key(Polynomial::term_count);
    polynomials
        .iter()
        .fold(Polynomial::default(), |divisor, next| gcd(&divisor, next))
}

/// For non-zero polynomials with integer coefficients. The result includes their integer gcd.
fn heuristic(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    let (content_a, a) = a.primitive();
    let (content_b, b) = b.primitive();
    let content = Rational::from(Integer::from(content_a.numer().gcd_ref(content_b.numer())));
    if a.as_constant().is_some() || b.as_constant().is_some() {
        return Some(Polynomial::constant(content));
    }
    let variable = *a.variables().last()?;
    let degree = a.degree_in(variable).max(b.degree_in(variable));
    let mut base = (Integer::from(1) << (a.bits().min(b.bits()) + 1)) + 29u32;
    for _ in 0..TRIES {
        if u64::from(base.significant_bits()) * u64::from(degree) > MAX_EVALUATION_BITS {
            return None;
        }
        let value = Rational::from(&base);
        let image_a = a.at(variable, &value);
        let image_b = b.at(variable, &value);
        if !image_a.is_zero() && !image_b.is_zero() {
            let image = heuristic(&image_a, &image_b)?;
            let candidate = from_digits(&image, variable, &base).primitive().1;
            if a.divided_by(&candidate).is_some() && b.divided_by(&candidate).is_some() {
                return Some(candidate.scaled(&content));
            }
        }
        base = base * 2731u32 + 7u32;
    }
    None
}

/// Reads each coefficient's balanced digits in `base` as coefficients of `variable`.
fn from_digits(image: &Polynomial, variable: Variable, base: &Integer) -> Polynomial {
    let mut terms = Vec::new();
    for (monomial, value) in image.terms() {
        let mut rest = value.numer().clone();
        let mut power = 0;
        while !rest.is_zero() {
            let (higher, digit) = rest.div_rem_round(base.clone());
            terms.push((
                monomial.times(&Monomial::power_of(variable, power)),
                digit.into(),
            ));
            (rest, power) = (higher, power + 1);
        }
    }
    terms.into_iter().collect()
}
