//! Legends, and the looks that tell series apart without colour.
//!
//! plotters' legend is one column inside the frame, where it would hide data. These go below it.

use super::label::Label;
use super::palette::{Colour, INK, LINES, WHITE};
use super::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, rectangle};

pub const DASHES: [Option<(f64, f64)>; 4] =
    [None, Some((9.0, 5.0)), Some((2.0, 3.0)), Some((16.0, 3.0))];
const LEGEND_TEXT: f64 = SMALL_TEXT + 1.0;
/// Along a curve, about this many points lie between markers.
const MARKER_SPACING: f64 = 70.0;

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

    /// Twelve different ones.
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
            is_filled: (index + index / 6).is_multiple_of(2),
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

/// What a line of a legend shows.
#[derive(Clone, Copy)]
pub enum Swatch {
    Line(Pen),
    Area(Colour),
    Marker(Marker, Colour),
    Curve(Pen, Marker),
    /// Where there is no value.
    Hatched,
}

impl Swatch {
    pub fn series(index: usize) -> Self {
        Self::Curve(
            Pen {
                dashes: DASHES[index % 3],
                ..Pen::new(LINES[index % LINES.len()], 1.8)
            },
            Marker::number(index),
        )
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

    /// Each run is drawn unbroken. `offset`, from 0 to 1, keeps the markers of curves that coincide
    /// apart.
    pub fn curve(&mut self, runs: &[Vec<Spot>], key: Swatch, offset: f64) {
        let Swatch::Curve(pen, marker) = key else {
            return;
        };
        runs.iter()
            .for_each(|run| self.line(run.iter().copied(), pen));
        let mut due = f64::NEG_INFINITY;
        for run in runs.iter().filter(|run| !run.is_empty()) {
            let first = run[0].0;
            let last = run[run.len() - 1].0;
            // A run too short for a line would vanish without its marker.
            if (last - first).abs() > MARKER_SPACING {
                due = first.min(last) + MARKER_SPACING * offset;
            }
            let mut spots = run.clone();
            spots.sort_by(|a, b| a.0.total_cmp(&b.0));
            for spot in spots {
                if spot.0 >= due || run.len() == 1 && runs.len() <= 100 {
                    self.marker(marker, spot, 3.2, pen.colour);
                    due = spot.0 + MARKER_SPACING;
                }
            }
        }
    }

    /// Thin diagonals over a rectangle.
    pub fn hatch(&mut self, (left, top): Spot, (right, bottom): Spot) {
        const STEP: f64 = 7.0;
        let width = right - left;
        let height = bottom - top;
        for along in (1..)
            .map(|count| STEP * f64::from(count))
            .take_while(|&along| along < width + height)
        {
            let lower = (left + (along - height).max(0.0), top + along.min(height));
            let upper = (left + along.min(width), top + (along - width).max(0.0));
            self.line([lower, upper], Pen::new(Colour(0xb0, 0xb0, 0xb0), 0.6));
        }
    }

    pub fn legend_entry(&mut self, key: Swatch, markup: &str, (x, y): Spot) {
        let corners = rectangle((x, y - 7.0), (x + 30.0, y + 7.0));
        match key {
            Swatch::Line(pen) | Swatch::Curve(pen, _) => self.line([(x, y), (x + 30.0, y)], pen),
            Swatch::Area(colour) => self.area(corners, colour),
            Swatch::Hatched => self.hatch(corners[0], corners[2]),
            Swatch::Marker(..) => {}
        }
        match key {
            Swatch::Marker(marker, colour) | Swatch::Curve(Pen { colour, .. }, marker) => {
                self.marker(marker, (x + 15.0, y), 3.6, colour)
            }
            Swatch::Area(_) | Swatch::Hatched => {
                self.line(corners.into_iter().chain([corners[0]]), Pen::new(INK, 0.5))
            }
            Swatch::Line(_) => {}
        }
        let lines = self.legend_lines(markup);
        for (below, line) in lines.into_iter().enumerate() {
            let spot = (x + 38.0, y + LINE * below as f64);
            self.label(line, spot, LEGEND_TEXT, Align::Left, INK);
        }
    }

    fn legend_lines(&self, markup: &str) -> Vec<Label> {
        self.sheet
            .lines(&Label::markup(markup), LEGEND_TEXT, self.sheet.width - 54.0)
    }

    /// Adds a legend below everything drawn so far, in as few rows as it fits in.
    pub fn legend(&mut self, entries: &[(Swatch, String)]) {
        const GAP: f64 = 16.0;
        let row = if self.sheet.is_sized { 17.0 } else { 21.0 };
        let width_of = |column: &[(Swatch, String)]| {
            let lines = column
                .iter()
                .flat_map(|(_, markup)| self.legend_lines(markup));
            let widths = lines.map(|line| self.sheet.width_of(&line, LEGEND_TEXT));
            widths.fold(0.0, f64::max) + 38.0 + GAP
        };
        let widths = |rows: usize| Vec::from_iter(entries.chunks(rows).map(width_of));
        let total = |rows: usize| widths(rows).iter().sum::<f64>() - GAP;
        let most = entries.len().max(1);
        let rows = (1..most)
            .find(|&rows| total(rows) <= self.sheet.width - GAP)
            .unwrap_or(most);

        let mut left = (self.sheet.width - total(rows)) / 2.0;
        let top = self.height;
        for (column, width) in entries.chunks(rows).zip(widths(rows)) {
            let mut bottom = top;
            for (key, markup) in column {
                self.legend_entry(*key, markup, (left, bottom + row / 2.0));
                bottom += row + LINE * self.legend_lines(markup).len().saturating_sub(1) as f64;
            }
            self.height = self.height.max(bottom);
            left += width;
        }
    }
}
