//! Exact algebra over the rationals: polynomials, their quotients and roots, matrices, and
//! formulas about their signs. It proves nothing, and knows nothing of radio.

mod algebraic;
mod auxiliary;
mod bimatrix;
mod budget;
mod dense;
mod factor;
mod formula;
mod fraction;
mod gcd;
mod matrix;
mod monomial;
mod polynomial;
mod roots;

pub use algebraic::AlgebraicNumber;
pub use auxiliary::{Auxiliaries, Auxiliary};
pub use bimatrix::{Actions, MAX_ACTIONS, Minors, Vertex, answering_pairs};
pub use budget::{Budget, OutOfSteps};
pub use dense::{Cholesky, Dense, dot, subtract};
pub use factor::{discriminant, factor};
pub use formula::Formula;
pub use fraction::RationalFunction;
pub use gcd::gcd;
pub use matrix::Matrix;
pub use monomial::{Kind, Monomial, Variable};
pub use polynomial::{Point, Polynomial};
pub use roots::{
    linear_root, nearby_fraction, on_half_line, real_roots, simplest_between, simplest_inside,
};
