//! Rational points on a circle, a sphere or any other equation of degree 2. A line of rational
//! slope through one such point meets the surface in another.

use itertools::Itertools;
use rug::Rational;

use super::equation::required_equations;
use super::{QUICK_STEPS, Search};
use crate::algebra::{Formula, Point, Polynomial, Variable};
use crate::number::Signs;

/// Tries the directions with the smallest whole coordinates first.
pub fn point_on_quadric(formula: &Formula, variables: &[Variable], steps: usize) -> Option<Point> {
    let quadric = required_equations(formula).find(|equation| equation.degree() == 2)?;
    let (own, others): (Vec<_>, Vec<_>) =
        (variables.iter()).partition(|&&variable| quadric.degree_in(variable) > 0);
    let base = Search::new(QUICK_STEPS).widening(&Formula::sign(quadric, Signs::ZERO), &own)?;
    let mut search = Search::new(steps);
    for reach in 1i32.. {
        for direction in shell(own.len(), reach) {
            let cost = 2 * quadric.weight() + formula.weight();
            search.budget.spend(cost).ok()?;
            let Some(point) = second_point(quadric, &base, &own, &direction) else {
                continue;
            };
            if formula.truth_at(&point) == Some(false) {
                continue;
            }
            let rest = formula.at_point(&point);
            if let Some(more) = search.extend(&rest, &others, &[], 2).ok()? {
                return Some(point.into_iter().chain(more).collect());
            }
        }
    }
    None
}

/// The whole vectors with a coordinate of `reach`, and none larger in size.
fn shell(dimension: usize, reach: i32) -> impl Iterator<Item = Vec<i32>> {
    (0..dimension).flat_map(move |face| {
        let range = |axis| {
            if axis == face {
                reach..=reach
            } else {
                -reach..=reach
            }
        };
        (0..dimension).map(range).multi_cartesian_product()
    })
}

/// Along the line the quadric is `a·t² + b·t`, so its values at t = ±1 give the other root.
fn second_point(
    quadric: &Polynomial,
    base: &Point,
    variables: &[Variable],
    direction: &[i32],
) -> Option<Point> {
    let along = |t: &Rational| -> Point {
        let moved =
            |(variable, &step): (&Variable, &i32)| (*variable, t.clone() * step + &base[variable]);
        variables.iter().zip(direction).map(moved).collect()
    };
    let ahead = quadric.evaluate(&along(Rational::ONE))?;
    let behind = quadric.evaluate(&along(Rational::NEG_ONE))?;
    let curvature = Rational::from(&ahead + &behind);
    (!curvature.is_zero()).then(|| along(&((behind - ahead) / curvature)))
}
