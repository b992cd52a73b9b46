//! The proportionally fair strategies of any number of pairs, anywhere. No I/O.
//!
//! The logarithm of the product of all flows splits into one concave problem for each pair
//! (`fair`), whose terms are what that pair's actions leave of every other packet (`rows`). A
//! pair's throughput is then a product with one factor from each other pair, so the work is O(n²).

mod equilibria;
mod fair;
mod guess;
mod rows;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use rayon::prelude::*;
use rug::Rational;

pub use self::equilibria::{MAX_GAME_PAIRS, PureEquilibrium};
use self::fair::Fair;
use self::rows::Geometry;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::model::{Action, End, Placement, Radio, Role, Strategy, own_factor};
use crate::number::{
    Certified, Decimal, Digits, Elementary, Field, FixedBall, Precision, Quantity, Real, Undecided,
    retry,
};

pub const MAX_PAIRS: usize = 2000;
/// Up to here the link terms stay exact where they can, so that ties and borders are seen.
const MAX_EXACT_PAIRS: usize = 16;
/// How often the precision is doubled before a pair is given up, for few pairs and for many.
const DOUBLINGS: [u32; 2] = [5, 1];
/// Fewer would save little, and leave too few bits for a product over thousands of pairs.
const LEAST_WORKING_DIGITS: Digits = Digits::fixed(30);
/// Pairs whose factors one task multiplies up. It fixes the order of the products.
const PAIRS_PER_TASK: usize = 25;

#[derive(Debug, Clone)]
pub struct NamedPair {
    pub name: String,
    pub placement: Placement,
    pub beta: Rational,
}

/// Invariant: no two nodes are in one place, and there are 1 to [`MAX_PAIRS`] pairs.
#[derive(Debug, Clone)]
pub struct Layout {
    pub pairs: Vec<NamedPair>,
    pub alpha: Rational,
    pub theta: Quantity,
    /// At a distance of 1.
    pub snr: Quantity,
    /// That of each pair which has none of its own.
    pub beta: Rational,
}

#[derive(Debug, Clone)]
pub struct PairSolution {
    pub strategy: Strategy<Decimal>,
    pub throughput: Decimal,
    /// Of t_A, t_B and t_fd. At these the strategy is a best response.
    pub prices: [Decimal; 3],
}

impl PairSolution {
    pub const COLUMNS: [&str; 8] = [
        "pi_w",
        "pi_a",
        "pi_b",
        "pi_fd",
        "throughput",
        "c_a",
        "c_b",
        "c_fd",
    ];

    /// In the order of [`Self::COLUMNS`].
    pub fn values(&self) -> impl Iterator<Item = &Decimal> {
        self.strategy
            .iter()
            .chain([&self.throughput])
            .chain(&self.prices)
    }
}

#[derive(Debug, Clone)]
pub struct LayoutSolution {
    pub pairs: Vec<PairSolution>,
    pub throughput: Decimal,
    /// The total when t_fd is forbidden.
    pub half_duplex: Decimal,
    /// The total over that.
    pub gain: Decimal,
}

/// What could not be decided, and for which pair, if for one.
struct OpenQuestion {
    question: Undecided,
    pair: Option<usize>,
}

/// Every pair's strategy, and for each node the probability to survive all other pairs.
struct FairPlay<T> {
    strategies: Vec<Strategy<T>>,
    clear: Vec<T>,
}

impl<T: Certified> FairPlay<T> {
    fn rounds_to(&self, digits: Digits) -> bool {
        let mut probabilities = self.strategies.iter().flatten();
        probabilities.all(|probability| Decimal::of(probability, digits).is_ok())
    }
}

impl<T: Field> FairPlay<T> {
    fn joined(mut self, other: Self) -> Self {
        self.strategies.extend(other.strategies);
        self.clear = self
            .clear
            .into_iter()
            .zip(other.clear)
            .map(|(factor, other)| factor * other)
            .collect();
        self
    }
}

