//! Fig. 4: the price of anarchy against π_fd, on a logarithmic axis.

use itertools::Itertools;

use super::axes::{Axes, Tick, ticks};
use super::palette::LINES;
use super::sketch::{Key, Pen, Sketch, Spot};
use crate::error::Result;
use crate::table::Frame;

pub const MAX_CURVES: usize = LINES.len();
const DASHES: [Option<(f64, f64)>; 4] =
    [None, Some((9.0, 5.0)), Some((2.0, 3.0)), Some((16.0, 3.0))];

/// The two parts of a curve's legend entry, in markup.
pub struct Curve {
    pub interference: String,
    pub beta: String,
}

/// Each interference setting has a colour and each β a dash pattern, in order of appearance.
fn pens(curves: &[Curve]) -> Vec<Pen> {
    let betas = curves
        .iter()
        .map(|curve| &curve.beta)
        .unique()
        .collect_vec();
    let beta_index = |curve: &Curve| {
        betas
            .iter()
            .position(|&beta| *beta == curve.beta)
            .unwrap_or_default()
    };
    let colour_key = |curve: &Curve| (curve.interference.clone(), beta_index(curve) / DASHES.len());
    let colours = curves.iter().map(colour_key).unique().collect_vec();
    let pen = |curve: &Curve| {
        let colour = colours
            .iter()
            .position(|key| *key == colour_key(curve))
            .unwrap_or_default();
        Pen {
            dashes: DASHES[beta_index(curve) % DASHES.len()],
            ..Pen::new(LINES[colour], 2.0)
        }
    };
    curves.iter().map(pen).collect()
}

pub fn sketch(table: &Frame, curves: &[Curve], ceiling: f64) -> Result<Sketch> {
    let top = libm::log(ceiling);
    let axes = Axes {
        top_left: (70.0, 12.0),
        bottom_right: (620.0, 372.0),
        x: [0.0, 1.0],
        y: [-0.03 * top, top],
    };
    let (x_ticks, y_ticks) = (ticks([0.0, 1.0], 10), logarithmic_ticks(ceiling));
    let mut sketch = Sketch::new(426.0);
    axes.grid(&mut sketch, &x_ticks, &y_ticks);

    let rows = itertools::izip!(
        table.integers("curve")?,
        table.doubles("pi_fd")?,
        table.doubles("poa")?
    )
    .collect_vec();
    let mut legend = Vec::new();
    for (index, (curve, pen)) in curves.iter().zip(pens(curves)).enumerate() {
        let own = rows
            .iter()
            .filter(|&&(curve, _, poa)| curve == index as i64 && poa.is_finite());
        for run in clipped(own.map(|&(_, x, poa)| (x, libm::log(poa))), top) {
            sketch.line(run.into_iter().map(|point| axes.at(point)), pen);
        }
        legend.push((
            Key::Line(pen),
            format!("{}, {}", curve.interference, curve.beta),
        ));
    }
    axes.frame(&mut sketch, &x_ticks, &y_ticks);
    axes.titles(
        &mut sketch,
        "full-duplex probability *π*_{fd}",
        "price of anarchy (log scale)",
    );
    sketch.legend(&legend);
    Ok(sketch)
}

fn logarithmic_ticks(ceiling: f64) -> Vec<Tick> {
    let multiples: &[u32] = if ceiling > 1000.0 {
        &[1]
    } else {
        &[1, 2, 3, 5]
    };
    let values = itertools::iproduct!(0..6, multiples)
        .map(|(power, multiple)| f64::from(multiple * 10u32.pow(power)));
    values
        .filter(|&value| value <= ceiling)
        .map(|value| (libm::log(value), value.to_string()))
        .collect()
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
