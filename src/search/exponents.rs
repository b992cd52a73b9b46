//! Finds the laws of exponents that tie a formula's exponentials and logarithms together.
//!
//! Factors that multiply to 1 have logarithms that add up to 0, and exponents that add up to 0 have
//! exponentials that multiply to 1. Each such law gives one of them in terms of the others. With
//! that put in, the next law may show, as it does for powers of r inside an exponent.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use crate::algebra::{
    Auxiliaries, Auxiliary, Matrix, Polynomial, RationalFunction, Variable, factor,
};
use crate::kernel::certificate::{Bound, Combination, Rule};
use crate::number::Field;

const MAX_MULTIPLE: i32 = 12;
/// The work grows with the cube of their number.
const MAX_MEMBERS: usize = 24;

/// An exponential or a logarithm, as a point (a, b) of the curve b = exp(a).
struct Member {
    variable: Variable,
    is_exp: bool,
    point: [RationalFunction; 2],
}

pub fn laws_of_exponents(present: &[Variable], auxiliaries: &Auxiliaries) -> Vec<Rule> {
    let member = |&variable: &Variable| {
        let value = RationalFunction::variable(variable);
        let (is_exp, point) = match auxiliaries.get(variable)? {
            Auxiliary::Exp(argument) => (true, [argument.clone(), value]),
            Auxiliary::Ln(argument) => (false, [value, argument.clone()]),
            _ => return None,
        };
        Some(Member {
            variable,
            is_exp,
            point,
        })
    };
    let mut members: Vec<_> = present
        .iter()
        .filter_map(member)
        .take(MAX_MEMBERS)
        .collect();
    let mut laws = Vec::new();
    while let Some((law, is_of_logarithms)) = next_law(&members) {
        eliminate(&mut members, &law, is_of_logarithms);
        laws.push(Rule::Curve {
            at: law,
            bound: Bound::Exp { top: 0, bottom: 0 },
            is_strict: true,
        });
    }
    laws
}

/// With whether it is the logarithms that it says something new about.
fn next_law(members: &[Member]) -> Option<(Combination, bool)> {
    let law = |vector: &Vec<Rational>, side: usize, neutral: RationalFunction| {
        let variables = members.iter().map(|member| member.variable);
        let parts = variables.zip(whole_multiples(vector)?);
        let law = Combination(parts.filter(|(_, multiple)| *multiple != 0).collect());
        (point_of(&law, members)?[side] == neutral).then_some(law)
    };
    let factors = members.iter().map(|member| factor_counts(&member.point[1]));
    let products = dependencies(factors.collect());
    if let Some(law) = (products.iter()).find_map(|vector| law(vector, 1, RationalFunction::one()))
    {
        return Some((law, true));
    }
    let exponents = members.iter().map(|member| member.point[0].clone());
    let sums = vanishing_sums(&exponents.collect_vec());
    let found = (sums.iter()).find_map(|vector| law(vector, 0, RationalFunction::zero()));
    found.map(|law| (law, false))
}

fn point_of(law: &Combination, members: &[Member]) -> Option<[RationalFunction; 2]> {
    law.point(|variable| {
        let member = members.iter().find(|member| member.variable == variable)?;
        (!member.point[1].is_zero()).then(|| member.point.clone())
    })
}

/// Drops one member of the law, and writes it by the others where the law can be solved for it.
fn eliminate(members: &mut Vec<Member>, law: &Combination, is_of_logarithms: bool) {
    let is_solvable = |&&(variable, multiple): &&(Variable, i32)| {
        let mut members = members.iter();
        multiple.abs() == 1
            && members
                .any(|member| member.variable == variable && member.is_exp != is_of_logarithms)
    };
    let solvable = law.0.iter().rfind(is_solvable).copied();
    let (dropped, _) = solvable.unwrap_or(law.0[law.0.len() - 1]);
    let value = solvable.and_then(|(_, own)| {
        let others = law.0.iter().filter(|(variable, _)| *variable != dropped);
        let others = others.map(|&(variable, multiple)| (variable, -own * multiple));
        let [sum, product] = point_of(&Combination(others.collect()), members)?;
        Some(if is_of_logarithms { sum } else { product })
    });
    members.retain(|member| member.variable != dropped);
    let values = BTreeMap::from_iter(value.map(|value| (dropped, value)));
    members.retain_mut(|member| {
        let has_value = |part: &RationalFunction| {
            let denominator = RationalFunction::from(part.denominator().clone());
            !denominator.substitute(&values).is_zero()
        };
        let is_kept = member.point.iter().all(has_value);
        if is_kept {
            member.point = member.point.each_ref().map(|part| part.substitute(&values));
        }
        is_kept
    });
}

/// The ways in which multiples of these fractions add up to zero.
fn vanishing_sums(fractions: &[RationalFunction]) -> Vec<Vec<Rational>> {
    let denominators = fractions.iter().map(RationalFunction::denominator).unique();
    let common = denominators.fold(RationalFunction::one(), |all, next| {
        all * RationalFunction::from(next.clone())
    });
    let terms = |fraction: &RationalFunction| {
        let whole = fraction.clone() * &common;
        let terms = whole.numerator().terms();
        terms
            .map(|(key, value)| (key.clone(), value.clone()))
            .collect_vec()
    };
    dependencies(fractions.iter().map(terms).collect())
}

/// Each factor of a fraction with its power.
fn factor_counts(fraction: &RationalFunction) -> Vec<(Polynomial, Rational)> {
    let counts = |part: &Polynomial, side: i32| {
        factor(part)
            .1
            .into_iter()
            .map(move |(factor, power)| (factor, Rational::from(power) * side))
    };
    counts(fraction.numerator(), 1)
        .chain(counts(fraction.denominator(), -1))
        .collect()
}

/// The ways in which these sparse vectors add up to zero.
fn dependencies<K: PartialEq>(vectors: Vec<Vec<(K, Rational)>>) -> Vec<Vec<Rational>> {
    let keys = vectors.iter().flatten().map(|(key, _)| key).collect_vec();
    let entry = |row: usize, column: usize| {
        vectors[column]
            .iter()
            .filter(|(key, _)| key == keys[row])
            .map(|(_, value)| value)
            .sum()
    };
    if keys.is_empty() {
        Vec::new()
    } else {
        Matrix::from_fn(keys.len(), vectors.len(), entry)
            .solve(&vec![Rational::new(); keys.len()])
            .directions
    }
}

/// The least whole vector in this direction, if it is small.
fn whole_multiples(vector: &[Rational]) -> Option<Vec<i32>> {
    let terms = vector
        .iter()
        .zip(0..)
        .map(|(value, index)| Polynomial::variable(Variable(index)).scaled(value));
    let (content, _) = terms
        .fold(Polynomial::default(), |sum, term| sum + &term)
        .primitive();
    let multiple = |value: &Rational| {
        (content != 0)
            .then(|| value.clone() / &content)?
            .numer()
            .to_i32()
            .filter(|multiple| multiple.abs() <= MAX_MULTIPLE)
    };
    vector.iter().map(multiple).collect()
}
