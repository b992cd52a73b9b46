//! Irrational roots of polynomials, each named by an interval that holds no other root.

use std::cmp::Ordering;

use rug::Rational;

use super::{Point, Polynomial, Variable};

const UNKNOWN: Variable = Variable(0);

/// Invariant: the polynomial has opposite signs at the two ends, so there is a root between.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct AlgebraicNumber {
    polynomial: Polynomial,
    ends: [Rational; 2],
}

impl AlgebraicNumber {
    /// `None` unless the polynomial has one variable and changes its sign between the ends.
    pub fn new(polynomial: &Polynomial, ends: [Rational; 2]) -> Option<Self> {
        let number = Self {
            polynomial: renamed(polynomial, polynomial.only_variable()?, UNKNOWN),
            ends,
        };
        let [below, above] = number.ends.each_ref().map(|end| number.sign_at(end));
        (number.ends[0] < number.ends[1] && below.is_ne() && below == above.reverse())
            .then_some(number)
    }

    pub fn polynomial_in(&self, variable: Variable) -> Polynomial {
        renamed(&self.polynomial, UNKNOWN, variable)
    }

    fn sign_at(&self, value: &Rational) -> Ordering {
        self.polynomial
            .evaluate(&Point::from([(UNKNOWN, value.clone())]))
            .expect("the polynomial has one variable")
            .cmp0()
    }

    /// The ends after this many bisections.
    pub fn narrowed(&self, bisections: u32) -> [Rational; 2] {
        let mut ends = self.ends.clone();
        let below = self.sign_at(&self.ends[0]);
        for _ in 0..bisections {
            let middle = Rational::from(&ends[0] + &ends[1]) / 2;
            let side = usize::from(self.sign_at(&middle) != below);
            ends[side] = middle;
        }
        ends
    }
}

fn renamed(polynomial: &Polynomial, from: Variable, to: Variable) -> Polynomial {
    polynomial.at_ratio(from, &Polynomial::variable(to), &Polynomial::constant(1))
}
