//! Level lines, by marching squares.
//!
//! A line crosses each side of the grid whose ends lie on both sides of the level. The crossings of
//! each square are joined in pairs, and the pairs are then followed from square to square.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{Itertools, iproduct};

use super::axes::Axes;
use super::label::Label;
use super::palette::{Colour, INK, WHITE};
use super::sketch::{Pen, Sketch, Spot};

/// A further piece of one level is labelled if it is this many times as long as the label.
const LONG_PIECE: f64 = 5.0;
const MAX_LABELS_OF_A_LEVEL: usize = 3;

/// Values on a grid, with `ys` running fastest. NaN is a gap.
pub struct Surface<'a> {
    pub xs: &'a [f64],
    pub ys: &'a [f64],
    pub values: &'a [f64],
    /// The sides on which the values jump or have a pole, and so need not pass through a level.
    pub breaks: &'a BTreeSet<Side>,
}

/// The indices of two neighbours in the grid, the lower first.
pub type Side = [usize; 2];

impl Surface<'_> {
    /// Each piece runs from an edge or a gap to another, or in a loop.
    pub fn level_lines(&self, level: f64) -> Vec<Vec<Spot>> {
        let mut neighbours = BTreeMap::<Side, Vec<Side>>::new();
        let stride = self.ys.len();
        for (column, row) in iproduct!(0..self.xs.len() - 1, 0..stride - 1) {
            let corners = [0, 1, stride + 1, stride].map(|step| column * stride + row + step);
            for [from, to] in self.segments(corners, level) {
                neighbours.entry(from).or_default().push(to);
                neighbours.entry(to).or_default().push(from);
            }
        }
        // A piece with ends must be followed from one of them.
        let starts = neighbours.iter().sorted_by_key(|(_, next)| next.len());
        let starts = starts.map(|(side, _)| *side).collect_vec();
        let mut pieces = Vec::new();
        for mut side in starts {
            let mut piece = vec![self.crossing(side, level)];
            while let Some(next) = neighbours.entry(side).or_default().pop() {
                neighbours
                    .entry(next)
                    .or_default()
                    .retain(|back| *back != side);
                piece.push(self.crossing(next, level));
                side = next;
            }
            pieces.extend((piece.len() > 1).then_some(piece));
        }
        pieces
    }

    /// `corners` go round the square.
    fn segments(&self, corners: [usize; 4], level: f64) -> Vec<[Side; 2]> {
        let values = corners.map(|corner| self.values[corner]);
        if !values.iter().all(|value| value.is_finite()) {
            return Vec::new();
        }
        let is_high = |corner: usize| self.is_high(corner, level);
        let sides = corners.into_iter().circular_tuple_windows();
        let crossed = sides
            .filter(|&(from, to)| self.values[from] != self.values[to])
            .filter(|&(from, to)| is_high(from) != is_high(to))
            .map(|(from, to)| [from.min(to), from.max(to)]);
        let mut segments = match crossed.collect_vec()[..] {
            [a, b] => vec![[a, b]],
            // At a saddle, the value in the middle says which corners hang together.
            [a, b, c, d] if (values.iter().sum::<f64>() / 4.0 > level) == is_high(corners[0]) => {
                vec![[a, b], [c, d]]
            }
            [a, b, c, d] => vec![[d, a], [b, c]],
            _ => Vec::new(),
        };
        segments.retain(|sides| sides.iter().all(|side| self.reaches(side, level)));
        segments
    }

    /// A point at the level itself counts as high on the rim of a plateau from which the values
    /// fall, and as low otherwise. So each edge of a plateau gets one line.
    fn is_high(&self, point: usize, level: f64) -> bool {
        if self.values[point] != level {
            return self.values[point] > level;
        }
        let stride = self.ys.len();
        let neighbours = [
            point.checked_sub(stride),
            Some(point + stride),
            (!point.is_multiple_of(stride)).then(|| point - 1),
            (!(point + 1).is_multiple_of(stride)).then_some(point + 1),
        ];
        let mut around = neighbours
            .iter()
            .filter_map(|index| self.values.get((*index)?));
        around.clone().any(|value| *value < level) && !around.any(|value| *value > level)
    }

    /// Whether the values take the level on a side whose ends lie on both sides of it.
    fn reaches(&self, side: &Side, level: f64) -> bool {
        !self.breaks.contains(side) || side.iter().any(|&end| self.values[end] == level)
    }

    fn crossing(&self, [from, to]: Side, level: f64) -> Spot {
        let share = (level - self.values[from]) / (self.values[to] - self.values[from]);
        let spot = |index: usize| {
            (
                self.xs[index / self.ys.len()],
                self.ys[index % self.ys.len()],
            )
        };
        let (from, to) = (spot(from), spot(to));
        (
            from.0 + share * (to.0 - from.0),
            from.1 + share * (to.1 - from.1),
        )
    }
}

