//! The derived expressions, grouped by their place in the paper.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::mathematics::mathml;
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
    let convert = |latex: &str| mathml(&format!(r"\displaystyle {latex}"));
    let step = |(index, derived): (usize, &&'static Derived)| {
        let latex = typeset::equation_in_latex(derived);
        let mathml = breakable(&latex)
            .into_iter()
            .map(convert)
            .collect::<Result<_>>()?;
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

/// Cuts before each relation, sign and opening bracket that is inside no group.
fn breakable(latex: &str) -> Vec<&str> {
    const OPENERS: [&str; 3] = ["{", r"\left", r"\begin"];
    const CLOSERS: [&str; 3] = ["}", r"\right", r"\end"];
    const BREAKS: [&str; 10] = [
        " = ",
        " + ",
        " - ",
        " < ",
        " > ",
        " (",
        r" \le ",
        r" \iff",
        r" \;\land",
        r" \left",
    ];
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, _) in latex.char_indices() {
        let starts_with =
            |marks: &[&str]| marks.iter().any(|mark| latex[index..].starts_with(mark));
        if depth == 0 && index > start + 3 && starts_with(&BREAKS) {
            parts.push(&latex[start..index]);
            start = index;
        }
        depth += i32::from(starts_with(&OPENERS)) - i32::from(starts_with(&CLOSERS));
    }
    parts.push(&latex[start..]);
    parts
}

impl DerivationView {
    pub fn markdown(&self) -> Result<String> {
        render("derivation.md", self)
    }
}
