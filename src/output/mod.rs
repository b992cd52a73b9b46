//! Tables, drawings, text and safe writes. Nothing here knows any one question.

mod columns;
pub mod content;
pub mod figure;
mod files;
mod format;
mod observer;
pub mod prose;
pub mod store;
pub mod table;

pub use columns::block;
pub use files::Files;
pub use observer::{Observer, Silent};

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have strings for keys") + "\n"
}
