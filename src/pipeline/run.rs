//! `run`: computes stages, then puts all that differs in place at once.

use std::path::Path;
use std::time::Instant;

use itertools::Itertools;

use super::Project;
use super::manifest::{Manifest, Recorded, StageRecord};
use super::session::Session;
use super::stage::Stage;
use super::targets::Targets;
use crate::error::{Error, Result, abridged, did_you_mean};
use crate::input::decode;
use crate::output::Observer;
use crate::output::content::{Content, FOLDERS, MANIFEST, could_be_output};
use crate::output::store::{self, FolderLock, Mode, Replacement, Staged};
use crate::output::table::{Digest, Rows, Stored, sha256, write_parquet};
use crate::report::FileRecord;

#[derive(Default)]
pub struct RunReport {
    /// For each stage: what it needs, and what it changed or would change.
    pub plan: Vec<String>,
    /// The claims whose verdict is not the expected one.
    pub surprises: Vec<String>,
}

/// With no `names`, runs every stage and removes the outputs that no stage makes any more.
pub fn run(
    project: &Project,
    names: &[String],
    mode: Mode,
    observer: &dyn Observer,
) -> Result<RunReport> {
    let stages = select(project, names)?;
    let claims = project.claims_for(&stages, observer)?;
    let _lock = FolderLock::acquire(&project.folder(), mode, || {
        observer.remark("waiting for another run in this folder")
    })?;
    let recorded = Manifest::read(&project.root)?;
    let mut targets = Targets::new(project, mode, observer)?;
    if let Recorded::Damaged(cause) = &recorded {
        observer.remark(&format!(
            "{MANIFEST} is damaged and will be written anew: {cause}"
        ));
    }
    let old = recorded.or_empty();
    if mode == Mode::Write {
        FOLDERS
            .iter()
            .for_each(|folder| store::remove_abandoned(&project.root.join(folder)));
    }

    let mut session = Session::new(claims.as_ref(), project);
    let mut report = RunReport::default();
    let mut staged = Vec::new();
    for stage in &stages {
        let start = Instant::now();
        let mut changed = Vec::new();
        session.run(stage, observer, |path, content| {
            let stored = store_content(&targets.of(path), content, mode, observer);
            let (file, hash) = stored.map_err(|error| error.or_help("no output was changed"))?;
            changed.extend(file.differs.then(|| path.to_owned()));
            staged.push(file);
            Ok(hash)
        })?;
        let outcome = describe(&changed, mode);
        observer.stage_done(&stage.name, start.elapsed(), &outcome);
        report.plan.push(format!(
            "{}: needs {}; {outcome}",
            stage.name,
            stage.needs(&project.stages)
        ));
    }

    let is_whole = stages.len() == project.stages.len();
    let manifest = Manifest::new(merged(project, session.records, &old, is_whole));
    let manifest_file = store::stage_bytes(&targets.of(MANIFEST), manifest.text(), mode)?;
    if manifest_file.differs {
        report.plan.push(describe(&[MANIFEST.to_owned()], mode));
    }
    if mode == Mode::Write {
        store::commit(staged)?;
    }
    for file in old
        .files()
        .filter(|file| manifest.hash_of(&file.path).is_none())
    {
        report
            .plan
            .extend(remove_left_over(project, file, mode, observer)?);
    }
    // Last, so that after a kill the old manifest still names what is left over.
    if mode == Mode::Write {
        store::commit([manifest_file])?;
    }
    report.surprises = session.surprises;
    Ok(report)
}

/// The named stages and those they need.
fn select<'a>(project: &'a Project, names: &[String]) -> Result<Vec<&'a Stage>> {
    let known = || project.stages.iter().map(|stage| stage.name.as_str());
    if let Some(unknown) = names.iter().find(|name| !known().contains(&name.as_str())) {
        let message = format!(
            "unknown stage `{}`; the stages are {}",
            abridged(unknown),
            known().join(", ")
        );
        let is_config = unknown.ends_with(".yaml") || unknown.ends_with(".yml");
        let help = if is_config {
            Some(format!(
                "a config goes after `--config`, as in `fdnash run --config {}`",
                abridged(unknown)
            ))
        } else {
            did_you_mean(unknown, known())
        };
        return Err(Error::new(message).suggest(help));
    }
    let named = project
        .stages
        .iter()
        .filter(|stage| names.contains(&stage.name))
        .collect_vec();
    if named.is_empty() || named.iter().any(|stage| stage.needs_all_others()) {
        Ok(project.stages.iter().collect())
    } else {
        Ok(named)
    }
}

