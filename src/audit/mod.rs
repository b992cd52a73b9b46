//! Reads claim files, states what each claim asks, and gives it a verdict.
//!
//! | step | files |
//! |---|---|
//! | a claim's passes, in order | `passes` |
//! | a file to what the kernel decides | `read`, `context`, `steps`, `problem`, `claim`, `wording` |
//! | a verdict, from what the searches propose | `decide`, `trial`, `attempts`, `lemmas`, `replay`, `simulation`, `verdict` |
//! | the evidence, for people and for other programs | `explain`, `certificate`, `export`, `record` |

mod attempts;
mod certificate;
mod claim;
mod context;
mod decide;
mod decision;
mod explain;
mod export;
mod lemmas;
mod passes;
mod problem;
mod read;
mod record;
mod replay;
mod simulation;
mod steps;
#[cfg(test)]
mod tests;
mod trial;
mod verdict;
mod wording;

pub use claim::{ClaimSet, OutlineRow, Remark};
pub use decision::{Coordinate, Decision, Decisions, Link, Sides, Tally};
pub use export::{Export, Exporter, Script};
pub use read::read_claims;
pub use record::ClaimRecord;
pub use verdict::Verdict;
pub use wording::{Impact, NamedFormula, Wording, lines};
