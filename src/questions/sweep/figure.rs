//! A picture of any sweep: curves, a map with a colour bar, or a map of regimes.

use itertools::Itertools;

use super::wording::Wording;
use crate::grid::{ColumnValues, MAX_CURVES};
use crate::model::Regime;
use crate::output::figure::Sheet;
use crate::output::figure::axes::{Axes, Scale, extent, padded};
use crate::output::figure::heat::Cells;
use crate::output::figure::label::equation;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{self, Colour};
use crate::output::figure::sketch::{Shape, Sketch, Spot, clipped};

/// No screen or printer shows more cells than this along a map's side.
pub const MAX_CELLS: usize = 400;
const MAP_HEIGHT: f64 = 400.0;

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

pub struct Series {
    pub name: String,
    pub values: ColumnValues,
    /// Whether a pole follows each point. It is empty if there is none.
    pub poles: Vec<bool>,
}

/// One line of a chart.
struct Curve<'a> {
    name: String,
    values: &'a [f64],
    poles: &'a [bool],
}

impl Curve<'_> {
    /// The parts between gaps and poles.
    fn runs(&self, spots: impl Iterator<Item = Option<Spot>>) -> Vec<Vec<Spot>> {
        let mut runs = vec![Vec::new()];
        for (index, spot) in spots.enumerate() {
            let last = runs.len() - 1;
            runs[last].extend(spot);
            if spot.is_none() || self.poles.get(index) == Some(&true) {
                runs.push(Vec::new());
            }
        }
        runs.retain(|run| !run.is_empty());
        runs
    }
}

impl PlotAxis {
    fn positions(&self) -> Vec<f64> {
        self.values
            .iter()
            .map(|&value| {
                if self.ruler == Ruler::Linear {
                    value
                } else {
                    libm::log10(value)
                }
            })
            .collect()
    }

    fn scale(&self, ends: [f64; 2], title: &str) -> Scale {
        match self.ruler {
            Ruler::Linear => Scale::linear(ends, 8, title),
            Ruler::Logarithmic => Scale::logarithmic(ends, title),
            Ruler::Decibels => Scale::decibels(ends, title),
        }
    }

