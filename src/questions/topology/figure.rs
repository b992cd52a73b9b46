//! Fig. 1: the four nodes to scale.

use crate::output::figure::PageSetup;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{BLUE, GREEN, GREY, INK, VERMILION};
use crate::output::figure::sketch::{Align, Pen, Sketch, Spot, TEXT};
use crate::output::table::Table;

const ROOM: Spot = (440.0, 230.0);
/// Left of the nodes lie their names and the measure of r.
const LEAST_MARGIN: f64 = 75.0;
const NODE_RADIUS: f64 = 6.0;
const LINK: Pen = Pen::new(BLUE, 2.4);
const NEAR: Pen = Pen::new(VERMILION, 1.8).dashed(&[8.0, 4.0]);
const FAR: Pen = Pen::new(GREEN, 1.8).dashed(&[2.0, 3.0]);

/// The rows are A1, B1, A2 and B2.
pub fn sketch(sheet: PageSetup, table: &Table) -> Sketch {
    let names = table.texts("node");
    let y = table.doubles("y");
    let x: Vec<f64> = table.doubles("x").into_iter().map(|x| x.min(1e9)).collect();
    let across = sheet.shrunk(ROOM.0).min(sheet.width - 2.0 * LEAST_MARGIN);
    let scale = (across / x[2]).min(sheet.tall(ROOM.1) / y[1]);
    let left = (sheet.width - scale * x[2]) / 2.0;
    let bottom = 36.0 + scale * y[1];
    let nodes = [0, 1, 2, 3].map(|row| (left + scale * x[row], bottom - scale * y[row]));
    let [a1, b1, a2, b2] = nodes;

    let mut sketch = Sketch::new(sheet, bottom + 72.0);
    for (ends, pen) in [
        ([a1, a2], NEAR),
        ([b1, b2], NEAR),
        ([a1, b2], FAR),
        ([b1, a2], FAR),
    ] {
        sketch.line(ends, pen);
    }
    for ends in [[a1, b1], [a2, b2]] {
        sketch.double_arrow(ends, NODE_RADIUS + 1.0, LINK);
    }
    for (index, (name, (x, y))) in names.iter().zip(nodes).enumerate() {
        let (dx, align) = if index < 2 {
            (-9.0, Align::Right)
        } else {
            (9.0, Align::Left)
        };
        let dy = if index % 2 == 0 { 15.0 } else { -15.0 };
        let (role, pair) = name.split_at(1);
        sketch.dot((x, y), NODE_RADIUS, INK);
        sketch.text(
            &format!("{role}_{{{pair}}}"),
            (x + dx, y + dy),
            TEXT + 2.0,
            align,
        );
    }

    let measure = Pen::new(GREY, 0.9);
    let beside = left - 48.0;
    let below = bottom + 38.0;
    sketch.double_arrow([(beside, a1.1), (beside, b1.1)], 0.0, measure);
    sketch.double_arrow([(a1.0, below), (a2.0, below)], 0.0, measure);
    for (x, y) in [(beside, a1.1), (beside, b1.1)] {
        sketch.line([(x - 5.0, y), (x + 5.0, y)], measure);
    }
    for (x, y) in [(a1.0, below), (a2.0, below)] {
        sketch.line([(x, y - 5.0), (x, y + 5.0)], measure);
    }
    sketch.text(
        "*r*",
        (beside - 10.0, (a1.1 + b1.1) / 2.0),
        TEXT + 2.0,
        Align::Right,
    );
    sketch.text(
        "*d* = *κr*",
        (sheet.width / 2.0, below + 16.0),
        TEXT + 2.0,
        Align::Centre,
    );
    let entries = [
        (LINK, "link within a pair"),
        (NEAR, "near path, *ι*_{c}"),
        (FAR, "far path, *ι*_{f}"),
    ];
    sketch.legend(&entries.map(|(pen, words)| (Swatch::Line(pen), words.to_owned())));
    if x[2] * scale < 2.0 * NODE_RADIUS || y[1] * scale < 2.0 * NODE_RADIUS {
        sketch.footnote("The nodes are drawn to scale, so at this *κ* some of them overlap.");
    }
    sketch
}
