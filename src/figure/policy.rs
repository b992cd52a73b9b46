//! Fig. 3: the regime of the best policy over 0 < ι_c < ι_f < 1.

use itertools::Itertools;

use super::axes::{Axes, ticks};
use super::palette::{self, Colour};
use super::sketch::{Align, Key, Pen, Sketch, Spot, TEXT, distance_to_segment};
use crate::error::Result;
use crate::model::Regime;
use crate::table::Frame;

/// In the order of [`Regime::ALL`]. The numerals tell the regimes apart without colour.
const LOOKS: [(Colour, &str); 5] = [
    (palette::SKY, "I"),
    (palette::YELLOW, "II"),
    (palette::ORANGE, "III"),
    (palette::PURPLE, "IV"),
    (palette::GREEN, "V"),
];
/// The room that a numeral needs around its centre, as a share of an axis.
const NUMERAL_RADIUS: f64 = 0.02;

/// `grid` says which regimes occur and where their numerals go. `borders` gives their outlines.
pub fn sketch(grid: &Frame, borders: &Frame) -> Result<Sketch> {
    let axes = Axes {
        top_left: (118.0, 10.0),
        bottom_right: (548.0, 440.0),
        x: [0.0, 1.0],
        y: [0.0, 1.0],
    };
    let mut sketch = Sketch::new(488.0);
    let mut outlines = Vec::new();
    for (regime, (colour, numeral)) in Regime::ALL.into_iter().zip(LOOKS) {
        let lower = points(borders, regime, "iota_f_min")?;
        let upper = points(borders, regime, "iota_f_max")?;
        if lower == upper {
            continue;
        }
        let outline = Vec::from_iter(lower.iter().chain(upper.iter().rev()).copied());
        sketch.area(outline.iter().map(|&point| axes.at(point)), colour);
        let spot = (330.0, 318.0 + 24.0 * outlines.len() as f64);
        sketch.legend_entry(
            Key::Area(colour),
            &format!("{numeral}: {}", regime.meaning()),
            spot,
        );
        outlines.push((
            numeral,
            lower,
            innermost(&points(grid, regime, "iota_f")?, &outline),
        ));
    }
    for (numeral, lower, centre) in outlines {
        sketch.line(
            lower.into_iter().map(|point| axes.at(point)),
            Pen::new(palette::INK, 0.8),
        );
        if let Some(centre) = centre {
            sketch.text(numeral, axes.at(centre), TEXT, Align::Centre);
        }
    }
    let ticks = ticks([0.0, 1.0], 5);
    axes.frame(&mut sketch, &ticks, &ticks);
    axes.titles(
        &mut sketch,
        "success against the near interferer, *ι*_{c}",
        "success against the far interferer, *ι*_{f}",
    );
    Ok(sketch)
}

fn points(table: &Frame, regime: Regime, height: &str) -> Result<Vec<Spot>> {
    let rows = itertools::izip!(
        table.texts("regime")?,
        table.doubles("iota_c")?,
        table.doubles(height)?
    );
    Ok(rows
        .filter(|(name, ..)| *name == regime.name())
        .map(|(_, x, y)| (x, y))
        .collect())
}

/// The candidate farthest from the outline, if a numeral fits there.
fn innermost(candidates: &[Spot], outline: &[Spot]) -> Option<Spot> {
    const MAX_TRIED: usize = 1500;
    let clearance = |&spot: &Spot| {
        let sides = outline.iter().circular_tuple_windows();
        sides
            .map(|(&from, &to)| distance_to_segment(spot, [from, to]))
            .fold(f64::INFINITY, f64::min)
    };
    let tried = candidates
        .iter()
        .step_by(candidates.len().div_ceil(MAX_TRIED).max(1));
    let (room, centre) = tried
        .map(|spot| (clearance(spot), *spot))
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    (room >= NUMERAL_RADIUS).then_some(centre)
}
