//! Checks the settings of a run of learning, whether they came as flags or as keys.

use rug::Rational;

use crate::error::Result;
use crate::input::{NetworkSettings, Setting};
use crate::learning::{Learning, MAX_STEPS, Pricing};
use crate::model::{Price, Strategy};

/// With these and the steps, no weight leaves the range of `exp`.
const MAX_RATE: u32 = 10;
const MAX_PRICE: u32 = 40;
const DEFAULT_STEPS: usize = 2000;
/// In tenths. They differ, so that symmetry hides no instability.
const DEFAULT_STARTS: [[u8; 4]; 2] = [[4, 3, 2, 1], [1, 2, 3, 4]];

#[derive(Default)]
pub struct LearningSettings {
    pub network: NetworkSettings,
    pub c_hd: Option<Setting>,
    pub c_fd: Option<Setting>,
    pub slope: Option<Setting>,
    pub starts: Vec<Setting>,
    pub rate: Option<Setting>,
    pub steps: Option<Setting>,
}

impl Setting {
    pub fn pricing(&self) -> Result<Pricing> {
        self.choice(&Pricing::ALL.map(|pricing| (pricing.name(), pricing)))
    }

    fn moderate_price(&self) -> Result<Price> {
        match self.price()? {
            Price::Given(value) if value > MAX_PRICE => {
                Err(self.out_of_range(&format!("at most {MAX_PRICE}")))
            }
            price => Ok(price),
        }
    }
}

impl LearningSettings {
    pub fn learning(&self, pricings: &[Pricing]) -> Result<Learning> {
        let slope = |slope: &Setting| match slope.rational()? {
            _ if !pricings.contains(&Pricing::Usage) => Err(slope.error(format!(
                "`{}` applies only to the pricing `usage`",
                slope.name
            ))),
            value if (0..=MAX_PRICE).contains(&value) => Ok(value),
            _ => Err(slope.out_of_range(&format!("from 0 to {MAX_PRICE}"))),
        };
        let rate = |rate: &Setting| match rate.rational()? {
            value if value > 0 && value <= MAX_RATE => Ok(value),
            _ => Err(rate.out_of_range(&format!("above 0 and at most {MAX_RATE}"))),
        };
        Ok(Learning {
            network: self.network.network()?,
            c_hd: self
                .c_hd
                .as_ref()
                .map(Setting::moderate_price)
                .transpose()?,
            c_fd: self
                .c_fd
                .as_ref()
                .map(Setting::moderate_price)
                .transpose()?,
            slope: self.slope.as_ref().map(slope).transpose()?,
            starts: self.starts()?,
            rate: self.rate.as_ref().map_or(Ok((1, 10).into()), rate)?,
            steps: self
                .steps
                .as_ref()
                .map_or(Ok(DEFAULT_STEPS), |steps| steps.count(0..=MAX_STEPS))?,
        })
    }

    fn starts(&self) -> Result<[Strategy<Rational>; 2]> {
        match &self.starts[..] {
            [] => Ok(DEFAULT_STARTS.map(|start| start.map(|tenths| (tenths, 10).into()))),
            [both] => Ok([both.strategy()?, both.strategy()?]),
            [first, second] => Ok([first.strategy()?, second.strategy()?]),
            [_, _, third, ..] => Err(third.error(format!(
                "`{}` is a third start, but there are two pairs",
                third.name
            ))),
        }
    }
}
