//! `equilibria`.

pub mod command;
pub mod game;
pub mod survey;
pub mod text;
