//! The answer to each question, as values, a table or a picture. The command line, the library
//! and the stages all take theirs from here.

pub use crate::questions::equilibria::survey;
pub use crate::questions::eval::formulas;
pub use crate::questions::layout::table as layout;
pub use crate::questions::learn::table as learning;
pub use crate::questions::solve::solution;

pub use formulas::{Evaluated, Formulas, Given};
pub use layout::{
    equilibria_table, layout_parameters, layout_settings, layout_sketch, layout_table,
};
pub use learning::{learning_parameters, learning_settings, learning_sketch, learning_table};
pub use solution::{Solution, Values};
pub use survey::{Efficiency, Exact, Survey};

use crate::output::figure::{equation, symbol};

/// A parameter as a figure shows it.
pub fn setting(name: &str, value: impl ToString) -> String {
    equation(&symbol(name), value)
}
