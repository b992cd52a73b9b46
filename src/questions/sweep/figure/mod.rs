//! A picture of any sweep: curves, a map with a colour bar, or a map of regimes.

mod axis;
mod curves;
mod maps;

use itertools::Itertools;

pub use self::axis::{MAX_CELLS, PlotAxis, Ruler};
use self::curves::{Curve, curves};
use self::maps::{class_map, heat_map};
use super::wording::Wording;
use crate::grid::{ColumnValues, MAX_CURVES};
use crate::model::Regime;
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::{Sheet, Sketch, palette};
use crate::simulator::Estimate;

pub struct Series {
    pub name: String,
    pub values: ColumnValues,
    /// Whether a jump or a pole follows each point of a curve.
    pub breaks: Vec<bool>,
    /// The factors of its denominators, if curves or contours need them.
    pub denominators: Vec<Vec<f64>>,
    pub simulated: Vec<SimulatedPoint>,
}

#[derive(Clone, Copy)]
pub struct SimulatedPoint {
    /// The value of the other axis, if there is one.
    pub curve: Option<f64>,
    pub along: f64,
    pub estimate: Estimate,
}

/// For one or two axes.
pub fn sketch(sheet: Sheet, axes: &[PlotAxis], series: &[Series], wording: &Wording) -> Sketch {
    let mut sketch = Sketch::new(sheet, 0.0);
    let numbers = series.iter().filter_map(|column| {
        let curve = Curve {
            name: wording.name(&column.name),
            values: column.values.numbers()?,
            breaks: &column.breaks,
            simulated: column.simulated.clone(),
        };
        Some((column.name.as_str(), curve))
    });
    let (columns, numbers): (Vec<_>, Vec<_>) = numbers.unzip();
    match axes {
        [along] if !numbers.is_empty() => {
            curves(
                &mut sketch,
                along,
                &numbers,
                &wording.y_title(&columns),
                wording,
            );
        }
        [first, along] if first.values.len() <= MAX_CURVES => {
            let length = along.values.len();
            let names = first.settings(&wording.short_name(&first.name));
            for (column, all) in columns.iter().zip(&numbers) {
                let each = names.iter().enumerate().map(|(index, name)| Curve {
                    name: name.clone(),
                    values: &all.values[index * length..][..length],
                    breaks: all.breaks.get(index * length..).unwrap_or_default(),
                    simulated: (all.simulated.iter().copied())
                        .filter(|point| point.curve == Some(first.values[index]))
                        .collect(),
                });
                let title = wording.y_title(&[column]);
                curves(&mut sketch, along, &each.collect_vec(), &title, wording);
            }
        }
        _ => {
            for column in series {
                heat_map(&mut sketch, axes, column, wording);
            }
        }
    }
    for Series { name, values, .. } in series {
        match values {
            ColumnValues::Numbers(_) => {}
            ColumnValues::Regimes(regimes) => {
                let look = |regime: Regime| {
                    (
                        palette::of_regime(regime),
                        format!("{}: {}", palette::numeral(regime), regime.meaning()),
                    )
                };
                class_map(
                    &mut sketch,
                    (axes, wording),
                    regimes,
                    look,
                    Some(palette::numeral),
                );
            }
            ColumnValues::Truths(truths) => {
                let look = |holds| {
                    (
                        if holds { palette::BLUE } else { palette::SHADE },
                        format!("{} is {holds}", wording.name(name)),
                    )
                };
                class_map(&mut sketch, (axes, wording), truths, look, None);
            }
        }
    }
    for column in series.iter().filter(|_| wording.is_logarithmic) {
        admit_what_a_log_scale_drops(&mut sketch, column, wording);
    }
    if numbers
        .iter()
        .flat_map(|curve| curve.values)
        .any(|value| value.abs() >= 1e300)
    {
        sketch.footnote("Values beyond 1e300 in size are left as gaps.");
    }
    sketch
}

fn admit_what_a_log_scale_drops(sketch: &mut Sketch, column: &Series, wording: &Wording) {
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

fn right_side(sheet: Sheet) -> f64 {
    sheet.width - sheet.shrunk(22.0)
}

fn panel(sketch: &mut Sketch, scales: [Scale; 2], right: f64, height: f64) -> Axes {
    let sheet = sketch.sheet;
    let left = scales[1].fitted_upward(height).room_beside(sheet, height) + sheet.shrunk(14.0);
    sketch.panel(scales, [left.max(sheet.shrunk(40.0)), right], height)
}