fn describe(changed: &[String], mode: Mode) -> String {
    match (changed, mode) {
        ([], _) => "up to date".to_owned(),
        (_, Mode::Write) => format!("writes {}", changed.join(", ")),
        (_, Mode::Compare) => format!("would write {}", changed.join(", ")),
    }
}

/// Returns the content's hash too.
fn store_content(
    target: &Path,
    content: &Content,
    mode: Mode,
    observer: &dyn Observer,
) -> Result<(Staged, String)> {
    let whole = |bytes: &[u8]| Ok((store::stage_bytes(target, bytes, mode)?, sha256(bytes)));
    let rows: &dyn Rows = match content {
        Content::Text(text) => return whole(text.as_bytes()),
        Content::Bytes(bytes) => return whole(bytes),
        Content::Table(rows) => &**rows,
    };
    let mut file = Replacement::new(target, mode);
    let mut digest = Digest::of_head(rows.head());
    let written = write_parquet(
        rows,
        &mut file,
        &|done, total| observer.progress(done, total),
        Some(&mut |batch| digest.add(batch)),
    );
    Ok((file.finish(written)?.0, digest.finish()))
}

/// Stages that did not run keep their records. Only a whole run forgets those that left the config.
fn merged(
    project: &Project,
    new: Vec<StageRecord>,
    old: &Manifest,
    is_whole: bool,
) -> Vec<StageRecord> {
    let new = Manifest::new(new);
    let configured = project
        .stages
        .iter()
        .filter_map(|stage| new.stage(&stage.name).or(old.stage(&stage.name)));
    let is_gone = |record: &&StageRecord| {
        !is_whole && project.stages.iter().all(|stage| stage.name != record.name)
    };
    configured
        .chain(old.stages.iter().filter(is_gone))
        .cloned()
        .collect()
}

/// Deletes a file only if it is still what a stage once wrote.
fn remove_left_over(
    project: &Project,
    file: &FileRecord,
    mode: Mode,
    observer: &dyn Observer,
) -> Result<Option<String>> {
    let path = project.root.join(&file.path);
    let folder_link = store::link_at(store::folder_of(&path), &project.folder());
    let is_outside = matches!(folder_link, Some(store::Link::Outside(_)));
    // On a file system that ignores case, a renamed stage has just written this very file.
    let is_same_as = |current: &String| same_file(&path, &project.root.join(current));
    if !could_be_output(&file.path)
        || !path.is_file()
        || is_outside
        || project.outputs().any(is_same_as)
    {
        return Ok(None);
    }
    let hash = if file.path.ends_with(".parquet") {
        Stored::of_file(&path).and_then(|table| table.digest()).ok()
    } else {
        std::fs::read(&path).ok().and_then(|bytes| {
            if file.path.ends_with(".pdf") {
                Some(sha256(&bytes))
            } else {
                Some(sha256(decode(&bytes).ok()?.as_bytes()))
            }
        })
    };
    if hash.as_ref() != Some(&file.sha256) {
        observer.remark(&format!(
            "kept {}: no stage makes it any more, but it has been edited",
            file.path
        ));
        return Ok(None);
    }
    if mode == Mode::Compare {
        return Ok(Some(format!("would remove {}", file.path)));
    }
    std::fs::remove_file(&path).map_err(Error::io("remove", &path))?;
    observer.remark(&format!(
        "removed {}, which no stage makes any more",
        file.path
    ));
    Ok(None)
}

fn same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().ok().map(|found| (found.dev(), found.ino()));
    identity(a) == identity(b)
}
