//! Arithmetic on enclosures. It is fast, but cannot see that irrational numbers cancel.

use std::cmp::Ordering;
use std::marker::PhantomData;

use rug::{Integer, Rational};

use super::program::Arithmetic;
use super::{Computed, IsolatedZero, Limit, Part, Stop};
use crate::algebra::{AlgebraicNumber, Budget};
use crate::number::{Certified, MAX_LOGARITHM, Precision, Real};

pub struct Numeric<T> {
    precision: Precision,
    pub(super) budget: Budget,
    number: PhantomData<T>,
}

impl<T: Certified> Numeric<T> {
    /// For a formula that runs once for each row, at one precision.
    pub fn new(precision: Precision) -> Self {
        Self::within(Budget::new(usize::MAX), precision)
    }

    pub fn within(budget: Budget, precision: Precision) -> Self {
        Self {
            precision,
            budget,
            number: PhantomData,
        }
    }

    /// Pays for one operation on these numbers, and for so many exponentials or logarithms.
    #[inline]
    fn spend(&mut self, [a, b]: [&T; 2], functions: usize) -> Computed<()> {
        if let Some((a, b)) = a.cost().zip(b.cost()) {
            self.budget
                .spend(a.max(b) + functions * self.precision.cost_of_function())?;
        }
        Ok(())
    }

    fn require_moderate(logarithm: &T, part: &Part) -> Computed<()> {
        let limit = T::integer(MAX_LOGARITHM);
        let is_beyond = |value: T| value.compare(&limit) == Ok(Ordering::Greater);
        if is_beyond(logarithm.clone()) || is_beyond(-logarithm.clone()) {
            Err(Stop::Limit(Box::new(Limit::Power(part.clone()))))
        } else {
            Ok(())
        }
    }
}

impl<T: Certified> Arithmetic for Numeric<T> {
    type Number = T;

    fn constant(&mut self, value: &Rational) -> T {
        T::rational(value)
    }

    fn algebraic(&mut self, value: &AlgebraicNumber) -> Computed<T> {
        let [lower, upper] = value.narrowed(self.precision.bits());
        Ok(T::enclosing(&Real::between(&lower, &upper, self.precision)))
    }

    fn isolated(&mut self, zero: &IsolatedZero) -> Computed<T> {
        Ok(T::enclosing(&zero.enclosure(self.precision)))
    }

    fn negation(&mut self, value: T) -> T {
        -value
    }

    fn sum(&mut self, a: T, b: &T) -> Computed<T> {
        self.spend([&a, b], 0)?;
        Ok((a + b).of_bounded_size(self.precision))
    }

    fn product(&mut self, a: T, b: &T) -> Computed<T> {
        self.spend([&a, b], 0)?;
        Ok((a * b).of_bounded_size(self.precision))
    }

    fn reciprocal(&mut self, value: &T) -> Computed<T> {
        Ok(T::one() / value)
    }

    fn sign(&mut self, value: &T) -> Computed<Ordering> {
        Ok(value.sign()?)
    }

    /// Two that cannot be told apart, as the same value by two ways, give an enclosure of both.
    fn greatest(&mut self, a: T, b: T) -> Computed<T> {
        let precision = self.precision;
        Ok(match a.compare(&b) {
            Ok(Ordering::Less) => b,
            Ok(_) => a,
            Err(_) => T::enclosing(&a.to_real(precision).hull(b.to_real(precision), precision)),
        })
    }

    fn as_whole(&mut self, value: &T) -> Computed<Option<Integer>> {
        Ok(value.to_real(self.precision).as_whole(self.precision)?)
    }

    fn ln(&mut self, value: &T) -> Computed<T> {
        self.spend([value; 2], 1)?;
        Ok(value.ln(self.precision))
    }

    fn exp(&mut self, value: &T, part: &Part) -> Computed<T> {
        self.spend([value; 2], 1)?;
        Self::require_moderate(value, part)?;
        Ok(value.exp(self.precision))
    }

    fn power(&mut self, base: &T, exponent: &T, part: &Part) -> Computed<T> {
        self.spend([base, exponent], 3)?;
        Self::require_moderate(&(base.ln(self.precision) * exponent), part)?;
        Ok(base.power(exponent, self.precision))
    }
}
