//! Rational points on a circle, a sphere or any other equation of degree 2.
//!
//! The line from one rational point of the surface to a rational point near it meets the surface
//! again, in a rational point that is just as near.

use rug::Rational;

use super::equation::required_equations;
use super::{QUICK_STEPS, Search};
use crate::algebra::{Formula, Point, Polynomial};
use crate::number::Signs;

/// A point of the formula's quadric that is close to `near`.
pub fn onto_quadric(formula: &Formula, near: &Point) -> Option<Point> {
    let quadric = required_equations(formula).find(|equation| equation.degree() == 2)?;
    let variables = Vec::from_iter(quadric.variables());
    let base =
        Search::new(QUICK_STEPS / 10).widening(&Formula::sign(quadric, Signs::ZERO), &variables)?;
    Some(
        near.clone()
            .into_iter()
            .chain(second_point(quadric, &base, near)?)
            .collect(),
    )
}

/// Along the line the quadric is `a·t² + b·t`, so its values at t = ±1 give the other root.
fn second_point(quadric: &Polynomial, base: &Point, toward: &Point) -> Option<Point> {
    let along = |t: &Rational| -> Point {
        let moved = base
            .iter()
            .map(|(variable, from)| (*variable, (toward[variable].clone() - from) * t + from));
        moved.collect()
    };
    let ahead = quadric.evaluate(&along(Rational::ONE))?;
    let behind = quadric.evaluate(&along(Rational::NEG_ONE))?;
    let curvature = Rational::from(&ahead + &behind);
    (!curvature.is_zero()).then(|| along(&((behind - ahead) / curvature)))
}
