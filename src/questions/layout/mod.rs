//! `layout`.

pub mod command;
pub mod figure;
pub mod pairs;
pub mod sheet;
pub mod solver;
pub mod stage;
pub mod table;
