//! Everything a user types or saves comes in here, and keeps its place for later errors.

mod network;
mod setting;
mod suggest;
mod text;
mod yaml;

pub use network::{NetworkSettings, Price, beta_remark};
pub use setting::Setting;
pub use suggest::{did_you_mean, suggestion};
pub use text::{decode, read_source, source};
pub use yaml::{Fields, Node};
