//! A chart with a curve for each column, or for each value of a short axis.

use itertools::Itertools;

use super::{PlotAxis, panel, right_side};
use crate::output::figure::axes::{extent, padded};
use crate::output::figure::legend::Swatch;
use crate::output::figure::sketch::{Sketch, Spot, clipped};
use crate::questions::sweep::wording::Wording;

/// One line of a chart.
pub struct Curve<'a> {
    pub name: String,
    pub values: &'a [f64],
    pub poles: &'a [bool],
}

impl Curve<'_> {
    /// The parts between gaps and poles.
    fn runs(&self, spots: impl Iterator<Item = Option<Spot>>) -> Vec<Vec<Spot>> {
        let mut runs = vec![Vec::new()];
        for (index, spot) in spots.enumerate() {
            let last = runs.len() - 1;
            runs[last].extend(spot);
            if spot.is_none() || self.poles.get(index) == Some(&true) {
                runs.push(Vec::new());
            }
        }
        runs.retain(|run| !run.is_empty());
        runs
    }
}

pub fn curves(
    sketch: &mut Sketch,
    along: &PlotAxis,
    curves: &[Curve],
    title: &str,
    wording: &Wording,
) {
    let positions = along.positions();
    let fit = wording.fit(curves.iter().flat_map(|curve| curve.values.iter().copied()));
    let ends = padded(fit.ends, if wording.has_range() { 0.0 } else { 0.04 });
    let scales = [
        along.scale(
            extent(positions.iter().copied()),
            &wording.x_title(&along.name),
        ),
        fit.scale(ends, title),
    ];
    let axes = panel(
        sketch,
        scales,
        right_side(sketch.sheet),
        sketch.sheet.shrunk(330.0),
    );
    axes.mesh(sketch);
    let mut legend = Vec::new();
    for (index, curve @ Curve { name, values, .. }) in curves.iter().enumerate() {
        let points = positions.iter().zip(*values);
        let runs = curve.runs(points.map(|(&x, &value)| Some((x, fit.position(value)?))));
        let inside = runs.iter().flat_map(|run| clipped(run, ends));
        let drawn = inside.map(|run| axes.path(&run));
        let offset = (index + 1) as f64 / (curves.len() + 1) as f64;
        sketch.curve(&drawn.collect_vec(), Swatch::series(index), offset);
        if values
            .iter()
            .any(|&value| value.abs() < 1e300 && fit.position(value).is_none())
        {
            sketch.footnote(&format!(
                "{name}: a log scale leaves out what is not above 0."
            ));
        }
        legend.push((Swatch::series(index), name.clone()));
        let gaps = values.iter().filter(|value| value.is_nan()).count();
        if gaps > 0 {
            sketch.footnote(&format!(
                "{name}: no value at {gaps} of {} points.",
                values.len()
            ));
        }
    }
    axes.frame(sketch);
    if legend.len() > 1 {
        sketch.legend(&legend);
    }
}
