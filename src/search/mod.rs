//! Finds proofs and points. Nothing here is trusted: the caller checks all that it proposes.
//!
//! Every search counts steps and uses doubles only through IEEE's basic operations and `libm`, so
//! it ends the same way on every machine.

mod point;
mod proof;
mod refinement;

pub use point::{Candidate, Coordinate, Effort, Sampler, candidates};
pub use proof::{Failure, prove_impossible};
pub use refinement::find_certificate;
