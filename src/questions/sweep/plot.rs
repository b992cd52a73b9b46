//! Picks what a picture of a sweep shows, and computes just those points.

use itertools::Itertools;

use super::figure::{MAX_CELLS, PlotAxis, Ruler, Series, SimulatedPoint};
use super::poles::denominator_factors;
use super::thinning::{MAX_CURVE_POINTS, evenly, with_extremes};
use super::wording::Wording;
use crate::error::{Error, Result, suggestion};
use crate::grid::{Axis, ColumnValues, Estimates, MAX_CURVES, Stretch, Sweep};
use crate::input::{Options, Setting};
use crate::number::Spacing;
use crate::output::figure::{self, Sheet, Sketch, setting};
use crate::output::table::{Parameters, Type};
use crate::simulator::Estimate;

const MAX_SERIES: usize = 12;

#[derive(Debug, Clone)]
pub struct Plot {
    /// With its axes in the order in which they are drawn.
    sweep: Sweep,
    /// The same as its table has it, which is how estimates are indexed.
    of_table: Sweep,
    /// The names of the columns that are shown.
    pub columns: Vec<String>,
    wording: Wording,
}

impl Plot {
    /// Unless columns are named, it shows the simulated ones, or else the throughput. `asked` is
    /// blamed if there can be no picture.
    ///
    /// `tabulated` has the other columns that its labels may be meant for.
    pub fn read(
        options: &Options,
        sweep: &Sweep,
        tabulated: &[String],
        asked: &Setting,
    ) -> Result<Self> {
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
                "a plot shows at most {MAX_SERIES} columns, which is the limit"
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
            // Simulated values are drawn with their curve.
            let is_its = |curve: &&str| Estimate::columns(curve).contains(&name.text);
            if let Some(curve) = sweep.simulated_columns().find(is_its) {
                Ok(curve.to_owned())
            } else if known().any(|known| known == name.text) {
                Ok(name.text.clone())
            } else {
                Err(name
                    .out_of_range("a column of the sweep")
                    .suggest(suggestion(&name.text, known())))
            }
        };
        let mut columns: Vec<String> = columns.iter().map(column).try_collect()?;
        if columns.is_empty() {
            columns.extend(
                sweep
                    .simulated_columns()
                    .take(MAX_SERIES)
                    .map(str::to_owned),
            );
        }
        if columns.is_empty() {
            columns.push(sweep.column_of_optimum("throughput"));
        }
        let axes = sweep.axes.iter().map(|axis| axis.name.text.as_str());
        let named = columns.iter().chain(tabulated).map(String::as_str);
        let named = named.chain(axes).collect_vec();
        let mut plot = Self {
            wording: Wording::read(options, sweep, &named)?,
            sweep: as_drawn(sweep)?,
            of_table: sweep.clone(),
            columns: columns.into_iter().unique().collect(),
        };
        let is_number = |name: &String| head.columns.contains(&(name.clone(), Type::Double));
        if let Some((_, level)) = plot.wording.contours.first()
            && (plot.has_curves() || !plot.columns.iter().any(is_number))
        {
            let error = level.error(format!("`{}` needs a map of numbers", level.name));
            return Err(error.help(format!(
                "a map has two axes of more than {MAX_CURVES} values each"
            )));
        }
        if sweep.simulation.is_some() && !plot.has_curves() {
            let note = "a map shows no simulated values; only the table has them";
            plot.wording.notes.push(note.to_owned());
        }
        Ok(plot)
    }

    pub fn notes(&self) -> &[String] {
        &self.wording.notes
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

    /// The fixed parameters and given numbers, in markup. A formula belongs in a caption.
    pub fn settings(&self) -> Vec<String> {
        let given = self.sweep.formula_texts.iter().filter_map(|(key, text)| {
            Setting::flag("", text).rational().ok()?;
            Some(setting(key.strip_prefix("at.")?, text))
        });
        self.sweep
            .fixed()
            .map(|(name, value)| setting(name, value))
            .chain(given)
            .collect()
    }

    /// Computes all that is shown, and returns what draws it on any sheet.
    pub fn drawing(&self, estimates: &Estimates) -> Result<impl Fn(Sheet) -> Sketch> {
        let sweep = &self.sweep;
        let picks = self.picks()?;
        let mut axes = Vec::new();
        for (axis, picks) in sweep.axes.iter().zip(&picks) {
            axes.push(plot_axis(axis, picks)?);
        }
        let positions = positions(&picks);
        let mut series = Vec::new();
        for (name, values) in self
            .columns
            .iter()
            .zip(sweep.columns_at(&self.columns, &positions)?)
        {
            let denominators = self.denominators(name, &positions)?;
            let breaks = match &values {
                ColumnValues::Numbers(numbers) if self.has_curves() => {
                    self.breaks(name, numbers, &positions)?
                }
                _ => Vec::new(),
            };
            series.push(Series {
                name: name.clone(),
                values,
                breaks,
                denominators,
                simulated: self.simulated(name, estimates)?,
            });
        }

        Ok(move |sheet| {
            let mut sketch = super::figure::sketch(sheet, &axes, &series, &self.wording);
            self.add_footnotes(&mut sketch, &picks, &series);
            sketch
        })
    }

    fn add_footnotes(&self, sketch: &mut Sketch, picks: &[Vec<usize>], series: &[Series]) {
        let sweep = &self.sweep;
        for (axis, picks) in sweep.axes.iter().zip(picks) {
            if picks.len() < axis.points {
                let extremes = if self.has_curves() {
                    ", with every peak and dip"
                } else {
                    ""
                };
                let name = figure::symbol(&axis.name.text);
                sketch.footnote(&format!(
                    "Drawn from {} of the {} values of {name}{extremes}.",
                    picks.len(),
                    axis.points
                ));
            }
        }
        let is_simulated = series.iter().any(|column| !column.simulated.is_empty());
        if let Some(simulation) = sweep.simulation.as_ref().filter(|_| is_simulated) {
            let (slots, fading) = (simulation.settings.slots, simulation.settings.fading);
            sketch.footnote(&format!(
                "Each marker is the mean of {slots} simulated slots with {}, and has its 95% \
                 confidence interval.",
                fading.in_words()
            ));
        }
    }

    /// A map shows none.
    fn simulated(&self, name: &str, estimates: &Estimates) -> Result<Vec<SimulatedPoint>> {
        let sweep = &self.of_table;
        let column = sweep.simulated_columns().position(|known| known == name);
        let Some(column) = column.filter(|_| self.has_curves()) else {
            return Ok(Vec::new());
        };
        let point = |(position, &estimate): (&Vec<usize>, &Estimate)| {
            let values = sweep.axes.iter().zip(position);
            let values = values.map(|(axis, &index)| axis.value(index).nearest_double());
            let mut values: Vec<f64> = values.try_collect()?;
            Ok(SimulatedPoint {
                along: values.remove(sweep.curve_axis()),
                curve: values.pop(),
                estimate,
            })
        };
        estimates.of_column(column).map(point).collect()
    }

    fn has_curves(&self) -> bool {
        self.sweep.axes.len() == 1 || self.sweep.axes[0].points <= MAX_CURVES
    }

    /// The indices on each axis that the picture is drawn from.
    fn picks(&self) -> Result<Vec<Vec<usize>>> {
        let axes = &self.sweep.axes;
        let most = if self.has_curves() {
            MAX_CURVE_POINTS
        } else {
            MAX_CELLS
        };
        let mut picks = axes
            .iter()
            .map(|axis| evenly(axis.points, most))
            .collect_vec();
        let last = axes.len() - 1;
        if self.has_curves() && axes[last].points > most {
            picks[last] = with_extremes(axes[last].points, |indices| {
                let grid = [&picks[..last], &[indices.to_vec()]].concat();
                let columns = self.sweep.columns_at(&self.columns, &positions(&grid))?;
                let numbers = columns.iter().filter_map(ColumnValues::numbers);
                let curves = numbers.flat_map(|values| values.chunks(indices.len()));
                Ok(curves.map(<[f64]>::to_vec).collect())
            })?;
        }
        Ok(picks)
    }

    /// For each point of the curves, whether the column jumps between it and the next.
    fn breaks(&self, name: &str, values: &[f64], positions: &[Vec<usize>]) -> Result<Vec<bool>> {
        let along = self.sweep.axes.len() - 1;
        let fit = self.wording.fit(values.iter().copied());
        let points = positions
            .iter()
            .zip(values.iter().map(|value| fit.share(*value)));
        let stretches = points
            .tuple_windows()
            .map(|((from, first), (to, second))| Stretch {
                // No line leads from the end of one curve to the start of the next.
                heights: [
                    first,
                    if to[along] > from[along] {
                        second
                    } else {
                        f64::NAN
                    },
                ],
                from: from.clone(),
                to: to[along],
            });
        self.sweep
            .breaks(name, along, &stretches.collect_vec(), |value| {
                fit.share(value)
            })
    }

    /// The values of the factors of a column's denominators, if a line is drawn through its values.
    fn denominators(&self, name: &str, positions: &[Vec<usize>]) -> Result<Vec<Vec<f64>>> {
        let has_lines = !self.wording.contours.is_empty();
        let columns = self.sweep.columns.iter();
        let column = columns.filter(|column| has_lines && column.name == name);
        let factors = column.flat_map(|column| denominator_factors(&column.term));
        self.sweep.terms_at(&factors.collect_vec(), positions)
    }
}

/// The same grid, with each list in order. A short list goes first, so that each of its values
/// gets a curve.
fn as_drawn(sweep: &Sweep) -> Result<Sweep> {
    let mut drawn = sweep.clone();
    drawn.axes = sweep.axes.iter().map(Axis::in_order).try_collect()?;
    if sweep.curve_axis() + 1 < sweep.axes.len() {
        drawn.axes.reverse();
        drawn.variables.reverse();
    }
    Ok(drawn)
}

fn positions(picks: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let axes = picks.iter().map(|indices| indices.iter().copied());
    axes.multi_cartesian_product().collect()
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
