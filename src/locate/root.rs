//! The one place where a number is 0, or where a condition changes its truth value.

use itertools::Itertools;

use super::Miss;
use super::border::BorderPoint;
use super::cases::{Case, Cases};
use super::cell::{Cell, IsolatingInterval};
use super::chart::RootIsolator;
use crate::language::{Condition, Operation, Term};
use crate::number::{Precision, Signs};

/// Borders that this precision does not part are taken for one that algebra cannot see to be one.
const ALIKE_AT: Precision = Precision::of_bits(1024);

#[derive(Default)]
struct Findings {
    certain: Vec<Term>,
    doubtful: Vec<Term>,
}

pub fn find(formula: &Term, isolator: &mut RootIsolator) -> Result<Term, Miss> {
    let (mut findings, verb, never) = if formula.is_truth() {
        (
            turns(&Cases::of(formula), isolator)?,
            "changes its truth value",
            "never changes its truth value",
        )
    } else {
        let is_zero = Condition::sign(&with_same_zeros(formula), Signs::ZERO);
        (
            zeros(&Cases::of(is_zero.term()), isolator)?,
            "is 0",
            "is never 0",
        )
    };
    let line = isolator.line;
    if findings.certain.len() > 1 {
        let places = line.listed(&findings.certain);
        return Err(Miss::NoOneValue(format!(
            "has several answers: it {verb} at {places}"
        )));
    }
    if let Some(place) = findings.doubtful.first() {
        let place = line.listed([place]);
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

/// The cases are those of the condition that the number is 0.
fn zeros(cases: &Cases, isolator: &mut RootIsolator) -> Result<Findings, Miss> {
    let pieces = cases.pieces(isolator)?;
    let intervals = IsolatingInterval::joined(pieces.borders);
    let is_zero = |case: &Case| case.truth() == Some(true);
    let stretches = pieces.plain.iter().filter(|(_, case)| is_zero(case));
    if let Some(ends) = first_stretch(stretches.map(|(cell, _)| cell), &intervals) {
        let stretch = isolator.line.stretch(&ends);
        return Err(Miss::NoOneValue(format!(
            "finds that it is 0 all the way {stretch}; ask where a condition changes its truth value"
        )));
    }
    let mut findings = Findings::default();
    for interval in intervals {
        if isolator.truth(&cases.unguarded, &interval.cell)? == Some(false) {
            continue;
        }
        match BorderPoint::of(&interval, cases, isolator)? {
            Some(border) if !border.sides.iter().any(|(_, case)| is_zero(case)) => {
                findings
                    .certain
                    .extend(is_zero(&border.at).then_some(border.point));
            }
            _ => findings.doubtful.push(interval.place()),
        }
    }
    Ok(findings)
}

/// The ends of the first run of these cells that only isolating intervals part.
fn first_stretch<'a>(
    mut cells: impl Iterator<Item = &'a Cell>,
    intervals: &[IsolatingInterval],
) -> Option<[Term; 2]> {
    let border = |end| {
        intervals
            .iter()
            .find(|interval| interval.cell.holds(&Cell::point(end)))
    };
    let first = cells.next()?;
    let mut last = first;
    for cell in cells {
        if border(&last.upper).is_some_and(|between| between.cell.meets(cell)) {
            last = cell;
        }
    }
    Some(
        [&first.lower, &last.upper]
            .map(|end| border(end).map_or(Term::constant(end), IsolatingInterval::place)),
    )
}

/// A condition turns at a border if it is true at or beside that point, and false too.
fn turns(cases: &Cases, isolator: &mut RootIsolator) -> Result<Findings, Miss> {
    let pieces = cases.pieces(isolator)?;
    let mut findings = Findings::default();
    for interval in IsolatingInterval::joined(pieces.borders) {
        if isolator.truth(&cases.unguarded, &interval.cell)?.is_some() {
            continue;
        }
        let beside = (pieces.plain.iter()).filter(|(cell, _)| cell.meets(&interval.cell));
        let differs_across = !beside.filter_map(|(_, case)| case.truth()).all_equal();
        match BorderPoint::of(&interval, cases, isolator)? {
            Some(BorderPoint { point, at, sides }) => {
                let all = sides.iter().map(|(_, case)| case).chain([&at]);
                let turns = !all.filter_map(Case::truth).all_equal();
                findings.certain.extend(turns.then_some(point));
            }
            None if differs_across && isolator.line.precision >= ALIKE_AT => {
                findings.certain.push(interval.cell.any());
            }
            None => findings.doubtful.push(interval.place()),
        }
    }
    Ok(findings)
}
