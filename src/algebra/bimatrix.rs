//! The extreme Nash equilibria of a game of two players, from the signs of some minors.
//!
//! Against a strategy y of the other player, a player with the payoffs M earns at most v = max M·y.
//! An extreme equilibrium is two vertices of the polyhedra `{(y, v): M·y <= v}` that answer each
//! other (von Stengel, "Computing equilibria for two-person games", 2002). By Cramer's rule, a
//! vertex's probabilities and each action's regret there are minors of M with a column of ones. So
//! the signs of those minors say which equilibria there are, in a degenerate game too.

use std::cmp::Ordering;

use itertools::iproduct;

use super::Matrix;
use crate::number::Field;

pub const MAX_ACTIONS: usize = 4;

/// A set of one player's actions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Actions(u8);

impl Actions {
    pub fn of(indices: impl IntoIterator<Item = usize>) -> Self {
        Self(indices.into_iter().fold(0, |set, index| set | 1 << index))
    }

    /// Of the first `count` actions.
    pub fn non_empty_sets(count: usize) -> impl Iterator<Item = Self> + Clone {
        (1..1 << count).map(Self)
    }

    pub fn has(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    pub fn indices(self) -> impl Iterator<Item = usize> {
        (0..MAX_ACTIONS).filter(move |&index| self.has(index))
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn is_within(self, other: Self) -> bool {
        self.0 & other.0 == self.0
    }

    /// With this action if it lacks it, and else without.
    fn toggled(self, index: usize) -> Self {
        Self(self.0 ^ 1 << index)
    }

    /// Whether an odd number of its members come before this action.
    fn is_odd_before(self, index: usize) -> bool {
        Self(self.0 & ((1 << index) - 1)).count() % 2 == 1
    }
}

/// The determinant of these rows and columns of the payoffs, with a last column of ones. So it has
/// one row more than it has columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Minor {
    rows: Actions,
    columns: Actions,
}

/// The minors of one player's payoffs. A row is an own action, and a column one of the other player.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Minors {
    shape: (usize, usize),
    /// By rows and then by columns, the place of each minor in the list of them all.
    places: [[u8; 1 << MAX_ACTIONS]; 1 << MAX_ACTIONS],
    count: usize,
}

/// A strategy of the other player that is a vertex of the polyhedron.
#[derive(Debug, Clone)]
pub struct Vertex {
    /// The actions that it uses.
    pub support: Actions,
    pub best_responses: Actions,
    /// For each action that it uses: the place of the minor whose size is that action's weight, and
    /// whether the minor is negative.
    weights: [Option<(usize, bool)>; MAX_ACTIONS],
}

fn listed((height, width): (usize, usize)) -> impl Iterator<Item = Minor> {
    let all = iproduct!(
        (0..1 << width).map(Actions),
        Actions::non_empty_sets(height)
    );
    let fitting = all.filter(|(columns, rows)| rows.count() == columns.count() + 1);
    fitting.map(|(columns, rows)| Minor { rows, columns })
}

impl Minors {
    /// For at most [`MAX_ACTIONS`] rows and columns.
    pub fn of_shape(shape: (usize, usize)) -> Self {
        let mut minors = Self {
            shape,
            places: Default::default(),
            count: 0,
        };
        for Minor { rows, columns } in listed(shape) {
            minors.places[rows.0 as usize][columns.0 as usize] = minors.count as u8;
            minors.count += 1;
        }
        minors
    }

    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    pub fn count(&self) -> usize {
        self.count
    }

    fn place(&self, rows: Actions, columns: Actions) -> usize {
        self.places[rows.0 as usize][columns.0 as usize].into()
    }

    /// The value of each, by Laplace's expansion along its first column.
    pub fn values<T: Field>(&self, payoffs: &Matrix<T>) -> Vec<T> {
        let mut values: Vec<T> = Vec::with_capacity(self.count);
        for Minor { rows, columns } in listed(self.shape) {
            let Some(first) = columns.indices().next() else {
                values.push(T::one());
                continue;
            };
            let mut value = T::zero();
            for row in rows.indices() {
                let rest = &values[self.place(rows.toggled(row), columns.toggled(first))];
                let product = payoffs.rows()[row][first].clone() * rest;
                value = if rows.is_odd_before(row) {
                    value - product
                } else {
                    value + product
                };
            }
            values.push(value);
        }
        values
    }

