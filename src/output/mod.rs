//! Tables, drawings, text and safe writes. Nothing here knows any one question.

mod columns;
pub mod content;
pub mod figure;
mod files;
mod format;
pub mod prose;
pub mod store;
pub mod table;

pub use columns::block;
pub use files::Files;

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have strings for keys") + "\n"
}
