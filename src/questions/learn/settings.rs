//! Checks the keys of a run of learning.

use itertools::Itertools;
use rug::Rational;

use super::play::{Learning, MAX_STEPS, Pricing};
use crate::error::Result;
use crate::input::{Node, Options, Setting};
use crate::model::{Price, Strategy};

/// With these and the steps, no weight leaves the range of `exp`.
const MAX_RATE: u32 = 10;
const MAX_PRICE: u32 = 40;
const DEFAULT_STEPS: usize = 2000;
/// The probabilities are in tenths. They differ, so that symmetry hides no instability.
const DEFAULT_STARTS: [[u8; 4]; 2] = [[4, 3, 2, 1], [1, 2, 3, 4]];

/// At least one, each once, and the flat one first.
pub fn pricings(options: &Options) -> Result<Vec<Pricing>> {
    let known = Pricing::ALL.map(|pricing| (pricing.name(), pricing));
    let settings = options.settings("pricing")?;
    let named: Vec<_> = settings
        .iter()
        .map(|setting| setting.choice(&known))
        .try_collect()?;
    if named.is_empty() {
        return Ok(vec![Pricing::Flat]);
    }
    Ok(Pricing::ALL
        .into_iter()
        .filter(|action| named.contains(action))
        .collect())
}

impl Learning {
    pub fn read(options: &Options, pricings: &[Pricing]) -> Result<Self> {
        let steps = options.read("steps", |steps| steps.count(0..=MAX_STEPS));
        Ok(Self {
            network: options.network()?.network()?,
            c_hd: options.read("c_hd", moderate_price)?,
            c_fd: options.read("c_fd", moderate_price)?,
            slope: options.read("slope", |setting| slope(setting, pricings))?,
            starts: starts(options)?,
            rate: options.read("rate", rate)?.unwrap_or((1, 10).into()),
            steps: steps?.unwrap_or(DEFAULT_STEPS),
        })
    }
}

fn moderate_price(setting: &Setting) -> Result<Price> {
    match setting.price()? {
        Price::Given(value) if value > MAX_PRICE => {
            Err(setting.out_of_range(&format!("at most {MAX_PRICE}")))
        }
        price => Ok(price),
    }
}

fn slope(setting: &Setting, pricings: &[Pricing]) -> Result<Rational> {
    let value = setting.rational()?;
    if !pricings.contains(&Pricing::Usage) {
        return Err(setting.error(format!(
            "`{}` applies only to the pricing `usage`",
            setting.name
        )));
    }
    if !(0..=MAX_PRICE).contains(&value) {
        return Err(setting.out_of_range(&format!("from 0 to {MAX_PRICE}")));
    }
    Ok(value)
}

fn rate(setting: &Setting) -> Result<Rational> {
    let value = setting.rational()?;
    if value <= 0 || value > MAX_RATE {
        return Err(setting.out_of_range(&format!("above 0 and at most {MAX_RATE}")));
    }
    Ok(value)
}

fn starts(options: &Options) -> Result<[Strategy<Rational>; 2]> {
    let given = match options.node("start") {
        Some(node) => listed_starts(node)?,
        None => options.settings("start")?,
    };
    match &given[..] {
        [] => Ok(DEFAULT_STARTS.map(|start| start.map(|tenths| (tenths, 10).into()))),
        [both] => Ok([both.strategy()?, both.strategy()?]),
        [first, second] => Ok([first.strategy()?, second.strategy()?]),
        [_, _, third, ..] => Err(third.error(format!(
            "`{}` is a third start, but there are two pairs",
            third.name
        ))),
    }
}

/// A config gives one list of four probabilities, or a list of such lists.
fn listed_starts(node: &Node) -> Result<Vec<Setting>> {
    let is_a_start = |item: &Node| {
        item.is_list()
            || item
                .setting()
                .is_ok_and(|setting| setting.text.contains(','))
    };
    if node.items().iter().all(is_a_start) {
        node.items().iter().map(Node::joined).collect()
    } else {
        Ok(vec![node.joined()?])
    }
}
