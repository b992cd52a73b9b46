//! A drawing as a list of shapes, in the units of its sheet from its top left corner.

use super::PageSetup;
use super::cells::Cells;
use super::label::Label;
use super::palette::{Colour, INK, WHITE};

pub const TEXT: f64 = 14.0;
pub const SMALL_TEXT: f64 = 12.0;
/// From one line of a broken title to the next.
pub const LINE: f64 = 15.0;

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
    /// The lengths of a dash, a gap, and so on. It is empty for a solid line.
    pub dashes: &'static [f64],
}

impl Pen {
    pub const THIN: Self = Self::new(INK, 1.0);

    pub const fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: &[],
        }
    }

    pub const fn dashed(self, dashes: &'static [f64]) -> Self {
        Self { dashes, ..self }
    }
}

pub enum Shape {
    Line(Vec<Spot>, Pen),
    Area(Vec<Spot>, Colour),
    Dot(Spot, f64, Colour),
    Cells(Cells),
    /// The spot is at half the text's height.
    Text {
        label: Label,
        spot: Spot,
        size: f64,
        align: Align,
        colour: Colour,
    },
}

pub struct Sketch {
    pub sheet: PageSetup,
    pub height: f64,
    pub shapes: Vec<Shape>,
    /// What the figure assumes or cannot show, in markup.
    pub footnotes: Vec<String>,
    /// What its author should hear, even where the footnotes are not drawn.
    pub notes: Vec<String>,
    /// The corners of each frame that has no legend yet.
    pub(super) frames: Vec<[Spot; 2]>,
}

impl Sketch {
    pub fn new(sheet: PageSetup, height: f64) -> Self {
        Self {
            sheet,
            height,
            shapes: Vec::new(),
            footnotes: Vec::new(),
            notes: Vec::new(),
            frames: Vec::new(),
        }
    }

    pub fn footnote(&mut self, markup: &str) {
        self.footnotes.push(markup.to_owned());
    }

    pub fn line(&mut self, spots: impl IntoIterator<Item = Spot>, pen: Pen) {
        let spots = thinned(&Vec::from_iter(spots));
        self.shapes
            .extend((spots.len() > 1).then_some(Shape::Line(spots, pen)));
    }

    pub fn area(&mut self, spots: impl IntoIterator<Item = Spot>, colour: Colour) {
        let spots = thinned(&Vec::from_iter(spots));
        self.shapes
            .extend((spots.len() > 2).then_some(Shape::Area(spots, colour)));
    }

    pub fn label(&mut self, label: Label, spot: Spot, size: f64, align: Align, colour: Colour) {
        self.shapes.push(Shape::Text {
            label,
            spot,
            size: self.sheet.type_size(size),
            align,
            colour,
        });
    }

    /// Centred lines, of which the last is at the spot.
    pub fn heading(&mut self, lines: &[Label], (x, y): Spot, size: f64) {
        for (above, line) in lines.iter().rev().enumerate() {
            self.label(
                line.clone(),
                (x, y - LINE * above as f64),
                size,
                Align::Centre,
                INK,
            );
        }
    }

    /// Centred, and light or dark so that it stands out from its ground.
    pub fn text_on(&mut self, ground: Colour, markup: &str, spot: Spot) {
        self.coloured_text(
            markup,
            spot,
            TEXT,
            Align::Centre,
            if ground.grey() < 128.0 { WHITE } else { INK },
        );
    }

    /// Half the width and the height of a label's box.
    pub fn half_box(&self, label: &Label) -> Spot {
        let width = self.sheet.width_of(label, SMALL_TEXT);
        (width / 2.0 + 1.5, SMALL_TEXT / 2.0 + 0.5)
    }

    /// In small type on a white box, which is centred on the spot.
    pub fn boxed_label(&mut self, label: &Label, (x, y): Spot) {
        let (across, down) = self.half_box(label);
        self.area(
            rectangle((x - across, y - down), (x + across, y + down)),
            WHITE,
        );
        self.label(label.clone(), (x, y), SMALL_TEXT, Align::Centre, INK);
    }

    pub fn dot(&mut self, centre: Spot, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dot(centre, radius, colour));
    }

    pub fn text(&mut self, markup: &str, spot: Spot, size: f64, align: Align) {
        self.coloured_text(markup, spot, size, align, INK);
    }

    pub fn coloured_text(
        &mut self,
        markup: &str,
        spot: Spot,
        size: f64,
        align: Align,
        colour: Colour,
    ) {
        if !markup.is_empty() {
            self.label(Label::markup(markup), spot, size, align, colour);
        }
    }

    /// A line with a head at each end, stopping `margin` short of both.
    pub fn double_arrow(&mut self, [from, to]: [Spot; 2], margin: f64, pen: Pen) {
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
}

/// Drops the points that lie on the line between their neighbours (Douglas and Peucker, 1973),
/// so that a fine grid does not make a large file.
fn thinned(spots: &[Spot]) -> Vec<Spot> {
    const UNSEEN: f64 = 0.05;
    let mut kept = Vec::from_iter(spots.first().copied());
    let mut pending = Vec::from_iter((spots.len() > 1).then_some(spots));
    while let Some(stretch @ [from, inner @ .., to]) = pending.pop() {
        let gaps = inner
            .iter()
            .map(|&spot| distance_to_segment(spot, [*from, *to]));
        match gaps.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, gap)) if gap > UNSEEN => {
                pending.extend([&stretch[index + 1..], &stretch[..=index + 1]])
            }
            _ => kept.push(*to),
        }
    }
    kept
}

pub fn rectangle((left, top): Spot, (right, bottom): Spot) -> [Spot; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}

pub fn distance_to_segment(spot: Spot, [from, to]: [Spot; 2]) -> f64 {
    let (x, y) = (spot.0 - from.0, spot.1 - from.1);
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let share = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let across = x - share * dx;
    let down = y - share * dy;
    (across * across + down * down).sqrt()
}

/// The parts of a line between two heights, each ending where it crosses one.
pub fn clipped(points: &[Spot], [bottom, top]: [f64; 2]) -> Vec<Vec<Spot>> {
    if let [only] = points {
        return Vec::from_iter((bottom..=top).contains(&only.1).then(|| vec![*only]));
    }
    let mut runs: Vec<Vec<Spot>> = Vec::new();
    for (&from, &to) in points.iter().zip(points.iter().skip(1)) {
        if from.1.min(to.1) > top || from.1.max(to.1) < bottom {
            continue;
        }
        let inside = |point: Spot| match point.1.clamp(bottom, top) {
            height if height == point.1 => point,
            height => (
                from.0 + (to.0 - from.0) * (height - from.1) / (to.1 - from.1),
                height,
            ),
        };
        match runs
            .last_mut()
            .filter(|run| run.last() == Some(&inside(from)))
        {
            Some(run) => run.push(inside(to)),
            None => runs.push(vec![inside(from), inside(to)]),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_leaves_and_re_enters_the_frame_where_it_crosses() {
        let points = [(0.0, 6.0), (1.0, 0.0), (2.0, 4.0), (3.0, 5.0), (4.0, -3.0)];
        let expected = [
            vec![(0.5, 3.0), (1.0, 0.0), (1.75, 3.0)],
            vec![(3.25, 3.0), (3.75, -1.0)],
        ];
        assert_eq!(clipped(&points, [-1.0, 3.0]), expected);
    }
}
