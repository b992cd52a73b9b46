//! A drawing as a list of shapes, in points from its top left corner.

use super::label::Label;
use super::palette::{Colour, INK};

pub const WIDTH: f64 = 640.0;
pub const TEXT: f64 = 14.0;
pub const SMALL_TEXT: f64 = 12.0;

pub type Spot = (f64, f64);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and read from below.
    Upward,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The length of a dash and of a gap.
    pub dashes: Option<(f64, f64)>,
}

impl Pen {
    pub const THIN: Self = Self::new(INK, 1.0);

    pub const fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: None,
        }
    }

    pub const fn dashed(self, dash: f64, gap: f64) -> Self {
        Self {
            dashes: Some((dash, gap)),
            ..self
        }
    }
}

pub(super) enum Shape {
    Line(Vec<Spot>, Pen),
    Area(Vec<Spot>, Colour),
    Dot(Spot, f64, Colour),
    /// The spot is at half the text's height.
    Text {
        label: Label,
        spot: Spot,
        size: f64,
        align: Align,
        colour: Colour,
    },
}

/// What a line of a legend shows.
#[derive(Clone, Copy)]
pub enum Key {
    Line(Pen),
    Area(Colour),
}

pub struct Sketch {
    pub(super) height: f64,
    pub(super) shapes: Vec<Shape>,
}

impl Sketch {
    pub(super) fn new(height: f64) -> Self {
        Self {
            height,
            shapes: Vec::new(),
        }
    }

    pub(super) fn line(&mut self, spots: impl IntoIterator<Item = Spot>, pen: Pen) {
        self.shapes
            .push(Shape::Line(spots.into_iter().collect(), pen));
    }

    pub(super) fn area(&mut self, spots: impl IntoIterator<Item = Spot>, colour: Colour) {
        self.shapes
            .push(Shape::Area(spots.into_iter().collect(), colour));
    }

    pub(super) fn dot(&mut self, centre: Spot, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dot(centre, radius, colour));
    }

    pub(super) fn text(&mut self, markup: &str, spot: Spot, size: f64, align: Align) {
        self.coloured_text(markup, spot, size, align, INK);
    }

    pub(super) fn coloured_text(
        &mut self,
        markup: &str,
        spot: Spot,
        size: f64,
        align: Align,
        colour: Colour,
    ) {
        if !markup.is_empty() {
            self.shapes.push(Shape::Text {
                label: Label::markup(markup),
                spot,
                size,
                align,
                colour,
            });
        }
    }

    /// A line with a head at each end, stopping `margin` short of both.
    pub(super) fn double_arrow(&mut self, [from, to]: [Spot; 2], margin: f64, pen: Pen) {
        let length = libm::hypot(to.0 - from.0, to.1 - from.1);
        let head = 6.0 + 2.0 * pen.width;
        if length < 2.0 * (margin + head) {
            return self.line([from, to], pen);
        }
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let at = |along: f64, across: f64| {
            (
                from.0 + along * dx - across * dy,
                from.1 + along * dy + across * dx,
            )
        };
        self.line(
            [at(margin + head, 0.0), at(length - margin - head, 0.0)],
            pen,
        );
        for (tip, base) in [
            (margin, margin + head),
            (length - margin, length - margin - head),
        ] {
            self.area(
                [at(tip, 0.0), at(base, 0.36 * head), at(base, -0.36 * head)],
                pen.colour,
            );
        }
    }

    pub(super) fn legend_entry(&mut self, key: Key, markup: &str, (x, y): Spot) {
        match key {
            Key::Line(pen) => self.line([(x, y), (x + 30.0, y)], pen),
            Key::Area(colour) => self.area(rectangle((x, y - 7.0), (x + 30.0, y + 7.0)), colour),
        }
        self.text(markup, (x + 38.0, y), SMALL_TEXT + 1.0, Align::Left);
    }

    /// Adds a legend below everything drawn so far, in as many columns as fit.
    pub(super) fn legend(&mut self, entries: &[(Key, String)]) {
        const ROW: f64 = 21.0;
        let widths = entries
            .iter()
            .map(|(_, markup)| Label::markup(markup).width(SMALL_TEXT + 1.0));
        let column = widths.fold(0.0, f64::max) + 56.0;
        let rows = entries
            .len()
            .div_ceil((((WIDTH - 30.0) / column) as usize).max(1));
        let left = ((WIDTH - column * entries.len().div_ceil(rows) as f64) / 2.0 + 14.0).max(10.0);
        for (index, (key, markup)) in entries.iter().enumerate() {
            let spot = (
                left + column * (index / rows) as f64,
                self.height + ROW * ((index % rows) as f64 + 0.5),
            );
            self.legend_entry(*key, markup, spot);
        }
        self.height += ROW * rows as f64;
    }
}

pub fn rectangle((left, top): Spot, (right, bottom): Spot) -> [Spot; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}

pub fn distance_to_segment(spot: Spot, [from, to]: [Spot; 2]) -> f64 {
    let (x, y) = (spot.0 - from.0, spot.1 - from.1);
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let share = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let (across, down) = (x - share * dx, y - share * dy);
    (across * across + down * down).sqrt()
}
