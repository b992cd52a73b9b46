//! A picture of any sweep: curves, a map with a colour bar, or a map of regimes.

mod axis;
mod curves;
mod maps;
mod marks;

use std::collections::BTreeSet;

use itertools::Itertools;

pub use self::axis::{MAX_CELLS, PlotAxis, Ruler};
use self::curves::{Curve, curves};
use self::maps::{class_map, heat_map};
use super::wording::Lettering;
use crate::grid::{ColumnValues, MAX_CURVES};
use crate::model::Regime;
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::contour::Side;
use crate::output::figure::{PageSetup, Sketch, palette};
use crate::simulator::Estimate;

pub struct Series {
    pub name: String,
    pub values: ColumnValues,
    /// The neighbours between which it has a jump or a pole.
    pub breaks: BTreeSet<Side>,
    pub simulated: Vec<SimulatedPoint>,
}

#[derive(Clone, Copy)]
pub struct SimulatedPoint {
    /// The value of the other axis, if there is one.
    pub curve: Option<f64>,
    pub along: f64,
    pub estimate: Estimate,
}

/// All that a picture shows.
pub struct Drawing {
    /// One or two.
    pub axes: Vec<PlotAxis>,
    pub series: Vec<Series>,
    /// A column with a value for each point, if curves are drawn against that.
    pub across: Option<PlotAxis>,
}

impl Drawing {
    pub fn sketch(&self, sheet: PageSetup, wording: &Lettering) -> Sketch {
        let mut sketch = Sketch::new(sheet, 0.0);
        let numbers = self
            .series
            .iter()
            .filter(|column| column.values.numbers().is_some());
        let numbers = numbers.collect_vec();
        let along = self
            .across
            .as_ref()
            .or(self.axes.last())
            .expect("there is an axis");
        match &self.axes[..] {
            _ if numbers.is_empty() => {}
            [_] => {
                let each = numbers
                    .iter()
                    .map(|column| self.curve(column, 0, wording.name(&column.name)));
                let names = numbers.iter().map(|column| column.name.as_str());
                let title = wording.y_title(&names.collect_vec());
                curves(&mut sketch, along, &each.collect_vec(), &title, wording);
            }
            [first, _] if first.values.len() <= MAX_CURVES => {
                for column in &numbers {
                    let names = first.settings(&wording.short_name(&first.name)).into_iter();
                    let each = names
                        .enumerate()
                        .map(|(index, name)| self.curve(column, index, name));
                    let title = wording.y_title(&[&column.name]);
                    curves(&mut sketch, along, &each.collect_vec(), &title, wording);
                }
            }
            axes => {
                for column in &numbers {
                    heat_map(&mut sketch, axes, column, wording);
                }
            }
        }
        for column in &self.series {
            self.add_classes(&mut sketch, column, wording);
            if wording.is_logarithmic {
                admit_what_a_log_scale_drops(&mut sketch, column, wording);
            }
        }
        let mut values = numbers
            .iter()
            .filter_map(|column| column.values.numbers())
            .flatten();
        if values.any(|value| value.abs() >= 1e300) {
            sketch.footnote("Values beyond 1e300 in size are left as gaps.");
        }
        sketch
    }

    /// The column's curve for this index on the first of two axes, or for 0 if there is one axis.
    fn curve<'a>(&'a self, column: &'a Series, index: usize, name: String) -> Curve<'a> {
        let along = &self.axes[self.axes.len() - 1].values;
        let points = index * along.len()..(index + 1) * along.len();
        let family = (self.axes.len() > 1).then(|| self.axes[0].values[index]);
        let simulated = column.simulated.iter().copied();
        Curve {
            name,
            xs: self
                .across
                .as_ref()
                .map_or(along, |across| &across.values[points.clone()]),
            values: &column.values.numbers().unwrap_or_default()[points.clone()],
            is_broken_after: points
                .map(|point| column.breaks.contains(&[point, point + 1]))
                .collect(),
            simulated: simulated.filter(|point| point.curve == family).collect(),
        }
    }

    /// Draws a column of regimes or of truths, and nothing for one of numbers.
    fn add_classes(&self, sketch: &mut Sketch, column: &Series, wording: &Lettering) {
        let grid = (&self.axes[..], wording);
        match &column.values {
            ColumnValues::Numbers(_) => {}
            ColumnValues::Regimes(regimes) => {
                let look = |regime: Regime| {
                    let words = format!("{}: {}", palette::numeral(regime), regime.meaning());
                    (palette::of_regime(regime), words)
                };
                class_map(sketch, grid, regimes, look, Some(palette::numeral));
            }
            ColumnValues::Truths(truths) => {
                let look = |holds| {
                    let colour = if holds { palette::BLUE } else { palette::SHADE };
                    (colour, format!("{} is {holds}", wording.name(&column.name)))
                };
                class_map(sketch, grid, truths, look, None);
            }
        }
    }
}

fn admit_what_a_log_scale_drops(sketch: &mut Sketch, column: &Series, wording: &Lettering) {
    let analytical = column.values.numbers().unwrap_or_default().iter().copied();
    let simulated = column.simulated.iter().map(|point| point.estimate.mean);
    let count = analytical
        .chain(simulated)
        .filter(|value| *value <= 0.0)
        .count();
    if count > 0 {
        let loss =
            format!("a log scale leaves out what is not above 0, which is {count} of its values");
        sketch.footnote(&format!("{}: {loss}.", wording.name(&column.name)));
        sketch.notes.push(format!("`{}`: {loss}", column.name));
    }
}

fn right_side(sheet: PageSetup) -> f64 {
    sheet.width - sheet.shrunk(22.0)
}

fn panel(sketch: &mut Sketch, scales: [Scale; 2], right: f64, height: f64) -> Axes {
    let sheet = sketch.sheet;
    let left = scales[1].fitted_upward(height).room_beside(sheet, height) + sheet.shrunk(14.0);
    sketch.panel(scales, [left.max(sheet.shrunk(40.0)), right], height)
}
