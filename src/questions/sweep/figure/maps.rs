//! Maps over two axes: of a number, with a colour bar, or of classes such as the regimes.

use itertools::Itertools;

use super::marks::draw_marks;
use super::{PlotAxis, Series, panel, right_side};
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::cells::Cells;
use crate::output::figure::contour::{Contour, Surface};
use crate::output::figure::heat::Fit;
use crate::output::figure::label::Label;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{Colour, WHITE};
use crate::output::figure::sketch::{Shape, Sketch, Spot};
use crate::questions::sweep::wording::Lettering;

const MAP_HEIGHT: f64 = 400.0;

/// Draws a cell for each point, with the first axis across. One axis alone gives a strip.
fn map(
    sketch: &mut Sketch,
    (grid, wording): (&[PlotAxis], &Lettering),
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
            40.0 * sketch.sheet.stretch
        } else {
            sketch.sheet.tall(MAP_HEIGHT)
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
    draw_marks(sketch, &axes, &wording.marks, |mark| {
        let axis = grid.get(usize::from(!mark.is_upright))?;
        Some(axis.position(mark.value))
    });
    (axes, points, has_gaps)
}

fn gap_key() -> (Swatch, String) {
    (Swatch::Hatched, "no value".to_owned())
}

/// Draws nothing for a column that holds no numbers.
pub fn heat_map(sketch: &mut Sketch, grid: &[PlotAxis], column: &Series, wording: &Lettering) {
    let Some(values) = column.values.numbers() else {
        return;
    };
    let sheet = sketch.sheet;
    let fit = wording.fit(values.iter().copied());
    let top = sketch.height + 12.0;
    let bar = [top, top + sheet.tall(MAP_HEIGHT)];
    let name = wording.name(&column.name);
    let right = fit.colour_bar(sketch, right_side(sheet), bar, &name) - sheet.shrunk(22.0);
    let (axes, _, has_gaps) = map(sketch, (grid, wording), right, |point| {
        fit.colour(values[point])
    });
    let surface = Surface {
        xs: &grid[0].positions(),
        ys: &grid[1].positions(),
        values,
        breaks: &column.breaks,
    };
    contours(sketch, (&axes, &fit), &surface, &column.name, wording);
    let is_dropped = |value: &f64| wording.is_logarithmic && *value <= 0.0;
    let key = if values.iter().any(is_dropped) {
        (Swatch::Hatched, "not above 0, or no value".to_owned())
    } else {
        gap_key()
    };
    sketch.legend(&Vec::from_iter(has_gaps.then_some(key)));
}

fn contours(
    sketch: &mut Sketch,
    (axes, fit): (&Axes, &Fit),
    surface: &Surface,
    column: &str,
    wording: &Lettering,
) {
    let mut contours = Vec::new();
    for (level, written) in &wording.contours {
        let pieces = surface.level_lines(*level);
        if pieces.is_empty() {
            let note = format!("`{column}` does not cross {} on this map", written.text);
            sketch.notes.push(note);
        }
        contours.push(Contour {
            label: Label::plain(&written.text.replace('-', "−")),
            ground: fit.colour(*level).unwrap_or(WHITE),
            pieces: pieces.iter().map(|piece| axes.path(piece)).collect(),
        });
    }
    sketch.contours(axes, &contours);
}

pub fn class_map<T: Copy + Ord>(
    sketch: &mut Sketch,
    (grid, wording): (&[PlotAxis], &Lettering),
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
