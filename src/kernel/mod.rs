//! The kernel: all that can say "proved" or "refuted".
//!
//! A [`Theorem`] and a [`Counterexample`] have private fields, so the only way to get one is to
//! pass a check here. Nothing here imports the search, or any wording.
//!
//! | step | files |
//! |---|---|
//! | the premises that the model adds | `domain`, `relations`, `physics` |
//! | the statements to prove, and the one to refute | `claim`, `statement` |
//! | a statement as polynomials, in steps | `lower`, `plan`, `goal` |
//! | the checkers | `certificate`, `boxes` |
//! | the two verdicts | `theorem`, `counterexample` |

pub mod boxes;
pub mod certificate;
mod claim;
mod counterexample;
mod domain;
pub mod goal;
mod lower;
mod physics;
mod plan;
mod relations;
pub mod statement;
#[cfg(test)]
mod tests;
mod theorem;

pub use claim::{Claim, Form};
pub use counterexample::Counterexample;
pub use domain::Domain;
pub use lower::{Expansion, Lowering};
pub use plan::Plan;
pub use relations::Group;
pub use statement::POINT_PRECISION;
pub use theorem::{
    Argument, Derivation, Facts, Lemma, Obligation, Task, Theorem, Unproved, VariableBound,
};
