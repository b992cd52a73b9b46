//! The staged pipeline. A stage is a pure function; `run` stores its outputs and `check` compares.

mod check;
mod compare;
mod config;
mod drift;
mod manifest;
pub use crate::output::content as output;
mod project;
mod run;
mod session;
pub mod stages;
mod targets;

use std::time::Duration;

pub use check::{CheckReport, check};
pub use drift::{Drift, DriftKind};
pub use project::{Location, Project, built_in_claims, claim_sources, enclosing_config, init};
pub use run::run;

use crate::error::Source;

/// Hears what the pipeline does, as it happens.
pub trait Observer: Sync {
    fn remark(&self, text: &str);

    /// A remark that even `--quiet` shows, since the result may not be the one that was meant.
    fn warn(&self, text: &str) {
        self.remark(text);
    }

    fn progress(&self, _done: usize, _total: usize) {}

    fn stage_done(&self, _name: &str, _time: Duration, _outcome: &str) {}

    /// Passes on how a file was read.
    fn has_read(&self, source: &Source) {
        source.notes.iter().for_each(|note| self.warn(note));
    }
}
