//! Fourier-Motzkin elimination: what linear constraints say of the other variables, once one of
//! them may take any value.
//!
//! An equation is solved for the variable. Without one, the variable has a value exactly if each
//! of its lower bounds is below each of its upper bounds.

use itertools::iproduct;
use rug::Rational;

use super::{Polynomial, Variable};
use crate::number::Signs;

/// Invariant: the form's degree is at most 1, and it is zero, positive or not negative.
#[derive(Debug, Clone, PartialEq)]
pub struct LinearConstraint {
    pub form: Polynomial,
    pub signs: Signs,
}

impl LinearConstraint {
    pub fn new(form: Polynomial, signs: Signs) -> Self {
        if signs != Signs::ZERO && signs.is_within(Signs::NON_POSITIVE) {
            Self {
                form: -&form,
                signs: signs.negated(),
            }
        } else {
            Self { form, signs }
        }
    }

    pub fn slope(&self, variable: Variable) -> Rational {
        let slope = self.form.derivative(variable);
        slope.as_constant().expect("the form is linear").clone()
    }

    /// The form, less the multiple of the other's that cancels the variable.
    pub fn cancelled(&self, other: &Self, variable: Variable) -> Polynomial {
        let multiple = self.slope(variable) / other.slope(variable);
        self.form.clone() - &other.form.scaled(&multiple)
    }
}

pub fn eliminate(constraints: Vec<LinearConstraint>, variable: Variable) -> Vec<LinearConstraint> {
    let (mut with, mut rest): (Vec<_>, Vec<_>) = constraints
        .into_iter()
        .partition(|constraint| constraint.form.degree_in(variable) > 0);
    if let Some(position) = with
        .iter()
        .position(|constraint| constraint.signs == Signs::ZERO)
    {
        let equation = with.swap_remove(position);
        rest.extend(with.iter().map(|constraint| LinearConstraint {
            form: constraint.cancelled(&equation, variable),
            signs: constraint.signs,
        }));
    } else {
        let (lower, upper): (Vec<_>, Vec<_>) = with
            .iter()
            .partition(|constraint| constraint.slope(variable) > 0);
        rest.extend(
            iproduct!(lower, upper).map(|(lower, upper)| LinearConstraint {
                form: lower.cancelled(upper, variable),
                signs: lower.signs.plus(upper.signs),
            }),
        );
    }
    rest
}