    /// As in `θ = 4`, with as many digits as keep the axis's values apart.
    fn settings(&self, symbol: &str) -> Vec<String> {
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
    fn cells(&self, title: &str) -> (Scale, Vec<usize>) {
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

/// For one or two axes.
pub fn sketch(sheet: Sheet, axes: &[PlotAxis], series: &[Series], wording: &Wording) -> Sketch {
    let mut sketch = Sketch::new(sheet, 0.0);
    let numbers = series.iter().filter_map(|column| {
        let curve = Curve {
            name: wording.name(&column.name),
            values: column.values.numbers()?,
            poles: &column.poles,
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
                    poles: all.poles.get(index * length..).unwrap_or_default(),
                });
                let title = wording.y_title(&[column]);
                curves(&mut sketch, along, &each.collect_vec(), &title, wording);
            }
        }
        _ => {
            for column in &numbers {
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
    if numbers
        .iter()
        .flat_map(|curve| curve.values)
        .any(|value| value.abs() >= 1e300)
    {
        sketch.footnote("Values beyond 1e300 in size are left as gaps.");
    }
    sketch
}

fn right_side(sheet: Sheet) -> f64 {
    sheet.width - sheet.shrunk(22.0)
}

fn panel(sketch: &mut Sketch, scales: [Scale; 2], right: f64, height: f64) -> Axes {
    let sheet = sketch.sheet;
    let left = scales[1].fitted_upward(height).room_beside(sheet, height) + sheet.shrunk(14.0);
    sketch.panel(scales, [left.max(sheet.shrunk(40.0)), right], height)
}

fn curves(sketch: &mut Sketch, along: &PlotAxis, curves: &[Curve], title: &str, wording: &Wording) {
    let positions = along.positions();
    let fit = wording.fit(curves.iter().flat_map(|curve| curve.values.iter().copied()));
    let ends = padded(fit.ends, if wording.has_range() { 0.0 } else { 0.04 });
    let scales = [
        along.scale(
            extent(positions.iter().copied()),
            &wording.x_title(&along.name),
        ),
        fit.scale(ends, title),
    ];
    let axes = panel(
        sketch,
        scales,
        right_side(sketch.sheet),
        sketch.sheet.shrunk(330.0),
    );
    axes.mesh(sketch);
    let mut legend = Vec::new();
    for (index, curve @ Curve { name, values, .. }) in curves.iter().enumerate() {
        let points = positions.iter().zip(*values);
        let runs = curve.runs(points.map(|(&x, &value)| Some((x, fit.position(value)?))));
        let inside = runs.iter().flat_map(|run| clipped(run, ends));
        let drawn = inside.map(|run| axes.path(&run));
        let offset = (index + 1) as f64 / (curves.len() + 1) as f64;
        sketch.curve(&drawn.collect_vec(), Swatch::series(index), offset);
        if values
            .iter()
            .any(|&value| value.abs() < 1e300 && fit.position(value).is_none())
        {
            sketch.footnote(&format!(
                "{name}: a log scale leaves out what is not above 0."
            ));
        }
        legend.push((Swatch::series(index), name.clone()));
        let gaps = values.iter().filter(|value| value.is_nan()).count();
        if gaps > 0 {
            sketch.footnote(&format!(
                "{name}: no value at {gaps} of {} points.",
                values.len()
            ));
        }
    }
    axes.frame(sketch);
    if legend.len() > 1 {
        sketch.legend(&legend);
    }
}

/// Draws a cell for each point, with the first axis across. One axis alone gives a strip.
fn map(
    sketch: &mut Sketch,
    (grid, wording): (&[PlotAxis], &Wording),
    right: f64,
    colour: impl Fn(usize) -> Option<Colour>,
) -> (Axes, Vec<Vec<usize>>, bool) {
    let (x, columns) = grid[0].cells(&wording.x_title(&grid[0].name));
    let strip = || {
        (
            Scale {
                ends: [0.0, 1.0],
                ticks: Vec::new(),
                title: String::new(),
            },
            vec![0],
        )
    };
    let (y, rows) = grid.get(1).map_or_else(strip, |second| {
        second.cells(&wording.y_title(&[&second.name]))
    });
    let axes = panel(
        sketch,
        [x, y],
        right,
        if grid.len() == 1 {
            40.0
        } else {
            sketch.sheet.shrunk(MAP_HEIGHT)
        },
    );
    let stride = grid.get(1).map_or(1, |second| second.values.len());
    let points = rows
        .iter()
        .rev()
        .map(|row| {
            columns
                .iter()
                .map(|column| column * stride + row)
                .collect_vec()
        })
        .collect_vec();
    let colours = points
        .iter()
        .map(|row| row.iter().map(|&point| colour(point)).collect_vec())
        .collect_vec();
    let has_gaps = colours.iter().flatten().any(Option::is_none);
    if has_gaps {
        sketch.hatch(axes.top_left, axes.bottom_right);
    }
    sketch
        .shapes
        .push(Shape::Cells(Cells::filling(&axes, colours)));
    axes.frame(sketch);
    (axes, points, has_gaps)
}

fn gap_key() -> (Swatch, String) {
    (Swatch::Hatched, "no value".to_owned())
}

fn heat_map(sketch: &mut Sketch, grid: &[PlotAxis], column: &Curve, wording: &Wording) {
    let sheet = sketch.sheet;
    let fit = wording.fit(column.values.iter().copied());
    let top = sketch.height + 12.0;
    let bar = [top, top + sheet.shrunk(MAP_HEIGHT)];
    let right = fit.colour_bar(sketch, right_side(sheet), bar, &column.name) - sheet.shrunk(22.0);
    let (.., has_gaps) = map(sketch, (grid, wording), right, |point| {
        fit.colour(column.values[point])
    });
    if has_gaps {
        sketch.legend(&[gap_key()]);
    }
}

fn class_map<T: Copy + Ord>(
    sketch: &mut Sketch,
    (grid, wording): (&[PlotAxis], &Wording),
    classes: &[Option<T>],
    look: impl Fn(T) -> (Colour, String),
    numeral: Option<fn(T) -> &'static str>,
) {
    let palette = classes
        .iter()
        .flatten()
        .copied()
        .dedup()
        .sorted()
        .dedup()
        .map(|class| (class, look(class)))
        .collect_vec();
    let colour = |point: usize| {
        palette
            .iter()
            .find(|(class, _)| Some(*class) == classes[point])
            .map(|(_, (colour, _))| *colour)
    };
    let (axes, points, has_gaps) = map(sketch, (grid, wording), right_side(sketch.sheet), colour);
    for ((class, (colour, _)), numeral) in palette.iter().cartesian_product(numeral) {
        if let Some(spot) = roomiest(&axes, &points, |point| classes[point] == Some(*class)) {
            sketch.text_on(*colour, numeral(*class), spot);
        }
    }
    let keys = palette
        .iter()
        .map(|(_, (colour, words))| (Swatch::Area(*colour), words.clone()));
    sketch.legend(&keys.chain(has_gaps.then(gap_key)).collect_vec());
}

/// The spot with the largest square of members around it, if a numeral fits there.
fn roomiest(axes: &Axes, points: &[Vec<usize>], is_member: impl Fn(usize) -> bool) -> Option<Spot> {
    const STEP: usize = 4;
    const LEAST_ROOM: usize = 2;
    let (left, top) = axes.top_left;
    let (right, bottom) = axes.bottom_right;
    let width = (right - left) as usize;
    let height = (bottom - top) as usize;
    let is_inside = |x: usize, y: usize| {
        x < width
            && y < height
            && is_member(points[y * points.len() / height][x * points[0].len() / width])
    };
    let room = |&(x, y): &(usize, usize)| {
        let fits = |&reach: &usize| {
            let around = |centre: usize| {
                [
                    centre.wrapping_sub(reach * STEP),
                    centre,
                    centre + reach * STEP,
                ]
            };
            around(x)
                .into_iter()
                .cartesian_product(around(y))
                .all(|(x, y)| is_inside(x, y))
        };
        (1..).take_while(fits).count()
    };
    let best = (0..width)
        .step_by(STEP)
        .cartesian_product((0..height).step_by(STEP))
        .max_set_by_key(room);
    let (x, y) = best
        .get(best.len() / 2)
        .filter(|spot| room(spot) >= LEAST_ROOM)?;
    Some((left + *x as f64, top + *y as f64))
}
