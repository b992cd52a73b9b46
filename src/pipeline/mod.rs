//! The staged pipeline. A stage is a pure function; `run` stores its outputs and `check` compares.

mod check;
mod compare;
mod config;
mod drift;
mod manifest;
mod output;
mod project;
mod run;
mod stages;

use std::time::Duration;

pub use check::{CheckReport, check};
pub use drift::{Drift, DriftKind};
pub use project::{Location, Project, claim_sources, init};
pub use run::run;

/// Hears what the pipeline does, as it happens.
pub trait Observer {
    fn remark(&self, text: &str);
    fn progress(&self, done: usize, total: usize);
    fn stage_done(&self, name: &str, time: Duration, outcome: &str);
}
