//! Makes the statements that the kernel decides: a claim, with the premises that the model adds.
//!
//! | step | files |
//! |---|---|
//! | the premises that the model adds | `domain`, `relations`, `physics` |
//! | the statements to prove, and the one to refute | `claim` |
//! | a proof of one of those statements as a proof of the claim | `theorem` |

mod claim;
mod domain;
mod physics;
mod relations;
#[cfg(test)]
mod tests;
mod theorem;

pub use claim::{Claim, Form};
pub use domain::Domain;
pub use relations::Group;
pub use theorem::{DerivedForm, Theorem};