/// Hears how many pairs are done, and of how many.
pub type PairProgress<'a> = &'a (dyn Fn(usize, usize) + Sync);

impl Layout {
    pub fn radio<T: Elementary>(&self, precision: Precision) -> Radio<T> {
        Radio {
            alpha: T::rational(&self.alpha),
            theta: self.theta.at(precision),
            snr: self.snr.at(precision),
            precision,
        }
    }

    pub fn solve(&self, digits: Digits, progress: PairProgress) -> Result<LayoutSolution> {
        let is_small = self.pairs.len() <= MAX_EXACT_PAIRS;
        let precision = Precision::for_digits(digits.max(LEAST_WORKING_DIGITS));
        if !is_small
            && digits <= FixedBall::MAX_DIGITS
            && let Ok(solution) = self.solve_in(
                &Geometry::<FixedBall>::remembering(self, precision),
                digits,
                progress,
            )
        {
            return Ok(solution);
        }
        let cap = Precision::of_bits(precision.bits() << DOUBLINGS[usize::from(!is_small)]);
        let attempt = |precision| {
            let geometry = if is_small {
                Geometry::exact(self, precision)
            } else {
                Geometry::<Real>::enclosed(self, precision)
            };
            self.solve_in(&geometry, digits, progress)
        };
        let next = |last: Precision, open: &OpenQuestion| {
            (last < cap && open.question != fair::TIE).then(|| last.doubled())
        };
        retry(precision, attempt, next)
            .map_err(|(open, precision)| self.undecided(&open, precision))
    }

    fn undecided(&self, open: &OpenQuestion, precision: Precision) -> Error {
        let message = match open.question {
            fair::TIE => "a whole segment of strategies is equally fair, so there is no one answer"
                .to_owned(),
            Undecided(question) => format!(
                "{question} is undecided at {} bits: it is on a tie or a border, or too close to \
                 one",
                precision.bits()
            ),
        };
        let error = Error::new(message)
            .of_kind(ErrorKind::Precision)
            .help("move a node or change a parameter slightly");
        match open.pair {
            Some(pair) => error.within(format!("pair `{}`", abridged(&self.pairs[pair].name))),
            None => error,
        }
    }

    fn solve_in<T: Certified + Send + Sync>(
        &self,
        geometry: &Geometry<T>,
        digits: Digits,
        progress: PairProgress,
    ) -> std::result::Result<LayoutSolution, OpenQuestion> {
        let count = self.pairs.len();
        let done = std::sync::atomic::AtomicUsize::new(0);
        let tasks = Vec::from_iter(0..count);
        let precise = OnceLock::new();
        let task = |pairs: &[usize]| {
            let mut plays = pairs
                .iter()
                .map(|&pair| self.plays_with_care(pair, geometry, &precise, digits));
            let first = plays.next().expect("a chunk has a member")?;
            let joined = plays.try_fold(first, |all, next| Ok(joined(all, next?)));
            progress(
                pairs.len() + done.fetch_add(pairs.len(), std::sync::atomic::Ordering::Relaxed),
                count,
            );
            joined
        };
        let parts: Vec<_> = tasks.par_chunks(PAIRS_PER_TASK).map(task).collect();
        let parts = parts
            .into_iter()
            .collect::<std::result::Result<Vec<_>, OpenQuestion>>()?;
        let [full, half] = parts
            .into_iter()
            .reduce(joined)
            .expect("a layout has a pair");

        let earnings = |play: &FairPlay<T>, pair: usize| {
            let beta = T::rational(&self.pairs[pair].beta);
            let [a, b] = Role::BOTH.map(|role| {
                play.clear[rows::index(End { pair, role })].clone() * geometry.phi(pair)
            });
            let earning = |action| {
                own_factor(action, Role::A, &beta) * &a + own_factor(action, Role::B, &beta) * &b
            };
            let throughput = crate::model::expectation(&play.strategies[pair], earning);
            (Action::SENDING.map(earning), throughput)
        };
        let total = |play: &FairPlay<T>| T::total((0..count).map(|pair| earnings(play, pair).1));
        let round = |value: &T, pair| {
            Decimal::of(value, digits).map_err(|question| OpenQuestion { question, pair })
        };
        let of_pair = |pair: usize| {
            let ([a, b, full_duplex], throughput) = earnings(&full, pair);
            let round = |value: &T| round(value, Some(pair));
            let [wait, from_a, from_b, both] = full.strategies[pair].each_ref().map(round);
            Ok(PairSolution {
                strategy: [wait?, from_a?, from_b?, both?],
                throughput: round(&throughput)?,
                prices: [round(&a)?, round(&b)?, round(&full_duplex)?],
            })
        };
        let uses_full_duplex = full
            .strategies
            .iter()
            .any(|[.., both]| both.sign() != Ok(std::cmp::Ordering::Equal));
        let throughput = total(&full);
        let half_duplex = total(&half);
        Ok(LayoutSolution {
            pairs: (0..count)
                .map(of_pair)
                .collect::<std::result::Result<_, _>>()?,
            gain: round(
                &if uses_full_duplex {
                    throughput.clone() / &half_duplex
                } else {
                    T::one()
                },
                None,
            )?,
            throughput: round(&throughput, None)?,
            half_duplex: round(&half_duplex, None)?,
        })
    }

