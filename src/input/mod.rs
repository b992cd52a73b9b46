//! Everything a user types or saves comes in here, and keeps its place for later errors.

pub use crate::questions::layout::pairs as layout;
pub use crate::questions::learn::keys as learning;
mod network;
mod setting;
pub use crate::questions::layout::sheet;

mod text;
mod yaml;

pub use layout::{LAYOUT_PARAMETERS, PairRow, layout_prices, read_layout};
pub use learning::LearningSettings;
pub use network::{LOW_BETA, NetworkSettings, beta_remark};
pub use setting::Setting;
pub use sheet::read_sheet;

pub use text::{decode, read_source, source, version_control_debris};
pub use yaml::{Fields, Node};
