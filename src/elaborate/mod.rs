//! Makes the statements that the kernel decides: a claim, with the premises that the model adds.
//!
//! | step | files |
//! |---|---|
//! | what the sheet says of each variable | `domain` |
//! | the statement, and the forms in which it may be proved | `claim` |
//! | what is proved of the computed link terms | `link_lemma` |
//! | a proof or a counterexample, tied to its claim | `outcome` |

mod claim;
mod domain;
mod link_lemma;
mod outcome;
#[cfg(test)]
mod tests;

pub use claim::{Claim, Form};
pub use domain::{Domain, Narrowing, Requirement, is_evident};
pub use outcome::{DerivedForm, Refutation, Theorem};
