//! The derived expressions, grouped by their place in the paper.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::mathematics::in_pieces;
use super::template::render;
use crate::error::Result;
use crate::output::table::Parameters;
use crate::paper::derive::{self, Derived};
use crate::typeset;

#[derive(Debug, Serialize)]
pub struct DerivationView {
    chapters: Vec<Chapter>,
    /// Where the values are taken, as `name = value`. Empty if there are none.
    point: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Chapter {
    title: &'static str,
    steps: Vec<DerivedView>,
}

#[derive(Debug, Serialize)]
struct DerivedView {
    name: &'static str,
    meaning: &'static str,
    text: String,
    latex: String,
    /// In parts between which a narrow page may break the line.
    mathml: Vec<String>,
    value: Option<String>,
}

/// `values` has one for each derived expression, or is empty.
pub fn derivation(values: &[Option<String>], point: &Parameters) -> Result<DerivationView> {
    let step = |(index, derived): (usize, &&'static Derived)| {
        let latex = typeset::equation_in_latex(derived);
        let mathml = in_pieces(&latex)?;
        Ok((
            derived.section,
            DerivedView {
                name: &derived.name,
                meaning: &derived.meaning,
                text: typeset::right_side(derived),
                value: values.get(index).cloned().flatten(),
                latex,
                mathml,
            },
        ))
    };
    let steps = derive::all()
        .par_iter()
        .enumerate()
        .map(step)
        .collect::<Result<Vec<_>>>()?;
    let sections = steps.into_iter().chunk_by(|(section, _)| *section);
    let chapters = sections.into_iter().map(|(title, steps)| Chapter {
        title,
        steps: steps.map(|(_, step)| step).collect(),
    });
    let point = point
        .iter()
        .filter(|(key, _)| *key != "digits")
        .map(|(key, value)| format!("{} = {value}", key.trim_start_matches("at.")));
    Ok(DerivationView {
        chapters: chapters.collect(),
        point: point.collect(),
    })
}

impl DerivationView {
    pub fn markdown(&self) -> Result<String> {
        render("derivation.md", self)
    }
}
