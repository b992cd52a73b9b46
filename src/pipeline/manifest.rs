//! `data/manifest.json`: each stage's parameters, the hashes of its files, and an audit's verdicts.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::audit::ClaimRecord;
use crate::error::Result;
use crate::input::{Setting, decode, version_control_debris};
use crate::output::table::Parameters;
use crate::report::FileRecord;

const FORMAT_VERSION: usize = 1;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    version: usize,
    /// The version of the package. It is never drift, and older manifests lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub written_by: Option<String>,
    /// The config's path from the output folder. Older manifests lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub config: Option<String>,
    pub stages: Vec<StageRecord>,
    /// Those of a study that has no `audit` stage. Older manifests lack them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<ClaimRecord>,
    /// Whether its file holds more than this, such as a note that somebody added.
    #[serde(skip)]
    pub is_annotated: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StageRecord {
    pub name: String,
    pub kind: String,
    pub parameters: Parameters,
    pub files: Vec<FileRecord>,
    /// Of an audit. Older manifests lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub claims: Option<Vec<ClaimRecord>>,
}

pub enum Recorded {
    Missing,
    Damaged(String),
    Whole(Manifest),
}

impl Manifest {
    pub fn new(config: &str, stages: Vec<StageRecord>) -> Self {
        Self {
            version: FORMAT_VERSION,
            written_by: Some(env!("CARGO_PKG_VERSION").to_owned()),
            config: Some(config.to_owned()),
            stages,
            ..Self::default()
        }
    }

    /// Fails only for a newer format, which must be neither judged nor overwritten.
    pub fn read(path: &Path) -> Result<Recorded> {
        let text = match std::fs::read(path).map(|bytes| decode(&bytes)) {
            Ok(Ok(text)) => text,
            Ok(Err(cause)) => return Ok(Recorded::Damaged(cause.message)),
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Recorded::Missing),
            Err(cause) => return Ok(Recorded::Damaged(cause.to_string())),
        };
        if let Some(debris) = version_control_debris(text.as_bytes()) {
            return Ok(Recorded::Damaged(debris));
        }
        let json: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        let version = Setting::flag("version", json["version"].to_string().trim_matches('"'));
        if let Some(refusal) = version.newer_version(FORMAT_VERSION) {
            return Err(refusal.within(path.display()));
        }
        Ok(match serde_json::from_str::<Self>(&text) {
            Ok(manifest) if manifest.version == FORMAT_VERSION => Recorded::Whole(Self {
                is_annotated: serde_json::to_value(&manifest).ok() != Some(json),
                ..manifest
            }),
            Ok(manifest) => {
                Recorded::Damaged(format!("there is no format version {}", manifest.version))
            }
            Err(cause) => Recorded::Damaged(cause.to_string()),
        })
    }

    pub fn text(&self) -> String {
        serde_json::to_string_pretty(self).expect("a manifest is made of strings") + "\n"
    }

    pub fn stage(&self, name: &str) -> Option<&StageRecord> {
        self.stages.iter().find(|stage| stage.name == name)
    }

    pub fn files(&self) -> impl Iterator<Item = &FileRecord> {
        self.stages.iter().flat_map(|stage| &stage.files)
    }

    pub fn hash_of(&self, path: &str) -> Option<&str> {
        self.files()
            .find(|file| file.path == path)
            .map(|file| file.sha256.as_str())
    }
}

impl Recorded {
    pub fn or_empty(&self) -> Manifest {
        match self {
            Self::Whole(manifest) => manifest.clone(),
            Self::Missing | Self::Damaged(_) => Manifest::default(),
        }
    }
}
