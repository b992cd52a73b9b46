//! Writes verdicts for other programs to check.

mod coq;
mod smt2;

use std::collections::BTreeSet;

use itertools::Itertools;

use super::claim::{Entry, Subject};
use super::verdict::Finding;
use super::{ClaimSet, Decision, Decisions, lines};
use crate::audit::problem::Problem;
use crate::elaborate::Form;
use crate::kernel::statement::{Premise, Statement};
use crate::language::Mover;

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

pub struct Exporter<'a> {
    pub set: &'a ClaimSet,
    /// Of the claims to export, and of their lemmas.
    pub decisions: &'a Decisions,
}

impl Exporter<'_> {
    /// A script for each wanted claim, and for each of their steps. A claim has the first choice of
    /// a file's name.
    pub fn scripts(&self, export: Export, wanted: &[usize]) -> Vec<Script> {
        let mut taken = BTreeSet::new();
        let script = |&index: &usize| {
            let claim = &self.set.claims[index];
            let text = match (&claim.task, export) {
                (Subject::Simulation(_), _) => Err("it is a simulation".to_owned()),
                (Subject::Algebra(problem), Export::Smt2) => {
                    self.smt2(claim, problem, &self.decisions[&index])
                }
                (Subject::Algebra(_), Export::Coq) => self.coq(index),
            };
            let id = claim.wording.id.clone();
            Script {
                file: text.map(|text| (file_name(&id, export, &mut taken), text)),
                id,
            }
        };
        let steps = wanted.iter().flat_map(|&claim| self.set.steps(claim));
        wanted.iter().chain(steps).map(script).collect()
    }

    /// What fdnash did on the way from the claim to the exported statement. The other program takes
    /// all of it on trust.
    fn done_before(&self, claim: &Entry, problem: &Problem, decision: &Decision) -> Vec<String> {
        let mut steps = Vec::new();
        for (motion, derivative) in problem.usage.motions.iter().zip(&decision.derivatives) {
            let verb = match motion.mover {
                Mover::Diff => "differentiated",
                Mover::Average => "averaged",
                _ => "moved a variable",
            };
            steps.push(format!("{verb}: {derivative}"));
        }
        let given = [&claim.wording.with, &claim.wording.define].map(|given| lines(given));
        let given = given.concat().join("; ");
        if !given.is_empty() {
            steps.push(format!("put in: {given}"));
        }
        let exported = exported_statement(problem, decision);
        let exact = problem.claim.statement();
        let replaced = exact.variables.iter().filter(|variable| {
            exported.values.contains_key(variable) && !exported.variables.contains(variable)
        });
        let replaced = replaced.map(|&variable| self.set.name(variable)).join(", ");
        if !replaced.is_empty() {
            steps.push(format!(
                "replaced by their defining equations or assumed values: {replaced}"
            ));
        } else if problem.claim.has_equations()
            && !exported.premises.iter().any(Premise::is_equation)
        {
            let step = match &*decision.outcome {
                Finding::Refuted(_) => {
                    "held the counterexample against the model's defining equations, which are left out here"
                }
                _ => "put what it proved of the link terms in place of their defining equations",
            };
            steps.push(step.to_owned());
        }
        steps
            .iter()
            .map(|step| format!("Before this, fdnash {step}."))
            .collect()
    }
}

/// The statement that a verdict is about, with as few powers and exponentials as will do.
fn exported_statement(problem: &Problem, decision: &Decision) -> Statement {
    let claim = &problem.claim;
    let with_equations = || {
        claim
            .form(Form::Solved)
            .unwrap_or_else(|| claim.constrained())
    };
    match &*decision.outcome {
        Finding::Proved(theorem) if theorem.form() == Form::Constrained => with_equations(),
        Finding::Proved(theorem) => theorem.derivation().statement().clone(),
        Finding::Refuted(_) => claim.relaxed(),
        Finding::Checked(_) | Finding::Undecided(_) => with_equations(),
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
    let is_module_name = stem.starts_with(|c: char| c.is_ascii_alphabetic())
        && !["Coq", "Stdlib"].contains(&stem.as_str());
    if export == Export::Coq && !is_module_name {
        stem.insert_str(0, "claim_");
    }
    let mut names = std::iter::once(format!("{stem}.{extension}"))
        .chain((2..).map(|count: u32| format!("{stem}{joint}{count}.{extension}")));
    names
        .find(|name| taken.insert(name.to_lowercase()))
        .expect("the names never run out")
}
