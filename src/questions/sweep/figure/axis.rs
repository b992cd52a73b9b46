//! An axis of the grid, as a picture shows it.

use itertools::Itertools;

use crate::output::figure::axes::{Scale, extent, padded};
use crate::output::figure::label::equation;

/// No screen or printer shows more cells than this along a map's side.
pub const MAX_CELLS: usize = 400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ruler {
    Linear,
    Logarithmic,
    Decibels,
}

pub struct PlotAxis {
    pub name: String,
    pub ruler: Ruler,
    pub values: Vec<f64>,
}

impl PlotAxis {
    pub(super) fn position(&self, value: f64) -> f64 {
        if self.ruler == Ruler::Linear {
            value
        } else {
            libm::log10(value)
        }
    }

    pub(super) fn positions(&self) -> Vec<f64> {
        self.values
            .iter()
            .map(|&value| self.position(value))
            .collect()
    }

    pub(super) fn scale(&self, ends: [f64; 2], title: &str) -> Scale {
        match self.ruler {
            Ruler::Linear => Scale::linear(ends, 8, title),
            Ruler::Logarithmic => Scale::logarithmic(ends, title),
            Ruler::Decibels => Scale::decibels(ends, title),
        }
    }

    /// As in `θ = 4`, with as many digits as keep the axis's values apart.
    pub(super) fn settings(&self, symbol: &str) -> Vec<String> {
        let (values, unit) = match self.ruler {
            Ruler::Decibels => (
                self.positions()
                    .iter()
                    .map(|position| (1e10 * position).round() / 1e9)
                    .collect(),
                "\u{a0}dB",
            ),
            _ => (self.values.clone(), ""),
        };
        let shown = |digits: usize| {
            values
                .iter()
                .map(|value| {
                    let rounded: f64 = format!("{value:.digits$e}")
                        .parse()
                        .expect("that is how a double is written");
                    let text = if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
                        format!("{rounded}")
                    } else {
                        format!("{rounded:e}")
                    };
                    equation(symbol, text + unit)
                })
                .collect_vec()
        };
        (3..17)
            .map(shown)
            .find(|texts| texts.iter().all_unique())
            .unwrap_or_else(|| shown(16))
    }

    /// A map's scale, and the value that each of its equal cells shows.
    pub(super) fn cells(&self, title: &str) -> (Scale, Vec<usize>) {
        let positions = self.positions();
        let count = self.values.len();
        let ends = padded(extent(positions.iter().copied()), 0.5 / (count - 1) as f64);
        let steps = positions.iter().tuple_windows().map(|(a, b)| (b - a).abs());
        let [least, most] = steps
            .minmax()
            .into_option()
            .map_or([1.0; 2], <[f64; 2]>::from);
        let cells = if most < 1.001 * least {
            count
        } else {
            MAX_CELLS
        };
        let nearest = |cell: usize| {
            let centre = ends[0] + (ends[1] - ends[0]) * (cell as f64 + 0.5) / cells as f64;
            positions
                .iter()
                .position_min_by(|a, b| (*a - centre).abs().total_cmp(&(*b - centre).abs()))
                .expect("an axis has values")
        };
        (self.scale(ends, title), (0..cells).map(nearest).collect())
    }
}
