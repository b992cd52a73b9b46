//! The prices at which each kind of equilibrium exists, as exact convex polygons.
//!
//! Once both supports are fixed, being an equilibrium is linear in the strategies and the prices.
//! Fourier-Motzkin elimination removes the strategies, and what is left cuts the plane of prices.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::{Actions, Judge, Kind, order};
use crate::model::{Action, Links, Prices};
use crate::number::{Field, Signs};

/// `[c_hd, c_fd]`
pub type PricePoint<T> = [T; 2];

/// A closed polygon, which may be a segment or a point, in which this kind exists.
pub type Region<T> = (Kind, Vec<PricePoint<T>>);

/// The coefficients of 1, c_hd, c_fd, and the other pair's probability of each action.
type LinearForm<T> = [T; FIRST_PROBABILITY + Action::ALL.len()];
const FIRST_PROBABILITY: usize = 3;

/// Says that a form is zero, positive or not negative.
struct LinearConstraint<T> {
    form: LinearForm<T>,
    signs: Signs,
}

/// Regions that cover where each kind exists between zero and `limit`, by kind and then by corners.
pub fn regions<T: Field, E>(
    links: &Links<T>,
    limit: &PricePoint<T>,
    judge: Judge<T, E>,
) -> Result<Vec<Region<T>>, E> {
    let pairs = || iproduct!(Actions::non_empty_sets(4), Actions::non_empty_sets(4));
    let utilities = Action::ALL.map(|action| utility(links, action));
    let mut answering = BTreeMap::new();
    for (own, other) in pairs() {
        let mut constraints = best_responses(&utilities, own, other);
        for action in 0..Action::ALL.len() {
            constraints = eliminate(constraints, FIRST_PROBABILITY + action, judge)?;
        }
        answering.insert((own, other), constraints);
    }
    let mut regions = Vec::new();
    for (first, second) in pairs().filter(|(first, second)| first <= second) {
        let constraints = answering[&(first, second)]
            .iter()
            .chain(&answering[&(second, first)]);
        if let Some(corners) = polygon(&constraints.collect_vec(), limit, judge)? {
            let kind = Kind::of_supports([first, second], first == second);
            insert_in_order(&mut regions, (kind, corners), judge)?;
        }
    }
    Ok(regions)
}

/// Leaves out a region that is there already.
fn insert_in_order<T: Field, E>(
    regions: &mut Vec<Region<T>>,
    (kind, corners): Region<T>,
    judge: Judge<T, E>,
) -> Result<(), E> {
    let mut place = regions.partition_point(|(other, _)| *other < kind);
    while let Some((_, others)) = regions.get(place).filter(|(other, _)| *other == kind) {
        let by_corners = order(others.as_flattened(), corners.as_flattened(), judge)?;
        match by_corners.then(others.len().cmp(&corners.len())) {
            Ordering::Less => place += 1,
            Ordering::Equal => return Ok(()),
            Ordering::Greater => break,
        }
    }
    regions.insert(place, (kind, corners));
    Ok(())
}

fn utility<T: Field>(links: &Links<T>, action: Action) -> LinearForm<T> {
    let [per_c_hd, per_c_fd] = [(1, 0), (0, 1)].map(|(half, full)| {
        let prices = Prices {
            half_duplex: T::integer(half),
            full_duplex: T::integer(full),
        };
        -prices.of(action)
    });
    let [wait, a, b, full] = Action::ALL.map(|other| links.pair_throughput(action, other));
    [T::zero(), per_c_hd, per_c_fd, wait, a, b, full]
}

/// When all of `own` are best responses to some mixture of exactly `other`.
fn best_responses<T: Field>(
    utilities: &[LinearForm<T>; 4],
    own: Actions,
    other: Actions,
) -> Vec<LinearConstraint<T>> {
    let best = &utilities[own.indices().next().expect("a support is not empty")];
    // The order of the constraints decides at which corner a polygon's rows start.
    let mut constraints = vec![LinearConstraint {
        form: [-1, 0, 0, 1, 1, 1, 1].map(T::integer),
        signs: Signs::ZERO,
    }];
    for (action, utility) in utilities.iter().enumerate() {
        constraints.push(LinearConstraint {
            form: std::array::from_fn(|at| T::integer((at == FIRST_PROBABILITY + action).into())),
            signs: if other.has(action) {
                Signs::POSITIVE
            } else {
                Signs::ZERO
            },
        });
        constraints.push(LinearConstraint {
            form: std::array::from_fn(|at| best[at].clone() - &utility[at]),
            signs: if own.has(action) {
                Signs::ZERO
            } else {
                Signs::NON_NEGATIVE
            },
        });
    }
    constraints
}

