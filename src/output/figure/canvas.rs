//! Fits a drawing to the page that the user asked for.
//!
//! Type keeps its size, so only the frames can give. The drawing is made again with its frames
//! stretched, until the page is just short enough. What a drawing to scale cannot fill is margin.

use super::{Caption, Page, PageSetup, Size, Sketch};
use crate::error::Result;
use crate::input::Setting;

/// A chart's frame on the usual sheet, and one that just has room for two ticks.
const USUAL_FRAME: f64 = 330.0;
const LEAST_FRAME: f64 = 50.0;
const MAX_TRIES: usize = 12;
/// In units. No reader sees a margin of less.
const CLOSE_ENOUGH: f64 = 1.0;

#[derive(Debug, Clone)]
pub struct Canvas {
    sheet: PageSetup,
    /// In units, and as it was written.
    height: Option<(f64, Setting)>,
}

impl Canvas {
    pub fn new(size: &Size) -> Result<Self> {
        let sheet = size.sheet()?;
        let height = size.height_in_points()?;
        let height = height.map(|points| points / sheet.points_per_unit);
        Ok(Self {
            sheet,
            height: height.zip(size.height.clone()),
        })
    }

    pub fn page(&self, caption: &Caption, draw: impl Fn(PageSetup) -> Sketch) -> Result<Page> {
        let page_at = |stretch| {
            let sheet = PageSetup {
                stretch,
                ..self.sheet
            };
            draw(sheet).page(caption.clone())
        };
        let Some((height, setting)) = &self.height else {
            return Ok(page_at(1.0));
        };
        let mut fitting = page_at(LEAST_FRAME / self.sheet.tall(USUAL_FRAME));
        if fitting.height > *height {
            let least = (fitting.height * self.sheet.points_per_unit).ceil();
            let error = setting.out_of_range(&format!("at least {least}pt for this figure"));
            return Err(error.help("smaller type, or no titles, would leave more room"));
        }
        let mut stretch = 1.0;
        let mut too_much = f64::INFINITY;
        for _ in 0..MAX_TRIES {
            let page = page_at(stretch);
            let slope = (page.height - fitting.height) / (stretch - fitting.sheet.stretch);
            if page.height <= *height {
                fitting = page;
            } else {
                too_much = stretch;
            }
            let gap = height - fitting.height;
            if gap <= CLOSE_ENOUGH || slope <= 0.0 {
                break;
            }
            // The height is nearly linear in the stretch, but jumps where a legend moves.
            let by_slope = fitting.sheet.stretch + (gap - CLOSE_ENOUGH / 2.0) / slope;
            stretch = by_slope.min(0.1 * fitting.sheet.stretch + 0.9 * too_much);
        }
        Ok(fitting.centred_in(*height))
    }
}
