//! Writes a page as a PDF of vectors and text. It has no date and no id, so its bytes never vary.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::cells::Cells;
use super::font::{Fonts, deflated};
use super::label::{BASELINE, Face, Label, is_accent};
use super::palette::Colour;
use super::sketch::{Align, Shape, Spot};
use super::{Page, PageSetup};
use crate::error::{Result, abridged};

/// Cells overlap by this many points, since viewers leave seams between shapes that only touch.
const OVERLAP: f64 = 0.35;

impl Page {
    /// A note for each text that the PDF cannot draw rightly.
    pub(super) fn pdf_notes(&self) -> Result<Vec<String>> {
        let fonts = Fonts::of(self.sheet.typeface)?;
        let mut notes = Vec::new();
        for shape in self.layers.iter().flat_map(|(_, shapes)| shapes) {
            if let Shape::Text { label, .. } = shape
                && !label.text().chars().all(|letter| fonts.can_draw(letter))
            {
                notes.push(format!(
                    "the PDF cannot draw `{}` rightly, as its font lacks a letter or cannot join \
                 them; an SVG leaves that to the viewer's fonts",
                    abridged(&label.text())
                ));
            }
        }
        Ok(notes)
    }

    pub(super) fn pdf(&self) -> Result<Vec<u8>> {
        let scale = self.sheet.points_per_unit as f32;
        let [width, height] = [self.sheet.width, self.height]
            .map(|length| rounded(length * self.sheet.points_per_unit));
        let mut painter = Painter {
            sheet: self.sheet,
            content: Content::new(),
            fonts: Fonts::of(self.sheet.typeface)?,
        };
        painter
            .content
            .transform([scale, 0.0, 0.0, -scale, 0.0, height])
            .set_line_join(LineJoinStyle::RoundJoin);
        for (top, shapes) in &self.layers {
            painter
                .content
                .save_state()
                .transform([1.0, 0.0, 0.0, 1.0, 0.0, rounded(*top)]);
            shapes.iter().for_each(|shape| painter.draw(shape));
            painter.content.restore_state();
        }

        let mut pdf = Pdf::new();
        let mut next = Ref::new(1);
        // pdfLaTeX warns of any later version.
        pdf.set_version(1, 5);
        let [catalog, pages, page, content, information] = std::array::from_fn(|_| next.bump());
        let used = painter.fonts.0.iter().filter(|font| font.is_used());
        let fonts = used
            .map(|font| Ok((Name(font.name.as_bytes()), font.embed(&mut pdf, &mut next)?)))
            .collect::<Result<Vec<_>>>()?;
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let mut writer = pdf.page(page);
        writer
            .parent(pages)
            .media_box(Rect::new(0.0, 0.0, width, height))
            .contents(content);
        writer.resources().fonts().pairs(fonts);
        writer.finish();
        pdf.stream(content, &deflated(&painter.content.finish()))
            .filter(Filter::FlateDecode);
        pdf.document_info(information)
            .title(TextStr(&self.title()))
            .keywords(TextStr(&self.parameters_as_json()));
        Ok(pdf.finish())
    }
}

fn rounded(length: f64) -> f32 {
    ((length * 100.0).round() / 100.0) as f32
}

fn shares(Colour(red, green, blue): Colour) -> [f32; 3] {
    [red, green, blue].map(|part| (f32::from(part) / 0.255).round() / 1000.0)
}

struct Painter {
    sheet: PageSetup,
    content: Content,
    fonts: Fonts,
}

