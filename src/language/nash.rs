//! `nash_max` and `nash_min`: the greatest and the least mean of a matrix over all Nash equilibria.
//!
//! The mean is linear in each player's strategy, so it has its extremes at extreme equilibria. The
//! operands of the term are the matrix's entries, and then the minors of the two players' payoffs. So
//! algebra can find the minors that are 0 by structure, before any number is put in.

use std::cmp::Ordering;

use itertools::{Itertools, iproduct};

use super::program::Arithmetic;
use super::{Computed, Operation, Term};
use crate::algebra::{Matrix, Minors, Vertex, answering_pairs};
use crate::number::Field;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Nash {
    pub seeks_greatest: bool,
    /// Of the first player's payoffs, and of the second's.
    minors: [Minors; 2],
}

/// What the operands stand for.
struct Operands<'a, T> {
    entries: &'a [T],
    minors: [&'a [T]; 2],
}

impl Nash {
    /// In each player's payoffs a row is an own action. `mean` has the shape of the first's.
    pub fn term(seeks_greatest: bool, mean: &Matrix<Term>, payoffs: [&Matrix<Term>; 2]) -> Term {
        let minors = payoffs.map(|payoffs| Minors::of_shape(payoffs.shape()));
        let mut operands = mean.entries().cloned().collect_vec();
        for (minors, payoffs) in minors.iter().zip(payoffs) {
            operands.extend(minors.values(payoffs));
        }
        let nash = Self {
            seeks_greatest,
            minors,
        };
        let entries = payoffs
            .into_iter()
            .flat_map(Matrix::entries)
            .chain(mean.entries());
        Term::new(Operation::Nash(nash.into()), operands).needing(entries.cloned())
    }

    pub fn name(&self) -> &'static str {
        if self.seeks_greatest {
            "nash_max"
        } else {
            "nash_min"
        }
    }

    fn split<'a, T>(&self, operands: &'a [T]) -> Operands<'a, T> {
        let (height, width) = self.minors[0].shape();
        let (entries, minors) = operands.split_at(height * width);
        let minors = minors.split_at(self.minors[0].count()).into();
        Operands { entries, minors }
    }

    /// The two strategies of each extreme equilibrium.
    fn equilibria<T, E>(
        &self,
        minors: [&[T]; 2],
        mut sign: impl FnMut(&T) -> Result<Ordering, E>,
    ) -> Result<Vec<[Vertex; 2]>, E> {
        let of_first: Vec<_> = minors[0].iter().map(&mut sign).try_collect()?;
        let of_second: Vec<_> = minors[1].iter().map(&mut sign).try_collect()?;
        let (first, second) = (
            self.minors[1].vertices(&of_second),
            self.minors[0].vertices(&of_first),
        );
        let pairs = answering_pairs(&first, &second).into_iter();
        Ok(pairs
            .map(|(x, y)| [first[x].clone(), second[y].clone()])
            .collect())
    }

    /// The mean at each extreme equilibrium, as a plain formula. It holds where the minors have
    /// these signs.
    pub fn means<E>(
        &self,
        operands: &[Term],
        sign: impl FnMut(&Term) -> Result<Ordering, E>,
    ) -> Result<Vec<Term>, E> {
        let Operands { entries, minors } = self.split(operands);
        let (height, width) = self.minors[0].shape();
        let mean = |[first, second]: &[Vertex; 2]| {
            let (x, y) = (first.strategy(minors[1]), second.strategy(minors[0]));
            let cells = iproduct!(0..height, 0..width).zip(entries);
            Term::total(cells.map(|((row, column), entry)| entry.clone() * &x[row] * &y[column]))
        };
        Ok(self.equilibria(minors, sign)?.iter().map(mean).collect())
    }

    pub(super) fn value<A: Arithmetic>(
        &self,
        operands: &[A::Number],
        arithmetic: &mut A,
    ) -> Computed<A::Number> {
        let Operands { entries, minors } = self.split(operands);
        let width = self.minors[0].shape().1;
        let mut greatest = None;
        for [first, second] in self.equilibria(minors, |minor| arithmetic.sign(minor))? {
            let mut mean = weighted(&first, minors[1], arithmetic, |row, arithmetic| {
                weighted(&second, minors[0], arithmetic, |column, _| {
                    Ok(entries[row * width + column].clone())
                })
            })?;
            if !self.seeks_greatest {
                mean = arithmetic.negation(mean);
            }
            greatest = Some(match greatest {
                Some(so_far) => arithmetic.greatest(so_far, mean)?,
                None => mean,
            });
        }
        let greatest = greatest.expect("every game has an equilibrium");
        Ok(if self.seeks_greatest {
            greatest
        } else {
            arithmetic.negation(greatest)
        })
    }
}

/// The mean, under this strategy, of a value for each action.
fn weighted<A: Arithmetic>(
    strategy: &Vertex,
    minors: &[A::Number],
    arithmetic: &mut A,
    value: impl Fn(usize, &mut A) -> Computed<A::Number>,
) -> Computed<A::Number> {
    let mut sums = None;
    for (action, minor, is_negative) in strategy.weights(minors) {
        let value = value(action, arithmetic)?;
        if strategy.support.count() == 1 {
            return Ok(value);
        }
        let weight = if is_negative {
            arithmetic.negation(minor.clone())
        } else {
            minor.clone()
        };
        let share = arithmetic.product(value, &weight)?;
        sums = Some(match sums {
            Some((shares, total)) => (
                arithmetic.sum(shares, &share)?,
                arithmetic.sum(total, &weight)?,
            ),
            None => (share, weight),
        });
    }
    let (shares, total) = sums.expect("a strategy uses an action");
    let per_weight = arithmetic.reciprocal(&total)?;
    arithmetic.product(shares, &per_weight)
}

impl Term {
    pub fn has_game(&self) -> bool {
        let is_game = |part: &Self| matches!(part.operation(), Operation::Nash(_));
        self.has_search() && self.subterms().into_iter().any(is_game)
    }
}
