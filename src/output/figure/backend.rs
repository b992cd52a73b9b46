//! A backend for plotters that records into a sketch.
//!
//! plotters' own SVG backend knows no italics or subscripts, and it has none for PDF.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::label::Label;
use super::palette::Colour;
use super::sketch::{Align, Pen, Sketch, Spot};

/// plotters rounds to whole units, so it is given many to a point.
const UNITS_PER_POINT: f64 = 100.0;
/// Taller than any sketch.
const HEIGHT: f64 = 100_000.0;

pub fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}

fn spot((x, y): BackendCoord) -> Spot {
    (
        f64::from(x) / UNITS_PER_POINT,
        f64::from(y) / UNITS_PER_POINT,
    )
}

fn colour(
    BackendColor {
        rgb: (red, green, blue),
        ..
    }: BackendColor,
) -> Colour {
    Colour(red, green, blue)
}

pub struct Recorder<'a>(pub &'a mut Sketch);

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

impl DrawingBackend for Recorder<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (units(self.0.sheet.width) as u32, units(HEIGHT) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, paint: BackendColor) -> Drawn {
        self.0
            .dot(spot(point), 1.0 / UNITS_PER_POINT, colour(paint));
        Ok(())
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let pen = Pen::new(
            colour(style.color()),
            f64::from(style.stroke_width()) / UNITS_PER_POINT,
        );
        self.0.line(path.into_iter().map(spot), pen);
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        markup: &str,
        style: &S,
        at: BackendCoord,
    ) -> Drawn {
        let (x, y) = spot(at);
        let size = style.size() / UNITS_PER_POINT;
        let inward = size
            * match style.anchor().v_pos {
                VPos::Top => 0.5,
                VPos::Center => 0.0,
                VPos::Bottom => -0.5,
            };
        let (centre, align) = match (style.transform(), style.anchor().h_pos) {
            (FontTransform::Rotate270, _) => ((x + inward, y), Align::Upward),
            (_, HPos::Left) => ((x, y + inward), Align::Left),
            (_, HPos::Center) => ((x, y + inward), Align::Centre),
            (_, HPos::Right) => ((x, y + inward), Align::Right),
        };
        self.0
            .coloured_text(markup, centre, size, align, colour(style.color()));
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        markup: &str,
        style: &S,
    ) -> Drawn<(u32, u32)> {
        Ok((
            Label::markup(markup).width(style.size()) as u32,
            style.size() as u32,
        ))
    }
}
