//! The prices at which each kind of equilibrium exists, as exact convex polygons.
//!
//! Once both supports are fixed, being an equilibrium is linear in the strategies and the prices.
//! Fourier-Motzkin elimination removes the strategies, and what is left cuts the plane of prices.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rug::Rational;

use super::{Actions, Kind};
use crate::model::{Action, Links, Prices};
use crate::number::Signs;

/// `[c_hd, c_fd]`
pub type Corner = [Rational; 2];

/// Coefficients of 1, c_hd, c_fd and the four chances.
type Form = [Rational; 7];
const FIRST_CHANCE: usize = 3;

/// A form and its signs: zero, positive or non-negative.
type Constraint = (Form, Signs);

/// Each kind with closed polygons that cover where it exists, between zero and `limit`.
/// A polygon may be a segment or a point.
pub fn regions(links: &Links<Rational>, limit: &Corner) -> BTreeSet<(Kind, Vec<Corner>)> {
    let pairs = || itertools::iproduct!(Actions::non_empty_sets(), Actions::non_empty_sets());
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
        let holds_somewhere = |(form, signs): &Constraint| {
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
fn price_constraints(links: &Links<Rational>, own: Actions, other: Actions) -> Vec<Constraint> {
    let utilities = Action::ALL.map(|action| {
        let cost = |half: i32, full: i32| {
            Prices {
                half_duplex: Rational::from(half),
                full_duplex: full.into(),
            }
            .of(action)
        };
        let [w, a, b, fd] = Action::ALL.map(|other| links.pair_throughput(action, other));
        [Rational::new(), cost(-1, 0), cost(0, -1), w, a, b, fd]
    });
    let mut constraints = vec![([-1, 0, 0, 1, 1, 1, 1].map(Rational::from), Signs::ZERO)];
    let best = &utilities[own.indices().next().unwrap_or_default()];
    for (action, utility) in utilities.iter().enumerate() {
        let chance = std::array::from_fn(|index| (index == FIRST_CHANCE + action).into());
        constraints.push((
            chance,
            if other.has(action) {
                Signs::POSITIVE
            } else {
                Signs::ZERO
            },
        ));
        let regret = std::array::from_fn(|index| best[index].clone() - &utility[index]);
        constraints.push((
            regret,
            if own.has(action) {
                Signs::ZERO
            } else {
                Signs::NON_NEGATIVE
            },
        ));
    }
    (FIRST_CHANCE..FIRST_CHANCE + 4).fold(constraints, eliminate)
}

fn eliminate(constraints: Vec<Constraint>, index: usize) -> Vec<Constraint> {
    let (mut with, mut rest): (Vec<_>, Vec<_>) = constraints
        .into_iter()
        .partition(|(form, _)| !form[index].is_zero());
    let cancel = |form: &Form, by: &Form| -> Form {
        let multiple = Rational::from(&form[index] / &by[index]);
        std::array::from_fn(|column| &form[column] - multiple.clone() * &by[column])
    };
    if let Some(position) = with.iter().position(|(_, signs)| *signs == Signs::ZERO) {
        let (equation, _) = with.swap_remove(position);
        rest.extend(
            with.iter()
                .map(|(form, signs)| (cancel(form, &equation), *signs)),
        );
    } else {
        let (lower, upper): (Vec<_>, Vec<_>) = with.iter().partition(|(form, _)| form[index] > 0);
        let pairs = itertools::iproduct!(&lower, &upper);
        rest.extend(
            pairs.map(|(lower, upper)| (cancel(&lower.0, &upper.0), lower.1.plus(upper.1))),
        );
    }
    rest
}

fn value(form: &Form, [c_hd, c_fd]: &Corner) -> Rational {
    form[1].clone() * c_hd + form[2].clone() * c_fd + &form[0]
}

fn rectangle([right, top]: &Corner) -> Vec<Corner> {
    let zero = Rational::ZERO;
    [[zero, zero], [right, zero], [right, top], [zero, top]]
        .map(|corner| corner.map(Rational::clone))
        .to_vec()
}

/// Sutherland and Hodgman's step, with the constraint taken as closed.
fn clip(polygon: Vec<Corner>, (form, signs): &Constraint) -> Vec<Corner> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (value(form, from), value(form, to));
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
