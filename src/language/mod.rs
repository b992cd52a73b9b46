//! The formula language, for claims, `eval` and columns. It knows nothing of radio: its names
//! get their meaning from a [`Context`].
//!
//! | step | files |
//! |---|---|
//! | text to a tree | `lexer`, `parser`, `chain` |
//! | a tree to a [`Term`] | `reading`, `operations`, `builders`, `substitution`, `derivative`, `average` |
//! | where a term has a value | `side_condition`, `stop` |
//! | a term to a number | `program`, on `numeric` or `exact`; `value` picks between them, on a budget |
//! | a search, and its answer | `opaque` |
//! | the equilibria of a game | `nash` |
//! | a term over a box of values | `enclosure` |
//! | a fraction to a term that reads well | `tidy` |
//! | a term back to text, or to LaTeX, Coq or SMT-LIB | `print` |

mod average;
mod builders;
mod chain;
mod derivative;
mod enclosure;
mod exact;
mod lexer;
mod nash;
mod numeric;
mod opaque;
mod operations;
mod parser;
mod print;
mod program;
mod range;
mod reading;
mod side_condition;
mod stop;
mod substitution;
mod term;
#[cfg(test)]
pub mod tests;
mod text;
mod tidy;
mod value;

pub use average::average;
pub use chain::Chain;
pub use derivative::{derivative, slope_where_smooth};
pub use enclosure::{Encloser, Region};
pub use lexer::{is_name, respelt};
pub use nash::Nash;
pub use numeric::Numeric;
pub use opaque::{IsolatedZero, Opaque, OpaqueFunction, UNKNOWN};
pub use operations::{Aim, Mover, Value};
pub use print::{
    Binding, Dialect, Joint, NameOf, Piece, Printed, Printer, as_latex, glyphs, number_in_latex,
};
pub use program::{Machine, Program};
pub use range::{Range, RangeEnd};
pub use reading::{Context, MovingCall, Parsed};
pub use side_condition::SideCondition;
pub use stop::{Cause, Computed, Limit, NoValue, Stop};
pub use substitution::{Substitution, reachable, resolved};
pub use term::{Condition, MAX_DEGREE, Operation, Term, TooLarge};
pub use text::{Part, Text};
pub use tidy::{Tidier, product_of};
pub use value::{Evaluation, Unanswered};

/// A fault in an expression: what is wrong, and the bytes of the expression that show it.
struct Fault {
    message: String,
    span: std::ops::Range<usize>,
}
