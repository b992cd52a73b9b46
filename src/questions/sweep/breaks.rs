//! Asks the grid where a column jumps, between those neighbours that a line would join.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use crate::error::Result;
use crate::grid::{Stretch, Sweep};
use crate::output::figure::contour::Side;
use crate::output::figure::heat::Fit;

/// The points of the grid that a picture is drawn from.
pub struct Samples {
    /// The indices that are taken of each axis.
    pub picks: Vec<Vec<usize>>,
    /// Each point's index on each axis. The last axis runs fastest.
    pub positions: Vec<Vec<usize>>,
}

impl Samples {
    pub fn new(picks: Vec<Vec<usize>>) -> Self {
        let axes = picks.iter().map(|indices| indices.iter().copied());
        Self {
            positions: axes.multi_cartesian_product().collect(),
            picks,
        }
    }

    /// Each two points that follow each other on this axis.
    pub fn sides(&self, axis: usize) -> impl Iterator<Item = Side> {
        let stride: usize = self.picks[axis + 1..].iter().map(Vec::len).product();
        let last = self.picks[axis].last();
        let starts = self
            .positions
            .iter()
            .positions(move |position| position.get(axis) != last);
        starts.map(move |from| [from, from + stride])
    }

    /// Where a curve of the column is broken.
    pub fn breaks_of_curves(&self, column: &Plotted) -> Result<BTreeSet<Side>> {
        let along = self.picks.len() - 1;
        self.broken(column, along, self.sides(along).collect())
    }

    /// Where the column jumps over one of these levels.
    pub fn breaks_of_contours(&self, column: &Plotted, levels: &[f64]) -> Result<BTreeSet<Side>> {
        let mut breaks = BTreeSet::new();
        for axis in 0..self.picks.len() {
            let crossed = iproduct!(self.sides(axis), levels).filter(|(side, level)| {
                let [from, to] = side.map(|end| column.values[end] > **level);
                from != to
            });
            let sides = crossed.map(|(side, _)| side).dedup().collect();
            breaks.extend(self.broken(column, axis, sides)?);
        }
        Ok(breaks)
    }

    fn broken(&self, column: &Plotted, axis: usize, sides: Vec<Side>) -> Result<BTreeSet<Side>> {
        let height = |value| column.fit.share(value);
        let stretches = sides.iter().map(|&[from, to]| Stretch {
            from: self.positions[from].clone(),
            to: self.positions[to][axis],
            heights: [from, to].map(|end| height(column.values[end])),
        });
        let stretches = stretches.collect_vec();
        let is_broken = column.sweep.breaks(column.name, axis, &stretches, height)?;
        let broken = sides
            .into_iter()
            .zip(is_broken)
            .filter(|(_, is_broken)| *is_broken);
        Ok(broken.map(|(side, _)| side).collect())
    }
}

/// A column's values at the points, with the scale that they are drawn on.
pub struct Plotted<'a> {
    pub sweep: &'a Sweep,
    pub name: &'a str,
    pub values: &'a [f64],
    pub fit: Fit,
}
