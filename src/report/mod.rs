//! The pages for readers, and the only home of HTML. Templates escape all that they are given.

mod audit;
mod claim;
mod derivation;
mod letter;
mod mathematics;
mod page;
mod proofs;
mod statement;
mod template;
mod worked;

pub use audit::{AuditView, Neighbours};
pub use claim::{ClaimView, StepView};
pub use derivation::{Appendix, DerivationView};
pub use page::{FigureView, FileRecord, Report, Section};
pub use proofs::proofs_in_latex;
