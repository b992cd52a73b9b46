//! The factors whose sign is the same for every network, which a derived condition leaves out.
//!
//! They are listed here and not searched for, so the meaning of a name waits on no proof. The
//! audit proves the list, under the name `fixed_signs`.

use std::sync::LazyLock;

use super::Sign;
use crate::algebra::{Polynomial, RationalFunction, factor};
use crate::model::{Links, Symbol};
use crate::number::{Field, Signs};

/// Each is positive on the whole of the paper's domain.
pub fn positive_factors<T: Field>(links: &Links<T>) -> [T; 8] {
    let sum = links.iota_sum();
    let product = links.iota_product();
    [
        links.phi.clone(),
        links.beta.clone(),
        T::two() * &links.beta - T::one(),
        links.iota_f.clone() - &links.iota_c,
        T::one() - &product,
        T::two() - &sum,
        sum.clone() - T::two() * &product,
        sum * &links.beta - product,
    ]
}

/// One strict sign for a factor of the list, and any for another.
fn signs_of(polynomial: &Polynomial) -> Signs {
    static POSITIVE: LazyLock<[RationalFunction; 8]> =
        LazyLock::new(|| positive_factors(&Links::from_fn(Symbol::fraction)));
    let is_listed = |factor: &Polynomial| {
        POSITIVE
            .iter()
            .any(|positive| positive.numerator() == factor)
    };
    if is_listed(polynomial) {
        Signs::POSITIVE
    } else if is_listed(&-polynomial) {
        Signs::NEGATIVE
    } else {
        Signs::ANY
    }
}

/// The same condition without the factors whose sign never changes.
fn simplified(function: &RationalFunction, mut signs: Signs) -> Sign {
    if function.is_zero() {
        return (RationalFunction::zero(), signs);
    }
    let mut kept = [RationalFunction::one(), RationalFunction::one()];
    for (part, rest) in [function.numerator(), function.denominator()]
        .into_iter()
        .zip(&mut kept)
    {
        let (content, factors) = factor(part);
        signs = signs.times(Signs::of(content.cmp0()));
        for (factor, power) in factors {
            let sign = signs_of(&factor);
            if sign.is_strict() {
                signs = signs.times(sign.power(power));
            } else {
                *rest = RationalFunction::from(factor.power(power)) * &*rest;
            }
        }
    }
    let [above, below] = kept;
    (above / below, signs)
}

pub fn never_vanishes(function: &RationalFunction) -> bool {
    simplified(function, Signs::NON_ZERO).0 == RationalFunction::one()
}

/// When none of these is negative. `None` if that never happens.
pub fn none_negative(functions: impl IntoIterator<Item = RationalFunction>) -> Option<Vec<Sign>> {
    let mut conditions = Vec::new();
    for function in functions {
        let (rest, signs) = simplified(&function, Signs::NON_NEGATIVE);
        match rest.as_constant() {
            Some(value) if signs.contains(value.cmp0()) => {}
            Some(_) => return None,
            None if conditions.contains(&(rest.clone(), signs)) => {}
            None => conditions.push((rest, signs)),
        }
    }
    Some(conditions)
}
