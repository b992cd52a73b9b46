//! Certifies one pair's fair strategy: the x that maximises `Σ ln(row·x)` over N rows.
//!
//! With `S_a = Σ row_a/(row·x)`, a strategy is optimal exactly if `S_a ≤ N` for every action, with
//! equality where `x_a > 0`. Doubles guess the support, and their Hessian refines a point on it.
//!
//! The function is self-concordant. So if Newton's decrement λ there is below 1, the maximiser on
//! the support exists, is unique, and lies within ρ = λ/(1 − λ) in the Hessian's norm (Nesterov,
//! *Introductory Lectures on Convex Optimization*, Theorems 4.1.11 and 4.1.13). Each `row·x` is
//! then right to a relative ρ, which settles the other actions' inequalities too.

use std::cmp::Ordering;

use itertools::Itertools;
use rug::Rational;
use rug::ops::Pow;

use super::guess::Guess;
use crate::algebra::simplest_between;
use crate::model::{Action, Strategy};
use crate::number::{
    Certified, Decided, Digits, Elementary, Field, Ordered, Precision, Real, Undecided,
};

pub const TIE: Undecided = Undecided("which strategy is proportionally fair");
const BORDER: Undecided = Undecided("which actions its strategy uses");
/// Any of the rows bound the Hessian from below, and the most uneven ones bound it well.
const TELLING_ROWS: usize = 8;
/// Beyond the printed digits, for a product over all pairs and for the rounding.
const GUARD_DIGITS: i32 = 12;
/// Doubles are good to about this, so a fraction this close to a guess may be the optimum itself.
const GUESS_ERROR: (u64, u64) = (1, 100_000_000_000);

pub struct FairOptimum<T> {
    pub strategy: Strategy<T>,
    /// Each row times the strategy.
    pub products: Vec<T>,
}

pub struct Fair<T> {
    rows: Vec<[T; 4]>,
    estimates: Vec<[f64; 4]>,
    precision: Precision,
    digits: Digits,
}

/// The rows at a rational point.
struct RowValues<T> {
    point: Strategy<Rational>,
    products: Vec<T>,
    /// `S_a − N`
    slopes: [Real; 4],
}

impl<T: Certified> Fair<T> {
    pub fn new(rows: Vec<[T; 4]>, precision: Precision, digits: Digits) -> Self {
        Self {
            estimates: rows
                .iter()
                .map(|row| row.each_ref().map(T::estimate))
                .collect(),
            rows,
            precision,
            digits,
        }
    }

    /// `is_symmetric` says whether swapping A and B only reorders the rows.
    pub fn optimum(
        &self,
        actions: &[Action],
        is_symmetric: &dyn Fn() -> bool,
    ) -> Decided<FairOptimum<T>> {
        let actions = actions.iter().map(|&action| action as usize).collect_vec();
        let guess = Guess::find(&self.estimates, &actions);
        if let Some(exact) = self.at_fraction(&guess, &actions) {
            return exact;
        }
        let guessed = actions
            .iter()
            .copied()
            .filter(|&action| guess.strategy[action] > 0.0)
            .collect_vec();
        // Doubles may fall on the wrong side of a border.
        let neighbours = actions.iter().map(|toggled| {
            actions
                .iter()
                .copied()
                .filter(|action| guessed.contains(action) != (action == toggled))
                .collect_vec()
        });
        let mut supports = [guessed.clone()].into_iter().chain(neighbours);
        supports
            .find_map(|support| {
                self.on_support(&support, &actions, &guess, is_symmetric)
                    .ok()
            })
            .ok_or(BORDER)
    }

    /// `None` if some flow is not plainly positive there.
    fn read(&self, point: Strategy<Rational>, actions: &[usize]) -> Option<RowValues<T>> {
        let support = (0..4)
            .filter(|&action| point[action] != 0)
            .map(|action| (action, T::rational(&point[action])))
            .collect_vec();
        let mut products = Vec::with_capacity(self.rows.len());
        let mut sums = [(); 4].map(|()| T::zero());
        for row in &self.rows {
            let product = T::total(
                support
                    .iter()
                    .map(|(action, probability)| row[*action].clone() * probability),
            );
            if product.sign() != Ok(Ordering::Greater) {
                return None;
            }
            let inverse = T::one() / &product;
            for &action in actions {
                sums[action] = (row[action].clone() * &inverse + &sums[action])
                    .of_bounded_size(self.precision);
            }
            products.push(product);
        }
        Some(RowValues {
            slopes: sums.map(|sum| sum.to_real(self.precision) - self.count()),
            point,
            products,
        })
    }

