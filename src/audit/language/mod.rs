//! The claim language: from text to trees, and from trees to values or to polynomials.

mod compound;
mod evaluate;
mod lexer;
mod lower;
mod operations;
mod parser;
mod range;
mod scope;
mod term;

pub use evaluate::ZeroDenominator;
pub use lexer::is_name;
pub use lower::{Divisor, Lowering};
pub use range::Range;
pub use scope::Scope;
pub use term::{Condition, Operation, Term, TooLarge};

/// A fault in an expression: what is wrong, and the bytes of the expression that show it.
struct Fault {
    message: String,
    span: std::ops::Range<usize>,
}
