//! Two pairs that learn by multiplicative weights. No I/O.
//!
//! At each step both multiply each action's chance by `exp(rate·utility)`, and normalise. The
//! iteration runs on enclosures, which widen a little with every step. If one gets too wide to
//! round, the run starts again with as many bits as its loss so far suggests.

use std::cmp::Ordering;

use rug::Rational;

use crate::error::{Error, ErrorKind, Result};
use crate::model::{Action, Links, Network, Optimum, Prices, Strategy, UsagePrice};
use crate::number::{
    Certified, Decimal, Digits, Elementary, Field, Ordered, Precision, Real, Undecided, retry,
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
    /// The largest difference between a last chance and the optimum's.
    pub distance: Decimal,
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
    ) -> std::result::Result<UsagePrice<Real>, Undecided> {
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
        let mut strategies = starts.clone();
        let mut scores = [(); 2].map(|()| [(); 4].map(|()| Real::zero()));
        let mut states = Vec::new();
        loop {
            let step = states.len();
            let throughputs =
                [1, 0].map(|other| earnings.each_ref().map(|row| dot(row, &strategies[other])));
            let shares = [0, 1].map(|pair| dot(&throughputs[pair], &strategies[pair]));
            states
                .push(state(&strategies, &Real::total(shares.clone()), digits).map_err(at(step))?);
            progress(step, self.steps);
            if step == self.steps {
                return summary(states, &strategies, &shares, &optimum, digits).map_err(at(step));
            }
            for (pair, action) in itertools::iproduct!([0, 1], Action::SENDING) {
                let utility = throughputs[pair][action as usize].clone()
                    - prices.of(action, &strategies[pair]);
                scores[pair][action as usize] = utility * &rate + &scores[pair][action as usize];
            }
            strategies = [0, 1].map(|pair| reweighted(&starts[pair], &scores[pair], precision));
        }
    }
}

fn dot(a: &[Real; 4], b: &[Real; 4]) -> Real {
    Real::total(a.iter().zip(b).map(|(a, b)| a.clone() * b))
}

/// Each weight occurs once in its own chance, which keeps the enclosures narrow.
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
) -> std::result::Result<State, Undecided> {
    Ok(State {
        p1: rounded(first, digits)?,
        p2: rounded(second, digits)?,
        throughput: Decimal::of(throughput, digits)?,
    })
}

fn summary(
    states: Vec<State>,
    last: &[Strategy<Real>; 2],
    shares: &[Real; 2],
    optimum: &Optimum<Real>,
    digits: Digits,
) -> std::result::Result<Play, Undecided> {
    let target = optimum.policy.strategy();
    let gaps = last.iter().flat_map(|strategy| {
        strategy
            .iter()
            .zip(&target)
            .map(|(own, best)| own.clone() - best)
    });
    Ok(Play {
        distance: Decimal::of(&Real::largest_size(gaps), digits)?,
        shares: rounded(shares, digits)?,
        optimum: state(&[target.clone(), target], &optimum.throughput, digits)?,
        states,
    })
}
