//! The audit as readers and scripts see it.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::template::render;
use crate::audit::{ClaimSet, Decision, Remark, Tally, Wording};
use crate::error::Result;

#[derive(Debug, Serialize)]
pub struct AuditView {
    pub claims: Vec<ClaimView>,
    pub summary: Tally,
    remarks: Vec<Remark>,
    outside_lemmas: Vec<Remark>,
}

#[derive(Debug, Clone, Serialize)]
pub struct ClaimView {
    #[serde(flatten)]
    pub wording: Wording,
    #[serde(flatten)]
    pub decision: Decision,
}

impl ClaimView {
    pub fn is_as_expected(&self) -> bool {
        self.decision.verdict == self.wording.expect
    }
}

/// What the templates show. They would sort a map's keys, so points and counts come as text.
#[derive(Serialize)]
pub(super) struct AuditContext<'a> {
    summary: String,
    claims: Vec<ShownClaim<'a>>,
    /// Each claim that names a correction, with that correction.
    findings: Vec<[ShownClaim<'a>; 2]>,
    abbreviations: Vec<&'a String>,
    remarks: &'a [Remark],
    outside_lemmas: &'a [Remark],
}

#[derive(Serialize)]
struct ShownClaim<'a> {
    #[serde(flatten)]
    claim: &'a ClaimView,
    /// From 1.
    number: usize,
    point: Option<String>,
    is_as_expected: bool,
}

impl AuditView {
    pub fn new(set: &ClaimSet, decisions: BTreeMap<usize, Decision>) -> Self {
        let summary = Tally::of(decisions.values().map(|decision| decision.verdict));
        let view = |(index, decision): (usize, Decision)| ClaimView {
            wording: set.claims[index].wording.clone(),
            decision,
        };
        Self {
            claims: decisions.into_iter().map(view).collect(),
            summary,
            remarks: set.remarks.clone(),
            outside_lemmas: set.outside_lemmas.clone(),
        }
    }

    /// A line for each claim whose verdict is not the expected one.
    pub fn surprises(&self) -> Vec<String> {
        let line = |ClaimView { wording, decision }: &ClaimView| {
            format!(
                "claim `{}` is {}, but {} was expected",
                wording.id,
                decision.verdict.name(),
                wording.expect.name()
            )
        };
        self.claims
            .iter()
            .filter(|claim| !claim.is_as_expected())
            .map(line)
            .collect()
    }

    pub(super) fn context(&self) -> AuditContext<'_> {
        let shown = |index: usize| {
            let claim = &self.claims[index];
            ShownClaim {
                claim,
                number: index + 1,
                point: claim.decision.point_text(),
                is_as_expected: claim.is_as_expected(),
            }
        };
        let finding = |(index, claim): (usize, &ClaimView)| {
            let correction = claim.wording.correction.as_ref()?;
            Some(
                [
                    index,
                    self.claims
                        .iter()
                        .position(|other| other.wording.id == *correction)?,
                ]
                .map(shown),
            )
        };
        AuditContext {
            summary: self.summary.to_string(),
            claims: (0..self.claims.len()).map(shown).collect(),
            findings: self.claims.iter().enumerate().filter_map(finding).collect(),
            abbreviations: self
                .claims
                .iter()
                .flat_map(|claim| &claim.wording.define)
                .unique()
                .collect(),
            remarks: &self.remarks,
            outside_lemmas: &self.outside_lemmas,
        }
    }

    pub fn markdown(&self) -> Result<String> {
        render("audit.md", &self.context())
    }
}
