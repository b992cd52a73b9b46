//! The `.tex` file of an audit: each claim and its steps, for a paper to quote.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::worked::{Line, Worked};
use crate::audit::{ClaimSet, Decision, Verdict};
use crate::typeset::{Joint, Piece, pieces, prose_in_latex};

const PRELUDE: &str = include_str!("templates/proofs.tex");
/// Each line that says something of a claim starts so.
const STATEMENT: &str = r"\fdnashstate{";
/// A break inside one more bracket is worse than any outside it.
const PENALTY_OF_DEPTH: usize = 600;

/// With a remark on each claim that is left out, since TeX cannot take its id as a key.
pub fn proofs_in_latex(
    set: &ClaimSet,
    decisions: &BTreeMap<usize, Decision>,
) -> (String, Vec<String>) {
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
        for (kind, latex) in [("claim", statement(&claim)), ("steps", steps(&claim))] {
            let latex = latex.unwrap_or_else(|cause| format!(r"\fdnashrefuse{{{id}}}{{{cause}}}"));
            text += &format!("{STATEMENT}{kind}}}{{{id}}}{{{latex}}}%\n");
        }
    }
    (text, remarks)
}

/// With its conditions, without which it was not proved. An error says why it may not be quoted.
fn statement(claim: &Worked) -> Result<String, String> {
    let Line {
        left,
        rest,
        verdict,
        ..
    } = &claim.conclusion;
    if *verdict != Verdict::Proved {
        return Err(format!("is {}, and not proved", verdict.name()));
    }
    let mut latex = breakable(&format!("{left}{rest}"));
    for (word, conditions) in [("at", &claim.values), ("if", &claim.assumptions)] {
        if !conditions.is_empty() {
            let mut conditions = conditions.iter().map(|condition| breakable(condition));
            let listed = conditions.join(r",\penalty0\ ");
            latex += &format!(r"\penalty-20\quad\text{{{word} }}{listed}");
        }
    }
    Ok(format!(r"\fdnashfit{{{latex}}}"))
}

fn steps(claim: &Worked) -> Result<String, String> {
    statement(claim)?;
    let mut lines = claim.lines.iter().zip(1..);
    if let Some((line, number)) = lines.find(|(line, _)| line.verdict != Verdict::Proved) {
        return Err(format!("has step {number} {}", line.verdict.name()));
    }
    if claim.lines.is_empty() {
        return Err("has no steps".to_owned());
    }
    let line = |line: &Line| {
        let why = prose_in_latex(line.why.as_deref().unwrap_or_default());
        let [left, rest] = [&line.left, &line.rest].map(|part| breakable(part));
        if line.continues {
            format!(r"\fdnashnext{{{rest}}}{{{why}}}")
        } else {
            format!(r"\fdnashchain{{{left}}}{{{rest}}}{{{why}}}")
        }
    };
    let lines = String::from_iter(claim.lines.iter().map(line));
    Ok(format!(r"\fdnashlines{{{lines}}}"))
}

fn breakable(latex: &str) -> String {
    let marked = |piece: &Piece| {
        let penalty = match piece.joint {
            None => return piece.latex.clone(),
            Some(Joint::Product) => return format!(r"\fdnashtimes {}", piece.latex),
            Some(Joint::Connective) => 10,
            Some(Joint::Relation) => 50,
            Some(Joint::Sum) => 150,
        };
        let penalty = (penalty + PENALTY_OF_DEPTH * piece.depth).min(9000);
        format!(r"\penalty{penalty} {}", piece.latex)
    };
    pieces(latex).iter().map(marked).collect()
}
