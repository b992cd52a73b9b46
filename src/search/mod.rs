//! Finds proofs and points. Nothing here is trusted: the caller checks all that it proposes.
//!
//! Every search counts steps and uses doubles only through IEEE's basic operations and `libm`, so
//! it ends the same way on every machine.

mod account;
mod argument;
mod exponents;
mod isolate;
mod logarithms;
mod network;
mod partition;
mod point;
mod proof;
mod refinement;
mod rules;
mod sketch;
mod statement;
#[cfg(test)]
mod tests;

pub use account::Account;
pub use argument::{Method, find_argument, is_impossible};
pub use network::{Points, completions, with_ordinary_values};
pub use point::Effort;
use point::{Candidate, ExactValue, Sampler, candidates};
pub use proof::{Failure, prove_impossible};
pub use sketch::{SketchKind, find_sketch};
pub use statement::{Wanted, has_failing_point, samples};
#[cfg(test)]
pub use tests::is_on;

/// Each tactic stays only while a test shows a claim that is lost with that tactic switched off.
#[cfg(not(test))]
pub fn is_on(_tactic: &'static str) -> bool {
    true
}
