//! The room that a figure is laid out for.
//!
//! A sketch is measured in units in which small type is [`SMALL_TEXT`] high. So a narrower page, or
//! larger type, is a sheet with fewer units across, and each figure is laid out again for those.

use super::label::Label;
use super::legend::LegendPlace;
use super::sketch::SMALL_TEXT;
use crate::error::Result;
use crate::input::{Key, Setting};

const USUAL_WIDTH: f64 = 640.0;
/// The unit of a sheet that nobody has sized is a pixel of CSS.
const USUAL_POINTS_PER_UNIT: f64 = 0.75;
const DEFAULT_FONT_SIZE: f64 = 8.0;
/// In multiples of the type's size.
const WIDTHS: [f64; 2] = [15.0, 400.0];
/// The most that a PDF allows.
const MAX_HEIGHT: f64 = 14_400.0;
const FONT_SIZES: [f64; 2] = [3.0, 100.0];
const UNITS: [(&str, f64); 4] = [
    ("in", 72.0),
    ("mm", 72.0 / 25.4),
    ("cm", 72.0 / 2.54),
    ("pt", 1.0),
];
/// Those of IEEEtran's journals, in TeX's points. Half a column fits in `0.48\columnwidth`.
const NAMED_WIDTHS: [(&str, f64); 3] = [("half-column", 120.9), ("column", 252.0), ("page", 516.0)];
/// A frame on a narrower sheet stays as tall as on one of this width.
const LEAST_SHRUNK_WIDTH: f64 = 240.0;
const POINTS_PER_TEX_POINT: f64 = 72.0 / 72.27;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Typeface {
    Sans,
    Serif,
}