/// What the constraints say of the other unknowns, once this one may take any value.
///
/// An equation is solved for it. Without one, it has a value exactly if each of its lower bounds is
/// below each of its upper bounds.
fn eliminate<T: Field, E>(
    constraints: Vec<LinearConstraint<T>>,
    unknown: usize,
    judge: Judge<T, E>,
) -> Result<Vec<LinearConstraint<T>>, E> {
    let (mut bounds, mut rest) = (Vec::new(), Vec::new());
    for constraint in constraints {
        match judge(&constraint.form[unknown])? {
            Ordering::Equal => rest.push(constraint),
            slope => bounds.push((constraint, slope)),
        }
    }
    let cancelled = |kept: &LinearConstraint<T>, other: &LinearConstraint<T>| {
        let multiple = kept.form[unknown].clone() / &other.form[unknown];
        LinearConstraint {
            form: std::array::from_fn(|at| {
                kept.form[at].clone() - multiple.clone() * &other.form[at]
            }),
            signs: kept.signs.plus(other.signs),
        }
    };
    let equation = bounds
        .iter()
        .position(|(bound, _)| bound.signs == Signs::ZERO);
    if let Some(place) = equation {
        let (equation, _) = bounds.swap_remove(place);
        rest.extend(bounds.iter().map(|(bound, _)| cancelled(bound, &equation)));
    } else {
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().partition(|(_, slope)| slope.is_gt());
        rest.extend(iproduct!(lower, upper).map(|((low, _), (high, _))| cancelled(low, high)));
    }
    Ok(rest)
}

/// The corners of the closure of where all the constraints hold. `None` if they hold nowhere.
fn polygon<T: Field, E>(
    constraints: &[&LinearConstraint<T>],
    [right, top]: &PricePoint<T>,
    judge: Judge<T, E>,
) -> Result<Option<Vec<PricePoint<T>>>, E> {
    let zero = &T::zero();
    let rectangle = [[zero, zero], [right, zero], [right, top], [zero, top]];
    let mut corners = rectangle.map(|corner| corner.map(T::clone)).to_vec();
    for constraint in constraints {
        corners = constraint.clip(&corners, judge)?;
    }
    // The closure is the region's only if the strict constraints hold somewhere on it.
    for constraint in constraints {
        let signs = corners.iter().map(|corner| judge(&constraint.at(corner)));
        let signs: Vec<_> = signs.try_collect()?;
        if !signs.iter().any(|&sign| constraint.signs.contains(sign)) {
            return Ok(None);
        }
    }
    Ok(Some(corners))
}

impl<T: Field> LinearConstraint<T> {
    /// The form's value, once only the prices are left in it.
    fn at(&self, [c_hd, c_fd]: &PricePoint<T>) -> T {
        c_hd.clone() * &self.form[1] + c_fd.clone() * &self.form[2] + &self.form[0]
    }

    /// Sutherland and Hodgman's step, with the constraint taken as closed.
    fn clip<E>(
        &self,
        polygon: &[PricePoint<T>],
        judge: Judge<T, E>,
    ) -> Result<Vec<PricePoint<T>>, E> {
        let values = polygon.iter().map(|corner| self.at(corner)).collect_vec();
        let signs: Vec<_> = values.iter().map(&mut *judge).try_collect()?;
        let mut kept = Vec::new();
        for (from, to) in (0..polygon.len()).circular_tuple_windows() {
            if self.signs.union(Signs::ZERO).contains(signs[from]) {
                kept.push(polygon[from].clone());
            }
            if signs[from].is_ne() && signs[from] == signs[to].reverse() {
                let share = values[from].clone() / (values[from].clone() - &values[to]);
                let (start, end) = (&polygon[from], &polygon[to]);
                kept.push(
                    [0, 1].map(|axis| (end[axis].clone() - &start[axis]) * &share + &start[axis]),
                );
            }
        }
        // A segment is walked there and back, so a line crosses it twice at one point.
        if polygon.len() == 2 && signs[0].is_ne() && signs[0] == signs[1].reverse() {
            kept.pop();
        }
        Ok(kept)
    }
}
