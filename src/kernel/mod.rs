//! What a claim states, that statement as polynomials, and the checker of certificates.

pub mod certificate;
mod domain;
pub mod goal;
mod lower;
mod relations;
pub mod statement;

pub use domain::{Domain, Ties};
pub use lower::{Expansion, Lowering};
