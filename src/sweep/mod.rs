//! `solve` over a grid of networks, as a table that streams.

mod axis;
mod memo;
mod rows;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use rug::Rational;

pub use self::axis::Axis;
use crate::error::{Error, Result};
use crate::input::{NetworkSettings, beta_remark};
use crate::model::{Description, Network, Parameter};
use crate::number::Digits;
use crate::table::Parameters;

pub const MAX_POINTS: usize = 100_000_000;

#[derive(Debug, Clone)]
pub struct Sweep {
    /// At the grid's first point.
    base: Network,
    /// The last runs fastest.
    axes: Vec<Axis>,
    pub remark: Option<&'static str>,
}

impl Sweep {
    pub fn new(mut settings: NetworkSettings, axes: Vec<Axis>) -> Result<Self> {
        for (index, axis) in axes.iter().enumerate() {
            let name = axis.parameter.name();
            if axes[..index]
                .iter()
                .any(|earlier| earlier.parameter == axis.parameter)
            {
                return Err(axis
                    .start
                    .error(format!("`{}` varies {name} a second time", axis.start.name)));
            }
            if let Some(fixed) = settings.given.insert(axis.parameter, axis.start.clone()) {
                return Err(fixed.error(format!(
                    "`{}` fixes {name}, which is also varied",
                    fixed.name
                )));
            }
        }
        let points = axes
            .iter()
            .fold(1, |points, axis| axis.points.saturating_mul(points));
        if points > MAX_POINTS {
            let sizes = axes.iter().map(|axis| axis.points).join(" x ");
            let message = format!(
                "`{}`: a grid of {sizes} is past the limit of {MAX_POINTS} points",
                axes[0].start.name
            );
            return Err(axes[0].start.error(message));
        }
        let mut sweep = Self {
            base: settings.unchecked_network()?,
            axes,
            remark: None,
        };
        // Each limit is monotone in each parameter, so the corners of the grid settle it.
        let mut has_rows = false;
        for corner in sweep
            .axes
            .iter()
            .map(|axis| [0, axis.points - 1])
            .multi_cartesian_product()
        {
            let network = sweep.network(&corner);
            settings.check_decay(&network)?;
            has_rows |= network.is_ordered()?;
            sweep.remark = sweep.remark.or(beta_remark(&network)?);
        }
        if !has_rows {
            let reason = "no point of the grid has iota_c < iota_f".to_owned();
            return Err(settings
                .check_order(&sweep.base)
                .err()
                .unwrap_or(Error::new(&reason))
                .help(reason));
        }
        Ok(sweep)
    }

    /// For valid axes of ι_c and ι_f, with φ = 1.
    pub fn with_beta(beta: Rational, axes: Vec<Axis>) -> Self {
        let fixed = [
            (Parameter::Phi, Rational::from(1).into()),
            (Parameter::Beta, beta.into()),
        ];
        let values = fixed
            .into_iter()
            .chain(axes.iter().map(|axis| (axis.parameter, axis.value(0))));
        let base = Network {
            description: Description::Abstract,
            values: values.collect(),
        };
        Self {
            base,
            axes,
            remark: None,
        }
    }

    pub fn point_count(&self) -> usize {
        self.axes.iter().map(|axis| axis.points).product()
    }

    fn axis_of(&self, parameter: Parameter) -> Option<usize> {
        self.axes
            .iter()
            .position(|axis| axis.parameter == parameter)
    }

    /// `position` has an index on each axis.
    fn network(&self, position: &[usize]) -> Network {
        let mut network = self.base.clone();
        let values = self
            .axes
            .iter()
            .zip(position)
            .map(|(axis, &index)| (axis.parameter, axis.value(index)));
        network.values.extend(values);
        network
    }

    pub fn parameters(&self, digits: Digits) -> Parameters {
        let fixed = self
            .base
            .values
            .iter()
            .filter(|(parameter, _)| self.axis_of(**parameter).is_none());
        let fixed =
            fixed.map(|(parameter, value)| (parameter.name().to_owned(), value.to_string()));
        let varied = self
            .axes
            .iter()
            .enumerate()
            .map(|(index, axis)| (format!("vary.{index}"), axis.to_string()));
        fixed
            .chain(varied)
            .chain([("digits".to_owned(), digits.count().to_string())])
            .collect()
    }
}
