//! Reads claim files, states what each claim asks, and gives it a verdict.
//!
//! | step | files |
//! |---|---|
//! | a file to claims | `file`, `declarations`, `range`, `wording` |
//! | a claim to what the kernel decides | `problem` |
//! | a verdict, from what the searches propose | `decide`, `attempts`, `simulation`, `verdict` |
//! | the evidence, for people and for other programs | `explain`, `export` |

mod attempts;
mod claim;
mod decide;
mod declarations;
mod explain;
mod export;
mod file;
mod problem;
mod range;
mod simulation;
#[cfg(test)]
mod tests;
mod verdict;
mod wording;

pub use claim::{ClaimSet, Remark};
pub use declarations::Declarations;
pub use explain::Certificate;
pub use export::{Export, Script};
pub use verdict::{Decision, Tally, Verdict};
pub use wording::Wording;
