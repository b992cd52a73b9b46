//! A frame with scales, ticks and axis titles.

use super::palette::GRID;
use super::sketch::{Align, Pen, SMALL_TEXT, Sketch, Spot, TEXT, rectangle};

const TICK: f64 = 4.0;

/// A value and its label.
pub type Tick = (f64, String);

pub struct Axes {
    pub top_left: Spot,
    pub bottom_right: Spot,
    /// The values at the left and right sides.
    pub x: [f64; 2],
    /// The values at the bottom and the top.
    pub y: [f64; 2],
}

impl Axes {
    pub fn at(&self, (x, y): Spot) -> Spot {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        let share = |value: f64, [from, to]: [f64; 2]| (value - from) / (to - from);
        (
            left + share(x, self.x) * (right - left),
            bottom + share(y, self.y) * (top - bottom),
        )
    }

    pub fn grid(&self, sketch: &mut Sketch, x: &[Tick], y: &[Tick]) {
        let pen = Pen::new(GRID, 0.8);
        for &(value, _) in x {
            sketch.line(self.y.map(|end| self.at((value, end))), pen);
        }
        for &(value, _) in y {
            sketch.line(self.x.map(|end| self.at((end, value))), pen);
        }
    }

    /// Drawn last, so that it covers the edges of the fills.
    pub fn frame(&self, sketch: &mut Sketch, x: &[Tick], y: &[Tick]) {
        let corners = rectangle(self.top_left, self.bottom_right);
        sketch.line(
            corners.into_iter().chain([corners[0], corners[1]]),
            Pen::THIN,
        );
        for (value, label) in x {
            let (x, y) = self.at((*value, self.y[0]));
            sketch.line([(x, y), (x, y + TICK)], Pen::THIN);
            sketch.text(label, (x, y + TICK + 10.0), SMALL_TEXT, Align::Centre);
        }
        for (value, label) in y {
            let (x, y) = self.at((self.x[0], *value));
            sketch.line([(x, y), (x - TICK, y)], Pen::THIN);
            sketch.text(label, (x - TICK - 4.0, y), SMALL_TEXT, Align::Right);
        }
    }

    pub fn titles(&self, sketch: &mut Sketch, x: &str, y: &str) {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        sketch.text(
            x,
            ((left + right) / 2.0, bottom + 36.0),
            TEXT,
            Align::Centre,
        );
        sketch.text(y, (left - 46.0, (top + bottom) / 2.0), TEXT, Align::Upward);
    }
}

/// Round values, no closer than the range over `most`. None where doubles cannot resolve them.
pub fn ticks([from, to]: [f64; 2], most: u8) -> Vec<Tick> {
    let least_step = (to - from) / f64::from(most);
    if !(least_step > 1e-300 && least_step > 1e-6 * to) {
        return Vec::new();
    }
    let exponent = libm::log10(least_step).floor();
    let unit = libm::pow(10.0, exponent);
    let multiple = [1, 2, 5]
        .into_iter()
        .find(|&multiple| f64::from(multiple) * unit >= least_step * 0.999)
        .unwrap_or(10);
    let step = f64::from(multiple) * unit;
    let counts = (from / step - 1e-6).ceil() as i64..=(to / step + 1e-6).floor() as i64;
    let tick = |count: i64| {
        let value: f64 = format!("{}e{exponent}", count * i64::from(multiple))
            .parse()
            .unwrap_or_default();
        let label = if value == 0.0 || value >= 1e-4 {
            format!("{value}")
        } else {
            format!("{value:e}")
        };
        (value, label.replace('-', "−"))
    };
    counts.map(tick).collect()
}
