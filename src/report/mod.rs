//! The pages for readers, and the only home of HTML. Templates escape all that they are given.

mod audit;
mod derivation;
mod letter;
mod mathematics;
mod page;
mod template;

pub use audit::{AuditView, ClaimView, Neighbours};
pub use derivation::{DerivationView, derivation};
pub use page::{FigureView, FileRecord, Report, Section};
