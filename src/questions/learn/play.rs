//! Two pairs that learn by multiplicative weights. No I/O.
//!
//! At each step both multiply each action's probability by `exp(rate·utility)`, and normalise. So a
//! probability is its start times the exponential of a *score*, which sums those products. The
//! scores are computed as single points, and `drift` bounds their error. If that gets too large to
//! round a probability, the run starts again with as many bits as its loss so far suggests.

use std::cmp::Ordering;

use rug::Rational;

use super::drift::{ErrorBound, Response};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Action, Links, Network, Optimum, Prices, Strategy, UsagePrice};
use crate::number::{
    Certified, Decided, Decimal, Digits, Elementary, Field, Ordered, Precision, Real, Undecided,
    retry,
};

pub const MAX_STEPS: usize = 100_000;
/// Bits times steps. A run at this limit takes about a minute.
const MAX_WORK: u64 = 100_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pricing {
    Flat,
    Usage,
}

impl Pricing {
    pub const ALL: [Self; 2] = [Self::Flat, Self::Usage];

    pub fn name(self) -> &'static str {
        match self {
            Self::Flat => "flat",
            Self::Usage => "usage",
        }
    }
}

/// `None` is the optimum's price, or the sufficient slope.
#[derive(Debug, Clone)]
pub struct Learning {
    pub network: Network,
    pub c_hd: Option<crate::model::Price>,
    pub c_fd: Option<crate::model::Price>,
    pub slope: Option<Rational>,
    pub starts: [Strategy<Rational>; 2],
    pub rate: Rational,
    pub steps: usize,
}

#[derive(Debug, Clone, serde::Serialize)]
pub struct State {
    pub p1: Strategy<Decimal>,
    pub p2: Strategy<Decimal>,
    pub throughput: Decimal,
}

#[derive(Debug, Clone)]
pub struct Play {
    /// From step 0.
    pub states: Vec<State>,
    pub optimum: State,
    /// What each pair delivers at the end.
    pub shares: [Decimal; 2],
    /// The largest difference between a last probability and the optimum's.
    pub distance: Decimal,
    /// Whether each pair's likeliest action at the end earns as much as any other that it still
    /// has a probability of. Play leaves a pure profile where that is not so.
    pub is_at_best_responses: bool,
}

/// What could not be decided, and at which step.
struct Stall {
    question: Undecided,
    step: usize,
}

impl Learning {
    pub fn play(
        &self,
        pricing: Pricing,
        digits: Digits,
        progress: &dyn Fn(usize, usize),
    ) -> Result<Play> {
        let least = u64::from(Precision::for_digits(digits).bits());
        let most = (MAX_WORK / (self.steps as u64 + 1)).min(Precision::CAP.bits().into());
        if least > most {
            return Err(Error::new(format!(
                "{} steps at {} digits are past the limit of {MAX_WORK} for steps times bits",
                self.steps,
                digits.count()
            )));
        }
        let next = |last: Precision, stall: &Stall| {
            let bits = u64::from(last.bits());
            let lost = bits - u64::from(digits.count()) * 10 / 3;
            let expected = least + lost * self.steps as u64 / (stall.step as u64).max(1);
            // Play that settles on a pure profile stops losing bits, so an early loss may
            // overstate the need.
            let higher = expected.clamp(bits + bits / 4, 4 * bits).min(most);
            (bits < most).then_some(Precision::of_bits(higher as u32))
        };
        let attempt = |precision| self.play_at(pricing, precision, digits, progress);
        retry(Precision::for_digits(digits), attempt, next)
            .map_err(|(stall, precision)| self.given_up(&stall, precision))
    }

    fn given_up(&self, Stall { question, step }: &Stall, precision: Precision) -> Error {
        let message = format!(
            "at step {step}, {} is still undecided with {} bits, the limit for {} steps",
            question.0,
            precision.bits(),
            self.steps
        );
        Error::new(message)
            .of_kind(ErrorKind::Precision)
            .help("lower the rate or the steps")
    }

    fn prices(
        &self,
        links: &Links<Real>,
        optimum: &Optimum<Real>,
        pricing: Pricing,
    ) -> Decided<UsagePrice<Real>> {
        let optimal = crate::model::Price::Named(crate::model::NamedPrice::Optimal);
        let slope = match (pricing, &self.slope) {
            (Pricing::Flat, _) => Real::zero(),
            (Pricing::Usage, Some(slope)) => Real::rational(slope),
            (Pricing::Usage, None) => UsagePrice::sufficient_slope(links),
        };
        let flat = Prices::chosen(
            links,
            self.c_hd.as_ref().unwrap_or(&optimal),
            self.c_fd.as_ref(),
            Real::rational,
        )?;
        Ok(UsagePrice {
            flat,
            slope,
            target: optimum.policy.strategy(),
        })
    }

