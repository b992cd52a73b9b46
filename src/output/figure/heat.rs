//! Grids of coloured cells, and colour bars.

use std::collections::BTreeMap;

use super::axes::{Axes, Scale, extent};
use super::palette::{Colour, ramp};
use super::sketch::{Shape, Sketch, Spot};

/// Steps of colour. With more, neighbours look alike and the runs get shorter.
const LEVELS: usize = 24;
/// Values that are all positive and span more than this ratio get a logarithmic scale.
const WIDE_RATIO: f64 = 1000.0;

pub struct Cells {
    pub top_left: Spot,
    pub cell_size: Spot,
    /// From the top. `None` is left unpainted.
    pub rows: Vec<Vec<Option<Colour>>>,
}

/// Neighbours in a row that have one colour.
pub struct CellRun {
    pub row: usize,
    pub column: usize,
    pub length: usize,
}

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

    pub fn runs_by_colour(&self) -> BTreeMap<Colour, Vec<CellRun>> {
        let mut runs = BTreeMap::<Colour, Vec<CellRun>>::new();
        for (row, cells) in self.rows.iter().enumerate() {
            let mut column = 0;
            for same in cells.chunk_by(|a, b| a == b) {
                if let Some(colour) = same[0] {
                    runs.entry(colour).or_default().push(CellRun {
                        row,
                        column,
                        length: same.len(),
                    });
                }
                column += same.len();
            }
        }
        runs
    }
}

/// Where values go on a scale that is fitted to them.
pub struct Fit {
    is_logarithmic: bool,
    pub ends: [f64; 2],
}

impl Fit {
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let [least, most] = extent(values.clone());
        let is_logarithmic = least > 0.0 && most > WIDE_RATIO * least;
        Self {
            is_logarithmic,
            ends: if is_logarithmic {
                [least, most].map(libm::log10)
            } else {
                [least, most]
            },
        }
    }

    /// `None` for a gap, or a value beyond what doubles can draw.
    pub fn position(&self, value: f64) -> Option<f64> {
        (value.abs() < 1e300).then(|| {
            if self.is_logarithmic {
                libm::log10(value)
            } else {
                value
            }
        })
    }

    pub fn scale(&self, ends: [f64; 2], title: &str) -> Scale {
        if self.is_logarithmic {
            Scale::logarithmic(ends, &format!("{title} (log scale)"))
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
        right - THICKNESS - axes.y.room_beside()
    }
}

fn level(index: usize) -> Colour {
    ramp(index as f64 / (LEVELS - 1) as f64)
}
