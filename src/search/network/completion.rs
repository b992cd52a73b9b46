//! Makes a whole point of one that has only the variables that a search needed.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;

use super::solve::{solve_equations, value_at};
use crate::algebra::{Kind, RationalFunction, Variable, simplest_between};
use crate::elaborate::Claim;
use crate::kernel::statement::ExactPoint;
use crate::kernel::{Lowering, POINT_PRECISION};
use crate::language::{Condition, Part, Range, Term};
use crate::model::Symbol;
use crate::number::Field;

const FREE_PARAMETERS: [Symbol; 4] = [Symbol::Snr, Symbol::Theta, Symbol::Kappa, Symbol::R];

/// Points with each variable of the claim. The first solves the defining equations for the
/// variables that `partial` lacks. The second lets the computed link terms follow from the others.
/// The rest solve for one variable that it has, too.
pub fn completions<'a>(
    claim: &'a Claim,
    partial: &ExactPoint,
) -> impl Iterator<Item = ExactPoint> + 'a {
    let variables = &claim.statement().variables;
    let filled = with_ordinary_values(claim, partial, variables);
    let mut open: BTreeSet<_> = filled.keys().copied().collect();
    open.retain(|variable| !partial.contains_key(variable));
    let mut following = filled.clone();
    following.retain(|variable, _| claim.definition(*variable).is_none());
    let solved = claim
        .has_equations()
        .then(|| solve_equations(claim, &filled, &open));
    let parameters = FREE_PARAMETERS
        .map(Symbol::variable)
        .into_iter()
        .filter(|_| claim.has_equations());
    let with_one_moved = parameters.filter_map(move |parameter| {
        let is_new = filled.contains_key(&parameter) && !open.contains(&parameter);
        is_new.then(|| solve_equations(claim, &filled, &(&open | &[parameter].into())))?
    });
    let points = itertools::chain!(solved.flatten(), [following], with_one_moved);
    points.map(move |mut point| {
        for &variable in variables {
            let value = value_at(claim, &Term::variable(variable), &point);
            point.insert(variable, value);
        }
        point
    })
}

/// The point with a value for each free one of these variables too.
pub fn with_ordinary_values(
    claim: &Claim,
    point: &ExactPoint,
    variables: &[Variable],
) -> ExactPoint {
    let mut filled = point.clone();
    // What is left for a probability may depend on the user's variables, and for π_A on π_hd.
    let in_order = variables.iter().copied().sorted_by_key(|&variable| {
        let symbol = Symbol::of(variable);
        (symbol == Some(Symbol::PiA), symbol.is_some())
    });
    for variable in in_order {
        if let Some(range) = claim.domain().ranges.get(&variable)
            && !filled.contains_key(&variable)
        {
            filled.insert(variable, ordinary_value(claim, variable, range, &filled));
        }
    }
    filled
}

/// The value that a reader would expect, where the ranges and relations allow it.
pub fn usual_value(symbol: Symbol) -> Option<Rational> {
    match symbol {
        Symbol::Eta => Some((1, 100).into()),
        Symbol::R => Some(1.into()),
        Symbol::IotaC => Some((1, 5).into()),
        Symbol::IotaF => Some((1, 2).into()),
        Symbol::PiA | Symbol::PiB | Symbol::PiHd | Symbol::PiFd => Some((1, 4).into()),
        _ => symbol.default().cloned(),
    }
}

/// A value within the variable's range and the model's narrowings, given those of the point.
fn ordinary_value(claim: &Claim, variable: Variable, range: &Range, point: &ExactPoint) -> Term {
    let fixed: BTreeSet<_> = point.keys().copied().chain([variable]).collect();
    let symbol = Symbol::of(variable);
    let mut conditions = claim.domain().relations(&fixed);
    conditions.retain(|relation| {
        let variables = relation.term().variables();
        variables.contains(&variable) && variables.is_subset(&fixed)
    });
    conditions.extend(range.condition(&Term::variable(variable)));
    let conditions = Condition::all(conditions);
    let equal_directions = point
        .get(&Symbol::PiHd.variable())
        .filter(|_| symbol == Some(Symbol::PiA));

    let [lower, upper] = [&range.lower, &range.upper].map(|end| end.as_ref().map(|end| &end.value));
    let inside = match lower {
        Some(only) if lower == upper => only.clone(),
        _ => simplest_between(lower, upper),
    };
    // Where the user's range reaches beyond the paper's, a value within both is the likelier to do.
    let positive = upper
        .filter(|end| **end > 0)
        .map(|end| Rational::from(end / 2u32));
    let positive = positive.filter(|_| symbol.is_some() && inside <= 0);
    let simple = itertools::chain!(symbol.and_then(usual_value), positive, [inside.clone()]);
    let mut candidates = (equal_directions.cloned().into_iter())
        .chain(simple.map(Term::constant))
        .chain(std::iter::once_with(|| borders(&conditions, variable, point)).flatten());
    let fits = |candidate: &Term| {
        let mut whole = point.clone();
        whole.insert(variable, candidate.clone());
        conditions.substitute(&whole).is_true(POINT_PRECISION)
    };
    candidates
        .find(fits)
        .unwrap_or_else(|| Term::constant(inside))
}

/// The values at which a linear condition turns, and the middles between them.
fn borders(conditions: &Condition, variable: Variable, point: &ExactPoint) -> Vec<Term> {
    let Ok(formula) = Lowering::default().condition(conditions, true) else {
        return Vec::new();
    };
    let mut borders = Vec::new();
    for atom in formula.atoms() {
        let polynomial = &atom.polynomial;
        let is_plain =
            (polynomial.variables().into_iter()).all(|variable| !Kind::Auxiliary.has(variable));
        if let [constant, slope] = &polynomial.coefficients(variable)[..]
            && is_plain
        {
            let root =
                -RationalFunction::from(constant.clone()) / RationalFunction::from(slope.clone());
            borders.push(Term::of_fraction(&root, &Part::called("a slope")).substitute(point));
        }
    }
    let pairs = borders.iter().array_combinations();
    let middles = pairs.map(|[first, second]| (first.clone() + second) / Term::two());
    middles.chain(borders.iter().cloned()).collect()
}