    fn count(&self) -> Real {
        Real::integer(self.rows.len() as i32)
    }

    /// The optimum, if all rows are fractions and so is it. Borders and ties then show exactly.
    fn at_fraction(&self, guess: &Guess, actions: &[usize]) -> Option<Decided<FairOptimum<T>>> {
        let is_fraction = |entry: &T| entry.to_real(self.precision).as_rational().is_some();
        if !self.rows.iter().flatten().all(is_fraction) {
            return None;
        }
        let nearby = |probability: f64| {
            let probability = Rational::from_f64(probability).unwrap_or_default();
            let error = Rational::from(GUESS_ERROR);
            simplest_between(
                Some(&(probability.clone() - &error)),
                Some(&(probability + error)),
            )
        };
        let reading = self.read(guess.strategy.map(nearby), actions)?;
        let signs = actions
            .iter()
            .map(|&action| Some((action, reading.slopes[action].sign().ok()?)))
            .collect::<Option<Vec<_>>>()?;
        if signs
            .iter()
            .any(|&(action, sign)| sign.is_gt() || (sign.is_lt() && reading.point[action] != 0))
        {
            return None;
        }
        let tight = signs
            .into_iter()
            .filter(|(_, sign)| sign.is_eq())
            .map(|(action, _)| action)
            .collect_vec();
        Some(
            match self.inverse_trace(&reading, &tight, self.rows.len()) {
                Ok(_) => Ok(FairOptimum {
                    strategy: reading.point.each_ref().map(T::rational),
                    products: reading.products,
                }),
                Err(_) => Err(TIE),
            },
        )
    }

    fn on_support(
        &self,
        support: &[usize],
        actions: &[usize],
        guess: &Guess,
        is_symmetric: &dyn Fn() -> bool,
    ) -> Decided<FairOptimum<T>> {
        let [_, a, b, _] = guess.strategy;
        let is_even_split = support == [Action::FromA as usize, Action::FromB as usize]
            && (a - b).abs() < 1e-9
            && is_symmetric();
        let is_exact = support.len() == 1 || is_even_split;
        let probability = |action: usize| match (support.contains(&action), is_exact) {
            (false, _) => Rational::new(),
            (true, true) => Rational::from((1, support.len())),
            (true, false) => Rational::from_f64(guess.strategy[action]).unwrap_or_default(),
        };
        let mut reading = self
            .read(std::array::from_fn(probability), actions)
            .ok_or(BORDER)?;
        // The relative error of each product, and the absolute one of each probability.
        let mut relative = Real::one();
        let mut absolute = Real::zero();
        if !is_exact {
            let trace = self
                .inverse_trace(&reading, support, TELLING_ROWS)
                .or_else(|_| self.inverse_trace(&reading, support, self.rows.len()))?;
            reading = self.refined(reading, support, actions, guess, trace.estimate())?;
            [relative, absolute] = self.errors(&reading, support)?;
        }
        for &action in actions {
            let is_right = if support.contains(&action) {
                (Real::rational(&reading.point[action]) + &absolute)
                    .sign()?
                    .is_gt()
            } else {
                ((reading.slopes[action].clone() + self.count()) / &relative)
                    .compare(&self.count())?
                    .is_lt()
            };
            if !is_right {
                return Err(BORDER);
            }
        }
        let probability = |probability: &Rational| {
            if *probability == 0 {
                T::zero()
            } else {
                T::enclosing(&(Real::rational(probability) + &absolute))
            }
        };
        let relative = T::enclosing(&relative);
        Ok(FairOptimum {
            strategy: reading.point.each_ref().map(probability),
            products: reading
                .products
                .into_iter()
                .map(|product| product * &relative)
                .collect(),
        })
    }

