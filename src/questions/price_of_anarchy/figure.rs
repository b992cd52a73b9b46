//! Fig. 4: the price of anarchy against π_fd, on a logarithmic axis.

use itertools::Itertools;

use crate::output::figure::PageSetup;
use crate::output::figure::axes::Scale;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::LINES;
use crate::output::figure::series::DASHES;
use crate::output::figure::sketch::{Pen, Sketch, clipped};
use crate::output::table::Table;

pub const MAX_CURVES: usize = LINES.len();

/// The two parts of a curve's legend entry, in markup.
pub struct PoaCurve {
    pub interference: String,
    pub beta: String,
}

/// Each interference setting has a colour, and each β a dash pattern, in order of appearance.
fn pens(curves: &[PoaCurve]) -> Vec<Pen> {
    let betas = curves
        .iter()
        .map(|curve| &curve.beta)
        .unique()
        .collect_vec();
    let beta_index = |curve: &PoaCurve| {
        betas
            .iter()
            .position(|&beta| *beta == curve.beta)
            .expect("each β is listed")
    };
    let colour_key =
        |curve: &PoaCurve| (curve.interference.clone(), beta_index(curve) / DASHES.len());
    let colours = curves.iter().map(colour_key).unique().collect_vec();
    let pen = |curve: &PoaCurve| {
        let colour = colours
            .iter()
            .position(|key| *key == colour_key(curve))
            .expect("each colour is listed");
        // Neighbouring colours also differ in width, which survives printing in grey.
        let width = [2.4, 1.2][colour % 2];
        Pen::new(LINES[colour], width).dashed(DASHES[beta_index(curve) % DASHES.len()])
    };
    curves.iter().map(pen).collect()
}

pub fn sketch(sheet: PageSetup, table: &Table, curves: &[PoaCurve], ceiling: f64) -> Sketch {
    let top = libm::log10(ceiling);
    let scales = [
        Scale::linear([0.0, 1.0], 10, "full-duplex probability *π*_{fd}"),
        Scale::logarithmic([-0.03 * top, top], "price of anarchy (log scale)"),
    ];
    let mut sketch = Sketch::new(sheet, 0.0);
    let sides = [sheet.shrunk(70.0), sheet.width - sheet.shrunk(20.0)];
    let axes = sketch.panel(scales, sides, sheet.tall(363.0));
    axes.mesh(&mut sketch);
    let rows = itertools::izip!(
        table.integers("curve"),
        table.doubles("pi_fd"),
        table.doubles("poa")
    )
    .collect_vec();
    let mut legend = Vec::new();
    let mut is_clipped = false;
    for (index, (curve, pen)) in curves.iter().zip(pens(curves)).enumerate() {
        let of_curve = rows
            .iter()
            .filter(|&&(curve, _, poa)| curve == index as i64 && poa.is_finite());
        let points = of_curve
            .map(|&(_, x, poa)| (x, libm::log10(poa)))
            .collect_vec();
        is_clipped |= points.iter().any(|point| point.1 > top);
        let runs = clipped(&points, axes.y.ends);
        let runs = runs.iter().map(|run| axes.path(run)).collect_vec();
        sketch.curve(&runs, pen);
        let absence = if runs.is_empty() {
            " (all above the frame)"
        } else {
            ""
        };
        legend.push((
            Swatch::Line(pen),
            format!("{}, {}{absence}", curve.interference, curve.beta),
        ));
    }
    axes.frame(&mut sketch);
    sketch.legend(&legend);
    if is_clipped {
        sketch.footnote(&format!(
            "Values above {ceiling} are cut off; the table has them."
        ));
    }
    if rows.len() == 2 * curves.len() {
        sketch.footnote(
            "With two points, each curve has one finite value, at *π*_{fd}\u{a0}=\u{a0}1.",
        );
    }
    sketch
}
