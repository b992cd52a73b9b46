//! Exact algebra and proofs over the rationals. Knows nothing of radio.

mod budget;
mod certificate;
mod factor;
mod formula;
mod fraction;
mod gcd;
mod matrix;
mod monomial;
mod notation;
mod polynomial;
mod prove;
mod roots;
mod tidy;
mod witness;

pub use budget::Budget;
pub use certificate::{Product, Proof};
pub use factor::factor;
pub use formula::{Atom, Formula};
pub use fraction::RationalFunction;
pub use matrix::Matrix;
pub use monomial::Variable;
pub use notation::{Notation, Style};
pub use polynomial::{Point, Polynomial};
pub use prove::{Failure, refute};
pub use tidy::Tidier;
pub use witness::{Effort, Sampler, find_point};
