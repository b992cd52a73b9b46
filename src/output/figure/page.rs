//! Sets a sketch between its title and its footnotes.

use super::PageSetup;
use super::label::Label;
use super::palette::{self, Colour};
use super::sketch::{Align, SMALL_TEXT, Shape, Sketch, TEXT};
use crate::error::Result;
use crate::output::prose::Prose;
use crate::output::table::Parameters;

const MARGIN: f64 = 16.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Svg,
    Pdf,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Svg, Self::Pdf];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
        }
    }
}

/// The words around a drawing.
#[derive(Debug, Clone)]
pub struct Caption {
    /// The user's text, with TeX between `$`.
    pub title: String,
    /// The parameters as the figure shows them, in the markup of [`Label`].
    pub settings: Vec<String>,
    pub parameters: Parameters,
    /// False for a figure whose title, parameters and footnotes are left to a paper's caption.
    pub has_titles: bool,
}

pub struct Page {
    pub(super) sheet: PageSetup,
    pub(super) height: f64,
    /// Each with how far down it is moved.
    pub(super) layers: Vec<(f64, Vec<Shape>)>,
    pub caption: Caption,
    /// In markup. They are kept even where they are not drawn.
    pub footnotes: Vec<String>,
    notes: Vec<String>,
}

impl Sketch {
    pub(super) fn page(self, caption: Caption) -> Page {
        let mut words = Sketch::new(self.sheet, 0.0);
        let mut top = 0.0;
        if caption.has_titles {
            words.height = MARGIN / 2.0;
            let title = Prose::or_as_typed(&caption.title).label();
            words.paragraph(&title, TEXT + 2.0, Align::Centre, palette::INK);
            top = words.height;
            words.height += self.height + 6.0;
            let settings = Label::markup(&caption.settings.join(",  "));
            words.paragraph(&settings, SMALL_TEXT + 1.0, Align::Centre, palette::INK);
            words.height += 4.0;
            for footnote in &self.footnotes {
                let footnote = Label::markup(footnote);
                words.paragraph(&footnote, SMALL_TEXT - 1.0, Align::Left, palette::GREY);
            }
            words.height += MARGIN / 2.0;
        } else {
            words.height = self.height + 2.0;
        }
        Page {
            sheet: self.sheet,
            height: words.height.ceil(),
            layers: vec![(top, self.shapes), (0.0, words.shapes)],
            caption,
            footnotes: self.footnotes,
            notes: self.notes,
        }
    }

    fn paragraph(&mut self, label: &Label, size: f64, align: Align, colour: Colour) {
        let x = if align == Align::Left {
            MARGIN
        } else {
            self.sheet.width / 2.0
        };
        let size = self.sheet.type_size(size);
        for line in self
            .sheet
            .lines(label, size, self.sheet.width - 2.0 * MARGIN)
        {
            self.label(line, (x, self.height + 0.7 * size), size, align, colour);
            self.height += 1.4 * size;
        }
    }
}

impl Page {
    pub(super) fn centred_in(mut self, height: f64) -> Self {
        for (top, _) in &mut self.layers {
            *top += (height - self.height) / 2.0;
        }
        Self { height, ..self }
    }

    /// As plain text.
    pub fn title(&self) -> String {
        Prose::or_as_typed(&self.caption.title).label().text()
    }

    /// What the user should hear of this picture in these formats.
    pub fn notes(&self, formats: &[Format]) -> Result<Vec<String>> {
        let mut notes = self.notes.clone();
        if formats.contains(&Format::Pdf) {
            notes.extend(self.pdf_notes()?);
        }
        Ok(notes)
    }

    pub fn bytes(&self, format: Format) -> Result<Vec<u8>> {
        match format {
            Format::Svg => Ok(self.svg().into_bytes()),
            Format::Pdf => self.pdf(),
        }
    }

    pub(super) fn parameters_as_json(&self) -> String {
        serde_json::to_string(&self.caption.parameters).expect("parameters are strings")
    }
}
