//! The audit as readers and scripts see it.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;

use super::ClaimView;
use super::letter::{Letter, Shown};
use super::statement::Clause;
use super::template::render;
use crate::audit::{ClaimSet, Decisions, Impact, OutlineRow, Remark, Tally, Verdict};
use crate::error::Result;

#[derive(Debug, Serialize)]
pub struct AuditView {
    pub claims: Vec<ClaimView>,
    pub summary: Tally,
    /// Empty unless the claims name their groups.
    pub groups: IndexMap<String, Tally>,
    #[serde(skip)]
    summaries: Vec<String>,
    #[serde(skip)]
    outline: Vec<OutlineRow>,
    remarks: Vec<Remark>,
    outside_lemmas: Vec<Remark>,
}

/// The other pages that a study writes, to which the audit may link.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Neighbours {
    pub has_report: bool,
    pub has_derivation: bool,
}

fn tally<'a>(claims: impl Iterator<Item = &'a ClaimView> + Clone) -> Tally {
    let is_note = |claim: &&ClaimView| {
        claim.decision.verdict() == Verdict::Refuted
            && claim.wording.impact == Some(Impact::Wording)
    };
    let notes = claims.clone().filter(is_note).count();
    Tally::of(claims.map(|claim| claim.decision.verdict()), notes)
}

/// What the templates show. They would sort a map's keys, so points and counts come as text.
#[derive(Serialize)]
pub(super) struct AuditContext<'a> {
    summary: String,
    groups: Vec<(&'a String, String)>,
    /// The files' own words for their outcome, if every verdict is the one that they expect.
    summaries: &'a [String],
    claims: Vec<ShownClaim<'a>>,
    has_surprises: bool,
    letter: Letter<'a>,
    beside: Neighbours,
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
    clauses: Vec<Clause>,
    flaw: Option<&'static str>,
    formula: Option<Shown>,
    /// The point of each step, and of each link.
    step_points: Vec<Option<String>>,
    link_points: Vec<Option<String>>,
    is_as_expected: bool,
    is_built_in: bool,
}

impl AuditView {
    /// Of the claims with these indices.
    pub fn new(set: &ClaimSet, wanted: &[usize], decisions: &Decisions) -> Self {
        let view = |&index: &usize| ClaimView::new(set, index, decisions);
        let claims = wanted.iter().map(view).collect_vec();
        let group_of = |claim: &ClaimView| {
            claim
                .wording
                .group
                .clone()
                .unwrap_or_else(|| "other claims".to_owned())
        };
        let of_group = |group: String| {
            let counted = tally(claims.iter().filter(|claim| group_of(claim) == group));
            (group, counted)
        };
        let has_groups = claims.iter().any(|claim| claim.wording.group.is_some());
        Self {
            groups: claims
                .iter()
                .filter(|_| has_groups)
                .map(group_of)
                .unique()
                .map(of_group)
                .collect(),
            summaries: set.summaries.clone(),
            summary: tally(claims.iter()),
            claims,
            outline: set.outline.clone(),
            remarks: set.remarks.clone(),
            outside_lemmas: set.outside_lemmas.clone(),
        }
    }

    /// A line for each claim and each step whose verdict is not the expected one.
    pub fn surprises(&self) -> Vec<String> {
        self.claims.iter().flat_map(ClaimView::surprises).collect()
    }

    pub(super) fn context(&self, beside: Neighbours) -> AuditContext<'_> {
        let shown = |index: usize| {
            let claim = &self.claims[index];
            let (steps, links) = (claim.steps.iter(), claim.decision.links.iter());
            ShownClaim {
                claim,
                number: index + 1,
                point: claim.decision.point_text(),
                clauses: claim.conditions.clauses(),
                flaw: claim.flaw(),
                formula: Shown::of(claim),
                step_points: steps.map(|step| step.decision.point_text()).collect(),
                link_points: links.map(|link| link.decision.point_text()).collect(),
                is_as_expected: claim.is_as_expected(),
                is_built_in: claim.wording.is_built_in,
            }
        };
        AuditContext {
            summary: self.summary.to_string(),
            claims: (0..self.claims.len()).map(shown).collect(),
            groups: self
                .groups
                .iter()
                .map(|(group, tally)| (group, tally.to_string()))
                .collect(),
            summaries: if self.surprises().is_empty() {
                &self.summaries
            } else {
                &[]
            },
            has_surprises: !self.surprises().is_empty(),
            letter: Letter::new(&self.claims, &self.outline),
            beside,
            remarks: &self.remarks,
            outside_lemmas: &self.outside_lemmas,
        }
    }

    pub fn markdown(&self, beside: Neighbours) -> Result<String> {
        render("audit.md", &self.context(beside))
    }
}
