//! Scales that are fitted to values, and colour bars.

use super::axes::{Axes, Scale, extent};
use super::cells::Cells;
use super::palette::{Colour, ramp};
use super::sketch::{Shape, Sketch};

/// Steps of colour. With more, neighbours look alike and the runs get shorter.
const LEVELS: usize = 24;
/// Values that are all positive and span more than this ratio get a logarithmic scale.
const WIDE_RATIO: f64 = 1000.0;

impl Cells {
    pub fn filling(axes: &Axes, rows: Vec<Vec<Option<Colour>>>) -> Self {
        let (left, top) = axes.top_left;
        let (right, bottom) = axes.bottom_right;
        Self {
            top_left: axes.top_left,
            cell_size: (
                (right - left) / rows[0].len() as f64,
                (bottom - top) / rows.len() as f64,
            ),
            rows,
        }
    }
}

/// Where values go on a scale that is fitted to them.
pub struct Fit {
    is_logarithmic: bool,
    pub ends: [f64; 2],
}

impl Fit {
    /// On the kind of scale that suits the values.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let [least, most] = extent(values.clone());
        Self::asked(values, least > 0.0 && most > WIDE_RATIO * least, None)
    }

    /// On this kind of scale, and over this range if there is one.
    pub fn asked(
        values: impl Iterator<Item = f64>,
        is_logarithmic: bool,
        range: Option<[f64; 2]>,
    ) -> Self {
        let mut fit = Self {
            is_logarithmic,
            ends: [0.0; 2],
        };
        fit.ends = match range {
            Some(ends) => extent(ends.into_iter().filter_map(|end| fit.position(end))),
            None => extent(values.filter_map(|value| fit.position(value))),
        };
        fit
    }

    /// `None` for a gap, or a value that the scale cannot show.
    pub fn position(&self, value: f64) -> Option<f64> {
        match value {
            _ if value.is_nan() || value.abs() >= 1e300 => None,
            _ if self.is_logarithmic => (value > 0.0).then(|| libm::log10(value)),
            _ => Some(value),
        }
    }

    /// How far the value lies from one end to the other. NaN if it has no place.
    pub fn share(&self, value: f64) -> f64 {
        let [low, high] = self.ends;
        self.position(value).map_or(f64::NAN, |position| {
            (position - low) / (high - low).max(f64::MIN_POSITIVE)
        })
    }

    pub fn scale(&self, ends: [f64; 2], title: &str) -> Scale {
        if self.is_logarithmic {
            Scale::logarithmic(ends, title)
        } else {
            Scale::linear(ends, 7, title)
        }
    }

    pub fn colour(&self, value: f64) -> Option<Colour> {
        let share = (self.position(value)? - self.ends[0]) / (self.ends[1] - self.ends[0]);
        Some(level(((share * LEVELS as f64) as usize).min(LEVELS - 1)))
    }

    /// An upright bar whose right side is at `right`. Returns where its labels end on the left.
    pub fn colour_bar(
        &self,
        sketch: &mut Sketch,
        right: f64,
        [top, bottom]: [f64; 2],
        title: &str,
    ) -> f64 {
        const THICKNESS: f64 = 14.0;
        let across = Scale {
            ends: [0.0, 1.0],
            ticks: Vec::new(),
            title: String::new(),
        };
        let axes = Axes {
            top_left: (right - THICKNESS, top),
            bottom_right: (right, bottom),
            x: across,
            y: self.scale(self.ends, title),
        };
        sketch.shapes.push(Shape::Cells(Cells::filling(
            &axes,
            (0..LEVELS)
                .rev()
                .map(|index| vec![Some(level(index))])
                .collect(),
        )));
        axes.frame(sketch);
        right
            - THICKNESS
            - axes
                .y
                .fitted_upward(bottom - top)
                .room_beside(sketch.sheet, bottom - top)
    }
}

fn level(index: usize) -> Colour {
    ramp(index as f64 / (LEVELS - 1) as f64)
}
