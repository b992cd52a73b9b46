//! The vertices of a best-response polyhedron `{(y, v): y is a strategy, M·y <= v}`.
//!
//! See von Stengel, "Computing equilibria for two-person games" (2002). A vertex keeps all of its
//! labels, however many, which is what makes the method exact on degenerate games.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::{Integer, Rational};

use super::Actions;
use crate::model::Strategy;

pub struct Vertex {
    pub strategy: Strategy<Rational>,
    /// What a best response to the strategy earns.
    pub value: Rational,
    pub support: Actions,
    pub best_responses: Actions,
}

/// In the order of their strategies.
pub fn vertices(payoffs: &[[Rational; 4]; 4]) -> Vec<Vertex> {
    let scale = payoffs
        .as_flattened()
        .iter()
        .fold(Integer::from(1), |scale, payoff| scale.lcm(payoff.denom()));
    let whole = payoffs.each_ref().map(|row| {
        row.each_ref()
            .map(|payoff| (payoff.clone() * &scale).into_numer_denom().0)
    });
    let mut found = BTreeMap::new();
    let bases = itertools::iproduct!(Actions::non_empty_sets(), Actions::non_empty_sets());
    for (support, tight) in bases.filter(|(support, tight)| support.count() == tight.count()) {
        let Some(weights) = equalising_weights(&whole, support, tight) else {
            continue;
        };
        let earnings = whole.each_ref().map(|row| {
            row.iter()
                .zip(&weights)
                .map(|(a, b)| a * b)
                .sum::<Integer>()
        });
        let best = earnings.iter().max().expect("there are four actions");
        let best_responses = Actions::of(|action| earnings[action] == *best);
        if tight.is_within(best_responses) {
            let total: Integer = weights.iter().sum();
            let strategy = weights.map(|weight| Rational::from((weight, &total)));
            let value = Rational::from((best, total * &scale));
            found.insert(
                strategy.clone(),
                Vertex {
                    support: Actions::used_by(&strategy),
                    strategy,
                    value,
                    best_responses,
                },
            );
        }
    }
    found.into_values().collect()
}

/// The one mixture over `support`, up to scale, against which the `tight` rows earn the same.
/// By Cramer's rule, so that no fraction is reduced on the way.
fn equalising_weights(
    payoffs: &[[Integer; 4]; 4],
    support: Actions,
    tight: Actions,
) -> Option<[Integer; 4]> {
    let difference = |(a, b): (usize, usize)| {
        std::array::from_fn(|column| Integer::from(&payoffs[a][column] - &payoffs[b][column]))
    };
    let equations: Vec<[Integer; 4]> = tight
        .indices()
        .collect_vec()
        .into_iter()
        .tuple_windows()
        .map(difference)
        .collect();
    let mut weights: [Integer; 4] = Default::default();
    for (column, cofactor) in cofactors(&equations, support) {
        weights[column] = cofactor;
    }
    if weights.iter().any(Integer::is_negative) {
        weights = weights.map(|weight| -weight);
    }
    (weights.iter().all(|weight| *weight >= 0) && weights.iter().any(|weight| *weight > 0))
        .then_some(weights)
}

/// For one column more than there are rows: each column's signed minor.
fn cofactors(rows: &[[Integer; 4]], columns: Actions) -> impl Iterator<Item = (usize, Integer)> {
    columns
        .indices()
        .enumerate()
        .map(move |(position, column)| {
            let minor = determinant(
                rows,
                Actions::of(|other| other != column && columns.has(other)),
            );
            (column, if position % 2 == 0 { minor } else { -minor })
        })
}

fn determinant(rows: &[[Integer; 4]], columns: Actions) -> Integer {
    match rows.split_first() {
        Some((first, rest)) => cofactors(rest, columns)
            .map(|(column, cofactor)| cofactor * &first[column])
            .sum(),
        None => 1.into(),
    }
}
