//! Picks what a picture of a sweep shows, and computes just those points.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::breaks::{Plotted, Samples};
use super::figure::{Drawing, MAX_CELLS, PlotAxis, Ruler, Series, SimulatedPoint};
use super::thinning::{MAX_CURVE_POINTS, evenly, with_extremes};
use super::wording::Lettering;
use crate::error::{Error, Result, suggestion};
use crate::grid::{Axis, ColumnValues, Estimates, MAX_CURVES, Sweep};
use crate::input::{Options, Setting};
use crate::number::Spacing;
use crate::output::figure::heat::Fit;
use crate::output::figure::label::equation;
use crate::output::figure::{PageSetup, Sketch};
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
    /// The column that curves are drawn against, in place of their axis.
    across: Option<String>,
    wording: Lettering,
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
        let columns = shown_columns(&columns, sweep)?;
        let across = options.read("plot.x", |name| column_named(name, sweep))?;
        let axes = sweep.axes.iter().map(|axis| &axis.name.text);
        let named = itertools::chain!(&columns, &across, tabulated, axes);
        let named = named.map(String::as_str).collect_vec();
        let along = &sweep.axes[sweep.curve_axis()].name.text;
        let mut plot = Self {
            wording: Lettering::read(options, sweep, &named)?,
            sweep: as_drawn(sweep)?,
            of_table: sweep.clone(),
            columns,
            across: across.filter(|name| name != along),
        };
        plot.check_kind_of_picture(options)?;
        if sweep.simulation.is_some() && !plot.has_curves() {
            let note = "a map shows no simulated values; only the table has them";
            plot.wording.notes.push(note.to_owned());
        }
        Ok(plot)
    }

    /// Refuses the keys that this kind of picture has no use for.
    fn check_kind_of_picture(&self, options: &Options) -> Result<()> {
        let head = self.sweep.head(&Parameters::new());
        let is_number = |name: &String| head.columns.contains(&(name.clone(), Type::Double));
        let help = format!("a map has two axes of more than {MAX_CURVES} values each");
        if let Some((_, level)) = self.wording.contours.first()
            && (self.has_curves() || !self.columns.iter().any(is_number))
        {
            let error = level.error(format!("`{}` needs a map of numbers", level.name));
            return Err(error.help(help));
        }
        if let Some(across) = options.setting("plot.x")?.filter(|_| self.across.is_some())
            && !(self.has_curves() && self.columns.iter().chain(&self.across).all(is_number))
        {
            let error = across.error(format!("`{}` needs curves of numbers", across.name));
            return Err(error.help(help));
        }
        Ok(())
    }

    /// What a stage records of its picture.
    pub fn parameters(&self) -> Parameters {
        let marks = self.wording.marks.iter().enumerate();
        let marks =
            marks.map(|(index, mark)| (format!("plot.marks.{index}"), mark.formula.clone()));
        let across = self.across.clone().map(|name| ("plot.x".to_owned(), name));
        let columns = ("plot.y".to_owned(), self.columns.join(", "));
        marks.chain(across).chain([columns]).collect()
    }

    pub fn notes(&self) -> &[String] {
        &self.wording.notes
    }

    pub fn default_title(&self) -> String {
        let mut axes = self.sweep.axes.iter().map(|axis| &axis.name.text);
        let across = self.across.clone().unwrap_or_else(|| axes.join(" and "));
        format!("{} against {across}", self.columns.join(", "))
    }

    /// The fixed parameters and given numbers, in markup. A formula belongs in a caption.
    pub fn settings(&self) -> Vec<String> {
        let given = self.sweep.formula_texts.iter().filter_map(|(key, text)| {
            Setting::flag("", text).rational().ok()?;
            Some((key.strip_prefix("at.")?, text.clone()))
        });
        let mut settings = Vec::new();
        for (name, value) in self.sweep.fixed() {
            settings.push(equation(&self.wording.short_name(name), value));
        }
        settings.extend(given.map(|(name, value)| equation(&self.wording.short_name(name), value)));
        settings
    }

    /// Computes all that is shown, and returns what draws it on any sheet.
    pub fn drawing(&self, estimates: &Estimates) -> Result<impl Fn(PageSetup) -> Sketch> {
        let points = Samples::new(self.picks()?);
        let axes = self.sweep.axes.iter().zip(&points.picks);
        let mut drawing = Drawing {
            axes: axes
                .map(|(axis, picks)| plot_axis(axis, picks))
                .try_collect()?,
            series: self.series(&points, estimates)?,
            across: None,
        };
        if let Some(name) = &self.across {
            let columns = self
                .sweep
                .columns_at(std::slice::from_ref(name), &points.positions)?;
            let values = columns[0].numbers().unwrap_or_default();
            let breaks = points.breaks_of_curves(&Plotted {
                sweep: &self.sweep,
                name,
                values,
                fit: Fit::asked(values.iter().copied(), false, None),
            })?;
            for series in &mut drawing.series {
                series.breaks.extend(&breaks);
            }
            drawing.across = Some(PlotAxis {
                name: name.clone(),
                ruler: Ruler::Linear,
                values: values.to_vec(),
            });
        }
        self.check_range(&drawing.series, &points)?;
        Ok(move |sheet| {
            let mut sketch = drawing.sketch(sheet, &self.wording);
            self.add_footnotes(&mut sketch, &points.picks, &drawing.series);
            sketch
        })
    }

    fn series(&self, points: &Samples, estimates: &Estimates) -> Result<Vec<Series>> {
        let levels = self.wording.contours.iter().map(|(level, _)| *level);
        let levels = levels.collect_vec();
        let columns = self.sweep.columns_at(&self.columns, &points.positions)?;
        let mut series = Vec::new();
        for (name, values) in self.columns.iter().zip(columns) {
            let plotted = values.numbers().map(|values| Plotted {
                sweep: &self.sweep,
                name,
                values,
                fit: self.wording.fit(values.iter().copied()),
            });
            let breaks = match &plotted {
                Some(column) if self.has_curves() => points.breaks_of_curves(column)?,
                Some(column) => points.breaks_of_contours(column, &levels)?,
                None => BTreeSet::new(),
            };
            series.push(Series {
                name: name.clone(),
                simulated: self.simulated(name, estimates)?,
                values,
                breaks,
            });
        }
        Ok(series)
    }

    /// Refuses a range that holds no value, and that no line passes through.
    fn check_range(&self, series: &[Series], points: &Samples) -> Result<()> {
        let Some(([from, to], written)) = &self.wording.range else {
            return Ok(());
        };
        let mut all = Vec::new();
        for column in series {
            let Some(values) = column.values.numbers() else {
                continue;
            };
            let sides = points.sides(points.picks.len() - 1);
            let mut lines = sides.filter(|side| !column.breaks.contains(side));
            if lines
                .any(|[a, b]| values[a].min(values[b]) < *from && values[a].max(values[b]) > *to)
            {
                return Ok(());
            }
            all.extend(values.iter().filter(|value| !value.is_nan()));
            all.extend(column.simulated.iter().map(|point| point.estimate.mean));
        }
        match all.iter().minmax().into_option() {
            Some((least, most)) if !all.iter().any(|value| (from..=to).contains(&value)) => {
                let error = written.error(format!("`{}` holds none of the data", written.name));
                Err(error.help(format!("they lie from {least:.3e} to {most:.3e}")))
            }
            _ => Ok(()),
        }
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
                let name = self.wording.short_name(&axis.name.text);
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
        let mut points = Vec::new();
        for (position, &estimate) in estimates.of_column(column) {
            let values = sweep.axes.iter().zip(position);
            let values = values.map(|(axis, &index)| axis.value(index).nearest_double());
            let mut values: Vec<f64> = values.try_collect()?;
            let mut along = values.remove(sweep.curve_axis());
            if let Some(across) = &self.across {
                let row = sweep
                    .columns_at(std::slice::from_ref(across), std::slice::from_ref(position))?;
                along = row[0].numbers().map_or(f64::NAN, |numbers| numbers[0]);
            }
            points.extend(along.is_finite().then_some(SimulatedPoint {
                along,
                curve: values.pop(),
                estimate,
            }));
        }
        Ok(points)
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
                let names = self
                    .columns
                    .iter()
                    .chain(&self.across)
                    .cloned()
                    .collect_vec();
                let columns = self
                    .sweep
                    .columns_at(&names, &Samples::new(grid).positions)?;
                let numbers = columns.iter().filter_map(ColumnValues::numbers);
                let curves = numbers.flat_map(|values| values.chunks(indices.len()));
                Ok(curves.map(<[f64]>::to_vec).collect())
            })?;
        }
        Ok(picks)
    }
}

