//! `learn`.

pub mod command;
pub mod figure;
pub mod keys;
pub mod play;
pub mod stage;
pub mod table;
