//! Fig. 3: the regime of the best policy over 0 < ι_c < ι_f < 1.

use itertools::Itertools;

use crate::model::Regime;
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{self, INK};
use crate::output::figure::sketch::{Align, Pen, Sketch, Spot, TEXT, distance_to_segment};
use crate::output::table::Table;

/// The room that a numeral needs around its centre, as a share of an axis.
const NUMERAL_RADIUS: f64 = 0.02;

/// `borders` has each regime's extent at each ι_c.
pub fn sketch(borders: &Table) -> Sketch {
    let axes = Axes {
        top_left: (118.0, 10.0),
        bottom_right: (548.0, 440.0),
        x: Scale::linear(
            [0.0, 1.0],
            5,
            "success against the near interferer, *ι*_{c}",
        ),
        y: Scale::linear([0.0, 1.0], 5, "success against the far interferer, *ι*_{f}"),
    };
    let mut sketch = Sketch::new(488.0);
    let mut present = Vec::new();
    let mut absent = Vec::new();
    for regime in Regime::ALL {
        let lower = points(borders, regime, "iota_f_min");
        let upper = points(borders, regime, "iota_f_max");
        let outline = Vec::from_iter(lower.iter().chain(upper.iter().rev()).copied());
        let Some(centre) = innermost(&lower, &upper, &outline) else {
            absent.push(format!(
                "{} ({})",
                palette::numeral(regime),
                regime.meaning()
            ));
            continue;
        };
        sketch.area(
            outline.iter().map(|&point| axes.at(point)),
            palette::of_regime(regime),
        );
        let words = format!("{}: {}", palette::numeral(regime), regime.meaning());
        sketch.legend_entry(
            Swatch::Area(palette::of_regime(regime)),
            &words,
            (330.0, 318.0 + 24.0 * present.len() as f64),
        );
        present.push((regime, lower, centre));
    }
    for (_, lower, _) in &present {
        sketch.line(
            lower.iter().map(|&point| axes.at(point)),
            Pen::new(INK, 0.8),
        );
    }
    let mut pointers = 0.0;
    for (regime, _, (room, centre)) in present {
        if room >= NUMERAL_RADIUS {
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
    sketch
        .footnote("Over symmetric, fair policies. The borders follow from the corrected Eq. (5).");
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
