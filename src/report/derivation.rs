//! The derived expressions, grouped by their place in the paper.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use rayon::prelude::*;
use serde::Serialize;

use super::template::render;
use crate::audit::derive::{self, Derived};
use crate::error::{Error, Result};

#[derive(Debug, Serialize)]
pub struct Chapter {
    title: &'static str,
    steps: Vec<Step>,
}

#[derive(Debug, Serialize)]
struct Step {
    name: &'static str,
    meaning: &'static str,
    text: String,
    latex: String,
    mathml: String,
}

pub fn derivation() -> Result<Vec<Chapter>> {
    let failed = |cause: String| Error::new(format!("cannot set a formula in MathML: {cause}"));
    let converter = LatexToMathML::new(MathCoreConfig::default())
        .map_err(|cause| failed(format!("{cause:?}")))?;
    let step = |derived: &'static Derived| {
        let latex = derived.latex();
        let converted = converter.convert_with_local_state(&latex, MathDisplay::Block);
        let mathml = converted
            .map_err(|cause| failed(format!("{latex}: {cause}")))?
            .mathml;
        Ok(Step {
            name: &derived.name,
            meaning: &derived.meaning,
            text: derived.text(),
            latex,
            mathml,
        })
    };
    let chapter = |steps: &'static [Derived]| {
        Ok(Chapter {
            title: steps[0].section,
            steps: steps.par_iter().map(step).collect::<Result<_>>()?,
        })
    };
    derive::all()
        .chunk_by(|a, b| a.section == b.section)
        .map(chapter)
        .collect()
}

pub fn derivation_markdown(chapters: &[Chapter]) -> Result<String> {
    render(
        "derivation.md",
        &std::collections::BTreeMap::from([("chapters", chapters)]),
    )
}
