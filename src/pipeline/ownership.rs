//! Whose a file is. A run may replace or delete only what a manifest recorded, and moves any other
//! file aside. Only the config that recorded a folder may run in it.

use std::fs;
use std::path::{Path, PathBuf};

use super::Project;
use super::manifest::Manifest;
use super::project::CONFIG_NAME;
use crate::error::{Error, Result, abridged};
use crate::input::decode;
use crate::output::content::{FOLDERS, MANIFEST, could_be_output};
use crate::output::table::{Stored, sha256};

/// What lies in an output's place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Missing,
    /// It holds what is computed now.
    Computed,
    /// It holds what an earlier run recorded.
    Recorded,
    /// Neither: somebody wrote or edited it.
    Foreign,
}

impl Standing {
    /// Of the file at `path`, which stands for `output`. `computed` is the new content's hash.
    pub fn of(path: &Path, output: &str, computed: Option<&str>, records: &[&Manifest]) -> Self {
        if !path.is_file() {
            return Self::Missing;
        }
        let Some(hash) = hash_of_file(path, output) else {
            return Self::Foreign;
        };
        let is_recorded_in = |manifest: &&Manifest| manifest.hash_of(output) == Some(&hash);
        if computed == Some(&hash) {
            Self::Computed
        } else if records.iter().any(is_recorded_in) {
            Self::Recorded
        } else {
            Self::Foreign
        }
    }
}

/// The hash that a manifest would record. `None` if the file is not of its output's format.
fn hash_of_file(path: &Path, output: &str) -> Option<String> {
    if output.ends_with(".parquet") {
        return Stored::of_file(path).ok()?.digest().ok();
    }
    let bytes = fs::read(path).ok()?;
    if output.ends_with(".pdf") {
        Some(sha256(&bytes))
    } else {
        Some(sha256(decode(&bytes).ok()?.as_bytes()))
    }
}

/// The first of `NAME.kept.EXT`, `NAME.kept-2.EXT` and so on that is not taken. No stage can write
/// such a name.
pub fn place_aside(path: &Path) -> PathBuf {
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    let mut aside = path.with_extension(format!("kept.{ending}"));
    let mut number = 1;
    while aside.symlink_metadata().is_ok() {
        number += 1;
        aside = path.with_extension(format!("kept-{number}.{ending}"));
    }
    aside
}

/// The files that some stage seems to have written, going by their names and by the mark that
/// fdnash leaves in each. This stands in for a manifest that is lost.
pub fn marked_outputs(root: &Path) -> Vec<String> {
    let mut outputs = Vec::new();
    for folder in FOLDERS {
        for entry in fs::read_dir(root.join(folder))
            .into_iter()
            .flatten()
            .flatten()
        {
            let output = format!("{folder}/{}", entry.file_name().to_string_lossy());
            let is_named_so = could_be_output(&output) && super::stage::names_a_kind(&output);
            if is_named_so && has_mark(&entry.path()) {
                outputs.push(output);
            }
        }
    }
    outputs.sort();
    outputs
}

fn has_mark(path: &Path) -> bool {
    const MARKS: [&str; 6] = [
        "% Written by fdnash",
        "Written by `fdnash run`",
        "written by <code>fdnash run",
        "<metadata>{",
        "/Keywords ({",
        "/Keywords <FEFF007B",
    ];
    if !path.is_file() {
        return false;
    }
    if path.extension().is_some_and(|ending| ending == "parquet") {
        return Stored::of_file(path).is_ok_and(|table| table.has_parameters);
    }
    let bytes = fs::read(path).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    MARKS.iter().any(|mark| text.contains(mark))
}

/// Refuses a run whose config is not the one that the output folder belongs to.
pub fn require_own_folder(project: &Project, recorded: &Manifest) -> Result<()> {
    let has_usual_config = project.root.join(CONFIG_NAME).exists();
    let drops_a_stage = recorded
        .stages
        .iter()
        .any(|old| !project.has_stage(&old.name));
    // An older manifest does not name its config.
    let usual = (has_usual_config && !recorded.stages.is_empty()).then_some(CONFIG_NAME);
    let owner = recorded.config.as_deref().or(usual);
    let is_own = match (&project.config, owner) {
        (Some(config), Some(owner)) => config == owner,
        (Some(_), None) => !drops_a_stage,
        (None, Some(owner)) if owner != CONFIG_NAME => false,
        (None, _) => !has_usual_config && !drops_a_stage,
    };
    if is_own {
        return Ok(());
    }
    let owner = match owner.or(has_usual_config.then_some(CONFIG_NAME)) {
        Some(owner) => abridged(&project.root.join(owner).display().to_string()),
        None => "another config".to_owned(),
    };
    let message = format!(
        "the outputs in {} belong to {owner}, and this run would replace them",
        project.folder().display()
    );
    Err(Error::new(message).help(format!(
        "name that config with `--config`, or give this one a folder of its own with `--out-dir`; \
         to hand the folder over, set \"config\": \"{}\" in {}",
        project.config_name(),
        project.root.join(MANIFEST).display()
    )))
}
