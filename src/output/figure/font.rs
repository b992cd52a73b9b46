//! The fonts of a PDF. They are built in, so that no machine's fonts reach the bytes.

use indexmap::IndexSet;
use itertools::Itertools;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId};

use super::label::is_accent;
use super::sheet::Typeface;
use crate::error::{Error, Result};
use crate::output::table::sha256;

const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};
/// PDF measures glyphs in thousandths of the font's size.
const UNITS: f32 = 1000.0;

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

pub struct Font {
    pub name: &'static str,
    data: &'static [u8],
    face: Face<'static>,
    /// A character's code is its place here, from 1. So one that has no glyph can still be copied.
    used: IndexSet<char>,
}

/// A typeface's upright and italic fonts, and then any that stand in for letters which those lack.
pub struct Fonts(pub Vec<Font>);

impl Fonts {
    pub fn of(typeface: Typeface) -> Result<Self> {
        let serif: [(_, &[u8]); 2] = [
            ("Tinos", include_bytes!("../../fonts/Tinos-Regular.ttf")),
            (
                "Tinos-Italic",
                include_bytes!("../../fonts/Tinos-Italic.ttf"),
            ),
        ];
        let sans = [
            ("DejaVuSans", dejavu::sans::regular()),
            ("DejaVuSans-Oblique", dejavu::sans::oblique()),
        ];
        let serif = serif.into_iter().filter(|_| typeface == Typeface::Serif);
        let fonts = serif.chain(sans).map(|(name, data)| Font::new(name, data));
        fonts.try_collect().map(Self)
    }

    pub fn can_draw(&self, character: char) -> bool {
        self.0.iter().any(|font| font.can_draw(character))
    }

    /// The text in stretches, each with the index of its font. An accent is a stretch by itself.
    pub fn runs(&self, text: &str, is_italic: bool) -> Vec<(usize, String)> {
        let first = usize::from(is_italic);
        let font_of = |character: &char| {
            let mut indices = (first..self.0.len())
                .step_by(2)
                .chain((0..self.0.len()).step_by(2));
            indices
                .find(|&index| self.0[index].can_draw(*character))
                .unwrap_or(first)
        };
        let runs = text
            .chars()
            .chunk_by(|character| (font_of(character), is_accent(*character)));
        let runs = runs
            .into_iter()
            .map(|((index, _), run)| (index, run.collect()));
        runs.collect()
    }
}

impl Font {
    fn new(name: &'static str, data: &'static [u8]) -> Result<Self> {
        Ok(Self {
            name,
            data,
            face: Face::parse(data, 0).map_err(Error::internal)?,
            used: IndexSet::new(),
        })
    }

    pub fn is_used(&self) -> bool {
        !self.used.is_empty()
    }

    /// A PDF's glyphs are set one by one from the left, so a script that runs from the right or
    /// that reshapes its letters comes out wrong even where the font has them.
    fn can_draw(&self, character: char) -> bool {
        let needs_shaping = matches!(character, '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{18af}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}');
        !needs_shaping && self.face.glyph_index(character).is_some()
    }

    fn glyph(&self, character: char) -> GlyphId {
        self.face.glyph_index(character).unwrap_or_default()
    }

    fn scaled(&self, length: impl Into<f32>) -> f32 {
        (length.into() * UNITS / f32::from(self.face.units_per_em())).round()
    }

    fn advance(&self, character: char) -> f32 {
        self.scaled(
            self.face
                .glyph_hor_advance(self.glyph(character))
                .unwrap_or_default(),
        )
    }

    /// How far the character reaches above an x, as a multiple of its size.
    pub fn ascent_over_x(&self, character: char) -> f64 {
        let [top, of_x] = [character, 'x'].map(|letter| {
            let bounds = self.face.glyph_bounding_box(self.glyph(letter));
            bounds.map_or(0.0, |bounds| self.scaled(bounds.y_max))
        });
        f64::from((top - of_x).max(0.0) / UNITS)
    }

    /// The width of the text, as a multiple of its size.
    pub fn width(&self, text: &str) -> f64 {
        text.chars()
            .map(|character| f64::from(self.advance(character) / UNITS))
            .sum()
    }

    pub fn encode(&mut self, text: &str) -> Vec<u8> {
        text.chars()
            .flat_map(|character| (self.used.insert_full(character).0 as u16 + 1).to_be_bytes())
            .collect()
    }

    /// Writes the glyphs that were used, and returns the font's object.
    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let [font, glyphs, descriptor, program, glyph_map, unicode_map] =
            std::array::from_fn(|_| next.bump());
        let mut remapper = GlyphRemapper::new();
        let mut to_glyph = vec![0, 0];
        let mut to_unicode = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&character, code) in self.used.iter().zip(1u16..) {
            to_glyph.extend(remapper.remap(self.glyph(character).0).to_be_bytes());
            to_unicode.pair(code, character);
        }
        let subset = subsetter::subset(self.data, 0, &remapper).map_err(Error::internal)?;
        // A subset's name starts with six capitals that tell it from other subsets.
        let tag: String = sha256(&subset)
            .bytes()
            .take(6)
            .map(|digit| char::from(b'A' + digit % 26))
            .collect();
        let name = format!("{tag}+{}", self.name);
        let name = Name(name.as_bytes());

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(unicode_map);
        pdf.cid_font(glyphs)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(glyph_map)
            .widths()
            .consecutive(
                1,
                self.used.iter().map(|&character| self.advance(character)),
            );
        let bounds = self.face.global_bounding_box();
        let [left, bottom, right, top] =
            [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(|side| self.scaled(side));
        let ascent = self.scaled(self.face.ascender());
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(self.face.italic_angle())
            .ascent(ascent)
            .descent(self.scaled(self.face.descender()))
            .cap_height(ascent)
            .stem_v(80.0)
            .font_file2(program);
        pdf.stream(program, &deflated(&subset))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);
        pdf.stream(glyph_map, &to_glyph);
        pdf.cmap(unicode_map, &to_unicode.finish());
        Ok(font)
    }
}
