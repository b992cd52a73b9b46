//! `check`: recomputes everything, compares it with what is recorded, and writes nothing.

use std::time::Instant;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;

use super::Project;
use super::compare::{Comparison, compare};
use super::drift::{Drift, DriftKind};
use super::manifest::{Manifest, Recorded, StageRecord};
use super::migration::name_in_version_1;
use super::ownership::Standing;
use super::session::Session;
use crate::audit::ClaimRecord;
use crate::error::{Result, abridged};
use crate::observer::Observer;
use crate::output::content::{MANIFEST, could_be_output, is_macros, is_presentation};
use crate::output::store::{FolderLock, Mode};
use crate::output::table::Parameters;
use crate::paper::plain_spelling;

const CLAIMS: &str = "claims";
const VERDICTS: &str = "verdicts";
const NO_VERDICTS: &str = "the manifest is older and holds no claims, so only `expect` guards the verdicts; `fdnash run` records them";

#[derive(Debug, Default, Serialize)]
pub struct CheckReport {
    pub drift: Vec<Drift>,
    pub parameters: Vec<ParameterChange>,
    /// The claims whose verdict is not the expected one.
    pub unexpected: Vec<String>,
    pub remarks: Vec<String>,
    /// How many outputs were compared.
    pub files: usize,
}

/// `None` is a key that one side lacks.
#[derive(Debug, Serialize)]
pub struct ParameterChange {
    pub key: String,
    pub recorded: Option<String>,
    pub current: Option<String>,
}

impl ParameterChange {
    /// The key's first word, after any `stages.NAME.`.
    fn parameter(&self) -> Option<&str> {
        let skipped = if self.key.starts_with("stages.") {
            2
        } else {
            0
        };
        self.key.split('.').nth(skipped)
    }

    fn is_of_presentation(&self) -> bool {
        matches!(
            self.parameter(),
            Some("title" | "plot" | "width" | "font_size")
        )
    }

    fn is_of_a_claim(&self) -> bool {
        matches!(self.parameter(), Some(CLAIMS | VERDICTS))
    }
}

impl CheckReport {
    /// Whether every table holds its recorded values and every claim its verdict.
    pub fn has_same_numbers(&self) -> bool {
        self.unexpected.is_empty()
            && self.drift.iter().all(|drift| drift.is_cosmetic)
            && !self.parameters.iter().any(ParameterChange::is_of_a_claim)
    }

    /// Lets pictures and reports differ, and the settings that only they depend on.
    pub fn keep_to_numbers(&mut self) {
        let before = self.drift.len() + self.parameters.len();
        self.drift.retain(|drift| !drift.is_cosmetic);
        self.parameters
            .retain(|change| !change.is_of_presentation());
        if self.drift.len() + self.parameters.len() < before {
            self.remarks
                .push("pictures or reports differ; `fdnash run` records them".to_owned());
        }
    }

    pub fn is_clean(&self) -> bool {
        self.drift.is_empty() && self.parameters.is_empty() && self.unexpected.is_empty()
    }
}

pub fn check(project: &Project, observer: &dyn Observer) -> Result<CheckReport> {
    let stages = project.stages.iter().collect_vec();
    let claims = project.claims_for(&stages, observer)?;
    let _lock = FolderLock::acquire(&project.folder(), Mode::Compare, || {
        observer.remark("waiting for a run in this folder")
    })?;
    let recorded = Manifest::read(&project.root.join(MANIFEST))?;

    let manifest = recorded.or_empty();
    let mut session = Session::new(claims.as_ref(), project);
    let mut report = CheckReport::default();
    for stage in stages {
        let start = Instant::now();
        let before = report.drift.len();
        session.run(stage, observer, |path, content| {
            let comparison = compare(&project.root, path, content, observer)?;
            let hash = comparison.hash.clone();
            report.add_output(project, path, comparison, &manifest);
            Ok(hash)
        })?;
        observer.stage_done(
            &stage.name,
            start.elapsed(),
            if report.drift.len() == before {
                "matches"
            } else {
                "differs"
            },
        );
    }
    let mut unaudited = Vec::new();
    if project.has_unaudited_claims()? {
        unaudited = session.decide_all(observer)?;
    }
    report.unexpected = session.surprises();
    match recorded {
        Recorded::Missing => report.drift.push(Drift::new(MANIFEST, DriftKind::Missing)),
        Recorded::Damaged(cause) => report
            .drift
            .push(Drift::new(MANIFEST, DriftKind::Damaged).because(cause)),
        Recorded::Whole(recorded) => {
            let computed = Manifest::new(project.config_name(), session.records);
            report.compare_manifests(project, &recorded, &computed);
            if recorded.config.is_some() {
                report.compare_claims("", &recorded.claims, &unaudited);
            } else if !unaudited.is_empty() {
                report.remarks.push(NO_VERDICTS.to_owned());
            }
            if !report.is_clean() && recorded.written_by != computed.written_by {
                let older = recorded.written_by.as_deref().unwrap_or("0.1.0");
                let (older, own) = (abridged(older), env!("CARGO_PKG_VERSION"));
                report.remarks.push(format!(
                    "fdnash {older} recorded the outputs, and this is {own}; `check --numbers` lets \
                     pictures and reports differ"
                ));
            }
        }
    }
    Ok(report)
}

