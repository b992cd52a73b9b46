//! Claims as they were read.

use super::problem::Problem;
use super::simulation::Simulation;
use super::verdict::Verdict;
use crate::algebra::Formula;

#[derive(Debug)]
pub struct ClaimSet {
    /// Of the variables, which all files share by name.
    pub names: Vec<String>,
    pub claims: Vec<Claim>,
    pub remarks: Vec<Remark>,
    /// Facts that the claims take from outside algebra.
    pub outside_lemmas: Vec<Remark>,
}

#[derive(Debug, Clone, serde::Serialize)]
pub struct Remark {
    #[serde(rename = "where")]
    pub place: String,
    pub text: String,
}

#[derive(Debug)]
pub struct Claim {
    pub wording: Wording,
    pub(super) task: Task,
    /// Each earlier claim that this one uses, by its index, with what it says here.
    pub(super) lemmas: Vec<(usize, Formula)>,
}

#[derive(Debug)]
pub(super) enum Task {
    Algebra(Problem),
    Simulation(Simulation),
}

/// A claim in its author's words, each on one line.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Wording {
    pub id: String,
    /// The title of the claim's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    #[serde(rename = "where", skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub claim: String,
    pub assume: Vec<String>,
    /// As `name = expression`.
    pub with: Vec<String>,
    /// The file's abbreviations that the claim needs, as `name = expression`.
    pub define: Vec<String>,
    pub using: Vec<String>,
    pub expect: Verdict,
    /// The id of the claim that says what is true instead. It makes this claim a finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correction: Option<String>,
    /// Whether a conclusion of the paper changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effect: Option<String>,
}

impl ClaimSet {
    pub fn position(&self, id: &str) -> Option<usize> {
        self.claims.iter().position(|claim| claim.wording.id == id)
    }
}
