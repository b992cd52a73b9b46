//! The kernel: all that can show a statement to hold, or to fail.
//!
//! A [`Derivation`] and a [`Counterexample`] have private fields, so the only way to get one is to
//! pass a check here. Nothing here imports the model, the search, or any wording.
//!
//! | step | files |
//! |---|---|
//! | what is decided | `statement` |
//! | a statement as polynomials, in steps | `lower`, `sketch`, `goal` |
//! | the checkers | `certificate`, `boxes` |
//! | the two outcomes | `theorem`, `counterexample` |

pub mod boxes;
pub mod certificate;
mod counterexample;
pub mod goal;
mod lower;
mod sketch;
pub mod statement;
#[cfg(test)]
mod tests;
mod theorem;

pub use counterexample::Counterexample;
pub use lower::{Expansion, Lowering};
pub use sketch::ProofSketch;
pub use statement::POINT_PRECISION;
pub use theorem::{
    Argument, Derivation, Facts, Lemma, Obligation, Prover, Task, Unproved, VariableBound,
};