/// The columns that are named, or else the simulated ones, or else the throughput.
fn shown_columns(named: &[Setting], sweep: &Sweep) -> Result<Vec<String>> {
    let named = named.iter().map(|name| column_named(name, sweep));
    let mut columns: Vec<String> = named.try_collect()?;
    if columns.is_empty() {
        let simulated = sweep.simulated_columns().take(MAX_SERIES);
        columns.extend(simulated.map(str::to_owned));
    }
    if columns.is_empty() {
        columns.push(sweep.column_of_optimum("throughput"));
    }
    Ok(columns.into_iter().unique().collect())
}

/// A column of simulated values names the curve that they are drawn with.
fn column_named(name: &Setting, sweep: &Sweep) -> Result<String> {
    let mut simulated = sweep.simulated_columns();
    if let Some(curve) = simulated.find(|curve| Estimate::columns(curve).contains(&name.text)) {
        return Ok(curve.to_owned());
    }
    let head = sweep.head(&Parameters::new());
    let drawable = head
        .columns
        .iter()
        .filter(|(name, kind)| *kind != Type::Text || name == "regime");
    let known = drawable.map(|(name, _)| name.as_str()).collect_vec();
    if known.contains(&name.text.as_str()) {
        return Ok(name.text.clone());
    }
    let error = name.out_of_range("a column of the sweep");
    Err(error.suggest(suggestion(&name.text, known)))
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
