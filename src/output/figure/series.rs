//! The looks that tell series apart. A formula is a line, with a colour and a dash pattern. On a
//! chart, a marker always means a simulated value.

use super::palette::{Colour, LINES, WHITE};
use super::sketch::{Pen, Sketch, Spot};

pub const DASHES: [&[f64]; 6] = [
    &[],
    &[8.0, 4.0],
    &[2.0, 2.5],
    &[10.0, 3.0, 2.0, 3.0],
    &[4.0, 4.0],
    &[10.0, 2.5, 2.0, 2.5, 2.0, 2.5],
];
const MARKER_RADIUS: f64 = 3.4;
/// Half the width of an error bar's ends.
const CAP: f64 = 2.0;

impl Pen {
    pub fn of_series(index: usize) -> Self {
        Self::new(LINES[index % LINES.len()], 1.8).dashed(DASHES[index % DASHES.len()])
    }
}

/// A regular polygon.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Marker {
    corners: u8,
    /// In turns, from a corner at the top.
    rotation: f64,
    is_filled: bool,
}

impl Marker {
    pub const RING: Self = Self {
        corners: 16,
        rotation: 0.0,
        is_filled: false,
    };

    /// Six different ones.
    pub fn number(index: usize) -> Self {
        let (corners, rotation) = [
            (16, 0.0),
            (4, 0.125),
            (3, 0.0),
            (4, 0.0),
            (3, 0.5),
            (3, 0.25),
        ][index % 6];
        Self {
            corners,
            rotation,
            is_filled: false,
        }
    }

    pub fn filled(self) -> Self {
        Self {
            is_filled: true,
            ..self
        }
    }

    pub fn outline(self, (x, y): Spot, radius: f64) -> Vec<Spot> {
        // With fewer corners the same radius would look smaller.
        let radius = radius * (1.0 + 1.0 / f64::from(self.corners));
        let corner = |index: u8| {
            let angle = std::f64::consts::TAU
                * (self.rotation + f64::from(index) / f64::from(self.corners));
            (x + radius * libm::sin(angle), y - radius * libm::cos(angle))
        };
        (0..self.corners + 2).map(corner).collect()
    }
}

impl Sketch {
    pub fn marker(&mut self, marker: Marker, spot: Spot, radius: f64, colour: Colour) {
        self.area(
            marker.outline(spot, radius),
            if marker.is_filled { colour } else { WHITE },
        );
        self.line(marker.outline(spot, radius), Pen::new(colour, 1.2));
    }

    /// Each run is drawn unbroken. A lone point is a short stroke, since a dot would be a marker.
    pub fn curve(&mut self, runs: &[Vec<Spot>], pen: Pen) {
        for run in runs {
            match run[..] {
                [(x, y)] => self.line([(x - 1.5, y), (x + 1.5, y)], pen.dashed(&[])),
                _ => self.line(run.iter().copied(), pen),
            }
        }
    }

    /// Hollow, so that the curve and the error bar show through it.
    pub fn simulated_value(&mut self, marker: Marker, spot: Spot, colour: Colour) {
        self.line(marker.outline(spot, MARKER_RADIUS), Pen::new(colour, 1.1));
    }

    /// An end that the frame has cut off gets no cap.
    pub fn error_bar(&mut self, x: f64, ends: [(f64, bool); 2], colour: Colour) {
        let pen = Pen::new(colour, 0.9);
        self.line(ends.map(|(y, _)| (x, y)), pen);
        for (y, _) in ends.into_iter().filter(|(_, has_cap)| *has_cap) {
            self.line([(x - CAP, y), (x + CAP, y)], pen);
        }
    }
}
