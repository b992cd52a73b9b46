//! Picks which points of a long axis a picture is drawn from.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::error::Result;

/// Each stretch of a curve keeps its lowest and its highest point.
const STRETCHES: usize = 1000;
/// A curve with no more points than this keeps them all.
pub const MAX_CURVE_POINTS: usize = 2 * STRETCHES;
/// About this many points are computed at a time, which bounds the memory.
const POINTS_AT_A_TIME: usize = 1 << 16;

/// At most `most` indices, evenly spread, with both ends.
pub fn evenly(points: usize, most: usize) -> Vec<usize> {
    let count = points.min(most);
    (0..count)
        .map(|pick| (pick * (points - 1) + (count - 1) / 2) / (count - 1))
        .collect()
}

/// The indices at which some curve has its least or greatest value within a stretch, or its first
/// gap. So no peak is lost, however narrow. `curves_at` gives each curve's values at some indices.
pub fn with_extremes(
    points: usize,
    curves_at: impl Fn(&[usize]) -> Result<Vec<Vec<f64>>>,
) -> Result<Vec<usize>> {
    let mut picks = BTreeSet::from_iter(evenly(points, STRETCHES));
    let stretch = points.div_ceil(STRETCHES).min(POINTS_AT_A_TIME);
    let window = POINTS_AT_A_TIME / stretch * stretch;
    for start in (0..points).step_by(window) {
        let indices = (start..points.min(start + window)).collect_vec();
        for curve in curves_at(&indices)? {
            for (values, indices) in curve.chunks(stretch).zip(indices.chunks(stretch)) {
                let pairs = values.iter().zip(indices);
                let (gaps, drawn): (Vec<_>, Vec<_>) = pairs.partition(|(value, _)| value.is_nan());
                let extremes = drawn.into_iter().minmax_by(|a, b| a.0.total_cmp(b.0));
                let extremes = extremes.into_option().into_iter().flat_map(<[_; 2]>::from);
                picks.extend(
                    extremes
                        .chain(gaps.first().copied())
                        .map(|(_, &index)| index),
                );
            }
        }
    }
    Ok(picks.into_iter().collect())
}
