//! One folder for each question that fdnash answers.

pub mod learn;
