//! The one place where a formula is greatest.
//!
//! Where its slope has a sign, a formula is greater at one end. So the candidates are the ends of
//! the interval, the borders between cases, and the zeros of the slope. Each gets an enclosure of
//! its values, and the answer is the one that certainly beats all others.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Miss;
use super::cases::{Branch, Case, Piece, append, pieces};
use super::cell::{Cell, IsolatingInterval};
use super::chart::{RootIsolator, Stretch};
use crate::language::Term;
use crate::number::{SignedInterval, Signs};

struct Candidate {
    interval: IsolatingInterval,
    /// Whether the isolating interval is a whole stretch on which the formula is constant.
    is_flat: bool,
    /// Holds every value that the formula may have there.
    possible: SignedInterval,
    /// Holds a value that it certainly has there.
    reached: Option<SignedInterval>,
}

fn is_below(low: &SignedInterval, high: &SignedInterval) -> bool {
    high.plus(&low.negated()).signs() == Signs::POSITIVE
}

pub fn find(formula: &Term, isolator: &mut RootIsolator) -> Result<IsolatingInterval, Miss> {
    let candidates = candidates(formula, isolator)?;
    let reached = candidates
        .iter()
        .filter_map(|candidate| candidate.reached.clone());
    let Some(best) = reached.reduce(|best, next| best.greatest(&next)) else {
        return Err(Miss::NoOneValue(
            "has no answer: the formula has no value in that interval".to_owned(),
        ));
    };
    let leaders = Vec::from_iter(
        candidates
            .iter()
            .filter(|candidate| !is_below(&candidate.possible, &best)),
    );
    let line = isolator.line;
    let best_word = line.search.aim.superlative();
    if let Some(open) = leaders.iter().find(|leader| !leader.is_attained()) {
        return Err(Miss::Doubt(format!(
            "cannot tell where it is {best_word}: the formula has a pole, a jump or a gap at {}",
            line.near(&open.interval)
        )));
    }
    let places = || {
        let intervals = leaders.iter().filter(|leader| !leader.is_flat);
        line.listed(intervals.map(|leader| line.text(&leader.interval)))
    };
    let are_joined =
        (leaders.iter().tuple_windows()).all(|(a, b)| a.interval.cell.meets(&b.interval.cell));
    match leaders[..] {
        [only] if !only.is_flat => Ok(only.interval.clone()),
        [first, .., last] if are_joined && leaders.iter().any(|leader| leader.is_flat) => {
            let (from, to) = (line.near(&first.interval), line.text(&last.interval));
            Err(Miss::NoOneValue(format!(
                "has several answers: it is {best_word} all the way from {from} to {to}"
            )))
        }
        _ if are_tied(formula, &leaders, isolator) => Err(Miss::NoOneValue(format!(
            "has several answers: it is {best_word} at {}",
            places()
        ))),
        _ => Err(Miss::Doubt(format!(
            "cannot tell apart the values at {}",
            places()
        ))),
    }
}

impl Candidate {
    /// Whether the formula takes its greatest value there, and does not merely come close to it.
    fn is_attained(&self) -> bool {
        let is_near = |reached: &SignedInterval| match (reached.ends(), self.possible.ends()) {
            ([Some(lower), Some(upper)], [_, Some(top)]) => {
                let slack = upper.clone() - lower + self.interval.cell.width();
                top - upper <= slack << 32
            }
            _ => false,
        };
        self.reached.as_ref().is_some_and(is_near)
    }
}

/// Whether the candidates are fractions at which algebra finds equal values.
fn are_tied(formula: &Term, candidates: &[&Candidate], isolator: &RootIsolator) -> bool {
    let unknown = isolator.line.search.unknown;
    let points = candidates
        .iter()
        .map(|candidate| candidate.interval.exactly.as_ref());
    let points: Option<Vec<_>> = points.collect();
    let Some([first, rest @ ..]) = points.as_deref() else {
        return false;
    };
    let at_first = formula.substitute(&[(unknown, Term::constant(*first))].into());
    let excess = formula.clone() - at_first;
    rest.iter().all(|point| isolator.is_zero_at(&excess, point))
}

/// From left to right.
fn candidates(formula: &Term, isolator: &mut RootIsolator) -> Result<Vec<Candidate>, Miss> {
    let whole = isolator.line.whole.clone();
    let mut marked = Vec::new();
    let mut flats = Vec::new();
    for piece in pieces(formula, isolator)? {
        let Piece::Plain(cell, Case::Smooth(term)) = piece else {
            append(&mut marked, piece);
            continue;
        };
        let only_case = |interval| {
            let case = Case::Smooth(term.clone());
            Piece::Mixed(interval, vec![Branch { case, occurs: true }])
        };
        if cell.lower == whole.lower {
            append(&mut marked, only_case(IsolatingInterval::at(&whole.lower)));
        }
        for stretch in isolator.chart(&isolator.slope(&term), &cell)? {
            match stretch {
                Stretch::Unsigned(interval, _) => append(&mut marked, only_case(interval)),
                Stretch::Signed(cell, sign) => {
                    if sign == Ordering::Equal {
                        flats.push(flat(&term, cell.clone(), isolator));
                    }
                    marked.push(Piece::Plain(cell, Case::Smooth(term.clone())));
                }
            }
        }
        if cell.upper == whole.upper {
            append(&mut marked, only_case(IsolatingInterval::at(&whole.upper)));
        }
    }
    let intervals = marked.into_iter().filter_map(|piece| match piece {
        Piece::Mixed(interval, branches) => of_interval(interval, &branches, isolator),
        Piece::Plain(..) => None,
    });
    let all = intervals.chain(flats);
    Ok(all
        .sorted_by_key(|candidate| candidate.interval.cell.clone())
        .collect())
}

fn flat(term: &Term, cell: Cell, isolator: &RootIsolator) -> Candidate {
    let value = isolator.span(term, &Cell::point(&cell.middle()));
    Candidate {
        interval: IsolatingInterval {
            cell,
            exactly: None,
            equation: None,
        },
        is_flat: true,
        possible: value.clone(),
        reached: Some(value),
    }
}

/// `None` if the formula has no value there.
fn of_interval(
    interval: IsolatingInterval,
    branches: &[Branch],
    isolator: &RootIsolator,
) -> Option<Candidate> {
    let values = Vec::from_iter(branches.iter().filter_map(|branch| match &branch.case {
        Case::Smooth(term) => Some((isolator.span(term, &interval.cell), branch.occurs)),
        _ => None,
    }));
    let possible = values.iter().map(|(span, _)| span.clone());
    let certain = values.iter().filter(|(_, occurs)| *occurs);
    Some(Candidate {
        possible: possible.reduce(|all, next| all.hull(&next))?,
        reached: (certain.map(|(span, _)| span.clone())).reduce(|best, next| best.greatest(&next)),
        is_flat: false,
        interval,
    })
}