impl Painter {
    fn fill_with(&mut self, colour: Colour) {
        let [red, green, blue] = shares(colour);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn path(&mut self, spots: &[Spot]) -> &mut Content {
        for (index, &(x, y)) in spots.iter().enumerate() {
            let step = if index == 0 {
                Content::move_to
            } else {
                Content::line_to
            };
            step(&mut self.content, rounded(x), rounded(y));
        }
        &mut self.content
    }

    fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(spots, pen) => {
                let [red, green, blue] = shares(pen.colour);
                let dashes = pen.dashes.iter().map(|length| *length as f32);
                self.content
                    .set_stroke_rgb(red, green, blue)
                    .set_line_width(rounded(pen.width))
                    .set_dash_pattern(dashes, 0.0);
                self.path(spots).stroke();
            }
            Shape::Area(spots, colour) => {
                self.fill_with(*colour);
                self.path(spots).fill_nonzero();
            }
            Shape::Dot(centre, radius, colour) => {
                self.fill_with(*colour);
                self.disc(*centre, *radius);
            }
            Shape::Cells(cells) => self.cells(cells),
            Shape::Text {
                label,
                spot,
                size,
                align,
                colour,
            } => {
                self.fill_with(*colour);
                self.text(label, *spot, *size, *align);
            }
        }
    }

    /// By four Bézier arcs.
    fn disc(&mut self, (x, y): Spot, radius: f64) {
        const HANDLE: f64 = 0.5523;
        self.content.move_to(rounded(x + radius), rounded(y));
        for (cos, sin) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
            let turned = |(along, across): Spot| {
                (
                    rounded(x + radius * (along * cos - across * sin)),
                    rounded(y + radius * (along * sin + across * cos)),
                )
            };
            let [first, second, end] = [(1.0, HANDLE), (HANDLE, 1.0), (0.0, 1.0)].map(turned);
            self.content
                .cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
        }
        self.content.fill_nonzero();
    }

    fn cells(&mut self, cells: &Cells) {
        let (left, top) = cells.top_left;
        let (width, height) = cells.cell_size;
        self.content.save_state().transform([
            width as f32,
            0.0,
            0.0,
            height as f32,
            rounded(left),
            rounded(top),
        ]);
        for (colour, runs) in cells.runs_by_colour() {
            self.fill_with(colour);
            for run in runs {
                self.content.rect(
                    run.column as f32,
                    run.row as f32,
                    rounded(run.length as f64 + OVERLAP / width),
                    rounded(1.0 + OVERLAP / height),
                );
            }
            self.content.fill_nonzero();
        }
        self.content.restore_state();
    }

    fn text(&mut self, label: &Label, (x, y): Spot, size: f64, align: Align) {
        // Type of no stated size is made smaller, to be as wide as in the SVG.
        let drawn = if self.sheet.is_sized {
            size
        } else {
            size / self.sheet.typeface.breadth().max(1.0)
        };
        let size_of = |face: Face| drawn * face.scale();
        let mut runs = Vec::new();
        for (face, text) in &label.0 {
            let stretches = self.fonts.runs(text, face.is_italic).into_iter();
            runs.extend(stretches.map(|(font, text)| (*face, font, text)));
        }
        let widths = runs.iter();
        let widths =
            widths.map(|(face, font, text)| self.fonts.0[*font].width(text) * size_of(*face));
        let natural: f64 = widths.sum();
        // No text gets wider than the room that the layout left for it.
        let squeeze = (self.sheet.width_of(label, size) / natural).min(1.0);
        let before = natural
            * squeeze
            * match align {
                Align::Left => 0.0,
                Align::Right => 1.0,
                _ => 0.5,
            };
        let matrix = match align {
            Align::Upward => [0.0, -squeeze, -1.0, 0.0, x + BASELINE * size, y + before],
            _ => [squeeze, 0.0, 0.0, -1.0, x - before, y + BASELINE * size],
        };
        self.content
            .begin_text()
            .set_text_matrix(matrix.map(rounded));
        // An accent is drawn for a small letter, so a tall one lifts it.
        let mut lift = 0.0;
        for (face, font, text) in &runs {
            let font = &mut self.fonts.0[*font];
            let own_lift = if text.starts_with(is_accent) {
                lift
            } else {
                0.0
            };
            let rise = own_lift - face.drop() * size;
            let last = text.chars().last();
            lift = last.map_or(0.0, |last| font.ascent_over_x(last) * size_of(*face));
            self.content
                .set_font(Name(font.name.as_bytes()), rounded(size_of(*face)))
                .set_rise(rounded(rise))
                .show(Str(&font.encode(text)));
        }
        self.content.end_text();
    }
}
