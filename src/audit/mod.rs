//! Derives the paper's results, reads claim files and gives each claim a verdict.

mod claim;
mod decide;
pub mod derive;
mod explain;
mod file;
mod language;
mod paper;
mod problem;
mod simulation;
mod smt2;
mod symbol;
#[cfg(test)]
mod tests;
mod verdict;

pub use claim::{ClaimSet, Remark, Wording};
pub use explain::Certificate;
pub use paper::PAPER_CLAIMS;
pub use verdict::{Decision, Tally, Verdict};
