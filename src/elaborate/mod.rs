//! Makes the statements that the kernel decides: a claim, with the premises that the model adds.
//!
//! | step | files |
//! |---|---|
//! | the premises that the model adds | `domain`, `relations`, `physics` |
//! | that those take away nothing that the user allowed | `witness` |
//! | the statements to prove, and the one to refute | `claim` |
//! | a proof of one of those statements as a proof of the claim | `theorem` |

mod claim;
mod domain;
mod physics;
mod relations;
#[cfg(test)]
mod tests;
mod theorem;
mod witness;

pub use claim::{Claim, Form};
pub use domain::Domain;
pub use relations::Group;
pub use theorem::{DerivedForm, Theorem};
pub use witness::{Constraints, Proposer};
