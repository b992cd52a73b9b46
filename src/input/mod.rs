//! Everything a user types or saves comes in here, and keeps its place for later errors.

mod keys;
mod network;
mod options;
mod range;
mod setting;
#[cfg(test)]
mod tests;
mod text;
mod yaml;

pub use keys::{Arity, Flag, Key, Need};
pub use network::{LOW_BETA, NetworkSettings, beta_remark};
pub use options::{FlagValue, Options};
pub use setting::Setting;
pub use text::{decode, read_source, source, version_control_debris};
pub use yaml::{Fields, Node};
