//! Cuts an interval into pieces on each of which a formula is smooth, or a condition has one truth.
//!
//! Every domain, minimum and maximum is first written as a choice. Then the innermost comparison
//! is charted, its truth on each stretch is put in, and so on until none is left. In an isolating
//! interval the truth is unknown, so each one that is possible is followed.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::Miss;
use super::cell::{Cell, IsolatingInterval};
use super::chart::{RootIsolator, Stretch, sign_of};
use crate::algebra::{Kind, Variable};
use crate::language::{Condition, Operation, Program, Term};
use crate::number::{Field, Signs};

/// Stands for a negative base to a power that moves, which has a value only at scattered points.
const SCATTERED: Variable = Kind::Placeholder.variable(0);

/// What a formula is on some piece.
#[derive(Clone)]
pub enum Case {
    Smooth(Term),
    Truth(bool),
    NoValue,
}

/// One case in an isolating interval.
pub struct Branch {
    pub case: Case,
    /// Whether some point certainly has this case.
    pub occurs: bool,
}

pub enum Piece {
    /// Every point of the cell has this case.
    Plain(Cell, Case),
    /// Every point of the isolating interval has one of these cases.
    Mixed(IsolatingInterval, Vec<Branch>),
}

/// The pieces of the whole interval from left to right. No two isolating intervals touch.
pub fn pieces(formula: &Term, isolator: &mut RootIsolator) -> Result<Vec<Piece>, Miss> {
    let mut pieces = Vec::new();
    let whole = isolator.line.whole.clone();
    cut(&with_choices(formula), whole, isolator, &mut pieces)?;
    Ok(pieces)
}

/// Appends a piece, and joins it to an isolating interval that it touches.
pub fn append(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (Some(Piece::Mixed(last, known)), Piece::Mixed(interval, branches)) => {
            *last = last.joined(&interval);
            known.extend(branches);
        }
        (_, piece) => pieces.push(piece),
    }
}

fn cut(
    term: &Term,
    cell: Cell,
    isolator: &mut RootIsolator,
    pieces: &mut Vec<Piece>,
) -> Result<(), Miss> {
    isolator.spend(&Program::compile([term]))?;
    let comparison = match next(term)? {
        Next::Done(case) => {
            append(pieces, Piece::Plain(cell, case));
            return Ok(());
        }
        Next::Decide(comparison) => comparison,
    };
    let difference = comparison.difference();
    for stretch in isolator.chart(&difference, &cell)? {
        match stretch {
            Stretch::Signed(cell, sign) => {
                cut(&comparison.decided(term, sign), cell, isolator, pieces)?;
            }
            Stretch::Unsigned(interval, has_zero) => {
                let signs = isolator.span(&difference, &interval.cell).signs();
                let mut survey = Survey {
                    isolator,
                    interval,
                    branches: Vec::new(),
                };
                survey.fork(term, &comparison, signs, has_zero)?;
                append(pieces, Piece::Mixed(survey.interval, survey.branches));
            }
        }
    }
    Ok(())
}

/// Collects the cases that an isolating interval may hold.
struct Survey<'a, 'b> {
    isolator: &'a mut RootIsolator<'b>,
    interval: IsolatingInterval,
    branches: Vec<Branch>,
}

impl Survey<'_, '_> {
    fn fork(
        &mut self,
        term: &Term,
        comparison: &Comparison,
        signs: Signs,
        has_zero: bool,
    ) -> Result<(), Miss> {
        let exactly = self.interval.exactly.clone();
        for sign in [Ordering::Equal, Ordering::Less, Ordering::Greater] {
            let cell = match &exactly {
                Some(point) if sign.is_eq() && has_zero => Cell::point(point),
                _ => self.interval.cell.clone(),
            };
            if signs.contains(sign) {
                let narrowed = comparison.assumed(term, sign);
                self.follow(&narrowed, &cell, has_zero && sign.is_eq())?;
            }
        }
        Ok(())
    }

