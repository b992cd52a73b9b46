//! Parts of the interval that is searched.

use rug::Rational;

use crate::language::{IsolatedZero, Term};
use crate::number::{Decimal, Digits, Real};

const SHOWN_DIGITS: u32 = 20;

/// A closed interval, which may be one point.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub lower: Rational,
    pub upper: Rational,
}

impl Cell {
    pub fn new(lower: Rational, upper: Rational) -> Self {
        Self { lower, upper }
    }

    pub fn point(value: &Rational) -> Self {
        Self::new(value.clone(), value.clone())
    }

    pub fn width(&self) -> Rational {
        Rational::from(&self.upper - &self.lower)
    }

    pub fn middle(&self) -> Rational {
        Rational::from(&self.lower + &self.upper) / 2u32
    }

    pub fn halves(&self) -> [Self; 2] {
        [
            Self::new(self.lower.clone(), self.middle()),
            Self::new(self.middle(), self.upper.clone()),
        ]
    }

    /// The largest absolute value of a member.
    pub fn size(&self) -> Rational {
        self.lower.clone().abs().max(self.upper.clone().abs())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.lower <= other.upper && other.lower <= self.upper
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self::new(
            (&self.lower).min(&other.lower).clone(),
            (&self.upper).max(&other.upper).clone(),
        )
    }
}

/// A cell too narrow to be cut at the working precision, in which something happens.
#[derive(Debug, Clone)]
pub struct IsolatingInterval {
    pub cell: Cell,
    /// The one point at which it all happens, if that is known to be a fraction.
    pub exactly: Option<Rational>,
    /// A term that is 0 at that point, if one is known.
    pub equation: Option<Term>,
}

impl IsolatingInterval {
    pub fn at(point: &Rational) -> Self {
        Self {
            cell: Cell::point(point),
            exactly: Some(point.clone()),
            equation: None,
        }
    }

    /// The one point if it is known, and else some number in the cell.
    pub fn place(&self) -> Term {
        match &self.exactly {
            Some(point) => Term::constant(point),
            None => IsolatedZero::term(
                [self.cell.lower.clone(), self.cell.upper.clone()],
                self.equation.clone(),
            ),
        }
    }

    pub fn joined(&self, other: &Self) -> Self {
        Self {
            cell: self.cell.hull(&other.cell),
            exactly: self
                .exactly
                .clone()
                .filter(|_| self.exactly == other.exactly),
            equation: None,
        }
    }
}

/// The most digits that the enclosure decides. Only one that holds 0 decides none.
pub fn certain_digits(value: &Real) -> String {
    let mut counts = (1..=SHOWN_DIGITS).rev();
    let decimal = counts.find_map(|count| Decimal::of(value, Digits::fixed(count)).ok());
    decimal.map_or_else(|| "about 0".to_owned(), |decimal| decimal.text)
}
