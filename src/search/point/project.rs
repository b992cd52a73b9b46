//! The projection set of a formula's curves on its earlier variables, as in cylindrical algebraic
//! decomposition (Collins, 1975) but cut short. They only suggest where to look.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::algebra::{Budget, Formula, OutOfSteps, Polynomial, Variable, factor};

// A full projection grows doubly exponentially, so only the simplest polynomials are kept.
const MAX_PER_LEVEL: usize = 24;
const MAX_TERMS: usize = 60;
const MAX_DEGREE: u32 = 24;

/// Polynomials whose roots are where the cells of the later variables change.
pub fn projection_set(
    formula: &Formula,
    order: &[Variable],
    budget: &mut Budget,
) -> Vec<Polynomial> {
    let mut share = Budget::new(budget.remaining / 8);
    budget.remaining -= share.remaining;
    let mut projection_set = Vec::new();
    let mut level = formula
        .atoms()
        .iter()
        .map(|atom| Polynomial::clone(&atom.polynomial))
        .collect();
    for &variable in order.iter().skip(1).rev() {
        match project(level, variable, &mut share) {
            Ok(next) => level = next,
            Err(OutOfSteps) => break,
        }
        projection_set.extend(level.iter().cloned());
    }
    budget.remaining += share.remaining;
    projection_set.into_iter().sorted().dedup().collect()
}

fn project(
    level: Vec<Polynomial>,
    variable: Variable,
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, OutOfSteps> {
    let (with, mut next): (Vec<_>, Vec<_>) =
        (small_factors(level, budget)?.into_iter()).partition(|p| p.degree_in(variable) > 0);
    for polynomial in &with {
        next.extend(polynomial.coefficients(variable).pop());
        next.extend(resultant(
            polynomial,
            &polynomial.derivative(variable),
            variable,
            budget,
        )?);
    }
    for [a, b] in with.iter().array_combinations() {
        next.extend(resultant(a, b, variable, budget)?);
    }
    small_factors(next, budget)
}

fn is_small(polynomial: &Polynomial) -> bool {
    polynomial.term_count() <= MAX_TERMS && polynomial.degree() <= MAX_DEGREE
}

fn small_factors(
    polynomials: Vec<Polynomial>,
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, OutOfSteps> {
    let mut factors = BTreeSet::new();
    for polynomial in polynomials.into_iter().filter(is_small) {
        budget.spend(polynomial.weight() * (polynomial.degree() as usize + 1) * 4)?;
        factors.extend(factor(&polynomial).1.into_keys());
    }
    let simplest = factors
        .into_iter()
        .sorted_by_key(|factor| (factor.degree(), factor.term_count()));
    Ok(simplest.take(MAX_PER_LEVEL).collect())
}

/// A polynomial without the variable that vanishes wherever both do, unless it grows too large.
fn resultant(
    a: &Polynomial,
    b: &Polynomial,
    variable: Variable,
    budget: &mut Budget,
) -> Result<Option<Polynomial>, OutOfSteps> {
    let mut pair = [a.clone(), b.clone()];
    while pair
        .iter()
        .all(|polynomial| polynomial.term_count() <= 4 * MAX_TERMS)
    {
        pair.sort_by_key(|polynomial| polynomial.degree_in(variable));
        if pair[0].degree_in(variable) == 0 {
            return Ok(Some(pair[0].clone()));
        }
        pair[1] = remainder_step(&pair, variable, budget)?;
    }
    Ok(None)
}

/// `high` with its leading term cancelled by a multiple of `low`.
pub fn remainder_step(
    [low, high]: &[Polynomial; 2],
    variable: Variable,
    budget: &mut Budget,
) -> Result<Polynomial, OutOfSteps> {
    budget.spend(low.weight() * high.weight())?;
    let leading =
        |polynomial: &Polynomial| polynomial.coefficients(variable).pop().unwrap_or_default();
    let shift = Polynomial::power_of(variable, high.degree_in(variable) - low.degree_in(variable));
    let remainder = high * &leading(low) - &(&(low * &shift) * &leading(high));
    Ok(if remainder.is_zero() {
        remainder
    } else {
        remainder.primitive().1
    })
}
