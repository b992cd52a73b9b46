//! Writes verdicts for other programs to check.

mod coq;
mod smt2;

use std::collections::{BTreeMap, BTreeSet};

use super::claim::Task;
use super::{ClaimSet, Decision};

/// File names stay well within what any file system allows.
const MAX_STEM: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Smt2,
    Coq,
}

pub struct Script {
    pub id: String,
    /// The file's name and text, or why there is none.
    pub file: Result<(String, String), String>,
}

impl ClaimSet {
    /// A script for each wanted claim. `decisions` must have their lemmas too.
    pub fn export(
        &self,
        export: Export,
        wanted: &[usize],
        decisions: &BTreeMap<usize, Decision>,
    ) -> Vec<Script> {
        let mut taken = BTreeSet::new();
        let script = |&index: &usize| {
            let claim = &self.claims[index];
            let text = match (&claim.task, export) {
                (Task::Simulation(_), _) => Err("it is a simulation".to_owned()),
                (Task::Algebra(problem), Export::Smt2) => {
                    self.smt2(claim, problem, &decisions[&index])
                }
                (Task::Algebra(_), Export::Coq) => self.coq(index, decisions),
            };
            let id = claim.wording.id.clone();
            Script {
                file: text.map(|text| (file_name(&id, export, &mut taken), text)),
                id,
            }
        };
        wanted.iter().map(script).collect()
    }
}

/// Stays inside the folder whatever the id, and apart from others even if case is ignored.
fn file_name(id: &str, export: Export, taken: &mut BTreeSet<String>) -> String {
    // Coq takes a file's name for that of a module.
    let (marks, joint, extension) = match export {
        Export::Smt2 => ("-.", '-', "smt2"),
        Export::Coq => ("", '_', "v"),
    };
    let safe = |(index, c): (usize, char)| {
        if c.is_ascii_alphanumeric() || (index > 0 && marks.contains(c)) {
            c
        } else {
            '_'
        }
    };
    let mut stem: String = id.chars().take(MAX_STEM).enumerate().map(safe).collect();
    if export == Export::Coq && !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
        stem.insert_str(0, "claim_");
    }
    let mut names = std::iter::once(format!("{stem}.{extension}"))
        .chain((2..).map(|count: u32| format!("{stem}{joint}{count}.{extension}")));
    names
        .find(|name| taken.insert(name.to_lowercase()))
        .unwrap_or_default()
}