    fn follow(&mut self, term: &Term, cell: &Cell, occurs: bool) -> Result<(), Miss> {
        self.isolator.spend(&Program::compile([term]))?;
        let comparison = match next(term)? {
            Next::Done(case) => {
                self.branches.push(Branch { case, occurs });
                return Ok(());
            }
            Next::Decide(comparison) => comparison,
        };
        let difference = comparison.difference();
        let span = self.isolator.span(&difference, cell);
        let is_zero = || self.isolator.is_zero_on(&difference, cell);
        if let Some(sign) = sign_of(&span).or_else(|| is_zero().then_some(Ordering::Equal)) {
            return self.follow(&comparison.decided(term, sign), cell, occurs);
        }
        // A second border in the isolating interval may lie beside the first one.
        self.interval.equation = None;
        let exactly = self.interval.exactly.take();
        self.interval.exactly =
            exactly.filter(|point| self.isolator.is_zero_at(&difference, point));
        // Where the two are one point, the case of that point has been followed already.
        let is_known = self.interval.exactly.is_some() && self.is_monotone(&difference);
        let signs = if is_known {
            span.signs().intersection(Signs::NON_ZERO)
        } else {
            span.signs()
        };
        self.fork(term, &comparison, signs, false)
    }

    fn is_monotone(&self, term: &Term) -> bool {
        let slope = self
            .isolator
            .span(&self.isolator.slope(term), &self.interval.cell);
        sign_of(&slope).is_some_and(Ordering::is_ne)
    }
}

/// Two smooth terms that a formula compares.
struct Comparison {
    left: Term,
    right: Term,
}

impl Comparison {
    fn difference(&self) -> Term {
        if self.left.identity() == self.right.identity() {
            return Term::zero();
        }
        self.left.clone() - &self.right
    }

    /// The truth of `part` where the difference has this sign, if it compares these two.
    fn truth(&self, part: &Term, sign: Ordering) -> Option<Term> {
        let Operation::Compare(signs) = part.operation() else {
            return None;
        };
        let sides = part.operands().iter().map(Term::identity);
        let is_own = sides.eq([&self.left, &self.right].map(Term::identity));
        is_own.then(|| truth_term(signs.contains(sign)))
    }

    /// The term where the difference has this sign.
    fn decided(&self, term: &Term, sign: Ordering) -> Term {
        rebuilt(&term.replace(&mut |part| self.truth(part, sign)))
    }

    /// The same in an isolating interval, where enclosures cannot see the sign.
    fn assumed(&self, term: &Term, sign: Ordering) -> Term {
        let mut replacement = |part: &Term| {
            self.truth(part, sign)
                .or_else(|| self.sharpened(part, sign))
        };
        rebuilt(&term.replace(&mut replacement))
    }

    /// The two sides become one where they are equal, and a denominator is kept to its side of 0.
    fn sharpened(&self, part: &Term, sign: Ordering) -> Option<Term> {
        let is_left = |term: &Term| term.identity() == self.left.identity() && term.has_variables();
        let is_against_zero = self
            .right
            .as_constant()
            .is_some_and(|value| value.is_zero());
        match (sign, part.operation(), part.operands()) {
            (Ordering::Equal, ..) => is_left(part).then(|| self.right.clone()),
            (_, Operation::Reciprocal(name), [inner]) if is_against_zero && is_left(inner) => {
                let kept = if sign.is_gt() {
                    inner.greatest(&self.right)
                } else {
                    inner.least(&self.right)
                };
                Some(kept.reciprocal(name))
            }
            _ => None,
        }
    }
}

enum Next {
    Done(Case),
    Decide(Comparison),
}

fn next(term: &Term) -> Result<Next, Miss> {
    Ok(first_open(term)?.unwrap_or_else(|| {
        Next::Done(truth_of(term).map_or_else(|| Case::Smooth(term.clone()), Case::Truth))
    }))
}

