//! What the user has said about the variables, and formulas at a network.

mod declarations;
mod formulas;
mod range;

pub use declarations::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION, Declarations, mentions_leak};
pub use formulas::{Evaluated, Formulas, Given, cancelled};
