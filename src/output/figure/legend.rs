//! Legends, below a frame or in a free part of it. plotters' own would hide data.

use super::label::Label;
use super::palette::{Colour, HATCH, INK, WHITE};
use super::room::Room;
use super::series::Marker;
use super::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, rectangle};
use crate::error::Result;
use crate::input::Setting;

const LEGEND_TEXT: f64 = SMALL_TEXT + 1.0;
const COLUMN_GAP: f64 = 12.0;
/// Between a swatch and its words.
const SPACE: f64 = 5.0;
/// Between the entries and their box.
const PADDING: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LegendPlace {
    Inside,
    Below,
    Nowhere,
}

impl LegendPlace {
    pub fn read(setting: &Setting) -> Result<Self> {
        setting.choice(&[
            ("inside", Self::Inside),
            ("below", Self::Below),
            ("none", Self::Nowhere),
        ])
    }
}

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

impl Swatch {
    /// A line must be long enough to show its dashes.
    fn width(self) -> f64 {
        match self {
            Self::Line(_) | Self::Validated(..) => 28.0,
            _ => 14.0,
        }
    }
}

/// A swatch, and its words in markup.
type LegendKey = (Swatch, String);

/// Entries in columns. Each spot is from the top left corner.
struct Arrangement {
    /// Each with the left end of its swatch, the swatch's width, and its lines.
    entries: Vec<(Swatch, Spot, f64, Vec<Label>)>,
    size: Spot,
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
            self.line([lower, upper], Pen::new(HATCH, 0.6));
        }
    }

    /// Below everything drawn so far, unless the user has asked for another place.
    pub fn legend(&mut self, entries: &[LegendKey]) {
        self.legend_by_default(LegendPlace::Below, entries);
    }

    pub fn legend_by_default(&mut self, default: LegendPlace, entries: &[LegendKey]) {
        let frames = std::mem::take(&mut self.frames);
        let place = self.sheet.legend.unwrap_or(default);
        if entries.is_empty() || place == LegendPlace::Nowhere {
            return;
        }
        if place == LegendPlace::Inside && self.legend_inside(entries, &frames) {
            return;
        }
        if self.sheet.legend == Some(LegendPlace::Inside) {
            let note = "the legend would cover data anywhere inside the frame, so it is below";
            self.notes.push(note.to_owned());
        }
        let with_rows = |rows| self.arranged(entries, rows);
        let fits = |arranged: &Arrangement| arranged.size.0 <= self.sheet.width - 2.0 * PADDING;
        let shortest = (1..entries.len()).map(with_rows).find(fits);
        let arranged = shortest.unwrap_or_else(|| with_rows(entries.len()));
        let corner = ((self.sheet.width - arranged.size.0) / 2.0, self.height);
        self.height += arranged.size.1;
        self.draw_entries(arranged, corner);
    }

    /// Returns whether there was room.
    fn legend_inside(&mut self, entries: &[LegendKey], frames: &[[Spot; 2]]) -> bool {
        let rooms: Vec<_> = frames
            .iter()
            .map(|frame| Room::within(*frame, self))
            .collect();
        for rows in (1..=entries.len()).rev() {
            let arranged = self.arranged(entries, rows);
            let size = (
                arranged.size.0 + 2.0 * PADDING,
                arranged.size.1 + 2.0 * PADDING,
            );
            if let Some((left, top)) = rooms.iter().find_map(|room| room.place_for(size)) {
                let corners = rectangle((left, top), (left + size.0, top + size.1));
                self.area(corners, WHITE);
                self.line(
                    corners.into_iter().chain([corners[0]]),
                    Pen::new(HATCH, 0.6),
                );
                self.draw_entries(arranged, (left + PADDING, top + PADDING));
                return true;
            }
        }
        false
    }

    fn arranged(&self, entries: &[LegendKey], rows: usize) -> Arrangement {
        let sheet = self.sheet;
        let row = if sheet.is_sized { 15.0 } else { 21.0 };
        let mut placed = Vec::new();
        let (mut left, mut height) = (0.0, 0.0);
        for column in entries.chunks(rows) {
            let swatches = column.iter().map(|(swatch, _)| swatch.width());
            let swatch_width = swatches.fold(0.0, f64::max);
            let room = sheet.width - swatch_width - SPACE - 2.0 * COLUMN_GAP;
            let (mut widest, mut bottom) = (0.0, 0.0);
            for (swatch, markup) in column {
                let lines = sheet.lines(&Label::markup(markup), LEGEND_TEXT, room);
                let widths = lines.iter().map(|line| sheet.width_of(line, LEGEND_TEXT));
                widest = widths.fold(widest, f64::max);
                let spot = (left, bottom + row / 2.0);
                bottom += row + LINE * lines.len().saturating_sub(1) as f64;
                placed.push((*swatch, spot, swatch_width, lines));
            }
            left += swatch_width + SPACE + widest + COLUMN_GAP;
            height = f64::max(height, bottom);
        }
        Arrangement {
            entries: placed,
            size: (left - COLUMN_GAP, height),
        }
    }

    fn draw_entries(&mut self, arranged: Arrangement, (left, top): Spot) {
        for (swatch, (x, y), width, lines) in arranged.entries {
            self.swatch(swatch, (left + x, top + y), width);
            for (below, line) in lines.into_iter().enumerate() {
                let spot = (left + x + width + SPACE, top + y + LINE * below as f64);
                self.label(line, spot, LEGEND_TEXT, Align::Left, INK);
            }
        }
    }

    fn swatch(&mut self, key: Swatch, (x, y): Spot, width: f64) {
        let corners = rectangle((x, y - 5.5), (x + width, y + 5.5));
        let middle = (x + width / 2.0, y);
        match key {
            Swatch::Line(pen) | Swatch::Validated(pen, _) => {
                self.line([(x, y), (x + width, y)], pen)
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
    }
}
