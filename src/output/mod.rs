//! Tables, drawings and safe writes. Nothing here knows any one question.

pub mod columns;
pub mod content;
pub mod figure;
pub mod files;
pub mod store;
pub mod table;