impl CheckReport {
    /// The hashes tell an upgrade from an edit. A picture, a report or a `.tex` file that is just as
    /// it was recorded only shows its results otherwise: the tables and the manifest answer for them.
    fn add_output(
        &mut self,
        project: &Project,
        output: &str,
        comparison: Comparison,
        manifest: &Manifest,
    ) {
        let Comparison {
            hash, mut drift, ..
        } = comparison;
        let standing = if comparison.is_identical {
            Standing::Computed
        } else {
            Standing::of(&project.root.join(output), output, Some(&hash), &[manifest])
        };
        let recorded_hash = manifest.hash_of(output);
        let only_shows = is_presentation(output) || is_macros(output) || comparison.is_only_renamed;
        let is_cosmetic = match standing {
            Standing::Missing => is_presentation(output),
            Standing::Computed | Standing::Recorded => only_shows,
            Standing::Foreign => false,
        };
        match standing {
            Standing::Foreign if drift.is_empty() => {
                drift.push(Drift::new(output, DriftKind::Changed));
            }
            Standing::Computed if !manifest.stages.is_empty() && recorded_hash != Some(&hash) => {
                let stale_hash = Drift::new(MANIFEST, DriftKind::Changed)
                    .because(format!("the hash of {output}"))
                    .between(recorded_hash.unwrap_or("none"), &hash);
                drift.push(stale_hash);
            }
            _ => {}
        }
        if standing == Standing::Foreign && recorded_hash.is_some() {
            self.remarks.push(format!(
                "{output} has been edited, so `fdnash run` would move it aside"
            ));
        }
        if drift.is_empty() && !comparison.is_identical && output.ends_with(".parquet") {
            self.remarks
                .push(format!("{output} has the right values in other bytes"));
        }
        self.drift.extend(drift.into_iter().map(|drift| Drift {
            is_cosmetic,
            ..drift
        }));
        self.files += 1;
    }

    fn compare_manifests(&mut self, project: &Project, recorded: &Manifest, computed: &Manifest) {
        let outputs = recorded.files().map(|file| file.path.as_str());
        for output in outputs.filter(|output| computed.hash_of(output).is_none()) {
            let path = project.root.join(output);
            let is_cosmetic = is_presentation(output)
                && could_be_output(output)
                && Standing::of(&path, output, None, &[recorded]) != Standing::Foreign;
            self.drift.push(Drift {
                is_cosmetic,
                ..Drift::new(output, DriftKind::Stale)
            });
        }
        for name in computed
            .stages
            .iter()
            .chain(&recorded.stages)
            .map(|stage| &stage.name)
            .unique()
        {
            let stages = [recorded.stage(name), computed.stage(name)];
            self.compare_stages(name, stages, recorded.config.is_none());
        }
    }

    fn compare_stages(&mut self, name: &str, stages: [Option<&StageRecord>; 2], is_older: bool) {
        let mut compare = |key: &str, [recorded, current]: [Option<&String>; 2]| {
            let key = format!("stages.{name}.{key}");
            let change = ParameterChange {
                key,
                recorded: recorded.cloned(),
                current: current.cloned(),
            };
            self.parameters
                .extend((recorded != current).then_some(change));
        };
        compare("kind", stages.map(|stage| stage.map(|stage| &stage.kind)));
        if let [Some(recorded), Some(current)] = stages {
            let [old, new] =
                [recorded, current].map(|stage| respelt_parameters(&stage.parameters, is_older));
            for key in new.keys().chain(old.keys()).unique() {
                compare(key, [old.get(key), new.get(key)]);
            }
            match (&recorded.claims, &current.claims) {
                (Some(recorded), Some(current)) => {
                    self.compare_claims(&format!("stages.{name}."), recorded, current)
                }
                (None, Some(_)) => self.remarks.push(NO_VERDICTS.to_owned()),
                (_, None) => {}
            }
        }
    }

    /// A built-in claim that was not recorded has come with an upgrade.
    fn compare_claims(&mut self, prefix: &str, recorded: &[ClaimRecord], current: &[ClaimRecord]) {
        let [recorded, current] = [recorded, current].map(|records| {
            IndexMap::<_, _>::from_iter(records.iter().map(|claim| (&claim.id, claim)))
        });
        for id in current.keys().chain(recorded.keys()).unique() {
            let claims = [recorded.get(id).copied(), current.get(id).copied()];
            let (is_reworded, has_other_verdict) = match claims {
                [Some(old), Some(new)] => (!old.says_the_same_as(new), old.verdict != new.verdict),
                [None, Some(new)] => (!new.built_in, false),
                _ => (true, false),
            };
            let mut add = |key: &str, [recorded, current]: [Option<String>; 2]| {
                self.parameters.push(ParameterChange {
                    key: format!("{prefix}{key}.{id}"),
                    recorded,
                    current,
                });
            };
            if is_reworded {
                add(CLAIMS, claims.map(|claim| Some(claim?.claim.clone())));
            }
            if has_other_verdict {
                add(VERDICTS, claims.map(|claim| Some(claim?.verdict.clone())));
            }
        }
    }
}

/// An older manifest has formulas and their names as they were typed, and columns under their
/// former names.
fn respelt_parameters(parameters: &Parameters, is_older: bool) -> Parameters {
    let respelt = |(key, value): (&String, &String)| match key.split_once('.') {
        Some(("at", name)) => (
            format!("at.{}", plain_spelling(name)),
            plain_spelling(value),
        ),
        Some(("columns" | "define" | "values", _)) => (key.clone(), plain_spelling(value)),
        Some(("simulate" | "table", "columns")) if is_older => {
            let mut names = value
                .split(", ")
                .map(|name| name_in_version_1(name).unwrap_or(name));
            (key.clone(), names.join(", "))
        }
        _ => (key.clone(), value.clone()),
    };
    parameters.iter().map(respelt).collect()
}