    fn play_at(
        &self,
        pricing: Pricing,
        precision: Precision,
        digits: Digits,
        progress: &dyn Fn(usize, usize),
    ) -> std::result::Result<Play, Stall> {
        let at = |step| move |question| Stall { question, step };
        let links = self.network.links(precision);
        let optimum = Optimum::of(&links).map_err(at(0))?;
        let prices = self.prices(&links, &optimum, pricing).map_err(at(0))?;
        let earnings = Action::ALL
            .map(|own| Action::ALL.map(|other| links.pair_throughput(own, other).for_reuse()));
        let starts = self
            .starts
            .each_ref()
            .map(|start| start.each_ref().map(Real::rational));
        let rate = Real::rational(&self.rate);
        let response = Response {
            earnings: earnings.each_ref().map(|row| {
                row.each_ref()
                    .map(|payoff| (payoff.clone() * &rate).estimate())
            }),
            slope: (prices.slope.clone() * &rate).estimate(),
        };
        let mut centres = starts.clone();
        let mut scores = [(); 2].map(|()| [(); 4].map(|()| Real::zero()));
        let mut drift = ErrorBound::default();
        let mut states = Vec::new();
        loop {
            let step = states.len();
            let strategies = widened(&centres, &drift, precision).map_err(at(step))?;
            let shares = [0, 1].map(|pair| {
                dot(
                    &against(&earnings, &strategies[1 - pair]),
                    &strategies[pair],
                )
            });
            states
                .push(state(&strategies, &Real::total(shares.clone()), digits).map_err(at(step))?);
            progress(step, self.steps);

            let utilities = [0, 1].map(|pair| {
                let throughputs = against(&earnings, &centres[1 - pair]);
                Action::ALL.map(|action| {
                    throughputs[action as usize].clone() - prices.of(action, &centres[pair])
                })
            });
            if step == self.steps {
                let ending = Ending {
                    strategies,
                    utilities,
                    shares,
                };
                return ending.play(states, &optimum, digits).map_err(at(step));
            }
            let mut rounding = None;
            for (pair, action) in
                itertools::iproduct!([0, 1], Action::SENDING.map(|action| action as usize))
            {
                let score = utilities[pair][action].clone() * &rate + &scores[pair][action];
                let (centre, error) = score
                    .centred(precision)
                    .ok_or(at(step)(Undecided::ROUNDING))?;
                scores[pair][action] = centre;
                rounding = rounding.max(error);
            }
            let estimates = centres
                .each_ref()
                .map(|strategy| strategy.each_ref().map(Real::estimate));
            drift.advance(&response, &estimates, rounding);
            centres = [0, 1].map(|pair| reweighted(&starts[pair], &scores[pair], precision));
        }
    }
}

/// Enclosures of the true strategies. If no score is off by more than ρ, no probability is off by
/// more than a factor of exp(2ρ). A probability of exactly 0 or 1 depends on no score.
fn widened(
    centres: &[Strategy<Real>; 2],
    drift: &ErrorBound,
    precision: Precision,
) -> std::result::Result<[Strategy<Real>; 2], Undecided> {
    if drift.is_too_large() {
        return Err(Undecided::ROUNDING);
    }
    let mut strategies = centres.clone();
    if let Some(exponent) = drift.exponent() {
        let factor = Real::within_power_of_two_of_one(exponent + 2, precision);
        for probability in strategies.as_flattened_mut() {
            if probability.as_rational().is_none_or(|value| *value != 1) {
                *probability = factor.clone() * &*probability;
            }
        }
    }
    Ok(strategies)
}

/// What each action delivers against the other pair's strategy.
fn against(earnings: &[[Real; 4]; 4], other: &Strategy<Real>) -> [Real; 4] {
    earnings.each_ref().map(|row| dot(row, other))
}

fn dot(a: &[Real; 4], b: &[Real; 4]) -> Real {
    Real::total(a.iter().zip(b).map(|(a, b)| a.clone() * b))
}

/// Each weight occurs once in its own probability, which keeps the enclosures narrow.
fn reweighted(start: &Strategy<Real>, scores: &[Real; 4], precision: Precision) -> Strategy<Real> {
    let weights: [Real; 4] =
        std::array::from_fn(|action| scores[action].exp(precision) * &start[action]);
    std::array::from_fn(|action| {
        if start[action].sign() == Ok(Ordering::Equal) {
            return Real::zero();
        }
        let others = (0..4)
            .filter(|&other| other != action)
            .map(|other| weights[other].clone());
        Real::one() / (Real::total(others) / &weights[action] + Real::one())
    })
}

fn rounded<const N: usize>(
    values: &[Real; N],
    digits: Digits,
) -> std::result::Result<[Decimal; N], Undecided> {
    let decimals = values
        .iter()
        .map(|value| Decimal::of(value, digits))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    Ok(std::array::from_fn(|index| decimals[index].clone()))
}

fn state(
    [first, second]: &[Strategy<Real>; 2],
    throughput: &Real,
    digits: Digits,
) -> Decided<State> {
    Ok(State {
        p1: rounded(first, digits)?,
        p2: rounded(second, digits)?,
        throughput: Decimal::of(throughput, digits)?,
    })
}

/// The last step, by pair.
struct Ending {
    strategies: [Strategy<Real>; 2],
    utilities: [[Real; 4]; 2],
    shares: [Real; 2],
}

impl Ending {
    fn play(self, states: Vec<State>, optimum: &Optimum<Real>, digits: Digits) -> Decided<Play> {
        let target = optimum.policy.strategy();
        let gaps = (self.strategies.iter())
            .flat_map(|strategy| strategy.iter().zip(&target))
            .map(|(played, best)| played.clone() - best);
        Ok(Play {
            distance: Decimal::of(&Real::largest_size(gaps), digits)?,
            is_at_best_responses: self.is_best_response(0) && self.is_best_response(1),
            shares: rounded(&self.shares, digits)?,
            optimum: state(&[target.clone(), target], &optimum.throughput, digits)?,
            states,
        })
    }

    /// This decides only a sentence, so doubles will do.
    fn is_best_response(&self, pair: usize) -> bool {
        const TIE: f64 = 1e-3;
        let probabilities = &self.strategies[pair];
        let utilities = self.utilities[pair].each_ref().map(Real::estimate);
        let likeliest = (0..4).max_by(|&a, &b| {
            probabilities[a]
                .estimate()
                .total_cmp(&probabilities[b].estimate())
        });
        let earned = utilities[likeliest.expect("there are four actions")];
        (0..4).all(|action| {
            probabilities[action].sign() == Ok(Ordering::Equal) || utilities[action] <= earned + TIE
        })
    }
}
