//! `eval`.

pub mod command;
pub mod formulas;
