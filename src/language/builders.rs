//! Builds terms from other terms. As a number type, [`Term`] lets generic code write formulas.

use std::sync::Arc;

use itertools::Itertools;
use rug::Rational;

use super::{Condition, Operation, Part, Term};
use crate::algebra::{Auxiliary, Formula, Matrix, Polynomial, RationalFunction};
use crate::number::{Elementary, Field, Precision, Signs, field_operators};

/// A larger whole power is not computed by repeated multiplication, but as any real power is.
const MAX_EXPONENT: u32 = 10_000;
const MAX_CANCELLED_NODES: usize = 24;

impl Term {
    pub fn of_polynomial(polynomial: &Polynomial) -> Self {
        let terms = polynomial.terms().map(|(monomial, coefficient)| {
            let powers = monomial
                .powers()
                .iter()
                .rev()
                .map(|&(variable, exponent)| Self::variable(variable).to_the(exponent));
            let magnitude = powers.fold(
                Self::constant(coefficient.clone().abs()),
                |product, power| product * power,
            );
            if coefficient.is_negative() {
                -magnitude
            } else {
                magnitude
            }
        });
        match terms.collect_vec() {
            terms if terms.len() > 1 => Self::sum(terms),
            terms => Self::total(terms),
        }
    }

    pub fn of_fraction(fraction: &RationalFunction, denominator: &Part) -> Self {
        let numerator = Self::of_polynomial(fraction.numerator());
        match fraction.denominator().as_constant() {
            Some(_) => numerator,
            None => numerator * Self::of_polynomial(fraction.denominator()).reciprocal(denominator),
        }
    }

    /// What the auxiliary variable stands for. Its argument may have earlier ones.
    pub fn of_auxiliary(auxiliary: &Auxiliary) -> Self {
        let part = Part::called("a denominator");
        let operation = match auxiliary {
            Auxiliary::Root { index, .. } => Operation::Root((1, *index).into(), part.clone()),
            Auxiliary::Power { exponent, .. } => Operation::Power(*exponent),
            Auxiliary::Exp(_) => Operation::Exp(part.clone()),
            Auxiliary::Ln(_) => Operation::Ln(part.clone()),
        };
        Self::new(
            operation,
            vec![Self::of_fraction(auxiliary.argument(), &part)],
        )
    }

    /// As written, with nothing folded.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Operation::Sum, terms.into_iter().collect())
    }

    /// As written, with nothing folded.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Operation::Product, factors.into_iter().collect())
    }

    pub fn reciprocal(&self, part: &Part) -> Self {
        Self::new(Operation::Reciprocal(part.clone()), vec![self.clone()])
    }

    pub(super) fn to_the(&self, exponent: u32) -> Self {
        if exponent == 1 {
            self.clone()
        } else {
            Self::new(Operation::Power(exponent), vec![self.clone()])
        }
    }

    /// The most general power that the exponent needs. `base` names `self`.
    pub fn raised(&self, exponent: &Self, base: &Part) -> Self {
        let Some(constant) = exponent
            .rational_value()
            .or_else(|| exponent.cancelled_value())
        else {
            return Self::new(
                Operation::RealPower(base.clone()),
                vec![self.clone(), exponent.clone()],
            );
        };
        let inner = if constant < 0 {
            self.reciprocal(base)
        } else {
            self.clone()
        };
        let magnitude = constant.abs();
        if !magnitude.is_integer() {
            return Self::new(Operation::Root(magnitude, base.clone()), vec![inner]);
        }
        let small = magnitude
            .numer()
            .to_u32()
            .filter(|&whole| whole <= MAX_EXPONENT);
        match small.map(|whole| inner.to_the(whole)) {
            Some(power) if !power.has_long_numbers() => power,
            _ => Self::new(
                Operation::RealPower(base.clone()),
                vec![inner, Self::constant(magnitude)],
            ),
        }
    }

    /// The value of a short polynomial whose variables all cancel, such as `x - x + 2`.
    fn cancelled_value(&self) -> Option<Rational> {
        let is_short = self.node_count() <= MAX_CANCELLED_NODES && !self.may_be_undefined();
        is_short.then(|| self.as_polynomial()?.as_constant().cloned())?
    }

    fn as_polynomial(&self) -> Option<Polynomial> {
        let operands = self.operands().iter().map(Self::as_polynomial);
        let mut operands = operands.collect::<Option<Vec<_>>>()?.into_iter();
        match self.operation() {
            Operation::Constant(value) => Some(Polynomial::constant(value)),
            Operation::Variable(variable) => Some(Polynomial::variable(*variable)),
            Operation::Negation => Some(operands.next()?.scaled(&(-1).into())),
            Operation::Sum => operands.reduce(|sum, term| sum + &term),
            Operation::Product => operands.reduce(|product, factor| &product * &factor),
            _ => None,
        }
    }

    pub fn logarithm(&self, part: &Part) -> Self {
        Self::new(Operation::Ln(part.clone()), vec![self.clone()])
    }

    pub fn least(&self, other: &Self) -> Self {
        Self::new(Operation::Min, vec![self.clone(), other.clone()])
    }

    pub fn greatest(&self, other: &Self) -> Self {
        Self::new(Operation::Max, vec![self.clone(), other.clone()])
    }

    pub fn unclear(reason: &str) -> Self {
        Self::new(Operation::Unclear(Part::called(reason)), Vec::new())
    }

    /// The same value, but only where each of `parts` has one.
    pub fn needing(self, parts: impl IntoIterator<Item = Self>) -> Self {
        let guards = parts
            .into_iter()
            .filter(Self::may_be_undefined)
            .map(|part| part.to_the(0))
            .collect_vec();
        if guards.is_empty() {
            self
        } else if self.is_truth() {
            let ones = Self::product(guards);
            let have_values = Condition::sign(&ones, Signs::POSITIVE).term().clone();
            Self::new(Operation::All, vec![self, have_values])
        } else {
            Self::product([vec![self], guards].concat())
        }
    }

    /// A minimum, maximum or choice as its test and the values if that holds and if not.
    pub fn as_choice(&self) -> Option<(Condition, &Self, &Self)> {
        match (self.operation(), self.operands()) {
            (Operation::Min, [a, b]) => Some((Condition::compare(a, Signs::NON_POSITIVE, b), a, b)),
            (Operation::Max, [a, b]) => Some((Condition::compare(a, Signs::NON_NEGATIVE, b), a, b)),
            (Operation::Choice, [test, a, b]) => Some((Condition::of(test)?, a, b)),
            _ => None,
        }
    }

    fn is(&self, value: i32) -> bool {
        self.as_constant()
            .is_some_and(|constant| *constant == value)
    }

    // The four operations fold constants, so they suit formulas that nobody typed.

    pub(super) fn negated(&self) -> Self {
        match self.as_constant() {
            Some(value) => Self::constant(-value.clone()),
            None => Self::new(Operation::Negation, vec![self.clone()]),
        }
    }

    fn plus(self, other: &Self) -> Self {
        match self.as_constant().zip(other.as_constant()) {
            Some((a, b)) => Self::constant(a + b),
            None if self.is(0) => other.clone(),
            None if other.is(0) => self,
            None => Self::sum([self, other.clone()]),
        }
    }

    fn times(self, other: &Self) -> Self {
        match self.as_constant().zip(other.as_constant()) {
            Some((a, b)) => Self::constant(a * b),
            None if self.is(1) || other.is(0) => other.clone(),
            None if other.is(1) || self.is(0) => self,
            None => Self::product([self, other.clone()]),
        }
    }

    fn over(self, other: &Self) -> Self {
        self.times(
            &match other.as_constant().filter(|value| !value.is_zero()) {
                Some(value) => Self::constant(value.clone().recip()),
                None => other.reciprocal(&Part::called("a denominator of the model")),
            },
        )
    }
}

