//! Finds a rectangle inside a frame that covers no data.
//!
//! The frame is cut into small squares, and each shape marks those that it touches. Running sums
//! then tell at once whether a rectangle has a marked square.

use itertools::{Itertools, iproduct};

use super::palette::{GRID, HATCH};
use super::sketch::{Align, Shape, Sketch, Spot};

/// A frame has at most this many squares along a side, and none is smaller than a unit.
const MAX_SQUARES: f64 = 400.0;
/// In units, between the rectangle and the frame or the data.
const CLEARANCE: f64 = 3.0;

pub struct Room {
    top_left: Spot,
    step: f64,
    /// By row, and then by column.
    is_taken: Vec<Vec<bool>>,
}

impl Room {
    pub fn within([(left, top), (right, bottom)]: [Spot; 2], sketch: &Sketch) -> Self {
        let step = ((right - left).max(bottom - top) / MAX_SQUARES).max(1.0);
        let count = |length: f64| ((length - 2.0) / step) as usize;
        let mut room = Self {
            // The frame's own line stays outside.
            top_left: (left + 1.0, top + 1.0),
            step,
            is_taken: vec![vec![false; count(right - left)]; count(bottom - top)],
        };
        for shape in &sketch.shapes {
            room.add(shape, sketch);
        }
        room
    }

    fn add(&mut self, shape: &Shape, sketch: &Sketch) {
        match shape {
            Shape::Line(_, pen) if [GRID, HATCH].contains(&pen.colour) => {}
            Shape::Line(spots, _) => self.add_line(spots),
            Shape::Area(spots, _) => {
                self.add_line(spots);
                self.add_inside(spots);
            }
            Shape::Dot(centre, radius, _) => self.add_box(*centre, (*radius, *radius)),
            Shape::Cells(cells) => {
                let (width, height) = cells.cell_size;
                for run in cells.runs_by_colour().into_values().flatten() {
                    let half = (width * run.length as f64 / 2.0, height / 2.0);
                    let x = cells.top_left.0 + width * run.column as f64 + half.0;
                    let y = cells.top_left.1 + height * run.row as f64 + half.1;
                    self.add_box((x, y), half);
                }
            }
            Shape::Text {
                label,
                spot: (x, y),
                size,
                align,
                ..
            } => {
                let half = (sketch.sheet.width_of(label, *size) / 2.0, size / 2.0);
                match align {
                    Align::Left => self.add_box((x + half.0, *y), half),
                    Align::Centre => self.add_box((*x, *y), half),
                    Align::Right => self.add_box((x - half.0, *y), half),
                    Align::Upward => self.add_box((*x, *y), (half.1, half.0)),
                }
            }
        }
    }

    /// The rows and the columns of the squares that a box touches.
    fn squares(&self, (x, y): Spot, (half_width, half_height): Spot) -> [(usize, usize); 2] {
        let sides = [
            (y - self.top_left.1, half_height),
            (x - self.top_left.0, half_width),
        ];
        sides.map(|(centre, half)| {
            let [from, to] = [centre - half, centre + half].map(|end| end / self.step);
            (from as usize, (to.floor() + 1.0) as usize)
        })
    }

    fn add_box(&mut self, centre: Spot, half: Spot) {
        let [(top, bottom), (left, right)] = self.squares(centre, half);
        for row in self.is_taken.iter_mut().take(bottom).skip(top) {
            for square in row.iter_mut().take(right).skip(left) {
                *square = true;
            }
        }
    }

    /// Whether a box, given by its centre and half its size, covers nothing.
    pub fn is_free(&self, centre: Spot, half: Spot) -> bool {
        let [(top, bottom), (left, right)] = self.squares(centre, half);
        let mut rows = self.is_taken.iter().take(bottom).skip(top);
        rows.all(|row| row.iter().take(right).skip(left).all(|is_taken| !is_taken))
    }

    fn add_line(&mut self, spots: &[Spot]) {
        for (from, to) in spots.iter().tuple_windows() {
            let (across, down) = (to.0 - from.0, to.1 - from.1);
            let steps = (across.abs().max(down.abs()) / self.step).ceil().max(1.0);
            for step in 0..=steps as usize {
                let share = step as f64 / steps;
                self.add_box((from.0 + share * across, from.1 + share * down), (0.0, 0.0));
            }
        }
    }

    /// Each row is inside the polygon from one crossing of its outline to the next.
    fn add_inside(&mut self, polygon: &[Spot]) {
        for row in 0..self.is_taken.len() {
            let y = self.top_left.1 + (row as f64 + 0.5) * self.step;
            let sides = polygon.iter().circular_tuple_windows();
            let crossings = sides
                .filter(|(from, to): &(&Spot, &Spot)| (from.1 < y) != (to.1 < y))
                .map(|(from, to)| from.0 + (to.0 - from.0) * (y - from.1) / (to.1 - from.1));
            for (from, to) in crossings.sorted_by(f64::total_cmp).tuples() {
                self.add_box(((from + to) / 2.0, y), ((to - from) / 2.0, 0.0));
            }
        }
    }

    /// The top left corner of a free rectangle of this size, as near as can be to a corner of the
    /// frame.
    pub fn place_for(&self, (width, height): Spot) -> Option<Spot> {
        let (rows, columns) = (self.is_taken.len(), self.is_taken.first()?.len());
        let [across, down] =
            [width, height].map(|length| ((length + 2.0 * CLEARANCE) / self.step).ceil() as usize);
        let (last_row, last_column) = (rows.checked_sub(down)?, columns.checked_sub(across)?);
        let mut sums = vec![vec![0; columns + 1]; rows + 1];
        for (row, column) in iproduct!(0..rows, 0..columns) {
            let earlier = sums[row][column + 1] + sums[row + 1][column] - sums[row][column];
            sums[row + 1][column + 1] = earlier + usize::from(self.is_taken[row][column]);
        }
        let is_free = |&(row, column): &(usize, usize)| {
            let (top, bottom) = (&sums[row], &sums[row + down]);
            bottom[column + across] + top[column] == bottom[column] + top[column + across]
        };
        let from_corner = |&(row, column): &(usize, usize)| {
            row.min(last_row - row) + column.min(last_column - column)
        };
        let places = iproduct!(0..=last_row, (0..=last_column).rev());
        let (row, column) = places.filter(is_free).min_by_key(from_corner)?;
        Some((
            self.top_left.0 + CLEARANCE + column as f64 * self.step,
            self.top_left.1 + CLEARANCE + row as f64 * self.step,
        ))
    }
}
