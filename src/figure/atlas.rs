//! Fig. 5: where each kind of equilibrium exists in the plane of the two prices.

use itertools::Itertools;

use super::axes::{Axes, Tick, ticks};
use super::palette::{GREY, SKY, VERMILION};
use super::sketch::{Align, Key, Pen, SMALL_TEXT, Sketch, TEXT};
use crate::error::Result;
use crate::game::Kind;
use crate::table::Frame;

const PANEL: (f64, f64) = (170.0, 150.0);
const STEP: (f64, f64) = (190.0, 184.0);
const ORIGIN: (f64, f64) = (70.0, 28.0);
const PAPERS_LINE: Pen = Pen::new(VERMILION, 1.3).dashed(5.0, 3.0);
const EDGE_CASE: Pen = Pen::new(SKY, 2.4);

/// The grid's diagonal is the paper's line.
pub fn sketch(grid: &Frame, regions: &Frame) -> Result<Sketch> {
    let greatest = |name| {
        grid.doubles(name)
            .map(|values| values.into_iter().fold(1e-300, f64::max))
    };
    let (x, y) = ([0.0, greatest("c_hd")?], [0.0, greatest("c_fd")?]);
    let corners = itertools::izip!(
        regions.texts("kind")?,
        regions.integers("region")?,
        regions.doubles("c_hd")?,
        regions.doubles("c_fd")?
    );
    let corners = corners.collect_vec();

    let whole = Axes {
        top_left: ORIGIN,
        bottom_right: (
            ORIGIN.0 + 2.0 * STEP.0 + PANEL.0,
            ORIGIN.1 + 2.0 * STEP.1 + PANEL.1,
        ),
        x,
        y,
    };
    let mut sketch = Sketch::new(whole.bottom_right.1 + 54.0);
    for (index, kind) in Kind::ALL.into_iter().enumerate() {
        let (column, row) = (index % 3, index / 3);
        let left = ORIGIN.0 + STEP.0 * column as f64;
        let top = ORIGIN.1 + STEP.1 * row as f64;
        let axes = Axes {
            top_left: (left, top),
            bottom_right: (left + PANEL.0, top + PANEL.1),
            x,
            y,
        };
        let polygons = corners
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|polygon| polygon[0].0 == kind.name());
        let polygons = polygons.map(|polygon| {
            polygon
                .iter()
                .map(|&(_, _, x, y)| axes.at((x, y)))
                .collect_vec()
        });
        if corners.iter().all(|corner| corner.0 != kind.name()) {
            sketch.coloured_text(
                "never",
                axes.at((0.3 * x[1], 0.7 * y[1])),
                SMALL_TEXT,
                Align::Centre,
                GREY,
            );
        }
        for polygon in polygons {
            match polygon[..] {
                [only] => sketch.dot(only, EDGE_CASE.width, EDGE_CASE.colour),
                [_, _] => sketch.line(polygon, EDGE_CASE),
                _ => {
                    // The outline closes the seams between neighbours.
                    sketch.line(
                        polygon.iter().chain(&polygon[..1]).copied(),
                        Pen::new(SKY, 0.6),
                    );
                    sketch.area(polygon, SKY);
                }
            }
        }
        sketch.line([axes.at((0.0, 0.0)), axes.at((x[1], y[1]))], PAPERS_LINE);
        let labelled = |range, is_shown: bool| -> Vec<Tick> {
            let tick = |(value, label)| (value, if is_shown { label } else { String::new() });
            ticks(range, 4).into_iter().map(tick).collect()
        };
        axes.frame(
            &mut sketch,
            &labelled(x, row == 2),
            &labelled(y, column == 0),
        );
        sketch.text(
            kind.meaning(),
            (left + PANEL.0 / 2.0, top - 11.0),
            (SMALL_TEXT + TEXT) / 2.0,
            Align::Centre,
        );
    }
    whole.titles(
        &mut sketch,
        "half-duplex price *c*_{hd}",
        "full-duplex price *c*_{fd}",
    );
    sketch.legend(&[
        (Key::Area(SKY), "exists".to_owned()),
        (Key::Line(EDGE_CASE), "exists on a line only".to_owned()),
        (
            Key::Line(PAPERS_LINE),
            "the paper's *c*_{fd} = 2*βc*_{hd}".to_owned(),
        ),
    ]);
    Ok(sketch)
}
