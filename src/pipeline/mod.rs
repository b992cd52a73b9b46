//! The staged pipeline. A stage is a pure function; `run` stores its outputs and `check` compares.

mod changes;
mod check;
mod compare;
mod config;
mod drift;
mod manifest;
mod migration;
mod ownership;
mod project;
mod run;
mod session;
mod stage;
mod targets;
#[cfg(test)]
mod tests;

pub use check::{CheckReport, check};
pub use drift::{Drift, DriftKind};
pub use project::{
    Initialised, Location, Project, built_in_claims, claim_sources, enclosing_config, init,
};
pub use run::run;
