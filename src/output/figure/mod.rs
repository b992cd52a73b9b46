//! Draws pictures. A [`Sketch`] is a list of shapes, which `svg` and `pdf` both write.
//!
//! plotters lays out each chart's mesh, ticks, labels and axis titles, and `backend` records what
//! it draws. Its other parts would make the figures worse; `axes` and `legend` say why.

pub mod axes;
mod backend;
mod font;
pub mod heat;
pub mod label;
pub mod legend;
mod page;
pub mod palette;
mod pdf;
pub mod sketch;
mod svg;

pub use label::{Label, setting, symbol};
pub use page::{Caption, Format, Page};
pub use sketch::Sketch;