/// What evaluating the term would meet first: a comparison, or a part without a value.
fn first_open(term: &Term) -> Result<Option<Next>, Miss> {
    let operands = match term.operation() {
        Operation::Unclear(_) => return Ok(Some(Next::Done(Case::NoValue))),
        Operation::Variable(SCATTERED) => {
            return Err(Miss::Limit(
                "cannot search where a negative base has an exponent that moves".to_owned(),
            ));
        }
        Operation::Choice => &term.operands()[..1],
        _ => term.operands(),
    };
    for operand in operands {
        if let Some(open) = first_open(operand)? {
            return Ok(Some(open));
        }
    }
    Ok(match (term.operation(), operands) {
        (Operation::Compare(_), [left, right]) => Some(Next::Decide(Comparison {
            left: left.clone(),
            right: right.clone(),
        })),
        _ => None,
    })
}

fn truth_term(truth: bool) -> Term {
    let operation = if truth {
        Operation::All
    } else {
        Operation::Any
    };
    Term::new(operation, Vec::new())
}

/// The truth of a condition that has no comparison left.
fn truth_of(term: &Term) -> Option<bool> {
    let truths = || {
        term.operands()
            .iter()
            .map(truth_of)
            .collect::<Option<Vec<_>>>()
    };
    match term.operation() {
        Operation::All => Some(!truths()?.contains(&false)),
        Operation::Any => Some(truths()?.contains(&true)),
        Operation::Not => Some(!truths()?[0]),
        _ => None,
    }
}

/// The term with each choice made whose test is decided. Equal subterms become one, so that a
/// comparison is decided everywhere at once.
fn rebuilt(term: &Term) -> Term {
    let mut distinct = HashMap::new();
    term.transformed(&mut |part| {
        if let (Operation::Choice, [test, if_true, if_false]) = (part.operation(), part.operands())
            && let Some(truth) = truth_of(test)
        {
            return if truth { if_true } else { if_false }.clone();
        }
        let operands = Vec::from_iter(part.operands().iter().map(Term::identity));
        let key = (part.operation().clone(), operands);
        distinct.entry(key).or_insert(part).clone()
    })
}

/// The same formula, in which every part is smooth wherever it is chosen.
fn with_choices(formula: &Term) -> Term {
    rebuilt(&formula.transformed(&mut |part| {
        let no_value = || Term::unclear("outside the domain");
        let first_is = |signs| Condition::sign(&part.operands()[0], signs);
        let at_zero = |value| first_is(Signs::ZERO).choose(value, no_value());
        match (part.operation(), part.operands()) {
            (Operation::Min | Operation::Max, _) => {
                let (test, a, b) = part.as_choice().expect("an extreme is a choice");
                test.choose(a.clone(), b.clone())
            }
            (Operation::Reciprocal(_), _) => {
                first_is(Signs::NON_ZERO).choose(part.clone(), no_value())
            }
            (Operation::Ln(_), _) => first_is(Signs::POSITIVE).choose(part.clone(), no_value()),
            (Operation::Root(..), _) => {
                first_is(Signs::POSITIVE).choose(part.clone(), at_zero(Term::zero()))
            }
            (Operation::RealPower(name), [base, exponent]) => {
                let exponent_is = |signs| Condition::sign(exponent, signs);
                let of_zero = exponent_is(Signs::POSITIVE).choose(
                    Term::zero(),
                    exponent_is(Signs::ZERO).choose(Term::one(), no_value()),
                );
                let of_negative = match exponent.as_constant() {
                    Some(whole) => {
                        let size = Term::new(
                            Operation::RealPower(name.clone()),
                            vec![-base.clone(), exponent.clone()],
                        );
                        if whole.numer().is_odd() { -size } else { size }
                    }
                    None => Term::variable(SCATTERED),
                };
                let otherwise = first_is(Signs::ZERO).choose(of_zero, of_negative);
                first_is(Signs::POSITIVE).choose(part.clone(), otherwise)
            }
            _ => part,
        }
    }))
}
