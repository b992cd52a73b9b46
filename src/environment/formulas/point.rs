//! Signs and values of formulas at one point, where exact zeros are ordinary, as they are in a game.
//!
//! An enclosure gets the first try. Then the formula is cancelled while its variables are still
//! symbols, and only after that does the precision rise.

use std::cmp::Ordering;

use itertools::Itertools;

use super::cancel::{Factoring, cancelled};
use crate::language::{Condition, Evaluation, Operation, Substitution, Term, Unanswered};
use crate::number::{Decimal, Digits, Ordered, Precision, Signs};

pub struct AtPoint<'a> {
    /// A value for each variable.
    point: &'a Substitution,
    /// It remembers the answers of searches.
    evaluation: Evaluation,
}

impl<'a> AtPoint<'a> {
    pub fn new(point: &'a Substitution) -> Self {
        Self {
            point,
            evaluation: Evaluation::at(Precision::LEAST),
        }
    }

    /// The evaluation with its budget filled up again, since each term may take as long as a formula.
    fn evaluation(&mut self, precision: Precision) -> &mut Evaluation {
        self.evaluation.budget = Evaluation::at(precision).budget;
        &mut self.evaluation
    }

    fn enclosed_sign(&mut self, term: &Term) -> Option<Ordering> {
        let closed = term.substitute(self.point);
        let enclosure = self
            .evaluation(Precision::LEAST)
            .enclosure(&closed, Precision::LEAST);
        enclosure.ok()?.sign().ok()
    }

    /// For a term that has a value here.
    pub fn sign(&mut self, term: &Term) -> Result<Ordering, Unanswered> {
        if let Some(sign) = self.enclosed_sign(term) {
            return Ok(sign);
        }
        let factored = Factoring::default().factored(term);
        if let Some(sign) = self.enclosed_sign(&factored) {
            return Ok(sign);
        }
        if let Some(sign) = cancelled(&factored).and_then(|simple| self.enclosed_sign(&simple)) {
            return Ok(sign);
        }
        let closed = factored.substitute(self.point);
        for sign in [Ordering::Equal, Ordering::Greater] {
            let has_it = Condition::sign(&closed, Signs::of(sign));
            let evaluation = self.evaluation(Precision::LEAST);
            if evaluation.truth(&has_it, [Precision::LEAST, Precision::CAP])? {
                return Ok(sign);
            }
        }
        Ok(Ordering::Less)
    }

    /// For a term that has a value here.
    pub fn decimal(&mut self, term: &Term, digits: Digits) -> Result<Decimal, Unanswered> {
        let precision = Precision::for_digits(digits);
        let closed = term.substitute(self.point);
        let enclosure = self.evaluation(precision).enclosure(&closed, precision);
        // A decimal that ends in 0 may be the value itself, which only algebra can show.
        if let Ok(Ok(decimal)) = enclosure.map(|value| Decimal::of(&value, digits))
            && !decimal
                .text
                .split('e')
                .take(1)
                .any(|digits| digits.ends_with('0'))
        {
            return Ok(decimal);
        }
        let factored = Factoring::default().factored(term);
        if let Some(simple) = cancelled(&factored).map(|simple| simple.substitute(self.point))
            && let Ok(decimal) = self
                .evaluation(precision)
                .decimal(&simple, digits, precision)
        {
            return Ok(decimal);
        }
        let closed = factored.substitute(self.point);
        self.evaluation(precision)
            .decimal(&closed, digits, Precision::CAP)
    }

    /// The greatest of some values, or with `Ordering::Less` the least.
    pub fn extreme(&mut self, values: Vec<Term>, wanted: Ordering) -> Result<Term, Unanswered> {
        let mut values = values.into_iter();
        let mut best = values.next().expect("there is a value");
        for value in values {
            if self.sign(&(value.clone() - &best))? == wanted {
                best = value;
            }
        }
        Ok(best)
    }

    /// The term with each `nash_max` and `nash_min` as the formula that it is at this point.
    pub fn with_games_solved(&mut self, term: &Term) -> Result<Term, Unanswered> {
        let mut failure = None;
        let solved = term.transformed(&mut |part| match self.solved(&part) {
            Ok(solved) => solved,
            Err(cause) => {
                failure.get_or_insert(cause);
                part
            }
        });
        failure.map_or(Ok(solved), Err)
    }

    fn solved(&mut self, part: &Term) -> Result<Term, Unanswered> {
        let Operation::Nash(nash) = part.operation() else {
            return Ok(part.clone());
        };
        let means = nash.means(part.operands(), |minor| self.sign(minor))?;
        let mut factoring = Factoring::default();
        let means = means
            .iter()
            .map(|mean| factoring.factored(mean))
            .collect_vec();
        let wanted = if nash.seeks_greatest {
            Ordering::Greater
        } else {
            Ordering::Less
        };
        self.extreme(means, wanted)
    }
}
