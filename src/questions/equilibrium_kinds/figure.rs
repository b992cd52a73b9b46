//! Fig. 5: where each kind of equilibrium exists in the plane of the two prices.

use itertools::Itertools;

use crate::game::Kind;
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{BLUE, GREY, INK, SKY, VERMILION};
use crate::output::figure::series::Marker;
use crate::output::figure::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, TEXT};
use crate::output::figure::{Label, PageSetup};
use crate::output::table::Table;

/// With less, a panel's title would not fit, so there are fewer columns.
const LEAST_PANEL_WIDTH: f64 = 68.0;
const GAP: f64 = 16.0;
const MAX_PANEL_HEIGHT: f64 = 150.0;
const TITLE_TEXT: f64 = (SMALL_TEXT + TEXT) / 2.0;
const PAPERS_LINE: Pen = Pen::new(VERMILION, 1.3).dashed(&[5.0, 3.0]);
const EDGE_CASE: Pen = Pen::new(BLUE, 2.4);
/// A kind whose regions all fit within this many points gets a ring.
const TINY: f64 = 9.0;
/// Regions that cover less than this share of a panel would hide behind their own outline.
const THIN_SHARE: f64 = 1.0 / 64.0;

/// Where the panels lie.
struct Panels {
    columns: usize,
    left: f64,
    size: Spot,
    /// Above each panel.
    title_height: f64,
}

fn title_lines(sheet: PageSetup, kind: Kind, width: f64) -> Vec<Label> {
    sheet.lines(&Label::plain(kind.meaning()), TITLE_TEXT, width + GAP - 4.0)
}

impl Panels {
    fn new(sheet: PageSetup, y: &Scale) -> Self {
        let left = (y.room_beside(sheet, MAX_PANEL_HEIGHT) + 22.0).max(sheet.shrunk(70.0));
        let width_with = |columns: usize| (sheet.width - left) / columns as f64 - GAP;
        let fits = |columns: &usize| width_with(*columns) >= LEAST_PANEL_WIDTH;
        let columns = [3, 2].into_iter().find(fits).unwrap_or(1);
        let width = width_with(columns);
        let lines = Kind::ALL.map(|kind| title_lines(sheet, kind, width).len());
        Self {
            columns,
            left,
            size: (width, (0.8 * width).min(MAX_PANEL_HEIGHT) * sheet.stretch),
            title_height: sheet.shrunk(19.0) + LINE * lines.into_iter().fold(1, usize::max) as f64,
        }
    }

    /// The top left corner of a panel.
    fn corner(&self, index: usize) -> Spot {
        let (column, row) = (index % self.columns, index / self.columns);
        (
            self.left + (self.size.0 + GAP) * column as f64,
            self.title_height - 4.0 + (self.size.1 + self.title_height) * row as f64,
        )
    }

    fn bottom(&self) -> f64 {
        self.corner(Kind::ALL.len() - 1).1 + self.size.1
    }

    /// One for all the panels, in each direction.
    fn axis_titles(&self, sketch: &mut Sketch) {
        let across = (self.left + sketch.sheet.width - GAP) / 2.0;
        let up = (self.corner(0).1 + self.bottom()) / 2.0;
        let below = (across, self.bottom() + 36.0);
        sketch.text("half-duplex price *c*_{hd}/*φ*", below, TEXT, Align::Centre);
        sketch.text(
            "full-duplex price *c*_{fd}/*φ*",
            (12.0, up),
            TEXT,
            Align::Upward,
        );
    }
}

/// The grid's diagonal is the paper's line.
pub fn sketch(sheet: PageSetup, grid: &Table, regions: &Table) -> Sketch {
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
    let panels = Panels::new(sheet, &y);
    let (width, height) = panels.size;
    let (x, y) = (x.fitted_across(width), y.fitted_upward(height));
    let mut sketch = Sketch::new(sheet, panels.bottom() + 54.0);
    panels.axis_titles(&mut sketch);
    let mut has_ring = false;
    for (index, kind) in Kind::ALL.into_iter().enumerate() {
        let (left, top) = panels.corner(index);
        let shown = |scale: &Scale, is_outer| {
            if is_outer {
                scale.clone()
            } else {
                scale.unlabelled()
            }
        };
        let axes = Axes {
            top_left: (left, top),
            bottom_right: (left + width, top + height),
            x: shown(&x, index + panels.columns >= Kind::ALL.len()),
            y: shown(&y, index % panels.columns == 0),
        };
        let of_kind = corners
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|polygon| polygon[0].0 == kind.name());
        let polygons = of_kind
            .map(|polygon| {
                polygon
                    .iter()
                    .map(|&(_, _, x, y)| axes.at((x, y)))
                    .collect_vec()
            })
            .collect_vec();
        has_ring |= panel(&mut sketch, &axes, &polygons);
        let title = title_lines(sheet, kind, width);
        sketch.heading(&title, (left + width / 2.0, top - 9.0), TITLE_TEXT);
    }
    let mut legend = vec![
        (Swatch::Area(SKY), "exists".to_owned()),
        (Swatch::Line(EDGE_CASE), "a line or thin strip".to_owned()),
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
        < THIN_SHARE * axes.size().0 * axes.size().1;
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