    /// A pair whose problem is too flat for the fast numbers is solved alone with more bits, so
    /// that it does not send the whole layout down the slow path.
    fn plays_with_care<'a, T: Certified>(
        &'a self,
        pair: usize,
        geometry: &Geometry<T>,
        precise: &OnceLock<Geometry<'a, Real>>,
        digits: Digits,
    ) -> std::result::Result<[FairPlay<T>; 2], OpenQuestion> {
        let plays = self.plays_of(pair, geometry, digits);
        if self.pairs.len() <= MAX_EXACT_PAIRS
            || plays.as_ref().is_ok_and(|[full, _]| full.rounds_to(digits))
        {
            return plays;
        }
        let precise =
            precise.get_or_init(|| Geometry::enclosed(self, geometry.precision.doubled()));
        let plays = self.plays_of(pair, precise, digits)?;
        Ok(plays.map(|FairPlay { strategies, clear }| FairPlay {
            strategies: strategies
                .iter()
                .map(|strategy| strategy.each_ref().map(T::enclosing))
                .collect(),
            clear: clear.iter().map(T::enclosing).collect(),
        }))
    }

    /// One pair's part of the fair play, with t_fd and without.
    fn plays_of<T: Certified>(
        &self,
        pair: usize,
        geometry: &Geometry<T>,
        digits: Digits,
    ) -> std::result::Result<[FairPlay<T>; 2], OpenQuestion> {
        let problem = Fair::new(
            geometry.rows(pair),
            geometry.precision,
            digits.max(LEAST_WORKING_DIGITS),
        );
        let is_symmetric = std::cell::LazyCell::new(|| self.is_symmetric_for(pair));
        let play = |actions: &[Action]| {
            let optimum = problem
                .optimum(actions, &|| *is_symmetric)
                .map_err(|question| OpenQuestion {
                    question,
                    pair: Some(pair),
                })?;
            let mut clear = optimum.products;
            // A pair's own two rows are its load, which is no part of what it leaves to others.
            for role in Role::BOTH {
                clear[rows::index(End { pair, role })] = T::one();
            }
            Ok(FairPlay {
                strategies: vec![optimum.strategy],
                clear,
            })
        };
        Ok([
            play(&Action::ALL)?,
            play(&[Action::Wait, Action::FromA, Action::FromB])?,
        ])
    }
}

fn joined<T: Field>(
    [full, half]: [FairPlay<T>; 2],
    [more_full, more_half]: [FairPlay<T>; 2],
) -> [FairPlay<T>; 2] {
    [full.joined(more_full), half.joined(more_half)]
}
