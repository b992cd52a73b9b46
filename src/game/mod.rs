//! Every equilibrium of the two pairs' game, in exact fractions. No I/O.

mod equilibria;
mod kind;
mod nfg;
mod regions;
#[cfg(test)]
mod tests;
mod vertex;

use rug::Rational;

pub use self::equilibria::{Equilibria, Extreme};
pub use self::kind::Kind;
pub use self::regions::regions;
use self::vertex::vertices;
use crate::model::{Action, Family, Links, Policy, Prices, Strategy};

/// A set of actions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Actions(u8);

impl Actions {
    fn of(is_member: impl Fn(usize) -> bool) -> Self {
        Self(
            (0..4)
                .map(|index| u8::from(is_member(index)) << index)
                .sum(),
        )
    }

    fn used_by(strategy: &Strategy<Rational>) -> Self {
        Self::of(|index| !strategy[index].is_zero())
    }

    fn non_empty_sets() -> impl Iterator<Item = Self> + Clone {
        (1..16).map(Self)
    }

    fn has(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    fn indices(self) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&index| self.has(index))
    }

    fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    fn is_within(self, other: Self) -> bool {
        self.0 & other.0 == self.0
    }
}

pub struct Game<'a> {
    links: &'a Links<Rational>,
    prices: Prices<Rational>,
    /// The game is symmetric, so this one matrix serves both pairs.
    payoffs: [[Rational; 4]; 4],
}

impl<'a> Game<'a> {
    pub fn new(links: &'a Links<Rational>, prices: Prices<Rational>) -> Self {
        Self {
            payoffs: links.payoffs(&prices),
            links,
            prices,
        }
    }

    pub fn utilities(&self, Extreme([first, second]): &Extreme) -> [Rational; 2] {
        [(first, second), (second, first)]
            .map(|(own, other)| self.links.mixed_utility(&self.prices, own, other))
    }

    pub fn throughput(&self, Extreme([first, second]): &Extreme) -> Rational {
        self.links.aggregate_throughput(first, second)
    }

    /// The most that any play delivers. Throughput is bilinear, so a pure profile attains it.
    pub fn best_throughput(&self) -> Rational {
        let profiles = itertools::iproduct!(Action::ALL, Action::ALL);
        profiles
            .map(|(first, second)| self.links.profile_throughput(first, second))
            .max()
            .expect("there are profiles")
    }

    /// The members of Theorem 1's family with the least and the most π_fd, if
    /// these prices have one.
    pub fn family_ends(&self) -> Option<[Strategy<Rational>; 2]> {
        let c_hd = &self.prices.half_duplex;
        if self.prices != Prices::proportional(c_hd.clone(), &self.links.beta) {
            return None;
        }
        let ends = Family::at_price(self.links, c_hd).ok()??.ends().ok()?;
        Some(ends.each_ref().map(Policy::strategy))
    }

    /// A strategy that earns strictly more than this action whatever the other pair does.
    pub fn dominator(&self, action: Action) -> Option<Strategy<Rational>> {
        let own = &self.payoffs[action as usize];
        // The action's advantage over a mixture, by the other pair's action.
        let advantage = std::array::from_fn(|other| {
            self.payoffs
                .each_ref()
                .map(|rival| own[other].clone() - &rival[other])
        });
        let beats_at = |rival: usize| advantage.iter().all(|row: &[Rational; 4]| row[rival] < 0);
        if let Some(rival) = (0..4).find(|&rival| beats_at(rival)) {
            return Some(std::array::from_fn(|index| (index == rival).into()));
        }
        let best = vertices(&advantage)
            .into_iter()
            .min_by(|a, b| a.value.cmp(&b.value))?;
        (best.value < 0).then_some(best.strategy)
    }
}
