//! Draws pictures. A [`Sketch`] is a list of shapes, which `svg` and `pdf` both write.
//!
//! plotters lays out each chart's mesh, ticks and labels, and `backend` records what
//! it draws. Its other parts would make the figures worse; `axes` and `legend` say why.

pub mod axes;
mod backend;
mod canvas;
pub mod cells;
pub mod contour;
mod font;
pub mod heat;
pub mod label;
pub mod legend;
mod page;
pub mod palette;
mod pdf;
pub mod room;
pub mod series;
mod sheet;
pub mod sketch;
mod svg;

pub use canvas::Canvas;
pub use label::{Label, setting};
pub use page::{Caption, Format, Page};
pub use sheet::{PageSetup, Size};
pub use sketch::Sketch;
