//! The value of a term without variables.
//!
//! At each precision, the searches are run first. Then enclosures get the first try and exact forms
//! the second. So cancellation costs precision, and a zero or a tie is found wherever algebra can
//! see it. Where a comparison stays open, each of its branches is followed, and what they agree on
//! is the answer. All of it is paid for from one budget.

use std::cmp::Ordering;

use itertools::Itertools;
use rug::Rational;

use super::exact::{ExactArithmetic, TOO_INTRICATE};
use super::{
    Computed, Condition, Limit, Machine, NoValue, Numeric, Opaque, Operation, Program, Stop, Term,
};
use crate::algebra::{Budget, RationalFunction, Variable};
use crate::error::Error;
use crate::number::{
    Decimal, Digits, Exactness, Ordered, Precision, PrecisionExhausted, Real, Undecided,
};

/// The steps of one evaluation for each bit of its first precision. At 40 digits they take about
/// two seconds.
const STEPS_PER_BIT: usize = 10_000;

#[derive(Debug, Clone)]
pub enum Unanswered {
    NoValue(NoValue),
    Limit(Limit),
    Precision(PrecisionExhausted),
}

impl From<Unanswered> for Error {
    fn from(cause: Unanswered) -> Self {
        match cause {
            Unanswered::NoValue(undefined) => undefined
                .part
                .error(format!("the formula has no value: {undefined}")),
            Unanswered::Limit(Limit::Search(reason)) => reason.error(reason.line()),
            Unanswered::Limit(Limit::Power(part)) => part.error(format!(
                "`{}` makes a power beyond the limits of exp(-10^8) to exp(10^8)",
                part.words()
            )),
            Unanswered::Limit(Limit::Steps) => {
                Self::new("the formula takes more steps than the limit for these digits")
            }
            Unanswered::Precision(cause) => cause.into(),
        }
    }
}

fn no_inputs<N>(variable: Variable) -> Computed<N> {
    unreachable!("{variable:?} was given a value before")
}

fn hull(branches: Vec<Real>, precision: Precision) -> Real {
    let hull = branches
        .into_iter()
        .reduce(|all, next| all.hull(next, precision));
    hull.expect("there is at least one branch")
}

/// The digits that all the branches round to.
fn rounded(
    branches: Vec<Real>,
    digits: Digits,
    precision: Precision,
) -> Computed<(Decimal, Exactness)> {
    let differs = |value: &Real| value.compare(&branches[0]).is_ok_and(Ordering::is_ne);
    let jumps = branches[1..].iter().any(differs);
    let value = hull(branches, precision);
    Decimal::with_exactness(&value, digits).map_err(|question| match value.sign() {
        _ if jumps => Undecided::JUMP.into(),
        Err(_) if value.bounds(precision).is_some() => Undecided::ZERO.into(),
        _ => question.into(),
    })
}

type ReadForm = fn(&mut ExactArithmetic, &RationalFunction) -> Computed<Real>;

/// The work on one formula.
pub struct Evaluation {
    pub budget: Budget,
    /// Each search that has been run, with its answer and the precision of that.
    answers: Vec<(Opaque, (Term, Precision))>,
}

impl Evaluation {
    /// With the budget of work that starts at this precision.
    pub fn at(precision: Precision) -> Self {
        let bits = precision.max(Precision::LEAST).bits() as usize;
        Self {
            budget: Budget::new(STEPS_PER_BIT * bits),
            answers: Vec::new(),
        }
    }

    /// The term with each search's answer in its place.
    pub fn searched(&mut self, term: &Term, precision: Precision) -> Computed<Term> {
        let mut outcome = Ok(());
        let answered = term.replace(&mut |part| match part.operation() {
            Operation::Opaque(search) if outcome.is_ok() => {
                let answer = self.answer(search, precision);
                answer.map_err(|stop| outcome = Err(stop)).ok()
            }
            _ => (!part.has_search()).then(|| part.clone()),
        });
        outcome.map(|()| answered)
    }

