//! Exact input, rigorous enclosures and correct rounding. Knows nothing of the model.

mod decimal;
mod field;
mod fixed_ball;
mod interval;
mod parse;
mod places;
mod quantity;
mod radical;
mod real;
mod refine;
mod signed_interval;
mod signs;
#[cfg(test)]
pub mod testing;

pub use decimal::{Decimal, Digits, Exactness, exact_text, nearest_double};
pub(crate) use field::field_operators;
pub use field::{Certified, Decided, Elementary, Field, MAX_LOGARITHM, Ordered, Undecided};
pub use fixed_ball::FixedBall;
pub use parse::{NumberError, parse_decibels, parse_rational};
pub use places::rounded_to_places;
pub use quantity::{Quantity, Spacing};
pub use real::Real;
pub use refine::{Precision, PrecisionExhausted, refine, retry};
pub use signed_interval::SignedInterval;
pub use signs::Signs;
