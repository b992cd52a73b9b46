//! Sets a sketch between its title and its notes, and has plotters write the SVG.

use itertools::Itertools;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::label::{Face, Label, SUBSCRIPT_SCALE};
use super::palette::{self, Colour};
use super::sketch::{Align, SMALL_TEXT, Shape, Spot, TEXT, WIDTH, distance_to_segment};
use super::{Caption, Sketch};
use crate::error::{Error, Result};

/// plotters rounds to whole units, so it draws this much larger and the `viewBox` scales it back.
const UNITS_PER_POINT: f64 = 10.0;
/// plotters divides a font's size by this.
const FONT_FACTOR: f64 = 1.24;
const FONTS: &str = "Helvetica, Arial, Liberation Sans, sans-serif";
const MARGIN: f64 = 16.0;

/// plotters knows no `tspan`. These control characters, which users' text never has, stand in for
/// the tags until it has escaped the text.
const UPRIGHT: char = '\u{1}';
const ITALIC: char = '\u{2}';
const LOWERED: char = '\u{3}';
const RAISED: char = '\u{4}';
const OPENED: char = '\u{5}';
const CLOSED: char = '\u{6}';

impl Sketch {
    pub fn svg(self, caption: &Caption) -> Result<String> {
        let mut page = Sketch::new(MARGIN / 2.0);
        page.paragraph(
            &Label::plain(&caption.title),
            TEXT + 2.0,
            Align::Centre,
            palette::INK,
        );
        let top = page.height;
        page.height += self.height + 6.0;
        page.paragraph(
            &Label::markup(&caption.settings.join(",  ")),
            SMALL_TEXT + 1.0,
            Align::Centre,
            palette::INK,
        );
        page.height += 4.0;
        for assumption in caption.assumptions {
            page.paragraph(
                &Label::markup(assumption),
                SMALL_TEXT - 1.0,
                Align::Left,
                palette::GREY,
            );
        }
        let height = (page.height + MARGIN / 2.0).ceil();

        let mut drawn = String::new();
        {
            let size = (units(WIDTH) as u32, units(height) as u32);
            let area = SVGBackend::with_string(&mut drawn, size).into_drawing_area();
            let mut shapes = self
                .shapes
                .iter()
                .map(|shape| (shape, top))
                .chain(page.shapes.iter().map(|shape| (shape, 0.0)));
            (area.fill(&WHITE))
                .and_then(|()| shapes.try_for_each(|(shape, top)| draw(&area, shape, top)))
                .and_then(|()| area.present())
                .map_err(|cause| Error::new(format!("cannot draw a figure: {cause}")))?;
        }
        let (_, body) = drawn.split_once('>').unwrap_or_default();
        let parameters = serde_json::to_string(&caption.parameters).unwrap_or_default();
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" \
             height=\"{height}\" viewBox=\"0 0 {} {}\" \
             role=\"img\" stroke-linejoin=\"round\">\n<title>{}</title>\n<metadata>{}</metadata>{}",
            units(WIDTH),
            units(height),
            escaped(&caption.title),
            escaped(&parameters),
            with_tspans(body),
        ))
    }

    fn paragraph(&mut self, label: &Label, size: f64, align: Align, colour: Colour) {
        let x = if align == Align::Left {
            MARGIN
        } else {
            WIDTH / 2.0
        };
        for label in label.wrapped(size, WIDTH - 2.0 * MARGIN) {
            self.shapes.push(Shape::Text {
                label,
                spot: (x, self.height + 0.7 * size),
                size,
                align,
                colour,
            });
            self.height += 1.4 * size;
        }
    }
}

fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn draw(area: &DrawingArea<SVGBackend, plotters::coord::Shift>, shape: &Shape, top: f64) -> Drawn {
    let at = |&(x, y): &Spot| (units(x), units(y + top));
    let paint = |Colour(red, green, blue): Colour| RGBColor(red, green, blue);
    let path = |spots: &[Spot]| thinned(spots).iter().map(at).dedup().collect_vec();
    match shape {
        Shape::Area(spots, colour) => {
            area.draw(&Polygon::new(path(spots), paint(*colour).filled()))
        }
        Shape::Dot(centre, radius, colour) => area.draw(&Circle::new(
            at(centre),
            units(*radius),
            paint(*colour).filled(),
        )),
        Shape::Line(spots, pen) => {
            let style = paint(pen.colour).stroke_width(units(pen.width) as u32);
            match pen.dashes {
                Some((dash, gap)) => area.draw(&DashedPathElement::new(
                    path(spots),
                    units(dash),
                    units(gap),
                    style,
                )),
                None => area.draw(&PathElement::new(path(spots), style)),
            }
        }
        Shape::Text {
            label,
            spot,
            size,
            align,
            colour,
        } => {
            let (side, turn) = match align {
                Align::Left => (HPos::Left, FontTransform::None),
                Align::Centre => (HPos::Center, FontTransform::None),
                Align::Right => (HPos::Right, FontTransform::None),
                Align::Upward => (HPos::Center, FontTransform::Rotate270),
            };
            let font = (FONTS, size * UNITS_PER_POINT * FONT_FACTOR)
                .into_font()
                .transform(turn);
            let style = font
                .color(&paint(*colour))
                .pos(Pos::new(side, VPos::Center));
            area.draw(&Text::new(with_stand_ins(label), at(spot), style))
        }
    }
}

/// Drops the points that lie on the line between their neighbours (Douglas and Peucker, 1973),
/// so that a fine grid does not make a large file.
fn thinned(spots: &[Spot]) -> Vec<Spot> {
    let [from, inner @ .., to] = spots else {
        return spots.to_vec();
    };
    let distance = |&spot: &Spot| distance_to_segment(spot, [*from, *to]);
    match inner
        .iter()
        .map(distance)
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1))
    {
        Some((index, gap)) if gap > 0.5 / UNITS_PER_POINT => [
            &thinned(&spots[..=index + 1])[..],
            &thinned(&spots[index + 1..])[1..],
        ]
        .concat(),
        _ => vec![*from, *to],
    }
}

fn with_stand_ins(label: &Label) -> String {
    if let [(Face::Upright, text)] = &label.0[..] {
        return text.clone();
    }
    let (mut line, mut is_lowered) = (String::new(), false);
    for (face, text) in &label.0 {
        line.push(if *face == Face::Italic {
            ITALIC
        } else {
            UPRIGHT
        });
        match (*face == Face::Subscript, is_lowered) {
            (true, _) => line.push(LOWERED),
            (false, true) => line.push(RAISED),
            (false, false) => {}
        }
        is_lowered = *face == Face::Subscript;
        line += &format!("{OPENED}{text}{CLOSED}");
    }
    line
}

fn with_tspans(svg: &str) -> String {
    const DROP: f64 = 0.3;
    // Some renderers drop the spaces around a `tspan` unless told to keep every space.
    let lines = svg.lines().map(|line| match line.strip_prefix("<text ") {
        Some(attributes) => format!("\n<text xml:space=\"preserve\" {attributes}"),
        None if line.starts_with('<') && line != "</text>" => format!("\n{line}"),
        None => line.to_owned(),
    });
    (String::from_iter(lines) + "\n")
        .replace(UPRIGHT, "<tspan")
        .replace(ITALIC, "<tspan font-style=\"italic\"")
        .replace(
            LOWERED,
            &format!(
                " font-size=\"{:.0}%\" dy=\"{DROP}em\"",
                100.0 * SUBSCRIPT_SCALE
            ),
        )
        .replace(RAISED, &format!(" dy=\"-{:.3}em\"", DROP * SUBSCRIPT_SCALE))
        .replace(OPENED, ">")
        .replace(CLOSED, "</tspan>")
}