field_operators!(Term);

impl Field for Term {
    fn integer(value: i32) -> Self {
        Self::constant(value)
    }
}

impl Elementary for Term {
    fn rational(value: &Rational) -> Self {
        Self::constant(value)
    }

    fn power(&self, exponent: &Self, _: Precision) -> Self {
        self.raised(exponent, &Part::called("a length"))
    }

    fn exp(&self, _: Precision) -> Self {
        Self::new(
            Operation::Exp(Part::called("an exponent of the model")),
            vec![self.clone()],
        )
    }

    fn ln(&self, _: Precision) -> Self {
        self.logarithm(&Part::called("a probability"))
    }
}

impl Condition {
    /// `written` gives each polynomial's term.
    pub fn of_formula(
        formula: &Formula,
        written: &mut dyn FnMut(&Arc<Polynomial>) -> Term,
    ) -> Self {
        let mut each = |parts: &[Formula]| {
            parts
                .iter()
                .map(|part| Self::of_formula(part, written))
                .collect_vec()
        };
        match formula {
            Formula::All(parts) => Self::all(each(parts)),
            Formula::Any(parts) => Self::any(each(parts)),
            Formula::Atom(atom) => Self::sign(&written(&atom.polynomial), atom.signs),
        }
    }
}

/// By Laplace's expansion, which divides by nothing.
pub fn determinant(rows: &[Vec<Term>]) -> Term {
    if let [only] = rows {
        return only[0].clone();
    }
    let cofactor = |index: usize| {
        let others = rows.iter().enumerate().filter(|&(other, _)| other != index);
        let minor = determinant(&others.map(|(_, row)| row[1..].to_vec()).collect_vec());
        let product = Term::product([rows[index][0].clone(), minor]);
        if index.is_multiple_of(2) {
            product
        } else {
            -product
        }
    };
    Term::sum((0..rows.len()).map(cofactor))
}

/// The size of the largest minor that is not zero.
pub fn rank(matrix: &Matrix<Term>) -> Term {
    let (height, width) = matrix.shape();
    (1..=height.min(width)).fold(Term::zero(), |lower, size| {
        let minors = matrix
            .submatrices(size)
            .map(|square| determinant(square.rows()));
        Condition::any(minors.map(|minor| Condition::sign(&minor, Signs::NON_ZERO)))
            .choose(Term::constant(size), lower)
    })
}
