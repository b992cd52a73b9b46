//! `derive`.

pub mod command;
pub mod stage;
