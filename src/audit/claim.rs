//! Claims as they were read.

use super::Wording;
use super::simulation::Simulation;
use crate::algebra::Variable;
use crate::audit::problem::Problem;
use crate::paper::VariableNames;

#[derive(Debug, Default)]
pub struct ClaimSet {
    /// Of the variables, which all files share by name.
    pub(super) names: VariableNames,
    /// A lemma comes before the claims that use it.
    pub(super) claims: Vec<Entry>,
    pub outline: Vec<OutlineRow>,
    pub remarks: Vec<Remark>,
    /// Facts that the claims take from outside algebra.
    pub outside_lemmas: Vec<Remark>,
    /// What the files themselves say that their claims amount to.
    pub summaries: Vec<String>,
    /// What looks like a slip in the files, such as a definition that no claim uses.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, serde::Serialize)]
pub struct Remark {
    #[serde(rename = "where")]
    pub place: String,
    pub text: String,
}

/// A part of the paper, with the claims that decide it.
#[derive(Debug, Clone)]
pub struct OutlineRow {
    pub place: String,
    pub text: String,
    /// Ids. One that ends in `*` stands for all that start so.
    pub claims: Vec<String>,
}

impl OutlineRow {
    pub fn covers(&self, id: &str) -> bool {
        self.claims
            .iter()
            .any(|pattern| match pattern.strip_suffix('*') {
                Some(start) => id.starts_with(start),
                None => id == pattern,
            })
    }
}

#[derive(Debug)]
pub(super) struct Entry {
    /// The name of its file, as it was given.
    pub file: String,
    pub wording: Wording,
    pub task: Subject,
    /// The index of each claim that this one uses.
    pub lemmas: Vec<usize>,
    /// A built-in claim that is here only to serve as a lemma.
    pub is_borrowed: bool,
    /// Whether it and its lemmas are built-in ones, as this release has them.
    pub is_unchanged: bool,
}

#[derive(Debug)]
pub(super) enum Subject {
    Algebra(Box<Problem>),
    Simulation(Simulation),
}

impl ClaimSet {
    /// The claims of the user's files, each with its index.
    pub fn wordings(&self) -> impl Iterator<Item = (usize, &Wording)> {
        let of_user = self
            .claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| !claim.is_borrowed);
        of_user.map(|(index, claim)| (index, &claim.wording))
    }

    pub fn wording(&self, index: usize) -> &Wording {
        &self.claims[index].wording
    }

    pub(super) fn name(&self, variable: Variable) -> String {
        self.names.of(variable)
    }
}
