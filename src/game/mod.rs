//! Every equilibrium of the two pairs' game, in any kind of number whose signs can be told. No I/O.

mod equilibria;
mod kind;
mod regions;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use itertools::Itertools;

pub use self::equilibria::{Equilibria, Extreme};
pub use self::kind::Kind;
pub use self::regions::regions;
use crate::algebra::{Actions, Matrix, Minors, Vertex};
use crate::model::{Action, Links, Prices, Strategy, expectation};
use crate::number::Field;

/// Tells the exact sign of a number, or why it cannot.
pub type Judge<'a, T, E> = &'a mut dyn FnMut(&T) -> Result<Ordering, E>;

/// A pair's utility. The row is its own action, and the column the other pair's.
#[derive(Clone)]
pub struct Payoffs<T>(pub Matrix<T>);

/// A strategy of the other pair that is a vertex of a pair's polyhedron of best responses.
#[derive(Clone)]
struct Response<T> {
    vertex: Vertex,
    strategy: Strategy<T>,
}

impl<T: Field> Payoffs<T> {
    pub fn at(links: &Links<T>, prices: &Prices<T>) -> Self {
        let payoffs = links.payoffs(prices);
        Self(Matrix::from_fn(4, 4, |own, other| {
            payoffs[own][other].clone()
        }))
    }

    /// The mean when the pair plays `own` and the other pair `other`.
    pub fn mean(&self, own: &Strategy<T>, other: &Strategy<T>) -> T {
        expectation(own, |row| self.of_action(row, other))
    }

    fn of_action(&self, own: Action, other: &Strategy<T>) -> T {
        expectation(other, |column| {
            self.0.rows()[own as usize][column as usize].clone()
        })
    }

    /// In the order of their strategies.
    fn corners<E>(&self, judge: Judge<T, E>) -> Result<Vec<Response<T>>, E> {
        let minors = Minors::of_shape(self.0.shape());
        let values = minors.values(&self.0);
        let signs: Vec<_> = values.iter().map(&mut *judge).try_collect()?;
        let mut corners: Vec<Response<T>> = Vec::new();
        for vertex in minors.vertices(&signs) {
            let strategy = vertex.strategy(&values);
            let mut place = corners.len();
            while place > 0 && order(&strategy, &corners[place - 1].strategy, judge)?.is_lt() {
                place -= 1;
            }
            corners.insert(place, Response { vertex, strategy });
        }
        Ok(corners)
    }

    /// A strategy that earns strictly more than this action whatever the other pair does.
    pub fn dominator<E>(
        &self,
        action: Action,
        judge: Judge<T, E>,
    ) -> Result<Option<Strategy<T>>, E> {
        let rows = self.0.rows();
        // The action's advantage over each rival, by the other pair's action.
        let advantage = Self(Matrix::from_fn(4, 4, |other, rival| {
            rows[action as usize][other].clone() - &rows[rival][other]
        }));
        let mut best: Option<(T, Strategy<T>)> = None;
        for rival in (0..4).filter(|&rival| rival != action as usize) {
            let signs: Vec<_> = advantage
                .0
                .rows()
                .iter()
                .map(|row| judge(&row[rival]))
                .try_collect()?;
            if signs.iter().all(|sign| sign.is_lt()) {
                return Ok(Some(std::array::from_fn(|index| {
                    T::integer((index == rival).into())
                })));
            }
        }
        for Response { vertex, strategy } in advantage.corners(judge)? {
            // A mixture that has the action itself does no better than the same without it.
            if vertex.support.has(action as usize) {
                continue;
            }
            let worst_case = vertex
                .best_responses
                .indices()
                .next()
                .expect("some action is best");
            let margin = advantage.of_action(Action::ALL[worst_case], &strategy);
            let to_beat = best.as_ref().map_or(T::zero(), |(least, _)| least.clone());
            if judge(&(margin.clone() - to_beat))?.is_lt() {
                best = Some((margin, strategy));
            }
        }
        Ok(best.map(|(_, strategy)| strategy))
    }
}

/// By the first number in which the two differ.
fn order<T: Field, E>(first: &[T], second: &[T], judge: Judge<T, E>) -> Result<Ordering, E> {
    let signs = first
        .iter()
        .zip(second)
        .map(|(a, b)| judge(&(a.clone() - b)));
    let mut differences = signs.filter(|sign| !matches!(sign, Ok(Ordering::Equal)));
    differences.next().unwrap_or(Ok(Ordering::Equal))
}
