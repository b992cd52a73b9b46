//! What the model asks of a number type.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::{Digits, Exactness, Precision, Real};

/// The four operations. Symbols have no more than this.
pub trait Field:
    Clone
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn integer(value: i32) -> Self;

    fn zero() -> Self {
        Self::integer(0)
    }

    fn one() -> Self {
        Self::integer(1)
    }

    fn two() -> Self {
        Self::integer(2)
    }

    fn half() -> Self {
        Self::one() / Self::two()
    }

    fn total(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::zero(), Add::add)
    }
}

/// An enclosure was too wide to answer a question. Holds what was asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Undecided(pub &'static str);

/// An answer that enclosures have given, or else the question that they could not answer.
pub type Decided<T> = Result<T, Undecided>;

impl Undecided {
    pub const SIGN: Self = Self("the sign of a quantity");
    pub const ZERO: Self = Self("whether the value is exactly 0");
    pub const JUMP: Self = Self("on which side of a jump the value lies");
    pub const ROUNDING: Self = Self("the rounding of a last digit");
}

/// Numbers that can be compared. An answer holds at every point of an enclosure.
pub trait Ordered: Field {
    fn sign(&self) -> Decided<Ordering>;

    fn compare(&self, other: &Self) -> Decided<Ordering> {
        (self.clone() - other).sign()
    }
}

/// Numbers with powers and exponentials. One of a fixed width ignores the precision.
pub trait Elementary: Field {
    fn rational(value: &Rational) -> Self;

    /// For a positive base.
    fn power(&self, exponent: &Self, precision: Precision) -> Self;

    fn exp(&self, precision: Precision) -> Self;
    /// Of a positive number.
    fn ln(&self, precision: Precision) -> Self;
}

/// The largest size of x for which `exp(x)` is computed. Products of such values still fit MPFR.
pub const MAX_LOGARITHM: i32 = 100_000_000;

/// Numbers that round correctly or not at all.
pub trait Certified: Ordered + Elementary {
    fn enclosing(value: &Real) -> Self;

    /// The same number, in the form that is cheapest to compute with many times.
    fn for_reuse(self) -> Self {
        self
    }

    /// The same number, enclosed if its exact form has grown too long to compute with.
    fn of_bounded_size(self, _: Precision) -> Self {
        self
    }

    /// The steps that a sum or a product with it takes. `None` for a type that needs no budget.
    fn cost(&self) -> Option<usize> {
        None
    }

    fn to_real(&self, precision: Precision) -> Real;

    /// A double near the number, for a guess.
    fn estimate(&self) -> f64;

    /// Appends the decimal to `text` and returns the nearest double.
    /// After an error, `text` may hold part of a number.
    fn round(&self, digits: Digits, text: &mut Vec<u8>) -> Decided<(f64, Exactness)>;
}

impl Field for Rational {
    fn integer(value: i32) -> Self {
        Self::from(value)
    }
}

impl Ordered for Rational {
    fn sign(&self) -> Decided<Ordering> {
        Ok(self.cmp0())
    }
}

/// Doubles only guess, simulate and draw. `libm` makes them the same on every machine.
impl Field for f64 {
    fn integer(value: i32) -> Self {
        value.into()
    }
}

impl Elementary for f64 {
    fn rational(value: &Rational) -> Self {
        value.to_f64()
    }

    fn power(&self, exponent: &Self, _: Precision) -> Self {
        libm::pow(*self, *exponent)
    }

    fn exp(&self, _: Precision) -> Self {
        libm::exp(*self)
    }

    fn ln(&self, _: Precision) -> Self {
        libm::log(*self)
    }
}

/// Implements the operators of [`Field`] from the methods `plus`, `times`, `over` and `negated`.
macro_rules! field_operators {
    ($number:ty) => {
        $crate::number::field_operators!($number, Add, add, |a, b| a.plus(b));
        $crate::number::field_operators!($number, Sub, sub, |a, b| a.plus(&b.negated()));
        $crate::number::field_operators!($number, Mul, mul, |a, b| a.times(b));
        $crate::number::field_operators!($number, Div, div, |a, b| a.over(b));

        impl std::ops::Neg for $number {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                self.negated()
            }
        }
    };
    ($number:ty, $operator:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$operator<&$number> for $number {
            type Output = Self;

            #[inline]
            fn $method(self, $b: &Self) -> Self {
                let $a = self;
                $body
            }
        }

        impl std::ops::$operator for $number {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                std::ops::$operator::$method(self, &other)
            }
        }
    };
}
pub(crate) use field_operators;