    fn answer(&mut self, search: &Opaque, precision: Precision) -> Computed<Term> {
        let latest = self.answers.iter().rfind(|(known, _)| known == search);
        if let Some((_, (answer, reached))) = latest
            && (*reached >= precision || answer.as_constant().is_some())
        {
            return Ok(answer.clone());
        }
        let answer = search.0.answer(precision, self)?;
        self.answers.push((search.clone(), answer.clone()));
        Ok(answer.0)
    }

    fn compiled(&mut self, term: &Term, precision: Precision) -> Computed<Program> {
        let program = Program::compile([&self.searched(term, precision)?]);
        self.budget.spend(program.step_count())?;
        Ok(program)
    }

    fn numerically<T>(
        &mut self,
        program: &Program,
        precision: Precision,
        ask: impl FnOnce(&mut Machine<Numeric<Real>>) -> Computed<T>,
    ) -> Computed<T> {
        let mut machine = Machine::new(program, Numeric::within(self.budget.clone(), precision));
        let outcome = ask(&mut machine);
        self.budget = machine.arithmetic.budget;
        outcome
    }

    fn exactly<T>(
        &mut self,
        program: &Program,
        precision: Precision,
        ask: impl FnOnce(&mut Machine<ExactArithmetic>) -> Computed<T>,
    ) -> Computed<T> {
        let arithmetic = ExactArithmetic::within(self.budget.clone(), precision);
        let mut machine = Machine::new(program, arithmetic);
        let outcome = ask(&mut machine);
        self.budget = machine.arithmetic.budget;
        outcome
    }

    pub fn enclosure(&mut self, term: &Term, precision: Precision) -> Computed<Real> {
        Ok(hull(self.enclosures(term, precision)?, precision))
    }

    /// One for each branch.
    fn enclosures(&mut self, term: &Term, precision: Precision) -> Computed<Vec<Real>> {
        let program = self.compiled(term, precision)?;
        self.numerically(&program, precision, |machine| {
            machine.branches(|machine| machine.number(0, &mut no_inputs))
        })
    }

    /// One for each branch, as `read` finds it from the exact form.
    fn cancelled(
        &mut self,
        term: &Term,
        precision: Precision,
        read: ReadForm,
    ) -> Computed<Vec<Real>> {
        let program = self.compiled(term, precision)?;
        self.exactly(&program, precision, |machine| {
            machine.branches(|machine| {
                let form = machine.number(0, &mut no_inputs)?;
                read(&mut machine.arithmetic, &form)
            })
        })
    }

    /// A fraction if algebra can see that the value is one, and else an enclosure.
    pub fn exact_enclosure(&mut self, term: &Term, precision: Precision) -> Computed<Real> {
        let enclosure = self.enclosure(term, precision);
        if matches!(enclosure, Ok(Real::Rational(_) | Real::Radical(..))) {
            return enclosure;
        }
        let branches = self.cancelled(term, precision, ExactArithmetic::real);
        branches.map(|values| hull(values, precision)).or(enclosure)
    }

    /// The same at the least precision that decides whether the term has a value.
    pub fn first_enclosure(&mut self, term: &Term) -> Result<Real, Unanswered> {
        let enclose = |this: &mut Self, precision| this.exact_enclosure(term, precision);
        self.settle([Precision::LEAST, Precision::CAP], enclose, |_, _| {
            Err(TOO_INTRICATE.into())
        })
    }

    pub fn decimal(
        &mut self,
        term: &Term,
        digits: Digits,
        cap: Precision,
    ) -> Result<Decimal, Unanswered> {
        let exact = |this: &mut Self, precision, read| {
            Ok(rounded(this.cancelled(term, precision, read)?, digits, precision)?.0)
        };
        let numeric = |this: &mut Self, precision| {
            match rounded(this.enclosures(term, precision)?, digits, precision)? {
                // The digits are right, but a decimal that is the value itself drops its zeros.
                (padded, Exactness::Unknown) => {
                    Ok(exact(this, precision, ExactArithmetic::real).unwrap_or(padded))
                }
                (decimal, _) => Ok(decimal),
            }
        };
        // A value that lies midway between two roundings is a fraction.
        let at_a_tie =
            |this: &mut Self, precision| exact(this, precision, ExactArithmetic::real_or_fraction);
        self.settle([Precision::for_digits(digits), cap], numeric, at_a_tie)
    }

