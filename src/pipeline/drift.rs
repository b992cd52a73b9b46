//! One difference between what is recorded and what is computed.

use indexmap::IndexMap;
use serde::Serialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DriftKind {
    #[default]
    Changed,
    Missing,
    Damaged,
    /// The manifest lists it and no stage makes it.
    Stale,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Drift {
    pub file: String,
    pub kind: DriftKind,
    /// A table's row, by its coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<IndexMap<String, String>>,
    /// A text's line, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recorded: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub computed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// Whether `check --numbers` lets it pass.
    #[serde(skip)]
    pub is_cosmetic: bool,
}

impl Drift {
    pub fn new(file: &str, kind: DriftKind) -> Self {
        let file = file.to_owned();
        Self {
            file,
            kind,
            ..Self::default()
        }
    }

    pub fn because(self, detail: impl Into<String>) -> Self {
        Self {
            detail: Some(detail.into()),
            ..self
        }
    }

    pub fn between(self, recorded: impl ToString, computed: impl ToString) -> Self {
        Self {
            recorded: Some(recorded.to_string()),
            computed: Some(computed.to_string()),
            ..self
        }
    }
}
