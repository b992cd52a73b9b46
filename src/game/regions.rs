//! The prices at which each kind of equilibrium exists, as exact convex polygons.
//!
//! Once both supports are fixed, being an equilibrium is linear in the strategies and the prices.
//! Fourier-Motzkin elimination removes the strategies, and what is left cuts the plane of prices.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rug::Rational;

use super::{Actions, Kind};
use crate::algebra::{LinearConstraint, Polynomial, RationalFunction, Variable, eliminate};
use crate::model::{Action, Links, Prices};
use crate::number::Signs;

/// `[c_hd, c_fd]`
pub type PricePoint = [Rational; 2];

const PRICES: [Variable; 2] = [Variable(0), Variable(1)];

/// The other pair's probability of the action with this index.
fn probability(action: usize) -> Variable {
    Variable((PRICES.len() + action) as u32)
}

/// Each kind with closed polygons that cover where it exists, between zero and `limit`.
/// A polygon may be a segment or a point.
pub fn regions(links: &Links<Rational>, limit: &PricePoint) -> BTreeSet<(Kind, Vec<PricePoint>)> {
    let pairs = || itertools::iproduct!(Actions::non_empty_sets(4), Actions::non_empty_sets(4));
    let answering: BTreeMap<_, _> = pairs()
        .map(|(own, other)| ((own, other), price_constraints(links, own, other)))
        .collect();
    let mut regions = BTreeSet::new();
    for (first, second) in pairs().filter(|(first, second)| first <= second) {
        let constraints = answering[&(first, second)]
            .iter()
            .chain(&answering[&(second, first)]);
        let polygon = constraints.clone().fold(rectangle(limit), clip);
        // The closure is the region's only if the strict constraints hold somewhere on it.
        let holds_somewhere = |LinearConstraint { form, signs }: &LinearConstraint| {
            polygon
                .iter()
                .any(|corner| signs.contains(value(form, corner).cmp0()))
        };
        if !polygon.is_empty() && constraints.into_iter().all(holds_somewhere) {
            regions.insert((Kind::of_supports([first, second], first == second), polygon));
        }
    }
    regions
}

/// When all of `own` are best responses to some mixture of exactly `other`.
fn price_constraints(
    links: &Links<Rational>,
    own: Actions,
    other: Actions,
) -> Vec<LinearConstraint> {
    let utilities = Action::ALL.map(|action| utility(links, action));
    let best = &utilities[own.indices().next().expect("a support is not empty")];
    let mut total = Polynomial::constant(-1);
    let mut constraints = Vec::new();
    for (action, utility) in utilities.iter().enumerate() {
        let probability = Polynomial::variable(probability(action));
        total = total + &probability;
        let used = if other.has(action) {
            Signs::POSITIVE
        } else {
            Signs::ZERO
        };
        constraints.push(LinearConstraint::new(probability, used));
        let regret = if own.has(action) {
            Signs::ZERO
        } else {
            Signs::NON_NEGATIVE
        };
        constraints.push(LinearConstraint::new(best.clone() - utility, regret));
    }
    // The order of the constraints decides at which corner a polygon's rows start.
    constraints.insert(0, LinearConstraint::new(total, Signs::ZERO));
    (0..Action::ALL.len())
        .map(probability)
        .fold(constraints, eliminate)
}

fn utility(links: &Links<Rational>, action: Action) -> Polynomial {
    let [half_duplex, full_duplex] = PRICES.map(RationalFunction::variable);
    let price = Prices {
        half_duplex,
        full_duplex,
    }
    .of(action);
    let mut utility = -price.numerator();
    for other in Action::ALL {
        let earning = links.pair_throughput(action, other);
        utility = utility + &Polynomial::variable(probability(other as usize)).scaled(&earning);
    }
    utility
}

fn value(form: &Polynomial, corner: &PricePoint) -> Rational {
    let point = PRICES.into_iter().zip(corner.clone()).collect();
    form.evaluate(&point).expect("only the prices are left")
}

fn rectangle([right, top]: &PricePoint) -> Vec<PricePoint> {
    let zero = Rational::ZERO;
    [[zero, zero], [right, zero], [right, top], [zero, top]]
        .map(|corner| corner.map(Rational::clone))
        .to_vec()
}

/// Sutherland and Hodgman's step, with the constraint taken as closed.
fn clip(
    polygon: Vec<PricePoint>,
    LinearConstraint { form, signs }: &LinearConstraint,
) -> Vec<PricePoint> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let start = value(form, from);
        let end = value(form, to);
        if signs.union(Signs::ZERO).contains(start.cmp0()) {
            kept.push(from.clone());
        }
        if Rational::from(&start * &end) < 0 {
            let share = &start / (start.clone() - end);
            kept.push(
                [0, 1].map(|axis| Rational::from(&to[axis] - &from[axis]) * &share + &from[axis]),
            );
        }
    }
    kept.into_iter().unique().collect()
}