    /// At each precision from the first to the last of these two.
    pub fn truth(
        &mut self,
        condition: &Condition,
        precisions: [Precision; 2],
    ) -> Result<bool, Unanswered> {
        let numeric = |this: &mut Self, precision| this.enclosed_truth(condition, precision);
        let exact = |this: &mut Self, precision| {
            let program = this.compiled(condition.term(), precision)?;
            let truths = this.exactly(&program, precision, |machine| {
                machine.branches(|machine| machine.truth(0, &mut no_inputs))
            })?;
            Ok(truths
                .into_iter()
                .all_equal_value()
                .map_err(|_| Undecided::SIGN)?)
        };
        self.settle(precisions, numeric, exact)
    }

    fn enclosed_truth(&mut self, condition: &Condition, precision: Precision) -> Computed<bool> {
        let program = self.compiled(condition.term(), precision)?;
        self.numerically(&program, precision, |machine| {
            machine.truth(0, &mut no_inputs)
        })
    }

    /// Asks each way at rising precision, until one answers or finds that there is no value.
    fn settle<T>(
        &mut self,
        [mut precision, cap]: [Precision; 2],
        numeric: impl Fn(&mut Self, Precision) -> Computed<T>,
        exact: impl Fn(&mut Self, Precision) -> Computed<T>,
    ) -> Result<T, Unanswered> {
        let mut is_tractable = true;
        let mut open: Option<(Undecided, Precision)> = None;
        loop {
            let mut outcome = numeric(self, precision);
            if let Err(Stop::Undecided(question)) = outcome {
                open = Some((question, precision));
                if is_tractable {
                    outcome = exact(self, precision);
                    is_tractable = !matches!(outcome, Err(Stop::Undecided(TOO_INTRICATE)));
                }
            }
            match outcome {
                Ok(answer) => return Ok(answer),
                Err(Stop::NoValue(undefined)) => return Err(Unanswered::NoValue(*undefined)),
                Err(Stop::Undecided(_)) if precision < cap => {
                    precision = precision.doubled().min(cap)
                }
                // What was open when the work ran out tells more than that it did.
                Err(Stop::Limit(limit)) if open.is_none() || matches!(*limit, Limit::Power(_)) => {
                    return Err(Unanswered::Limit(*limit));
                }
                Err(_) => {
                    let (question, reached) = open.expect("enclosures have left a question open");
                    return Err(Unanswered::Precision(PrecisionExhausted::new(
                        question, reached,
                    )));
                }
            }
        }
    }
}

impl Term {
    /// The value, if there is no variable and it is plainly a fraction.
    pub fn rational_value(&self) -> Option<Rational> {
        if self.has_variables() || self.has_search() || self.as_constant().is_some() {
            return self.as_constant().cloned();
        }
        self.enclosure(Precision::LEAST)
            .ok()?
            .as_rational()
            .cloned()
    }

    pub fn enclosure(&self, precision: Precision) -> Computed<Real> {
        Evaluation::at(precision).enclosure(self, precision)
    }

    pub fn decimal(&self, digits: Digits) -> Result<Decimal, Unanswered> {
        Evaluation::at(Precision::for_digits(digits)).decimal(self, digits, Precision::CAP)
    }
}

impl Condition {
    /// The truth if enclosures alone show it, which they never do for an irrational equality.
    pub fn enclosed_truth(&self, precision: Precision) -> Computed<bool> {
        Evaluation::at(precision).enclosed_truth(self, precision)
    }

    /// False also where it has a variable or no value, or this precision cannot tell.
    pub fn is_true(&self, cap: Precision) -> bool {
        !self.term().has_variables() && matches!(self.truth(cap), Ok(true))
    }

    pub fn truth(&self, cap: Precision) -> Result<bool, Unanswered> {
        Evaluation::at(Precision::LEAST).truth(self, [Precision::LEAST, cap])
    }
}
