//! `run`: computes stages, then puts all that differs in place at once.

use std::path::Path;
use std::time::Instant;

use itertools::Itertools;

use super::Project;
use super::changes::{Changes, JOURNAL};
use super::manifest::{Manifest, Recorded, StageRecord};
use super::ownership::require_own_folder;
use super::session::Session;
use super::stage::Stage;
use super::targets::Targets;
use crate::error::{Error, Result, abridged, did_you_mean};
use crate::observer::Observer;
use crate::output::content::{Content, FOLDERS, MANIFEST};
use crate::output::store::{self, FolderLock, Mode, Replacement, Staged};
use crate::output::table::{Digest, Rows, sha256, write_parquet};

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
    let recorded = Manifest::read(&project.root.join(MANIFEST))?;
    let old = recorded.or_empty();
    require_own_folder(project, &old)?;
    let unfinished = Manifest::read(&project.root.join(JOURNAL))?.or_empty();
    let mut targets = Targets::new(project, mode, observer)?;
    if mode == Mode::Write {
        FOLDERS
            .iter()
            .for_each(|folder| store::remove_abandoned(&project.root.join(folder)));
    }

    let mut session = Session::new(claims.as_ref(), project);
    let mut report = RunReport::default();
    let mut changes = Changes::new(project, [&old, &unfinished]);
    for stage in &stages {
        let start = Instant::now();
        let mut changed = Vec::new();
        session.run(stage, observer, |path, content| {
            let stored = store_content(&targets.of(path), content, mode, observer);
            let (file, hash) = stored.map_err(|error| error.or_help("no output was changed"))?;
            changed.extend(file.differs.then(|| path.to_owned()));
            changes.write(path, file, &hash);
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
    let records = merged(project, &session.records, &old, is_whole);
    let mut manifest = Manifest::new(project.config_name(), records);
    if !is_whole {
        manifest.claims.clone_from(&old.claims);
    } else if project.has_unaudited_claims()? {
        manifest.claims = session.decide_all(observer)?;
    }
    let manifest_file = store::stage_bytes(&targets.of(MANIFEST), manifest.text(), mode)?;
    if manifest_file.differs {
        report.plan.push(describe(&[MANIFEST.to_owned()], mode));
    }
    changes.drop_left_overs(&manifest);
    match &recorded {
        Recorded::Whole(old) if old.is_annotated => {
            changes.set_aside(&manifest_file.target, "it has been edited");
        }
        Recorded::Whole(_) => {}
        Recorded::Missing => changes.set_aside_unrecorded(),
        Recorded::Damaged(cause) => {
            changes.set_aside(&manifest_file.target, &format!("it is damaged: {cause}"));
            changes.set_aside_unrecorded();
        }
    }
    match mode {
        Mode::Write => changes.apply(&manifest, manifest_file, observer)?,
        Mode::Compare => report.plan.extend(changes.in_words()),
    }
    report.surprises = session.surprises();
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
    new: &[StageRecord],
    old: &Manifest,
    is_whole: bool,
) -> Vec<StageRecord> {
    let configured = project.stages.iter().filter_map(|stage| {
        let fresh = new.iter().find(|record| record.name == stage.name);
        fresh.or(old.stage(&stage.name))
    });
    let gone = old.stages.iter();
    let gone = gone.filter(|record| !is_whole && !project.has_stage(&record.name));
    configured.chain(gone).cloned().collect()
}
