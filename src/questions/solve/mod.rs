//! `solve`.

pub mod command;
pub mod solution;
