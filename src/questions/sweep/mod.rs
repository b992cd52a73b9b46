//! `sweep`.

pub mod command;
pub mod figure;
pub mod grid;
pub mod stage;
