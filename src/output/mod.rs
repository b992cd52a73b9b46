//! Tables, drawings and safe writes. Nothing here knows any one question.

pub mod figure;
pub mod store;
pub mod table;
