//! The `.tex` file of an audit: each claim and its steps, for a paper to quote.

use itertools::Itertools;

use super::statement::{Clause, Premises};
use super::worked::{StepLine, Worked};
use crate::audit::{ClaimSet, Decisions, Verdict};
use crate::error::{Error, Result};
use crate::language::{Joint, Piece, Printed};
use crate::output::prose::Prose;

const PRELUDE: &str = include_str!("templates/proofs.tex");
/// Each line that says something of a claim starts so.
const STATEMENT: &str = r"\fdnashstate{";
/// A break inside one more bracket is worse than any outside it.
const PENALTY_OF_DEPTH: usize = 600;

/// LaTeX, or why it may not be quoted.
type Quoted = std::result::Result<String, String>;

/// With a remark on each claim that is left out, since TeX cannot take its id as a key.
pub fn proofs_in_latex(set: &ClaimSet, decisions: &Decisions) -> Result<(String, Vec<String>)> {
    let mut text = PRELUDE.replace("\r\n", "\n");
    let mut remarks = Vec::new();
    for index in set.own() {
        let id = &set.wording(index).id;
        if id.contains(['%', '#', '{', '}', '\\']) || id.contains("^^") {
            remarks.push(format!(
                "LaTeX cannot quote claim `{id}`, since its id has one of % # {{ }} \\ ^^"
            ));
            continue;
        }
        let claim = Worked::new(set, index, decisions);
        let mut reasons = Vec::new();
        for (line, number) in claim.lines.iter().zip(1..) {
            let why = Prose::read(line.why.as_deref().unwrap_or_default());
            reasons.push(why.and_then(|why| why.latex()).map_err(|cause| {
                let file = set.file(index);
                Error::new(format!(
                    "{file}: the `why` of step {number} of claim `{id}`: {cause}"
                ))
            })?);
        }
        let alone = Premises::of(set, &[index]);
        for (kind, latex) in [
            ("claim", statement(&claim, &alone)),
            ("steps", steps(&claim, &reasons)),
        ] {
            let latex = latex.unwrap_or_else(|cause| format!(r"\fdnashrefuse{{{id}}}{{{cause}}}"));
            text += &format!("{STATEMENT}{kind}}}{{{id}}}{{{latex}}}%\n");
        }
    }
    Ok((text, remarks))
}

/// With its conditions, without which it was not proved.
fn statement(claim: &Worked, premises: &Premises) -> Quoted {
    let StepLine { whole, verdict, .. } = &claim.conclusion;
    if *verdict != Verdict::Proved {
        return Err(format!("is {}, and not proved", verdict.name()));
    }
    let mut latex = breakable(whole);
    for clause in premises.clauses() {
        let mut formulas = clause.latex.iter().map(breakable);
        let (word, listed) = (clause.word, formulas.join(r",\fdnashbreak{0}\ "));
        latex += &format!(r"\fdnashbreak{{-20}}\quad\text{{{word} }}{listed}");
    }
    Ok(format!(r"\fdnashfit{{{latex}}}"))
}

/// `reasons` has each line's `why`, in LaTeX.
fn steps(claim: &Worked, reasons: &[String]) -> Quoted {
    statement(claim, &claim.premises)?;
    let mut lines = claim.lines.iter().zip(1..);
    if let Some((line, number)) = lines.find(|(line, _)| line.verdict != Verdict::Proved) {
        return Err(format!("has step {number} {}", line.verdict.name()));
    }
    if claim.lines.is_empty() {
        return Err("has no steps".to_owned());
    }
    let line = |(line, why): (&StepLine, &String)| {
        let [left, rest] = [&line.left, &line.rest].map(breakable);
        if line.continues {
            format!(r"\fdnashnext{{{rest}}}{{{why}}}")
        } else {
            format!(r"\fdnashchain{{{left}}}{{{rest}}}{{{why}}}")
        }
    };
    let lines: String = claim.lines.iter().zip(reasons).map(line).collect();
    let mut setting = String::new();
    for Clause { opening, latex, .. } in claim.clauses.iter().rev() {
        let mut formulas = latex
            .iter()
            .map(|formula| format!(r"$\fdnashbreak{{0}}{}$", breakable(formula)));
        setting += &format!("{opening} {}. ", formulas.join(", "));
    }
    Ok(format!(r"{setting}\fdnashlines{{{lines}}}"))
}

fn breakable(latex: &Printed) -> String {
    let marked = |piece: &Piece| {
        let penalty = match piece.joint {
            None => return piece.latex.clone(),
            Some(Joint::Product) => return format!(r"\fdnashtimes {}", piece.latex),
            Some(Joint::Connective) => 10,
            Some(Joint::Relation) => 50,
            Some(Joint::Sum) => 150,
        };
        let penalty = (penalty + PENALTY_OF_DEPTH * piece.depth).min(9000);
        format!(r"\fdnashbreak{{{penalty}}}{}", piece.latex)
    };
    latex.pieces().iter().map(marked).collect()
}
