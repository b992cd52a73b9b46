//! The value of a term without variables.
//!
//! At each precision, enclosures get the first try and exact forms the second. So cancellation
//! costs precision, and a zero or a tie is found wherever algebra can see it.

use rug::Rational;

use super::exact::{ExactArithmetic, TOO_INTRICATE};
use super::{Computed, Condition, Limit, Machine, NoValue, Numeric, Program, Stop, Term};
use crate::algebra::Variable;
use crate::error::Error;
use crate::number::{
    Decimal, Digits, Exactness, Precision, PrecisionExhausted, Real, refine_up_to,
};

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
            Unanswered::Precision(cause) => cause.into(),
        }
    }
}

fn no_inputs<N>(variable: Variable) -> Computed<N> {
    unreachable!("{variable:?} was given a value before")
}

fn enclosed(program: &Program, precision: Precision) -> Computed<Real> {
    Machine::new(program, Numeric::new(precision)).number(0, &mut no_inputs)
}

fn exactly(program: &Program, precision: Precision) -> Computed<Real> {
    let mut machine = Machine::new(program, ExactArithmetic::new(precision));
    let form = machine.number(0, &mut no_inputs)?;
    machine.arithmetic.real(&form)
}

/// Asks each way at rising precision, until one answers or finds that there is no value.
fn settle<T>(
    digits: Digits,
    cap: Precision,
    numeric: impl Fn(Precision) -> Computed<T>,
    exact: impl Fn(Precision) -> Computed<T>,
) -> Result<T, Unanswered> {
    let mut is_tractable = true;
    let answer = refine_up_to(digits, cap, |precision| {
        let mut outcome = numeric(precision);
        if is_tractable && matches!(outcome, Err(Stop::Undecided(_))) {
            match exact(precision) {
                Err(Stop::Undecided(question)) => is_tractable = question != TOO_INTRICATE,
                decided => outcome = decided,
            }
        }
        match outcome {
            Ok(answer) => Ok(Ok(answer)),
            Err(Stop::NoValue(undefined)) => Ok(Err(Unanswered::NoValue(*undefined))),
            Err(Stop::Limit(limit)) => Ok(Err(Unanswered::Limit(*limit))),
            Err(Stop::Undecided(question)) => Err(question),
        }
    });
    answer.map_err(Unanswered::Precision)?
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
        enclosed(&Program::compile([self]), precision)
    }

    /// A fraction if algebra can see that the value is one, and else an enclosure.
    pub fn exact_enclosure(&self, precision: Precision) -> Computed<Real> {
        let program = Program::compile([self]);
        let enclosure = enclosed(&program, precision);
        if matches!(enclosure, Ok(Real::Rational(_) | Real::Radical(..))) {
            return enclosure;
        }
        exactly(&program, precision).or(enclosure)
    }

    pub fn decimal(&self, digits: Digits) -> Result<Decimal, Unanswered> {
        self.decimal_within(digits, Precision::CAP)
    }

    pub fn decimal_within(&self, digits: Digits, cap: Precision) -> Result<Decimal, Unanswered> {
        let program = Program::compile([self]);
        let exact = |precision| Ok(Decimal::of(&exactly(&program, precision)?, digits)?);
        let numeric =
            |precision| match Decimal::with_exactness(&enclosed(&program, precision)?, digits)? {
                // The digits are right, but a decimal that is the value itself drops its zeros.
                (padded, Exactness::Unknown) => Ok(exact(precision).unwrap_or(padded)),
                (decimal, _) => Ok(decimal),
            };
        settle(digits, cap, numeric, exact)
    }
}

impl Condition {
    /// The truth if enclosures alone show it, which they never do for an irrational equality.
    pub fn enclosed_truth(&self, precision: Precision) -> Computed<bool> {
        let program = Program::compile([self.term()]);
        Machine::new(&program, Numeric::<Real>::new(precision)).truth(0, &mut no_inputs)
    }

    /// False also where it has a variable or no value, or this precision cannot tell.
    pub fn is_true(&self, cap: Precision) -> bool {
        !self.term().has_variables() && matches!(self.truth(cap), Ok(true))
    }

    pub fn truth(&self, cap: Precision) -> Result<bool, Unanswered> {
        let program = Program::compile([self.term()]);
        let numeric = |precision| {
            Machine::new(&program, Numeric::<Real>::new(precision)).truth(0, &mut no_inputs)
        };
        let exact = |precision| {
            Machine::new(&program, ExactArithmetic::new(precision)).truth(0, &mut no_inputs)
        };
        settle(Digits::DEFAULT, cap, numeric, exact)
    }
}
