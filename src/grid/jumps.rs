//! Finds where a column is not continuous between two points of the grid, so that no line is drawn there.
//!
//! The stretch between the points is halved again and again, wherever the value in the middle is visibly
//! off the straight line. For a continuous column that gap shrinks with the stretch, however steep the
//! column is. At a jump or a pole it stays.

use itertools::Itertools;

use super::Sweep;
use crate::error::Result;

/// A step of the axis is cut into 2 to this power parts. Times the points of any grid, that fits an index.
const HALVINGS: u32 = 36;
/// A gap that has hardly shrunk since the stretch had this many parts is a jump.
const LAST_PARTS: usize = 1 << 12;
const HARDLY: f64 = 0.9;
/// A gap below this share of the picture's height cannot be seen.
const VISIBLE: f64 = 1e-3;
/// Beyond the picture, a gap counts only if it is this share of the distance to it.
const BEYOND: f64 = 0.05;
/// Of the parts of one stretch that are still in doubt at once. A curve that wild has no line either.
const MAX_IN_DOUBT: usize = 512;

/// Two points of the grid that differ on one axis.
pub struct Stretch {
    /// The first point's index on each axis.
    pub from: Vec<usize>,
    /// The second point's index on the axis that differs.
    pub to: usize,
    /// The column's values there, as heights.
    pub heights: [f64; 2],
}

/// A part of a stretch, in the indices of the finely cut axis.
#[derive(Clone, Copy)]
struct Doubt {
    stretch: usize,
    ends: [usize; 2],
    heights: [f64; 2],
    /// The gap when it was last wider than [`LAST_PARTS`].
    earlier_gap: f64,
}

impl Sweep {
    /// Whether the column is broken within each stretch along this axis. `height` places a value in
    /// the picture, from 0 at its bottom to 1 at its top, and gives NaN for one that has no place.
    pub fn breaks(
        &self,
        column: &str,
        axis: usize,
        stretches: &[Stretch],
        height: impl Fn(f64) -> f64,
    ) -> Result<Vec<bool>> {
        let mut fine = self.clone();
        fine.axes[axis] = self.axes[axis].cut_into(1 << HALVINGS);
        fine.columns.retain(|own| own.name == column);
        fine.simulation = None;
        let rows = fine.rows_of_doubles();
        let mut is_broken = vec![false; stretches.len()];
        let whole = stretches
            .iter()
            .enumerate()
            .map(|(stretch, Stretch { from, to, heights })| Doubt {
                stretch,
                ends: [from[axis], *to].map(|index| index << HALVINGS),
                heights: *heights,
                earlier_gap: 0.0,
            });
        let mut doubts = whole
            .filter(|doubt| doubt.heights.iter().all(|end| end.is_finite()))
            .collect_vec();
        while !doubts.is_empty() {
            let middles = doubts.iter().map(|doubt| {
                let mut position = stretches[doubt.stretch].from.clone();
                position[axis] = doubt.middle();
                position
            });
            let values = rows.columns_at(&[column.to_owned()], &middles.collect_vec())?;
            let mut halves = Vec::new();
            for (doubt, value) in doubts.iter().zip(values[0].numbers().unwrap_or_default()) {
                match doubt.halves(height(*value)) {
                    Some(in_doubt) => halves.extend(in_doubt),
                    None => is_broken[doubt.stretch] = true,
                }
            }
            for parts in halves.chunk_by(|a, b| a.stretch == b.stretch) {
                is_broken[parts[0].stretch] |= parts.len() > MAX_IN_DOUBT;
            }
            halves.retain(|doubt| !is_broken[doubt.stretch]);
            doubts = halves;
        }
        Ok(is_broken)
    }
}

impl Doubt {
    fn middle(&self) -> usize {
        self.ends[0].midpoint(self.ends[1])
    }

    /// Those that are still in doubt, given the height in the middle. `None` if the column is broken.
    fn halves(&self, middle: f64) -> Option<Vec<Self>> {
        let [first, last] = self.heights;
        let gap = (middle - first.midpoint(last)).abs();
        let outside = [first, middle, last].map(|height| (height - height.clamp(0.0, 1.0)).abs());
        let parts = self.ends[1] - self.ends[0];
        if !gap.is_finite() {
            return None;
        } else if gap <= VISIBLE / 2.0 + BEYOND * outside.into_iter().fold(f64::INFINITY, f64::min)
        {
            return Some(Vec::new());
        } else if parts < 4 {
            return (gap < HARDLY * self.earlier_gap).then(Vec::new);
        }
        let earlier_gap = if parts > LAST_PARTS {
            gap
        } else {
            self.earlier_gap
        };
        let halves = [
            ([self.ends[0], self.middle()], [first, middle]),
            ([self.middle(), self.ends[1]], [middle, last]),
        ];
        Some(
            halves
                .map(|(ends, heights)| Self {
                    ends,
                    heights,
                    earlier_gap,
                    ..*self
                })
                .to_vec(),
        )
    }
}
