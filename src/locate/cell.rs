//! Parts of the interval that is searched.

use rug::Rational;

use crate::language::{IsolatedZero, Operation, Term};
use crate::number::{Decimal, Digits, Real};

/// A cut by a ratio must save at least this many halvings.
const LOPSIDED: i32 = 4;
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

    /// Two parts of a cell of `whole`. What is hard to chart tends to lie at an end of that, or at 0,
    /// and at any scale. So beside those, cells are cut by ratios and not by differences.
    pub fn parts(&self, whole: &Self) -> [Self; 2] {
        let depth = magnitude(&whole.width()) - magnitude(&self.width());
        for anchor in [&whole.lower, &whole.upper, Rational::ZERO] {
            let (near, direction): (Rational, i32) = match anchor {
                _ if *anchor <= self.lower => (self.lower.clone() - anchor, 1),
                _ if *anchor >= self.upper => (anchor.clone() - &self.upper, -1),
                _ if depth >= LOPSIDED => return self.cut_at(anchor.clone()),
                _ => continue,
            };
            let far = self.width() + &near;
            let bits = if near.is_zero() {
                depth
            } else {
                (magnitude(&far) - magnitude(&near)) / 2
            };
            if bits >= LOPSIDED {
                return self.cut_at((far >> bits) * direction + anchor);
            }
        }
        self.cut_at(self.middle())
    }

    fn cut_at(&self, point: Rational) -> [Self; 2] {
        [
            Self::new(self.lower.clone(), point.clone()),
            Self::new(point, self.upper.clone()),
        ]
    }

    /// The largest absolute value of a member.
    pub fn size(&self) -> Rational {
        self.lower.clone().abs().max(self.upper.clone().abs())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.lower <= other.upper && other.lower <= self.upper
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.lower <= other.lower && other.upper <= self.upper
    }

    fn is_near(&self, next: &Self) -> bool {
        Rational::from(&next.lower - &self.upper) <= self.width().max(next.width())
    }

    /// Some number of the cell, of which nothing else is known.
    pub fn any(&self) -> Term {
        IsolatedZero::term([self.lower.clone(), self.upper.clone()], None)
    }

    /// A cell that holds a point, which is a fraction or an isolated zero.
    pub fn around(point: &Term) -> Self {
        match point.operation() {
            Operation::Constant(value) => Self::point(value),
            Operation::Isolated(zero) => Self::new(zero.ends[0].clone(), zero.ends[1].clone()),
            other => unreachable!("{other:?} is no point of a search"),
        }
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self::new(
            (&self.lower).min(&other.lower).clone(),
            (&self.upper).max(&other.upper).clone(),
        )
    }
}

/// The binary logarithm of a positive fraction, to within 1.
fn magnitude(value: &Rational) -> i32 {
    value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32
}

/// A cell too narrow to be cut at the working precision, in which something may happen.
#[derive(Debug, Clone)]
pub struct IsolatingInterval {
    pub cell: Cell,
    /// Points of the cell at which something is known to happen. More may happen beside them.
    pub points: Vec<Term>,
}

impl IsolatingInterval {
    /// Where it lies, for a message.
    pub fn place(&self) -> Term {
        self.points
            .first()
            .cloned()
            .unwrap_or_else(|| self.cell.any())
    }

    /// From left to right, with those joined whose gap is no wider than they are.
    pub fn joined(mut intervals: Vec<Self>) -> Vec<Self> {
        intervals.sort_by(|a, b| a.cell.cmp(&b.cell));
        let mut joined: Vec<Self> = Vec::new();
        for mut next in intervals {
            while let Some(mut last) = joined.pop_if(|last| last.cell.is_near(&next.cell)) {
                last.cell = last.cell.hull(&next.cell);
                last.points.append(&mut next.points);
                next = last;
            }
            joined.push(next);
        }
        joined
    }
}

/// The most digits that the enclosure decides. Only one that holds 0 decides none.
pub fn certain_digits(value: &Real) -> String {
    let mut counts = (1..=SHOWN_DIGITS).rev();
    let decimal = counts.find_map(|count| Decimal::of(value, Digits::fixed(count)).ok());
    decimal.map_or_else(|| "about 0".to_owned(), |decimal| decimal.text)
}