    /// `signs` has that of each minor. A vertex keeps all its best responses, however many, and no
    /// other has both those and its support.
    pub fn vertices(&self, signs: &[Ordering]) -> Vec<Vertex> {
        let (height, width) = self.shape;
        let mut vertices: Vec<Vertex> = Vec::new();
        for (tight, mixed) in iproduct!(
            Actions::non_empty_sets(height),
            Actions::non_empty_sets(width)
        ) {
            if tight.count() == mixed.count()
                && let Some(new) = self.vertex(tight, mixed, signs)
                && !vertices.iter().any(|known| {
                    (known.support, known.best_responses) == (new.support, new.best_responses)
                })
            {
                vertices.push(new);
            }
        }
        vertices
    }

    /// The mixture of the `mixed` columns against which the `tight` rows earn the same. `None` if
    /// there is not just one, or it is no strategy, or another row earns more.
    fn vertex(&self, tight: Actions, mixed: Actions, signs: &[Ordering]) -> Option<Vertex> {
        let mut weights = [None; MAX_ACTIONS];
        let mut common = None;
        for column in mixed.indices() {
            let place = self.place(tight, mixed.toggled(column));
            if signs[place].is_ne() {
                let is_negative = signs[place].is_lt() != mixed.is_odd_before(column);
                if *common.get_or_insert(is_negative) != is_negative {
                    return None;
                }
                weights[column] = Some((place, signs[place].is_lt()));
            }
        }
        let are_negative = common?;
        let mut best_responses = tight;
        for row in (0..self.shape.0).filter(|&row| !tight.has(row)) {
            let sign = signs[self.place(tight.toggled(row), mixed)];
            if sign.is_eq() {
                best_responses = best_responses.toggled(row);
            } else if (sign.is_lt() != tight.is_odd_before(row)) == are_negative {
                return None;
            }
        }
        Some(Vertex {
            support: Actions::of(mixed.indices().filter(|&column| weights[column].is_some())),
            best_responses,
            weights,
        })
    }
}

impl Vertex {
    /// Each action that it uses, with its minor and whether that is negative. The probabilities are in
    /// proportion to the sizes of these.
    pub fn weights<'a, T: Clone>(
        &'a self,
        minors: &'a [T],
    ) -> impl Iterator<Item = (usize, &'a T, bool)> {
        let used = self.weights.iter().enumerate();
        used.filter_map(|(action, weight)| {
            weight.map(|(place, is_negative)| (action, &minors[place], is_negative))
        })
    }

    /// The probability of each action.
    pub fn strategy<T: Field>(&self, minors: &[T]) -> [T; MAX_ACTIONS] {
        let mut strategy =
            std::array::from_fn(|action| T::integer(self.support.has(action).into()));
        if self.support.count() > 1 {
            for (action, minor, is_negative) in self.weights(minors) {
                strategy[action] = if is_negative {
                    -minor.clone()
                } else {
                    minor.clone()
                };
            }
            let total = T::total(strategy.clone());
            for action in self.support.indices() {
                strategy[action] = strategy[action].clone() / &total;
            }
        }
        strategy
    }
}

/// Each extreme equilibrium, as the places of its two strategies. Each player's strategies are the
/// vertices of the other one's payoffs.
pub fn answering_pairs(first: &[Vertex], second: &[Vertex]) -> Vec<(usize, usize)> {
    let answers = |own: &Vertex, other: &Vertex| own.support.is_within(other.best_responses);
    let pairs = iproduct!(0..first.len(), 0..second.len());
    pairs
        .filter(|&(x, y)| answers(&first[x], &second[y]) && answers(&second[y], &first[x]))
        .collect()
}
