//! Why a computation has ended without a value.

use std::fmt;

use super::Part;
use crate::algebra::OutOfSteps;
use crate::number::Undecided;

pub const AT_A_CORNER: &str = "`diff` is taken at a corner, or on a border between cases";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    ZeroDenominator,
    /// Under a power that is not whole.
    Negative,
    /// Under a logarithm.
    NotPositive,
    /// A term under `average` grows as fast as the fading's density falls.
    Divergent,
    /// It reads what is no network or no strategy. The part says why.
    OutsideModel,
    /// The formula could mean several things, so this is no counterexample.
    Unclear,
}

#[derive(Debug, Clone)]
pub struct NoValue {
    pub cause: Cause,
    pub part: Part,
}

impl NoValue {
    /// Whether the formula itself is at fault.
    pub fn is_outside_domain(&self) -> bool {
        self.cause != Cause::Unclear
    }

    pub fn is_corner(&self) -> bool {
        self.cause == Cause::Unclear && self.part.line() == AT_A_CORNER
    }

    /// That this never happens, in words.
    pub fn denial(&self) -> String {
        let words = self.part.words();
        match self.cause {
            Cause::ZeroDenominator => format!("{words} is never zero"),
            Cause::Negative => format!("{words} is never negative"),
            Cause::NotPositive => format!("{words} is always positive"),
            Cause::Divergent => format!("{words} always converges"),
            Cause::OutsideModel => format!("this never happens: {}", self.part.line()),
            Cause::Unclear => "the formula is never ambiguous".to_owned(),
        }
    }
}

impl fmt::Display for NoValue {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let words = self.part.words();
        match self.cause {
            Cause::ZeroDenominator => write!(formatter, "zero denominator: `{words}` is 0 there"),
            Cause::Negative => write!(
                formatter,
                "no real root or power: `{words}` is negative there"
            ),
            Cause::NotPositive => {
                write!(formatter, "no logarithm: `{words}` is not positive there")
            }
            Cause::Divergent => write!(formatter, "no mean: a term of `{words}` diverges there"),
            Cause::OutsideModel | Cause::Unclear => formatter.write_str(&self.part.line()),
        }
    }
}

/// Why a value was not found.
#[derive(Debug, Clone)]
pub enum Stop {
    NoValue(Box<NoValue>),
    Limit(Box<Limit>),
    /// More precision, or another arithmetic, may do better.
    Undecided(Undecided),
}

/// Why a value that the formula may well have is out of reach.
#[derive(Debug, Clone)]
pub enum Limit {
    /// This part makes a number too large or too small to compute with.
    Power(Part),
    /// A search has given up, and the part says why.
    Search(Part),
    /// The budget has run out.
    Steps,
}

impl From<Undecided> for Stop {
    fn from(question: Undecided) -> Self {
        Self::Undecided(question)
    }
}

impl From<OutOfSteps> for Stop {
    fn from(_: OutOfSteps) -> Self {
        Self::Limit(Box::new(Limit::Steps))
    }
}

impl Stop {
    /// Whether it says that the work has ended, and nothing about the formula.
    pub fn is_of_the_work(&self) -> bool {
        match self {
            Self::NoValue(_) => false,
            Self::Limit(limit) => !matches!(**limit, Limit::Power(_)),
            Self::Undecided(_) => true,
        }
    }

    pub fn no_value(cause: Cause, part: &Part) -> Self {
        Self::NoValue(Box::new(part.without_value(cause)))
    }
}

pub type Computed<T> = Result<T, Stop>;