impl Typeface {
    /// How wide the PDF's font is, against the fonts that [`Label::width`] assumes.
    pub fn breadth(self) -> f64 {
        match self {
            Self::Sans => 1.0 / 0.9,
            Self::Serif => 0.9,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PageSetup {
    /// In units.
    pub width: f64,
    pub points_per_unit: f64,
    /// Whether the user gave a size. All type then has that size.
    pub is_sized: bool,
    /// What the height of each frame is multiplied by, so that the page has a given one.
    pub stretch: f64,
    pub typeface: Typeface,
    /// `None` leaves it to the figure.
    pub legend: Option<LegendPlace>,
}

impl Default for PageSetup {
    fn default() -> Self {
        Self {
            width: USUAL_WIDTH,
            points_per_unit: USUAL_POINTS_PER_UNIT,
            is_sized: false,
            stretch: 1.0,
            typeface: Typeface::Sans,
            legend: None,
        }
    }
}

/// The keys that every figure has, as they were written.
#[derive(Debug, Clone, Default)]
pub struct Size {
    pub width: Option<Setting>,
    pub height: Option<Setting>,
    pub font_size: Option<Setting>,
    pub font: Option<Setting>,
    pub legend: Option<Setting>,
}

impl Size {
    pub fn keys() -> [Key; 5] {
        [
            Key::new(
                "width",
                "LENGTH",
                "The picture's exact width: half-column, column, page, or as in 3.5in, 88mm or 252pt",
            ),
            Key::new(
                "height",
                "LENGTH",
                "Its exact height, as in 2in, 50mm or 150pt",
            ),
            Key::new(
                "font_size",
                "LENGTH",
                "The size of all its type [default: 8pt, once there is a width or a height]",
            ),
            Key::new(
                "font",
                "FONT",
                "sans, or serif for a page set in Times [default: sans]",
            ),
            Key::new(
                "legend",
                "PLACE",
                "inside, where it covers no data; below; or none",
            ),
        ]
    }

    /// `setting` looks a key up.
    pub fn read(setting: impl Fn(&str) -> Result<Option<Setting>>) -> Result<Self> {
        Ok(Self {
            width: setting("width")?,
            height: setting("height")?,
            font_size: setting("font_size")?,
            font: setting("font")?,
            legend: setting("legend")?,
        })
    }

    /// What this leaves open is taken from the other.
    pub fn or(self, other: &Self) -> Self {
        Self {
            width: self.width.or(other.width.clone()),
            height: self.height.or(other.height.clone()),
            font_size: self.font_size.or(other.font_size.clone()),
            font: self.font.or(other.font.clone()),
            legend: self.legend.or(other.legend.clone()),
        }
    }

    pub fn height_in_points(&self) -> Result<Option<f64>> {
        let read = |setting: &Setting| {
            let points = in_points(setting.text.trim());
            let points = points.filter(|points| *points > 0.0 && *points <= MAX_HEIGHT);
            points.ok_or_else(|| {
                setting.out_of_range("a length of up to 200in with its unit, as in 2in or 50mm")
            })
        };
        self.height.as_ref().map(read).transpose()
    }

    pub fn sheet(&self) -> Result<PageSetup> {
        let typefaces = [("sans", Typeface::Sans), ("serif", Typeface::Serif)];
        let typeface = self.font.as_ref().map(|font| font.choice(&typefaces));
        Ok(PageSetup {
            typeface: typeface.transpose()?.unwrap_or(Typeface::Sans),
            legend: self.legend.as_ref().map(LegendPlace::read).transpose()?,
            ..self.measured_sheet()?
        })
    }

    fn measured_sheet(&self) -> Result<PageSetup> {
        let given = [&self.width, &self.font_size, &self.height];
        let Some(blamed) = given.into_iter().find_map(Option::as_ref) else {
            return Ok(PageSetup::default());
        };
        let width = self.width.as_ref().map(width_in_points).transpose()?;
        let width = width.unwrap_or(USUAL_WIDTH * USUAL_POINTS_PER_UNIT);
        let font_size = self
            .font_size
            .as_ref()
            .map(font_size_in_points)
            .transpose()?;
        let font_size = font_size.unwrap_or(DEFAULT_FONT_SIZE);
        let [least, most] = WIDTHS;
        if !(least..=most).contains(&(width / font_size)) {
            return Err(blamed.error(format!(
                "a figure must be from {least} to {most} times as wide as its type is large, but \
                 this one is {width:.1}pt wide, with type of {font_size:.1}pt"
            )));
        }
        let points_per_unit = font_size / SMALL_TEXT;
        Ok(PageSetup {
            width: width / points_per_unit,
            points_per_unit,
            is_sized: true,
            ..PageSetup::default()
        })
    }
}

fn in_points(text: &str) -> Option<f64> {
    UNITS.into_iter().find_map(|(unit, points)| {
        let count: f64 = text.strip_suffix(unit)?.trim().parse().ok()?;
        count.is_finite().then_some(count * points)
    })
}

fn width_in_points(setting: &Setting) -> Result<f64> {
    let text = setting.text.trim();
    let named = NAMED_WIDTHS.into_iter().find(|(name, _)| *name == text);
    (named
        .map(|(_, width)| width * POINTS_PER_TEX_POINT)
        .or_else(|| in_points(text)))
    .ok_or_else(|| {
        setting.out_of_range(
            "half-column, column, page, or a length with its unit, as in 3.5in, 88mm or 252pt",
        )
    })
}

/// Type is measured in points, so a plain number needs no unit.
fn font_size_in_points(setting: &Setting) -> Result<f64> {
    let [least, most] = FONT_SIZES;
    let text = setting.text.trim();
    let size = in_points(text).or_else(|| text.parse().ok());
    size.filter(|size| (least..=most).contains(size))
        .ok_or_else(|| setting.out_of_range(&format!("a size from {least}pt to {most}pt")))
}

impl PageSetup {
    /// The size that type gets, where a figure would like this one.
    pub fn type_size(self, wanted: f64) -> f64 {
        if self.is_sized { SMALL_TEXT } else { wanted }
    }

    /// The size at which [`Label::width`] gives room enough in both formats.
    fn measuring_size(self, wanted: f64) -> f64 {
        if self.is_sized {
            SMALL_TEXT * self.typeface.breadth()
        } else {
            wanted
        }
    }

    pub fn width_of(self, label: &Label, size: f64) -> f64 {
        label.width(self.measuring_size(size))
    }

    pub fn lines(self, label: &Label, size: f64, room: f64) -> Vec<Label> {
        label.wrapped(self.measuring_size(size), room)
    }

    /// A length of the usual sheet, made shorter in proportion on a narrower one.
    pub fn shrunk(self, length: f64) -> f64 {
        length * (self.width / USUAL_WIDTH).min(1.0)
    }

    /// The same for the height of a frame.
    pub fn tall(self, height: f64) -> f64 {
        let width = self.width.max(LEAST_SHRUNK_WIDTH);
        Self { width, ..self }.shrunk(height) * self.stretch
    }
}
