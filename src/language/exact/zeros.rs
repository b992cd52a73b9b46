//! Zeros that follow from what a search has found.
//!
//! An answer comes with an equation, which is a polynomial F in the generators that is 0. To show
//! that another one, P, is 0 too, take both as polynomials in one generator, and find their
//! greatest common divisor G by Euclid's algorithm. If an enclosure shows that F/G is not 0, then G
//! is, and so is P. Whether a coefficient is 0 is the same question with one generator less.

use itertools::Itertools;

use super::{ExactArithmetic, ExactForm};
use crate::algebra::{Budget, Polynomial, Variable, nearby_fraction};
use crate::language::{Computed, Machine, Program};
use crate::number::{Ordered, Real};

impl ExactArithmetic {
    /// Whether the equations of the searches show that the form is 0.
    pub(super) fn vanishes(&mut self, form: &ExactForm) -> Computed<bool> {
        while let Some((generator, equation)) = self.unread_equations.pop() {
            let program = Program::compile([&equation]);
            let idle = Self::within(Budget::new(0), self.precision);
            let mut machine = Machine::new(&program, std::mem::replace(self, idle));
            let zero = machine.number(0, &mut |_| Ok(ExactForm::variable(generator)));
            *self = machine.arithmetic;
            self.equations
                .extend(zero.map(|zero| zero.numerator().clone()));
        }
        let equations = self.equations.clone();
        Ok(!equations.is_empty() && self.follows(form.numerator(), &equations)?)
    }

    /// The same as `real`, but a fraction also where the equations show the form to be one.
    pub fn real_or_fraction(&mut self, form: &ExactForm) -> Computed<Real> {
        let value = self.real(form)?;
        let (Real::Enclosed(_), Some([lower, upper])) = (&value, value.bounds(self.precision))
        else {
            return Ok(value);
        };
        let width = upper - &lower;
        if width.is_zero() {
            return Ok(lower.into());
        }
        let fraction = nearby_fraction(&lower, &(width.clone() * 2u32));
        let is_short = width * fraction.denom() * fraction.denom() < 1e-9;
        if is_short && self.vanishes(&(form.clone() - ExactForm::constant(&fraction)))? {
            return Ok(fraction.into());
        }
        Ok(value)
    }

    /// Whether the polynomial is 0, given that each of the equations is.
    fn follows(&mut self, polynomial: &Polynomial, equations: &[Polynomial]) -> Computed<bool> {
        let polynomial = self.reduced_polynomial(polynomial)?;
        if let Ok(sign) = self.enclosed(&polynomial)?.sign() {
            return Ok(sign.is_eq());
        }
        let Some((equation, others)) = equations.split_last() else {
            return Ok(false);
        };
        let equation = self.reduced_polynomial(equation)?;
        let shared = &equation.variables() & &polynomial.variables();
        // Algebra is shortest in a generator of a low degree, and the latest has the fewest rules.
        let simplest = shared
            .into_iter()
            .rev()
            .min_by_key(|&generator| equation.degree_in(generator));
        if let Some(generator) = simplest
            && self.shares_zero(&polynomial, &equation, generator, others)?
        {
            return Ok(true);
        }
        self.follows(&polynomial, others)
    }

    fn shares_zero(
        &mut self,
        polynomial: &Polynomial,
        equation: &Polynomial,
        generator: Variable,
        others: &[Polynomial],
    ) -> Computed<bool> {
        // What the equation leaves of the generator's own rule is 0 too.
        let mut known = others.to_vec();
        let rules = self
            .rewrites
            .iter()
            .filter(|rule| rule.generator == generator);
        let powers = rules.map(|rule| {
            ExactForm::from(Polynomial::power_of(generator, rule.degree)) - &rule.value
        });
        for rule in powers.collect_vec() {
            let [_, remainder] = self.divided(rule.numerator(), equation, generator)?;
            known.extend((remainder.degree_in(generator) == 0).then_some(remainder));
        }
        let Some(equation) = self.trimmed(equation, generator, &known)? else {
            return Ok(false);
        };
        let (mut divisor, mut rest) = (equation.clone(), polynomial.clone());
        loop {
            if divisor.degree_in(generator) == 0 {
                return Ok(false);
            }
            let [_, remainder] = self.divided(&rest, &divisor, generator)?;
            match self.trimmed(&remainder, generator, &known)? {
                None => return Ok(false),
                Some(remainder) if remainder.is_zero() => break,
                Some(remainder) => (rest, divisor) = (divisor, remainder),
            }
        }
        let [cofactor, _] = self.divided(&equation, &divisor, generator)?;
        self.is_never_zero(&cofactor)
    }

    /// Without the leading coefficients that are 0. `None` if the next one is in doubt.
    fn trimmed(
        &mut self,
        polynomial: &Polynomial,
        generator: Variable,
        equations: &[Polynomial],
    ) -> Computed<Option<Polynomial>> {
        let mut rest = polynomial.clone();
        while !rest.is_zero() {
            let (leading, power) = leading(&rest, generator);
            if self.is_never_zero(&leading)? {
                break;
            }
            if !self.follows(&leading, equations)? {
                return Ok(None);
            }
            rest = rest - &(&leading * &Polynomial::power_of(generator, power));
        }
        Ok(Some(rest))
    }

    /// The quotient and the remainder, times a power of the divisor's leading coefficient.
    fn divided(
        &mut self,
        dividend: &Polynomial,
        divisor: &Polynomial,
        generator: Variable,
    ) -> Computed<[Polynomial; 2]> {
        let (scale, degree) = leading(divisor, generator);
        let (mut quotient, mut rest) = (Polynomial::default(), dividend.clone());
        while !rest.is_zero() && rest.degree_in(generator) >= degree {
            self.spend(2 * (rest.weight() + quotient.weight()) * divisor.weight())?;
            let (top, power) = leading(&rest, generator);
            let step = &top * &Polynomial::power_of(generator, power - degree);
            rest = &rest * &scale - &(&step * divisor);
            quotient = &quotient * &scale + &step;
        }
        Ok([quotient, rest])
    }

    fn reduced_polynomial(&mut self, polynomial: &Polynomial) -> Computed<Polynomial> {
        Ok(self
            .reduced(&polynomial.clone().into())?
            .numerator()
            .clone())
    }

    fn is_never_zero(&mut self, polynomial: &Polynomial) -> Computed<bool> {
        Ok(self
            .enclosed(polynomial)?
            .sign()
            .is_ok_and(|sign| sign.is_ne()))
    }
}

/// The leading coefficient in the variable, and the degree.
fn leading(polynomial: &Polynomial, variable: Variable) -> (Polynomial, u32) {
    let coefficient = polynomial.coefficients(variable).pop();
    (
        coefficient.unwrap_or_default(),
        polynomial.degree_in(variable),
    )
}
