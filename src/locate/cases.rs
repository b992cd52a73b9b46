//! Cuts an interval into pieces on each of which a formula is smooth, or a condition has one truth.
//!
//! Every domain, minimum and maximum is first written as a choice. Then the innermost comparison
//! is charted, its truth on each stretch is put in, and so on until none is left.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::Miss;
use super::cell::{Cell, IsolatingInterval};
use super::chart::RootIsolator;
use crate::algebra::{Kind, Variable};
use crate::language::{Condition, Operation, Term};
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

impl Case {
    pub fn truth(&self) -> Option<bool> {
        match self {
            Self::Truth(truth) => Some(*truth),
            _ => None,
        }
    }
}

/// The formula that is searched.
pub struct Cases {
    /// Every part of it is smooth wherever it is chosen.
    with_choices: Term,
    /// It has the formula's value wherever that has one, and encloses well beside a border.
    pub unguarded: Term,
}

#[derive(Default)]
pub struct Pieces {
    /// Every point of each cell has this case. They are in order.
    pub plain: Vec<(Cell, Case)>,
    /// What lies between them. These may touch each other.
    pub borders: Vec<IsolatingInterval>,
}

impl Cases {
    pub fn of(formula: &Term) -> Self {
        let unguarded =
            formula.transformed(&mut |part| match (part.operation(), part.operands()) {
                (Operation::Choice, [_, kept, other] | [_, other, kept])
                    if matches!(other.operation(), Operation::Unclear(_)) =>
                {
                    kept.clone()
                }
                _ => part,
            });
        Self {
            with_choices: with_choices(formula),
            unguarded,
        }
    }

    pub fn pieces(&self, isolator: &mut RootIsolator) -> Result<Pieces, Miss> {
        let mut pieces = Pieces::default();
        let mut pending = vec![(self.with_choices.clone(), isolator.line.whole.clone())];
        while let Some((term, cell)) = pending.pop() {
            match next(&term)? {
                Onward::Done(case) => pieces.plain.push((cell, case)),
                Onward::Decide(comparison) => {
                    let chart = isolator.chart(&comparison.difference(), &cell)?;
                    pieces.borders.extend(chart.unsigned);
                    for (cell, sign) in chart.signed.into_iter().rev() {
                        isolator.spend_on_rewriting(&term)?;
                        pending.push((comparison.decided(&term, sign), cell));
                    }
                }
            }
        }
        Ok(pieces)
    }

    /// The case where each difference has the sign that `sign_of` gives. `None` if one has none.
    pub fn by_signs(
        &self,
        isolator: &mut RootIsolator,
        mut sign_of: impl FnMut(&Term, &mut RootIsolator) -> Result<Option<Ordering>, Miss>,
    ) -> Result<Option<Case>, Miss> {
        let mut term = self.with_choices.clone();
        loop {
            let comparison = match next(&term)? {
                Onward::Done(case) => return Ok(Some(case)),
                Onward::Decide(comparison) => comparison,
            };
            let Some(sign) = sign_of(&comparison.difference(), isolator)? else {
                return Ok(None);
            };
            isolator.spend_on_rewriting(&term)?;
            term = comparison.decided(&term, sign);
        }
    }
}

/// Two smooth terms that a formula compares.
struct Compared {
    left: Term,
    right: Term,
}

impl Compared {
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
}

enum Onward {
    Done(Case),
    Decide(Compared),
}

fn next(term: &Term) -> Result<Onward, Miss> {
    Ok(first_open(term)?.unwrap_or_else(|| {
        Onward::Done(truth_of(term).map_or_else(|| Case::Smooth(term.clone()), Case::Truth))
    }))
}

/// What evaluating the term would meet first: a comparison, or a part without a value.
fn first_open(term: &Term) -> Result<Option<Onward>, Miss> {
    let operands = match term.operation() {
        Operation::Unclear(_) => return Ok(Some(Onward::Done(Case::NoValue))),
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
        (Operation::Compare(_), [left, right]) => Some(Onward::Decide(Compared {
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
    let mut distinct = FxHashMap::default();
    term.transformed(&mut |part| {
        if let (Operation::Choice, [test, if_true, if_false]) = (part.operation(), part.operands())
            && let Some(truth) = truth_of(test)
        {
            return if truth { if_true } else { if_false }.clone();
        }
        let operands: Vec<_> = part.operands().iter().map(Term::identity).collect();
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
