//! The worked paper, and the derived names as its appendix.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::statement::Stated;
use super::template::render;
use super::worked::Worked;
use crate::audit::{ClaimSet, Decisions};
use crate::error::Result;
use crate::language::Printed;
use crate::model::Symbol;
use crate::output::table::Parameters;
use crate::paper::derive::{self, Derived};
use crate::typeset;

#[derive(Debug, Serialize)]
pub struct DerivationView {
    derivations: Vec<Topic>,
    appendix: Appendix,
}

/// The worked claims about one place of the paper.
#[derive(Debug, Serialize)]
struct Topic {
    place: String,
    claims: Vec<Worked>,
}

#[derive(Debug, Serialize)]
pub struct Appendix {
    chapters: Vec<Chapter>,
    /// Where the values are taken, as `name = value`. Empty if there are none.
    point: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Chapter {
    title: &'static str,
    names: Vec<DerivedView>,
}

#[derive(Debug, Serialize)]
struct DerivedView {
    name: &'static str,
    meaning: &'static str,
    text: String,
    latex: Printed,
    value: Option<String>,
}

impl Appendix {
    /// `values` has one for each derived expression, or is empty.
    pub fn new(values: &[Option<String>], point: &Parameters) -> Self {
        let view = |(index, derived): (usize, &&'static Derived)| {
            let view = DerivedView {
                name: &derived.name,
                meaning: &derived.meaning,
                text: typeset::right_side(derived),
                latex: typeset::equation_in_latex(derived),
                value: values.get(index).cloned().flatten(),
            };
            (derived.section, view)
        };
        let views: Vec<_> = derive::all().par_iter().enumerate().map(view).collect();
        let sections = views.into_iter().chunk_by(|(section, _)| *section);
        let chapters = sections.into_iter().map(|(title, views)| Chapter {
            title,
            names: views.map(|(_, view)| view).collect(),
        });
        let point = point
            .iter()
            .filter(|(key, _)| *key != "digits")
            .map(|(key, value)| format!("{} = {value}", key.trim_start_matches("at.")));
        Self {
            chapters: chapters.collect(),
            point: point.collect(),
        }
    }
}

impl DerivationView {
    /// An abbreviation is given once in each derivation that needs it.
    pub fn new(set: &ClaimSet, decisions: &Decisions, appendix: Appendix) -> Self {
        let claims = set.worked().into_iter();
        let claims = claims.map(|index| Worked::new(set, index, decisions));
        let by_place = claims.chunk_by(|claim| claim.place.clone().unwrap_or(claim.id.clone()));
        let derivations = by_place.into_iter().map(|(place, claims)| {
            let mut latest = BTreeMap::new();
            let mut claims = claims.collect_vec();
            for claim in &mut claims {
                claim.premises.definitions.retain(|Stated { text, .. }| {
                    let name = text.split(" = ").next().unwrap_or_default();
                    let before = latest.insert(name.to_owned(), text.clone());
                    before.as_ref() != Some(text) || Symbol::named(name).is_some()
                });
                claim.clauses = claim.premises.clauses();
            }
            Topic { place, claims }
        });
        Self {
            derivations: derivations.collect(),
            appendix,
        }
    }

    pub fn markdown(&self) -> Result<String> {
        render("derivation.md", self)
    }
}
