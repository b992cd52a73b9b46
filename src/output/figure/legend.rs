//! Legends. plotters' own is one column inside the frame, where it would hide data.

use super::label::Label;
use super::palette::{Colour, INK};
use super::series::Marker;
use super::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, rectangle};

const LEGEND_TEXT: f64 = SMALL_TEXT + 1.0;

/// What a line of a legend shows.
#[derive(Clone, Copy)]
pub enum Swatch {
    Line(Pen),
    Area(Colour),
    Marker(Marker, Colour),
    /// A curve that has simulated values on it.
    Validated(Pen, Marker),
    /// A simulated value with its error bar.
    Estimate(Marker, Colour),
    /// Where there is no value.
    Hatched,
}

impl Sketch {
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
        let middle = (x + 15.0, y);
        match key {
            Swatch::Line(pen) | Swatch::Validated(pen, _) => {
                self.line([(x, y), (x + 30.0, y)], pen)
            }
            Swatch::Area(colour) => self.area(corners, colour),
            Swatch::Hatched => self.hatch(corners[0], corners[2]),
            Swatch::Marker(marker, colour) => self.marker(marker, middle, 3.6, colour),
            Swatch::Estimate(_, colour) => {
                self.error_bar(middle.0, [(y - 6.0, true), (y + 6.0, true)], colour);
            }
        }
        match key {
            Swatch::Estimate(marker, colour) | Swatch::Validated(Pen { colour, .. }, marker) => {
                self.simulated_value(marker, middle, colour);
            }
            Swatch::Area(_) | Swatch::Hatched => {
                self.line(corners.into_iter().chain([corners[0]]), Pen::new(INK, 0.5))
            }
            Swatch::Line(_) | Swatch::Marker(..) => {}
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
        if entries.is_empty() {
            return;
        }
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
