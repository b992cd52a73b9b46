//! Turns claim files into claims. This is part of the trusted path: a verdict is about what is
//! read here.

pub mod file;
pub mod problem;
