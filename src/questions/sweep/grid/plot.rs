//! Picks what a picture of a sweep shows, and computes just those points.

use itertools::Itertools;
use rayon::prelude::*;

use super::{Axis, Sweep};
use crate::error::{Error, Result, suggestion};
use crate::input::{Options, Setting};
use crate::model::Regime;
use crate::number::{Digits, Spacing};
use crate::output::figure::setting;
use crate::output::figure::{self, Sketch};
use crate::output::table::{Cell, Parameters, Type};
use crate::questions::sweep::figure::{
    ColumnValues, MAX_CELLS, MAX_CURVES, PlotAxis, Ruler, Series,
};

/// A curve is drawn from at most this many of its points.
const MAX_CURVE_POINTS: usize = 2000;
const MAX_SERIES: usize = 12;
const POINTS_PER_TASK: usize = 4096;

#[derive(Debug, Clone)]
pub struct Plot {
    sweep: Sweep,
    /// The names of the columns that are shown.
    pub columns: Vec<String>,
}

impl Plot {
    /// Shows the throughput unless columns are named. `asked` is blamed if there can be no picture.
    pub fn read(options: &Options, sweep: &Sweep, asked: &Setting) -> Result<Self> {
        let columns = options.settings("plot.y")?;
        if sweep.axes.len() > 2 {
            return Err(asked.error(format!(
                "`{}` can show one or two axes, but the sweep has {}",
                asked.name,
                sweep.axes.len()
            )));
        }
        if let Some(extra) = columns.get(MAX_SERIES) {
            return Err(extra.error(format!(
                "a plot shows at most the limit of {MAX_SERIES} columns"
            )));
        }
        let head = sweep.head(&Parameters::new());
        let known = || {
            head.columns
                .iter()
                .filter(|(name, kind)| *kind != Type::Text || name == "regime")
                .map(|(name, _)| name.as_str())
        };
        let column = |name: &Setting| {
            if known().any(|known| known == name.text) {
                Ok(name.text.clone())
            } else {
                Err(name
                    .out_of_range("a column of the sweep")
                    .suggest(suggestion(&name.text, known())))
            }
        };
        let columns: Vec<String> = if columns.is_empty() {
            vec!["throughput".to_owned()]
        } else {
            columns.iter().map(column).try_collect()?
        };
        Ok(Self {
            sweep: sweep.clone(),
            columns: columns.into_iter().unique().collect(),
        })
    }

    pub fn default_title(&self) -> String {
        format!(
            "{} against {}",
            self.columns.join(", "),
            self.sweep
                .axes
                .iter()
                .map(|axis| &axis.name.text)
                .join(" and ")
        )
    }

    /// The fixed parameters and given values, in markup.
    pub fn settings(&self) -> Vec<String> {
        let given = self.sweep.formula_texts.iter().filter_map(|(key, text)| {
            Some(setting(key.strip_prefix("at.")?, text.replace('*', "·")))
        });
        self.sweep
            .fixed()
            .map(|(name, value)| setting(name, value))
            .chain(given)
            .collect()
    }

    pub fn sketch(&self) -> Result<Sketch> {
        let sweep = &self.sweep;
        let most = if sweep.axes.len() == 2 && sweep.axes[0].points > MAX_CURVES {
            MAX_CELLS
        } else {
            MAX_CURVE_POINTS
        };
        let picks = sweep
            .axes
            .iter()
            .map(|axis| {
                let count = axis.points.min(most);
                (0..count)
                    .map(|pick| (pick * (axis.points - 1) + (count - 1) / 2) / (count - 1))
                    .collect_vec()
            })
            .collect_vec();
        let axes: Vec<_> = sweep
            .axes
            .iter()
            .zip(&picks)
            .map(|(axis, picks)| plot_axis(axis, picks))
            .try_collect()?;
        let mut sketch = crate::questions::sweep::figure::sketch(
            &axes,
            &self.series(
                &picks
                    .iter()
                    .map(|picks| picks.iter().copied())
                    .multi_cartesian_product()
                    .collect_vec(),
            )?,
        );
        for axis in sweep.axes.iter().filter(|axis| axis.points > most) {
            sketch.footnote(&format!(
                "Drawn from {most} of the {} values of {}.",
                axis.points,
                figure::symbol(&axis.name.text)
            ));
        }
        Ok(sketch)
    }

    fn series(&self, positions: &[Vec<usize>]) -> Result<Vec<Series>> {
        let rows = self
            .sweep
            .rows(Digits::fixed(Digits::OF_A_DOUBLE), &Parameters::new());
        let columns = self
            .columns
            .iter()
            .filter_map(|name| rows.head().position(name))
            .collect_vec();
        let mut series = columns
            .iter()
            .map(|&column| match rows.head().columns[column].1 {
                Type::Text => ColumnValues::Regimes(Vec::new()),
                Type::Flag => ColumnValues::Truths(Vec::new()),
                _ => ColumnValues::Numbers(Vec::new()),
            })
            .collect_vec();

        for window in positions.chunks(POINTS_PER_TASK * rayon::current_num_threads()) {
            let batches: Vec<_> = window
                .par_chunks(POINTS_PER_TASK)
                .map(|positions| rows.rows_at(positions))
                .collect();
            for outcome in batches {
                let (batch, has_rows) = outcome?;
                let mut row = 0;
                for has_row in has_rows {
                    for (values, &column) in series.iter_mut().zip(&columns) {
                        push(
                            values,
                            if has_row {
                                batch.cell(column, row)
                            } else {
                                Cell::Null
                            },
                        );
                    }
                    row += usize::from(has_row);
                }
            }
        }
        Ok(self
            .columns
            .iter()
            .cloned()
            .zip(series)
            .map(|(name, values)| Series { name, values })
            .collect())
    }
}

fn push(values: &mut ColumnValues, cell: Cell) {
    match (values, cell) {
        (ColumnValues::Numbers(numbers), Cell::Double(bits)) => numbers.push(f64::from_bits(bits)),
        (ColumnValues::Numbers(numbers), _) => numbers.push(f64::NAN),
        (ColumnValues::Regimes(regimes), cell) => regimes.push(
            Regime::ALL
                .into_iter()
                .find(|regime| cell == Cell::Text(regime.name().as_bytes())),
        ),
        (ColumnValues::Truths(truths), cell) => {
            truths.push((cell != Cell::Null).then_some(cell == Cell::Flag(true)))
        }
    }
}

fn plot_axis(axis: &Axis, picks: &[usize]) -> Result<PlotAxis> {
    let values: Vec<f64> = picks
        .iter()
        .map(|&index| axis.value(index).nearest_double())
        .try_collect()?;
    let ruler = match axis.spacing {
        _ if axis.is_in_decibels => Ruler::Decibels,
        Spacing::Logarithmic => Ruler::Logarithmic,
        Spacing::Linear => Ruler::Linear,
    };
    if values
        .iter()
        .all(|value| value.abs() < 1e300 && (ruler == Ruler::Linear || *value > 0.0))
    {
        Ok(PlotAxis {
            name: axis.name.text.clone(),
            ruler,
            values,
        })
    } else {
        Err(Error::new(format!(
            "cannot plot {}: its values are beyond 1e-300 to 1e300",
            axis.name.text
        )))
    }
}
