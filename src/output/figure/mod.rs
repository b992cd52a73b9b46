//! Draws pictures. A [`Sketch`] is a list of shapes, which `svg` and `pdf` both write.
//!
//! plotters lays out each chart's mesh, ticks, labels and axis titles, and `backend` records what
//! it draws. Its other parts would make the figures worse; `axes` and `legend` say why.

pub use crate::questions::price_of_anarchy::figure as anarchy;
pub mod axes;
mod backend;
pub use crate::questions::equilibrium_kinds::figure as equilibrium_kinds;
mod font;
pub mod heat;
pub mod label;
pub use crate::questions::layout::figure as layout;
pub use crate::questions::learn::figure as learning;
pub mod legend;
mod page;
pub mod palette;
mod pdf;
pub use crate::questions::equilibrium_region::figure as region;
pub use crate::questions::optimal_policy::figure as policy;
pub use crate::questions::sweep::figure as plot;
pub mod sketch;
mod svg;
pub use crate::questions::topology::figure as topology;

pub use label::{Label, equation, symbol};
pub use page::{Caption, Format, Page};
pub use sketch::Sketch;
