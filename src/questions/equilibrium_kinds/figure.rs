//! Fig. 5: where each kind of equilibrium exists in the plane of the two prices.

use itertools::Itertools;

use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::legend::{Marker, Swatch};
use crate::output::figure::palette::{BLUE, GREY, INK, SKY, VERMILION};
use crate::output::figure::sketch::{Align, Pen, SMALL_TEXT, Sketch, Spot, TEXT};
use crate::output::table::Table;
use crate::questions::equilibria::game::Kind;

const PANEL: (f64, f64) = (170.0, 150.0);
const STEP: (f64, f64) = (190.0, 184.0);
const ORIGIN: (f64, f64) = (70.0, 28.0);
const PAPERS_LINE: Pen = Pen::new(VERMILION, 1.3).dashed(5.0, 3.0);
const EDGE_CASE: Pen = Pen::new(BLUE, 2.4);
/// A kind whose regions all fit within this many points gets a ring.
const TINY: f64 = 9.0;
/// Regions that cover fewer square points than this would hide behind their own outline.
const THIN_AREA: f64 = 400.0;

/// The grid's diagonal is the paper's line.
pub fn sketch(grid: &Table, regions: &Table) -> Sketch {
    let scale = |name| {
        let greatest = grid.doubles(name).into_iter().fold(1e-300, f64::max);
        Scale::linear([0.0, greatest], 4, "")
    };
    let (x, y) = (scale("c_hd"), scale("c_fd"));
    let corners = itertools::izip!(
        regions.texts("kind"),
        regions.integers("region"),
        regions.doubles("c_hd"),
        regions.doubles("c_fd")
    )
    .collect_vec();
    let bottom = ORIGIN.1 + 2.0 * STEP.1 + PANEL.1;
    let mut sketch = Sketch::new(bottom + 54.0);
    let mut has_ring = false;
    for (index, kind) in Kind::ALL.into_iter().enumerate() {
        let column = index % 3;
        let row = index / 3;
        let left = ORIGIN.0 + STEP.0 * column as f64;
        let top = ORIGIN.1 + STEP.1 * row as f64;
        let shown = |scale: &Scale, is_outer, title: Option<&str>| {
            if is_outer {
                Scale {
                    title: title.unwrap_or_default().to_owned(),
                    ..scale.clone()
                }
            } else {
                scale.unlabelled()
            }
        };
        let axes = Axes {
            top_left: (left, top),
            bottom_right: (left + PANEL.0, top + PANEL.1),
            x: shown(
                &x,
                row == 2,
                (column == 1).then_some("half-duplex price *c*_{hd}"),
            ),
            y: shown(
                &y,
                column == 0,
                (row == 1).then_some("full-duplex price *c*_{fd}"),
            ),
        };
        let own = corners
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|polygon| polygon[0].0 == kind.name());
        let polygons = own
            .map(|polygon| {
                polygon
                    .iter()
                    .map(|&(_, _, x, y)| axes.at((x, y)))
                    .collect_vec()
            })
            .collect_vec();
        has_ring |= panel(&mut sketch, &axes, &polygons);
        sketch.text(
            kind.meaning(),
            (left + PANEL.0 / 2.0, top - 11.0),
            (SMALL_TEXT + TEXT) / 2.0,
            Align::Centre,
        );
    }
    let mut legend = vec![
        (Swatch::Area(SKY), "exists".to_owned()),
        (
            Swatch::Line(EDGE_CASE),
            "on a line or thin strip".to_owned(),
        ),
        (
            Swatch::Line(PAPERS_LINE),
            "the paper's *c*_{fd} = 2*βc*_{hd}".to_owned(),
        ),
    ];
    legend.extend(has_ring.then(|| {
        (
            Swatch::Marker(Marker::RING, INK),
            "too small to see".to_owned(),
        )
    }));
    sketch.legend(&legend);
    sketch.footnote(
        "Beyond the paper, which studies symmetric mixed equilibria on the dashed line only.",
    );
    sketch
}

/// Returns whether the regions are so small that they got a ring.
fn panel(sketch: &mut Sketch, axes: &Axes, polygons: &[Vec<Spot>]) -> bool {
    let right = axes.x.ends[1];
    let top = axes.y.ends[1];
    let is_thin = polygons
        .iter()
        .map(|polygon| area(polygon))
        .fold(0.0, f64::max)
        < THIN_AREA;
    let (wide, narrow): (Vec<_>, Vec<_>) = polygons
        .iter()
        .partition(|polygon| polygon.len() > 2 && !is_thin);
    let outline = |polygon: &[Spot]| polygon.iter().chain(&polygon[..1]).copied().collect_vec();
    // Lines go first, so that one along or inside a region is hidden by it.
    for polygon in narrow {
        sketch.dot(
            polygon[0],
            EDGE_CASE.width / if polygon.len() == 1 { 1.0 } else { 2.0 },
            EDGE_CASE.colour,
        );
        sketch.area(polygon.iter().copied(), EDGE_CASE.colour);
        sketch.line(outline(polygon), EDGE_CASE);
    }
    for polygon in wide {
        // The outline closes the seams between neighbours.
        sketch.line(outline(polygon), Pen::new(SKY, 0.6));
        sketch.area(polygon.iter().copied(), SKY);
    }
    sketch.line([axes.at((0.0, 0.0)), axes.at((right, top))], PAPERS_LINE);
    axes.frame(sketch);
    let Some(&first) = polygons.iter().flatten().next() else {
        sketch.coloured_text(
            "never",
            axes.at((0.3 * right, 0.7 * top)),
            SMALL_TEXT,
            Align::Centre,
            GREY,
        );
        return false;
    };
    let is_tiny = polygons
        .iter()
        .flatten()
        .all(|spot| libm::hypot(spot.0 - first.0, spot.1 - first.1) < TINY);
    if is_tiny {
        sketch.line(Marker::RING.outline(first, TINY), Pen::new(INK, 1.2));
    }
    is_tiny
}

/// The shoelace formula gives the area of a polygon.
fn area(polygon: &[Spot]) -> f64 {
    let twice: f64 = polygon
        .iter()
        .circular_tuple_windows()
        .map(|(a, b): (&Spot, &Spot)| a.0 * b.1 - a.1 * b.0)
        .sum();
    twice.abs() / 2.0
}
