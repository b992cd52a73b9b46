//! Draws the figures from their tables, and is the only home of plotters.

pub mod anarchy;
pub mod atlas;
mod axes;
mod label;
mod palette;
pub mod policy;
pub mod region;
mod sketch;
mod svg;
pub mod topology;

pub use label::{Label, equation};
pub use sketch::Sketch;

use crate::table::Parameters;

/// The words around a drawing.
#[derive(Debug, Clone)]
pub struct Caption {
    /// The user's text, never markup.
    pub title: String,
    /// The parameters as the figure shows them, in the markup of [`Label`].
    pub settings: Vec<String>,
    /// What the paper leaves unsaid and the figure assumes, in the same markup.
    pub assumptions: &'static [&'static str],
    pub parameters: Parameters,
}
