//! Claims as they were read.

use super::Wording;
use super::simulation::Simulation;
use crate::algebra::Variable;
use crate::audit::problem::Problem;
use crate::environment::Names;
use crate::language::{Printed, Range};
use crate::paper::{VariableNames, derived};
use crate::typeset::written_in_latex;

#[derive(Default)]
pub struct ClaimSet {
    /// The names of the variables. Two files that use one name share the variable.
    pub(super) names: VariableNames,
    /// A lemma or a step comes before all that may use it.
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

/// Claims, steps and shown formulas are all entries of one list, and are decided alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum EntryKind {
    Claim,
    Step {
        /// Whether it goes on from the right side of the step before.
        continues: bool,
    },
    /// The formula under `shows`.
    Shown,
}

pub(super) struct Entry {
    /// The name of its file, as it was given.
    pub file: String,
    pub wording: Wording,
    pub task: Subject,
    pub role: EntryKind,
    /// The index of each claim and each step that this one may use.
    pub lemmas: Vec<usize>,
    /// The index of each of its own steps.
    pub steps: Vec<usize>,
    /// The index of the entry that decides its `shows`, if that has a meaning.
    pub shown: Option<usize>,
    /// A built-in claim that is here only to serve as a lemma.
    pub is_borrowed: bool,
    /// Whether it and its lemmas are built-in ones, as this release has them.
    pub is_unchanged: bool,
}

#[derive(Debug)]
pub(super) enum Subject {
    Algebra(Box<Problem>),
    Simulation(Box<Simulation>),
}

impl Entry {
    pub fn is_step(&self) -> bool {
        matches!(self.role, EntryKind::Step { .. })
    }
}

impl ClaimSet {
    /// Adds a claim after its steps, or a step after the earlier ones. Returns its index.
    pub(super) fn push(&mut self, mut entry: Entry, steps: &[usize]) -> usize {
        entry.lemmas.extend(steps);
        if entry.role == EntryKind::Claim {
            entry.steps = steps.to_vec();
        }
        let mut lemmas = entry.lemmas.iter().map(|&lemma| &self.claims[lemma]);
        entry.is_unchanged &= lemmas.all(|lemma| lemma.is_unchanged);
        self.claims.push(entry);
        self.claims.len() - 1
    }

    /// Adds the formula that this claim shows, which may use the claim and all that the claim may.
    pub(super) fn push_shown(&mut self, mut shown: Entry, claim: usize) {
        shown.lemmas = [&self.claims[claim].lemmas[..], &[claim]].concat();
        self.claims[claim].shown = Some(self.claims.len());
        self.claims.push(shown);
    }

    /// The index of the entry that decides the claim's `shows`. It may be the claim's own.
    pub fn shown(&self, index: usize) -> Option<usize> {
        let Entry { wording, shown, .. } = &self.claims[index];
        shown.or(wording.shows_its_claim().then_some(index))
    }

    /// The claims of the user's files, each with its index.
    pub fn wordings(&self) -> impl Iterator<Item = (usize, &Wording)> {
        let of_user = self
            .claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| claim.role == EntryKind::Claim && !claim.is_borrowed);
        of_user.map(|(index, claim)| (index, &claim.wording))
    }

    /// The indices of the claims in the user's files.
    pub fn own(&self) -> Vec<usize> {
        self.wordings().map(|(index, _)| index).collect()
    }

    /// The index of each claim that has steps.
    pub fn worked(&self) -> Vec<usize> {
        let mut own = self.own();
        own.retain(|&index| !self.steps(index).is_empty());
        own
    }

    /// A formula of the claim or the step with this index.
    pub fn in_latex(&self, index: usize, formula: &str) -> Printed {
        written_in_latex(formula, self.names_in(index))
    }

    fn names_in(&self, index: usize) -> &Names {
        match &self.claims[index].task {
            Subject::Algebra(problem) => &problem.names,
            Subject::Simulation(simulation) => &simulation.names,
        }
    }

    /// Whether the claim's `with` takes the place of what its file says of this name.
    pub fn is_under_with(&self, index: usize, name: &str) -> bool {
        let names = self.names_in(index);
        let mut values = self.wording(index).with.iter();
        values.any(|value| names.cell(&value.name) == names.cell(name))
    }

    /// Whether a reader needs this declared range. A new name is taken to be any number.
    pub fn says_something(&self, index: usize, name: &str, range: &Range) -> bool {
        let is_new = self.names_in(index).is_users(name) && derived(name).is_none();
        !self.is_under_with(index, name) && (range.sides().next().is_some() || !is_new)
    }

    /// The name of the claim's file.
    pub fn file(&self, index: usize) -> &str {
        &self.claims[index].file
    }

    pub fn wording(&self, index: usize) -> &Wording {
        &self.claims[index].wording
    }

    /// The index of each of the claim's steps.
    pub fn steps(&self, index: usize) -> &[usize] {
        &self.claims[index].steps
    }

    /// Whether the step goes on from the right side of the one before.
    pub fn continues(&self, step: usize) -> bool {
        self.claims[step].role == EntryKind::Step { continues: true }
    }

    pub(super) fn name(&self, variable: Variable) -> String {
        self.names.of(variable)
    }
}