    /// Corrects the point until the slopes are small enough, or no longer shrink.
    fn refined(
        &self,
        mut reading: RowValues<T>,
        support: &[usize],
        actions: &[usize],
        guess: &Guess,
        trace: f64,
    ) -> Decided<RowValues<T>> {
        let spare_digits =
            (self.precision.bits() - Precision::for_digits(self.digits).bits()) * 3 / 10;
        let wanted =
            (self.digits.count().max(Digits::OF_A_DOUBLE) + spare_digits) as i32 + GUARD_DIGITS;
        let enough =
            Rational::from(10).pow(-wanted) / Rational::from_f64(trace.max(1.0)).ok_or(BORDER)?;
        let mut before: Option<Rational> = None;
        loop {
            let middle = |&action: &usize| {
                reading.slopes[action]
                    .bounds(self.precision)
                    .map(|[lower, upper]| (lower + upper) / 2u32)
                    .ok_or(BORDER)
            };
            let slopes: Vec<Rational> = support.iter().map(middle).try_collect()?;
            let size = slopes
                .iter()
                .map(|slope| slope.clone().abs())
                .max()
                .ok_or(BORDER)?;
            if size <= enough || before.is_some_and(|before| size.clone() * 4u32 > before) {
                return Ok(reading);
            }
            // In units of the largest slope, which may be too small for a double.
            let scaled = slopes
                .iter()
                .map(|slope| (slope.clone() / &size).to_f64())
                .collect_vec();
            let mut point = reading.point;
            for (&action, change) in support.iter().zip(guess.newton_step(support, &scaled)) {
                let moved =
                    Real::from(Rational::from_f64(change).ok_or(BORDER)? * &size + &point[action]);
                [point[action], _] = moved.bounds(self.precision).ok_or(BORDER)?;
            }
            (reading, before) = (self.read(point, actions).ok_or(BORDER)?, Some(size));
        }
    }

    /// Enclosures of 1 and of 0, as wide as the errors of the products and of the probabilities.
    fn errors(&self, reading: &RowValues<T>, support: &[usize]) -> Decided<[Real; 2]> {
        let trace = self
            .inverse_trace(reading, support, TELLING_ROWS)
            .or_else(|_| self.inverse_trace(reading, support, self.rows.len()))?;
        // The decrement is at most the slopes' length times this, and so is a coordinate of a unit
        // step.
        let reach = trace
            .rounded(self.precision)
            .power(&Real::half(), self.precision);
        let size = |&action: &usize| {
            reading.slopes[action]
                .bounds(self.precision)
                .map(|[lower, upper]| lower.abs().max(upper.abs()))
                .ok_or(BORDER)
        };
        let length: Rational = support.iter().map(size).sum::<Decided<_>>()?;
        let decrement = reach.clone() * Real::from(length);
        if decrement.compare(&Real::half())?.is_ge() {
            return Err(BORDER);
        }
        let radius = decrement * Real::two();
        let around_one = |error: &Real| Real::near_one(error, self.precision);
        Ok([
            around_one(&radius),
            around_one(&(radius * reach)) - Real::one(),
        ])
    }

    /// The trace of the inverse of the Hessian's part from `count` rows, if that part is positive
    /// definite.
    fn inverse_trace(
        &self,
        reading: &RowValues<T>,
        support: &[usize],
        count: usize,
    ) -> Decided<Real> {
        // The pair's own rows start with 0, and come first.
        let evenness = |&index: &usize| self.estimates[index][0] * (1.0 + self.estimates[index][3]);
        let telling =
            (0..self.rows.len()).k_smallest_by(count, |a, b| evenness(a).total_cmp(&evenness(b)));
        let real = |value: &T| value.to_real(self.precision);
        let relative = telling
            .map(|index| {
                support
                    .iter()
                    .map(|&action| real(&self.rows[index][action]) / real(&reading.products[index]))
                    .collect_vec()
            })
            .collect_vec();
        let entry = |first: usize, second: usize| {
            Real::total(relative.iter().map(|row| row[first].clone() * &row[second]))
        };
        let mut matrix = (0..support.len())
            .map(|first| {
                (0..support.len())
                    .map(|second| entry(first, second))
                    .collect_vec()
            })
            .collect_vec();
        // Gauss-Jordan inversion in place. The matrix is positive definite exactly if each pivot is
        // positive.
        for pivot in 0..matrix.len() {
            let value = std::mem::replace(&mut matrix[pivot][pivot], Real::one());
            if value.sign()?.is_le() {
                return Err(TIE);
            }
            let unit = matrix[pivot]
                .iter()
                .map(|entry| entry.clone() / &value)
                .collect_vec();
            for row in &mut matrix {
                let multiple = std::mem::replace(&mut row[pivot], Real::zero());
                row.iter_mut()
                    .zip(&unit)
                    .for_each(|(entry, unit)| *entry = entry.clone() - multiple.clone() * unit);
            }
            matrix[pivot] = unit;
        }
        Ok(Real::total(
            (0..matrix.len()).map(|index| matrix[index][index].clone()),
        ))
    }
}
