//! The one place where a number is 0, or where a condition turns.

use itertools::Itertools;

use super::Miss;
use super::cases::{Branch, Case, Piece, pieces};
use super::cell::IsolatingInterval;
use super::chart::RootIsolator;
use crate::language::{Condition, Operation, Term};
use crate::number::Signs;

#[derive(Default)]
struct Findings {
    certain: Vec<IsolatingInterval>,
    doubtful: Vec<IsolatingInterval>,
    /// The two ends of each stretch that is all zeros.
    stretches: Vec<[IsolatingInterval; 2]>,
}

pub fn find(formula: &Term, isolator: &mut RootIsolator) -> Result<IsolatingInterval, Miss> {
    let (mut findings, verb, never) = if formula.is_truth() {
        (turns(&pieces(formula, isolator)?), "turns", "never turns")
    } else {
        let is_zero = Condition::sign(&with_same_zeros(formula), Signs::ZERO);
        (
            zeros(&pieces(is_zero.term(), isolator)?),
            "is 0",
            "is never 0",
        )
    };
    let line = isolator.line;
    if let Some([from, to]) = findings.stretches.first() {
        let (from, to) = (line.near(from), line.text(to));
        return Err(Miss::NoOneValue(format!(
            "finds that it is 0 all the way from {from} to {to}; ask where a condition turns"
        )));
    }
    if findings.certain.len() > 1 {
        let places = line.listed(findings.certain.iter().map(|interval| line.text(interval)));
        return Err(Miss::NoOneValue(format!(
            "has several answers: it {verb} at {places}"
        )));
    }
    if let Some(interval) = findings.doubtful.first() {
        let place = line.near(interval);
        return Err(Miss::Doubt(format!(
            "cannot tell whether it {verb} at {place}"
        )));
    }
    let none = || Miss::NoOneValue(format!("has no answer: it {never} in that interval"));
    findings.certain.pop().ok_or_else(none)
}

/// A square or an absolute value touches 0 where its operand crosses it, which is easier to see.
fn with_same_zeros(formula: &Term) -> Term {
    match (formula.operation(), formula.operands()) {
        (Operation::Power(1..), [base]) => with_same_zeros(base),
        (Operation::Max, [a, b]) if b.is_same_as(&-a.clone()) => with_same_zeros(a),
        (Operation::Choice, [test, chosen, outside])
            if matches!(outside.operation(), Operation::Unclear(_)) =>
        {
            let operands = vec![test.clone(), with_same_zeros(chosen), outside.clone()];
            Term::new(Operation::Choice, operands)
        }
        _ => formula.clone(),
    }
}

fn truth(case: &Case) -> Option<bool> {
    match case {
        Case::Truth(truth) => Some(*truth),
        _ => None,
    }
}

/// The truth on a piece, if the piece is there and is no isolating interval.
fn plain_truth(piece: Option<&Piece>) -> Option<bool> {
    match piece? {
        Piece::Plain(_, case) => truth(case),
        Piece::Mixed(..) => None,
    }
}

/// The pieces are those of the condition that the number is 0.
fn zeros(pieces: &[Piece]) -> Findings {
    let mut findings = Findings::default();
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Plain(cell, Case::Truth(true)) => {
                let border =
                    |beside: Option<usize>, end| match beside.and_then(|index| pieces.get(index)) {
                        Some(Piece::Mixed(interval, _)) => interval.clone(),
                        _ => IsolatingInterval::at(end),
                    };
                let from = border(index.checked_sub(1), &cell.lower);
                let to = border(Some(index + 1), &cell.upper);
                match findings.stretches.last_mut() {
                    Some([_, end]) if end.cell.meets(&from.cell) => *end = to,
                    _ => findings.stretches.push([from, to]),
                }
            }
            Piece::Plain(..) => {}
            Piece::Mixed(interval, branches) => {
                let zero = branches
                    .iter()
                    .filter(|branch| truth(&branch.case) == Some(true));
                let (certain, possible): (Vec<&Branch>, Vec<_>) =
                    zero.partition(|branch| branch.occurs);
                match (certain.len(), possible.len()) {
                    (0, 0) => {}
                    (1, _) => findings.certain.push(interval.clone()),
                    _ => findings.doubtful.push(interval.clone()),
                }
            }
        }
    }
    findings
}

/// A condition turns in an isolating interval if it is true at some point in or beside it, and
/// false at another.
fn turns(pieces: &[Piece]) -> Findings {
    let mut findings = Findings::default();
    for (index, piece) in pieces.iter().enumerate() {
        let Piece::Mixed(interval, branches) = piece else {
            continue;
        };
        let before = index
            .checked_sub(1)
            .and_then(|previous| pieces.get(previous));
        let beside = [before, pieces.get(index + 1)]
            .into_iter()
            .filter_map(plain_truth);
        let truths = |only_certain: bool| {
            let counted = branches
                .iter()
                .filter(move |branch| branch.occurs || !only_certain);
            counted
                .filter_map(|branch| truth(&branch.case))
                .chain(beside.clone())
        };
        if !truths(true).all_equal() {
            findings.certain.push(interval.clone());
        } else if !truths(false).all_equal() {
            findings.doubtful.push(interval.clone());
        }
    }
    findings
}
