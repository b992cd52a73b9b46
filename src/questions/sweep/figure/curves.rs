//! A chart with a curve for each column, or for each value of a short axis, and simulated values as
//! markers on them.

use itertools::Itertools;

use super::marks::draw_marks;
use super::{PlotAxis, SimulatedPoint, panel, right_side};
use crate::output::figure::axes::{Axes, extent, padded};
use crate::output::figure::heat::Fit;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{Colour, INK};
use crate::output::figure::series::Marker;
use crate::output::figure::sketch::{Pen, Sketch, Spot, clipped};
use crate::questions::sweep::wording::Lettering;
use crate::simulator::Estimate;

const SIMULATION: &str = "simulation";

/// One line of a chart.
pub struct Curve<'a> {
    pub name: String,
    pub xs: &'a [f64],
    pub values: &'a [f64],
    /// Whether a jump or a pole follows each point.
    pub is_broken_after: Vec<bool>,
    pub simulated: Vec<SimulatedPoint>,
}

impl Curve<'_> {
    /// The parts between gaps, jumps and poles.
    fn runs(&self, spots: impl Iterator<Item = Option<Spot>>) -> Vec<Vec<Spot>> {
        let mut runs = vec![Vec::new()];
        for (index, spot) in spots.enumerate() {
            let last = runs.len() - 1;
            runs[last].extend(spot);
            if spot.is_none() || self.is_broken_after[index] {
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
    wording: &Lettering,
) {
    let analytical = curves.iter().flat_map(|curve| curve.values.iter().copied());
    let simulated = curves.iter().flat_map(|curve| &curve.simulated);
    let simulated = simulated.flat_map(|point| point.estimate.values());
    let marked = wording.marks.iter().filter(|mark| !mark.is_upright);
    let fit = wording.fit(
        analytical
            .chain(simulated)
            .chain(marked.map(|mark| mark.value)),
    );
    let ends = padded(fit.ends, if wording.has_range() { 0.0 } else { 0.04 });
    let scales = [
        along.scale(extent(along.positions()), &wording.x_title(&along.name)),
        fit.scale(ends, title),
    ];
    let sheet = sketch.sheet;
    let axes = panel(sketch, scales, right_side(sheet), sheet.tall(330.0));
    axes.mesh(sketch);
    for (index, curve @ Curve { name, values, .. }) in curves.iter().enumerate() {
        let runs = curve.runs(curve.xs.iter().zip(*values).map(|(&x, &value)| {
            let x = (x.abs() < 1e300).then(|| along.position(x));
            x.zip(fit.position(value))
        }));
        let inside = runs.iter().flat_map(|run| clipped(run, ends));
        let drawn = inside.map(|run| axes.path(&run));
        sketch.curve(&drawn.collect_vec(), Pen::of_series(index));
        let gaps = values.iter().filter(|value| value.is_nan()).count();
        if gaps > 0 {
            sketch.footnote(&format!(
                "{name}: no value at {gaps} of {} points.",
                values.len()
            ));
        }
    }
    axes.frame(sketch);
    for (index, curve) in curves.iter().enumerate() {
        let look = (Marker::number(index), Pen::of_series(index).colour);
        for point in &curve.simulated {
            let x = along.position(point.along);
            estimate(sketch, (&axes, &fit), x, point.estimate, look);
        }
    }
    draw_marks(sketch, &axes, &wording.marks, |mark| {
        if mark.is_upright {
            Some(along.position(mark.value))
        } else {
            fit.position(mark.value)
        }
    });
    sketch.legend(&legend(curves));
}

/// Draws what lies within the frame.
fn estimate(
    sketch: &mut Sketch,
    (axes, fit): (&Axes, &Fit),
    x: f64,
    estimate: Estimate,
    (marker, colour): (Marker, Colour),
) {
    let [bottom, top] = axes.y.ends;
    let height = |value: f64| fit.position(value).unwrap_or(f64::NEG_INFINITY);
    let [mean, low, high] = estimate.values().map(height);
    if low > top || high < bottom {
        return;
    }
    let is_inside = |y: f64| (bottom..=top).contains(&y);
    let end = |y: f64| (axes.at((x, y.clamp(bottom, top))).1, is_inside(y));
    sketch.error_bar(axes.at((x, top)).0, [end(low), end(high)], colour);
    if is_inside(mean) {
        sketch.simulated_value(marker, axes.at((x, mean)), colour);
    }
}

fn legend(curves: &[Curve]) -> Vec<(Swatch, String)> {
    let has_simulation = curves.iter().any(|curve| !curve.simulated.is_empty());
    let first = Pen::of_series(0);
    match curves {
        [_] if has_simulation => vec![
            (Swatch::Line(first), "analysis".to_owned()),
            (
                Swatch::Estimate(Marker::number(0), first.colour),
                SIMULATION.to_owned(),
            ),
        ],
        [_] => Vec::new(),
        _ => {
            let entries = curves.iter().enumerate().map(|(index, curve)| {
                let swatch = if curve.simulated.is_empty() {
                    Swatch::Line(Pen::of_series(index))
                } else {
                    Swatch::Validated(Pen::of_series(index), Marker::number(index))
                };
                (swatch, curve.name.clone())
            });
            let markers = (Swatch::Estimate(Marker::RING, INK), SIMULATION.to_owned());
            entries.chain(has_simulation.then_some(markers)).collect()
        }
    }
}
