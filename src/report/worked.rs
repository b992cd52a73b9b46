//! A claim and its steps in LaTeX. Each line is typeset from the very text that was decided.

use serde::Serialize;

use super::statement::{Clause, Premises};
use crate::audit::{ClaimSet, Decision, Decisions, Verdict};
use crate::language::{Chain, Printed};

#[derive(Debug, Clone, Serialize)]
pub struct Worked {
    pub id: String,
    pub place: Option<String>,
    pub title: Option<String>,
    /// What the claim and its steps rest on.
    #[serde(skip)]
    pub premises: Premises,
    /// The same for a page, which may leave out what it has just said.
    pub clauses: Vec<Clause>,
    pub lines: Vec<StepLine>,
    pub conclusion: StepLine,
    /// Whether the conclusion says more than the two ends of the last chain do.
    pub has_own_conclusion: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct StepLine {
    pub whole: Printed,
    /// Empty unless it is a comparison.
    pub left: Printed,
    /// From the first relation on.
    pub rest: Printed,
    /// Whether its left side is the right side of the line before, and is not set again.
    pub continues: bool,
    pub why: Option<String>,
    pub verdict: Verdict,
}

impl StepLine {
    fn new(set: &ClaimSet, index: usize, decision: &Decision) -> Self {
        let wording = set.wording(index);
        let whole = set.in_latex(index, &wording.claim);
        let left =
            Chain::of(&wording.claim).map(|chain| set.in_latex(index, chain.outer_sides()[0]));
        let (left, rest) = match left.filter(|left| whole.text.starts_with(&left.text)) {
            Some(left) => (left.clone(), whole.after(&left)),
            None => (Printed::atom(""), whole.clone()),
        };
        Self {
            whole,
            rest,
            continues: set.continues(index),
            why: wording.title.clone(),
            verdict: decision.verdict(),
            left,
        }
    }
}

impl Worked {
    pub fn new(set: &ClaimSet, index: usize, decisions: &Decisions) -> Self {
        let wording = set.wording(index);
        let steps = set.steps(index);
        let line = |&index: &usize| StepLine::new(set, index, &decisions[&index]);
        let premises = Premises::of(set, &[&[index], steps].concat());
        Self {
            id: wording.id.clone(),
            place: wording.place.clone(),
            title: wording.title.clone(),
            clauses: premises.clauses(),
            premises,
            lines: steps.iter().map(line).collect(),
            conclusion: line(&index),
            has_own_conclusion: wording.is_written_out,
        }
    }
}
