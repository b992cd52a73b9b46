//! A figure.

pub mod figure;
pub mod stage;
