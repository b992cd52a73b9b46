//! Fig. 4: the price of anarchy against π_fd, on a logarithmic axis.

use itertools::Itertools;

use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::legend::{DASHES, Marker, Swatch};
use crate::output::figure::palette::LINES;
use crate::output::figure::sketch::{Pen, Sketch, Spot};
use crate::output::table::Table;

pub const MAX_CURVES: usize = LINES.len();

/// The two parts of a curve's legend entry, in markup.
pub struct Curve {
    pub interference: String,
    pub beta: String,
}

/// Each interference setting has a colour and a marker, and each β a dash pattern, in order of
/// appearance.
fn keys(curves: &[Curve]) -> Vec<Swatch> {
    let betas = curves
        .iter()
        .map(|curve| &curve.beta)
        .unique()
        .collect_vec();
    let beta_index = |curve: &Curve| {
        betas
            .iter()
            .position(|&beta| *beta == curve.beta)
            .expect("each β is listed")
    };
    let colour_key = |curve: &Curve| (curve.interference.clone(), beta_index(curve) / DASHES.len());
    let colours = curves.iter().map(colour_key).unique().collect_vec();
    let pen = |curve: &Curve| {
        let colour = colours
            .iter()
            .position(|key| *key == colour_key(curve))
            .expect("each colour is listed");
        Swatch::Curve(
            Pen {
                dashes: DASHES[beta_index(curve) % DASHES.len()],
                ..Pen::new(LINES[colour], 2.0)
            },
            Marker::number(colour),
        )
    };
    curves.iter().map(pen).collect()
}

pub fn sketch(table: &Table, curves: &[Curve], ceiling: f64) -> Sketch {
    let top = libm::log10(ceiling);
    let axes = Axes {
        top_left: (70.0, 12.0),
        bottom_right: (620.0, 372.0),
        x: Scale::linear([0.0, 1.0], 10, "full-duplex probability *π*_{fd}"),
        y: Scale::logarithmic([-0.03 * top, top], "price of anarchy (log scale)"),
    };
    let mut sketch = Sketch::new(426.0);
    axes.mesh(&mut sketch);
    let rows = itertools::izip!(
        table.integers("curve"),
        table.doubles("pi_fd"),
        table.doubles("poa")
    )
    .collect_vec();
    let mut legend = Vec::new();
    let mut is_clipped = false;
    for (index, (curve, key)) in curves.iter().zip(keys(curves)).enumerate() {
        let own = rows
            .iter()
            .filter(|&&(curve, _, poa)| curve == index as i64 && poa.is_finite());
        let points = own.map(|&(_, x, poa)| (x, libm::log10(poa))).collect_vec();
        is_clipped |= points.iter().any(|point| point.1 > top);
        let runs = match points[..] {
            [only] if only.1 <= top => vec![points.clone()],
            _ => clipped(points.into_iter(), top),
        };
        let runs = runs
            .into_iter()
            .map(|run| run.into_iter().map(|point| axes.at(point)).collect())
            .collect_vec();
        sketch.curve(&runs, key, (index + 1) as f64 / (curves.len() + 1) as f64);
        let absence = if runs.is_empty() {
            " (all above the frame)"
        } else {
            ""
        };
        legend.push((
            key,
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

/// The parts of a line below `top`, each ending where it crosses.
fn clipped(points: impl Iterator<Item = Spot>, top: f64) -> Vec<Vec<Spot>> {
    let mut runs: Vec<Vec<Spot>> = Vec::new();
    for (from, to) in points
        .tuple_windows()
        .filter(|(from, to)| from.1 <= top || to.1 <= top)
    {
        let crossing = (
            from.0 + (to.0 - from.0) * (top - from.1) / (to.1 - from.1),
            top,
        );
        let [start, end] = [from, to].map(|point| if point.1 <= top { point } else { crossing });
        match runs.last_mut().filter(|run| run.last() == Some(&start)) {
            Some(run) => run.push(end),
            None => runs.push(vec![start, end]),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_leaves_and_re_enters_the_frame_where_it_crosses() {
        let points = [(0.0, 6.0), (1.0, 0.0), (2.0, 4.0), (3.0, 5.0), (4.0, 1.0)];
        let expected = [
            vec![(0.5, 3.0), (1.0, 0.0), (1.75, 3.0)],
            vec![(3.5, 3.0), (4.0, 1.0)],
        ];
        assert_eq!(clipped(points.into_iter(), 3.0), expected);
    }
}
