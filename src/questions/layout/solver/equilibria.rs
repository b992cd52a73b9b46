//! The game of a few pairs at given prices: its pure equilibria, and its payoffs for Gambit.
//!
//! Every profile is tried on the fast number type. What that leaves open, above all a tie, is
//! settled on the same formula as a term, where equal numbers cancel.

use itertools::Itertools;
use rayon::prelude::*;
use rug::Rational;

use super::Layout;
use super::rows::index;
use crate::error::{Error, Result, abridged};
use crate::language::{Condition, Term};
use crate::model::{Action, End, Prices, Role, own_factor, survival};
use crate::number::{
    Decimal, Digits, Elementary, Exactness, FixedBall, Ordered, Precision, Signs, parse_rational,
};

/// There are 4ⁿ profiles.
pub const MAX_GAME_PAIRS: usize = 8;
/// Beyond this a difference is most likely a tie that algebra has missed.
const TIE_PRECISION: Precision = Precision::of_bits(1 << 14);

pub struct PureEquilibrium {
    pub actions: Vec<Action>,
    pub throughput: Decimal,
}

struct PureGame<T> {
    phis: Vec<T>,
    /// By receiver, then sender.
    iotas: Vec<Vec<T>>,
    betas: Vec<T>,
    prices: Prices<T>,
}

impl<T: Elementary> PureGame<T> {
    fn new(layout: &Layout, prices: &Prices<Rational>) -> Self {
        let radio = layout.radio::<T>(Precision::LEAST);
        let ends = End::all(layout.pairs.len());
        let iota = |sender: End, receiver: End| {
            if sender.pair == receiver.pair {
                T::one()
            } else {
                radio.iota(&T::rational(&layout.squared_ratio(sender, receiver)))
            }
        };
        Self {
            phis: layout
                .pairs
                .iter()
                .map(|pair| radio.phi(&T::rational(&pair.placement.squared_length())))
                .collect(),
            iotas: ends
                .clone()
                .map(|receiver| ends.clone().map(|sender| iota(sender, receiver)).collect())
                .collect(),
            betas: layout
                .pairs
                .iter()
                .map(|pair| T::rational(&pair.beta))
                .collect(),
            prices: Prices {
                half_duplex: T::rational(&prices.half_duplex),
                full_duplex: T::rational(&prices.full_duplex),
            },
        }
    }

    /// What the pair would deliver by each action, against the rest of the profile.
    fn throughputs(&self, profile: &[Action], pair: usize) -> [T; 4] {
        let clear = Role::BOTH.map(|role| {
            let iotas = &self.iotas[index(End { pair, role })];
            let others = profile
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != pair);
            others.fold(self.phis[pair].clone(), |probability, (pair, &action)| {
                probability * survival(action, |role| iotas[index(End { pair, role })].clone())
            })
        });
        Action::ALL.map(|action| {
            T::total(Role::BOTH.map(|role| {
                own_factor(action, role, &self.betas[pair]) * role.of(clear.each_ref())
            }))
        })
    }

    fn utilities(&self, profile: &[Action], pair: usize) -> [T; 4] {
        let throughputs = self.throughputs(profile, pair);
        Action::ALL.map(|action| throughputs[action as usize].clone() - self.prices.of(action))
    }

    fn throughput(&self, profile: &[Action]) -> T {
        T::total(
            profile
                .iter()
                .enumerate()
                .map(|(pair, &action)| self.throughputs(profile, pair)[action as usize].clone()),
        )
    }
}

fn rounded(quick: &FixedBall, term: impl FnOnce() -> Term, digits: Digits) -> Result<Decimal> {
    match (digits <= FixedBall::MAX_DIGITS).then(|| Decimal::with_exactness(quick, digits)) {
        Some(Ok((decimal, Exactness::Exact | Exactness::Inexact))) => Ok(decimal),
        _ => Ok(term().decimal(digits)?),
    }
}

impl Layout {
    /// The last pair's action varies fastest.
    fn profiles(&self) -> Vec<Vec<Action>> {
        self.pairs
            .iter()
            .map(|_| Action::ALL)
            .multi_cartesian_product()
            .collect()
    }

    pub fn pure_equilibria(
        &self,
        prices: &Prices<Rational>,
        digits: Digits,
    ) -> Result<Vec<PureEquilibrium>> {
        let quick = PureGame::<FixedBall>::new(self, prices);
        let exact = PureGame::<Term>::new(self, prices);
        let test = |profile: Vec<Action>| -> Result<Option<PureEquilibrium>> {
            let mut open = Vec::new();
            for (pair, &own) in profile.iter().enumerate() {
                let utilities = quick.utilities(&profile, pair);
                for other in Action::ALL.into_iter().filter(|&other| other != own) {
                    match utilities[own as usize].compare(&utilities[other as usize]) {
                        Ok(order) if order.is_lt() => return Ok(None),
                        Ok(_) => {}
                        Err(_) => open.push((pair, other)),
                    }
                }
            }
            for (pair, other) in open {
                let utilities = exact.utilities(&profile, pair);
                let is_no_worse = Condition::compare(
                    &utilities[profile[pair] as usize],
                    Signs::NON_NEGATIVE,
                    &utilities[other as usize],
                )
                .truth(TIE_PRECISION);
                let name = || {
                    format!(
                        "pair `{}`, between {} and {}",
                        abridged(&self.pairs[pair].name),
                        profile[pair].name(),
                        other.name()
                    )
                };
                if !is_no_worse.map_err(|cause| Error::from(cause).within(name()))? {
                    return Ok(None);
                }
            }
            let throughput = rounded(
                &quick.throughput(&profile),
                || exact.throughput(&profile),
                digits,
            )?;
            Ok(Some(PureEquilibrium {
                actions: profile,
                throughput,
            }))
        };
        let outcomes: Vec<_> = self.profiles().into_par_iter().map(test).collect();
        outcomes.into_iter().filter_map(Result::transpose).collect()
    }

    /// Gambit's strategic-game format, with each payoff rounded.
    pub fn nfg(&self, prices: &Prices<Rational>, digits: Digits) -> Result<String> {
        let quick = PureGame::<FixedBall>::new(self, prices);
        let exact = PureGame::<Term>::new(self, prices);
        let line = |mut profile: Vec<Action>| -> Result<String> {
            // There the first player's strategy varies fastest.
            profile.reverse();
            let payoff = |(pair, &action): (usize, &Action)| {
                let Decimal { text, .. } = rounded(
                    &quick.utilities(&profile, pair)[action as usize],
                    || exact.utilities(&profile, pair)[action as usize].clone(),
                    digits,
                )?;
                // Not every reader takes an exponent.
                Ok(parse_rational(&text)
                    .ok()
                    .filter(|_| text.contains('e'))
                    .map_or(text, |fraction| fraction.to_string()))
            };
            Ok(profile
                .iter()
                .enumerate()
                .map(payoff)
                .collect::<Result<Vec<_>>>()?
                .join(" "))
        };
        let lines: Vec<_> = self.profiles().into_par_iter().map(line).collect();
        let names = self
            .pairs
            .iter()
            .map(|pair| pair.name.as_str())
            .collect_vec();
        let title = format!("Full-duplex Aloha, payoffs to {} digits", digits.count());
        Ok(crate::model::nfg(
            &title,
            &names,
            &lines.into_iter().collect::<Result<Vec<_>>>()?,
        ))
    }
}
