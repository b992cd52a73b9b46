//! Fig. 3: the regime of the optimal strategy over 0 < ι_c < ι_f < 1.

use itertools::Itertools;

use crate::model::Regime;
use crate::output::figure::PageSetup;
use crate::output::figure::axes::Scale;
use crate::output::figure::legend::{LegendPlace, Swatch};
use crate::output::figure::palette::{self, INK};
use crate::output::figure::sketch::{Align, Pen, Sketch, Spot, TEXT, distance_to_segment};
use crate::output::table::Table;

const SIDE: f64 = 425.0;
const LEAST_MARGIN: f64 = 40.0;
/// The room that a numeral needs around its centre.
const NUMERAL_RADIUS: f64 = 8.5;

/// `borders` has each regime's extent at each ι_c.
pub fn sketch(sheet: PageSetup, borders: &Table) -> Sketch {
    let scales = [
        Scale::linear([0.0, 1.0], 5, "near interference factor, *ι*_{c}"),
        Scale::linear([0.0, 1.0], 5, "far interference factor, *ι*_{f}"),
    ];
    let side = (sheet.width - 2.0 * LEAST_MARGIN).min(SIDE);
    let left = (sheet.width - side) / 2.0 + LEAST_MARGIN / 2.0;
    let mut sketch = Sketch::new(sheet, 0.0);
    let axes = sketch.panel(scales, [left, left + side], side * sheet.stretch);
    let mut legend = Vec::new();
    let mut present = Vec::new();
    let mut absent = Vec::new();
    for regime in Regime::ALL {
        let (numeral, colour) = (palette::numeral(regime), palette::of_regime(regime));
        let lower = points(borders, regime, "iota_f_min");
        let upper = points(borders, regime, "iota_f_max");
        let outline: Vec<_> = lower.iter().chain(upper.iter().rev()).copied().collect();
        let Some(centre) = innermost(&lower, &upper, &outline) else {
            absent.push(format!("{numeral} ({})", regime.meaning()));
            continue;
        };
        sketch.area(axes.path(&outline), colour);
        let words = format!("{numeral}: {}", regime.meaning());
        legend.push((Swatch::Area(colour), words));
        present.push((regime, lower, centre));
    }
    for (_, lower, _) in &present {
        sketch.line(axes.path(lower), Pen::new(INK, 0.8));
    }
    let mut pointers = 0.0;
    for (regime, _, (room, centre)) in present {
        if room * side * sheet.stretch.min(1.0) >= NUMERAL_RADIUS {
            sketch.text_on(
                palette::of_regime(regime),
                palette::numeral(regime),
                axes.at(centre),
            );
        } else {
            // Each pointer ends further from the diagonal, so that no two numerals meet.
            pointers += 1.0;
            let along =
                ((centre.0 + centre.1) / 2.0).clamp(0.04 + 0.04 * pointers, 0.94 - 0.04 * pointers);
            let (x, y) = axes.at((along + 0.04 * pointers, along - 0.04 * pointers));
            sketch.line([axes.at(centre), (x - 8.0, y - 8.0)], Pen::new(INK, 0.6));
            sketch.dot(axes.at(centre), 1.6, INK);
            sketch.text(palette::numeral(regime), (x, y), TEXT, Align::Centre);
        }
    }
    axes.frame(&mut sketch);
    // No network lies below the diagonal, which leaves room there unless the frame is small.
    sketch.legend_by_default(LegendPlace::Inside, &legend);
    sketch
        .footnote("Among symmetric strategies with *π*_{A} = *π*_{B}. The borders follow from the corrected Eq. (5).");
    if !absent.is_empty() {
        sketch.footnote(&format!("Not seen at this *β*: {}.", absent.join(", ")));
    }
    sketch
}

fn points(table: &Table, regime: Regime, height: &str) -> Vec<Spot> {
    let rows = itertools::izip!(
        table.texts("regime"),
        table.doubles("iota_c"),
        table.doubles(height)
    );
    rows.filter(|(name, ..)| *name == regime.name())
        .map(|(_, x, y)| (x, y))
        .collect()
}

/// The point farthest from the outline, with that distance. `None` if the region is empty.
fn innermost(lower: &[Spot], upper: &[Spot], outline: &[Spot]) -> Option<(f64, Spot)> {
    let clearance = |&spot: &Spot| {
        let sides = outline.iter().circular_tuple_windows();
        sides
            .map(|(&from, &to)| distance_to_segment(spot, [from, to]))
            .fold(f64::INFINITY, f64::min)
    };
    let extents = lower.iter().zip(upper).filter(|(low, high)| low.1 < high.1);
    let middles = extents.map(|(low, high)| (low.0, (low.1 + high.1) / 2.0));
    middles
        .map(|spot| (clearance(&spot), spot))
        .max_by(|a, b| a.0.total_cmp(&b.0))
}