/// The pieces of one level, in the sketch's units.
pub struct Contour {
    pub label: Label,
    /// The map's colour at this level.
    pub ground: Colour,
    pub pieces: Vec<Vec<Spot>>,
}

impl Sketch {
    /// The labels come last, so that no line crosses one.
    pub fn contours(&mut self, axes: &Axes, contours: &[Contour]) {
        for contour in contours {
            let colour = if contour.ground.grey() < 110.0 {
                WHITE
            } else {
                INK
            };
            self.curve(&contour.pieces, Pen::new(colour, 1.1));
        }
        let mut taken = Vec::new();
        for Contour { label, pieces, .. } in contours {
            let half = self.half_box(label);
            let longest = pieces
                .iter()
                .sorted_by(|a, b| length(b).total_cmp(&length(a)));
            for (rank, piece) in longest.take(MAX_LABELS_OF_A_LEVEL).enumerate() {
                if rank > 0 && length(piece) < LONG_PIECE * 2.0 * half.0 {
                    break;
                }
                let (x, y) = label_spot(piece, half, axes, &taken);
                self.boxed_label(label, (x, y));
                taken.push(((x, y), half));
            }
        }
    }
}

fn length(piece: &[Spot]) -> f64 {
    let steps = piece.iter().tuple_windows();
    steps.map(|(a, b)| libm::hypot(b.0 - a.0, b.1 - a.1)).sum()
}

/// A point that is clear of the frame and of the other labels, or else the clearest. It starts from
/// a third of the way, since a label in the middle would often hide the line's tip. Each label is its centre and half its size.
fn label_spot(piece: &[Spot], half: Spot, axes: &Axes, taken: &[(Spot, Spot)]) -> Spot {
    const ENOUGH: f64 = 5.0;
    let ((left, top), (right, bottom)) = (axes.top_left, axes.bottom_right);
    let clearance = |(x, y): Spot| {
        let to_frame = f64::min(
            (x - left).min(right - x) - half.0,
            (y - top).min(bottom - y) - half.1,
        );
        let to_labels = taken.iter().map(|(centre, other)| {
            f64::max(
                (x - centre.0).abs() - half.0 - other.0,
                (y - centre.1).abs() - half.1 - other.1,
            )
        });
        to_labels.fold(to_frame.min(ENOUGH), f64::min)
    };
    let in_order = (0..piece.len()).sorted_by_key(|index| index.abs_diff(piece.len() / 3));
    let spots = in_order.map(|index| piece[index]);
    let best = spots.min_by(|a, b| clearance(*b).total_cmp(&clearance(*a)));
    axes.moved_inside(best.expect("a piece has points"), half)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With `is_broken`, the function is not continuous at x = 0.
    fn lines(function: fn(f64, f64) -> f64, is_broken: bool, level: f64) -> Vec<Vec<Spot>> {
        let steps = (-20..20)
            .map(|step| 0.1 * f64::from(step) + 0.05)
            .collect_vec();
        let grid = || iproduct!(steps.iter().copied(), steps.iter().copied());
        let across_zero = (0..40).map(|row| [19 * 40 + row, 20 * 40 + row]);
        let surface = Surface {
            xs: &steps,
            ys: &steps,
            values: &grid().map(|(x, y)| function(x, y)).collect_vec(),
            breaks: &across_zero.filter(|_| is_broken).collect(),
        };
        surface.level_lines(level)
    }

    #[test]
    fn a_circle_is_one_closed_line() {
        let [circle] = &lines(|x, y| x * x + y * y, false, 1.0)[..] else {
            panic!("there is not one piece");
        };
        assert_eq!(circle.first(), circle.last());
        assert!((length(circle) - std::f64::consts::TAU).abs() < 0.02);
    }

    #[test]
    fn the_branches_at_a_saddle_keep_to_their_quadrants() {
        for level in [0.001, -0.001] {
            let branches = lines(|x, y| x * y, false, level);
            assert_eq!(branches.len(), 2);
            assert!(
                branches
                    .iter()
                    .all(|branch| branch.iter().map(|spot| spot.0 > 0.0).all_equal())
            );
        }
    }

    #[test]
    fn a_jump_is_no_level_but_the_edge_of_a_plateau_is_one() {
        let step = |x: f64, _| f64::from(x > 0.0);
        assert!(lines(step, true, 0.5).is_empty());
        for level in [0.0, 1.0] {
            assert_eq!(lines(step, true, level).len(), 1);
            assert_eq!(lines(|x, y| (x + y).clamp(0.0, 1.0), false, level).len(), 1);
        }
        let terrace = |x: f64, _| x - x.clamp(-1.0, 1.0);
        assert_eq!(lines(terrace, false, 0.0).len(), 2);
    }

    #[test]
    fn a_pole_is_no_level() {
        let pieces = lines(|x, _| 1.0 / x, true, 1.0);
        assert!(pieces.len() == 1 && pieces[0].iter().all(|spot| (spot.0 - 1.0).abs() < 0.01));
    }
}
