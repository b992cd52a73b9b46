//! `check`: recomputes everything, compares it with what is recorded, and writes nothing.

use std::time::Instant;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;

use super::Project;
use super::compare::compare;
use super::drift::{Drift, DriftKind};
use super::manifest::{Manifest, Recorded, StageRecord};
use super::session::Session;
use crate::audit::ClaimRecord;
use crate::error::{Result, abridged};
use crate::input::decode;
use crate::output::Observer;
use crate::output::content::{Content, MANIFEST, is_macros, is_presentation};
use crate::output::store::{FolderLock, Mode};
use crate::output::table::{sha256, tabular_rows};
use crate::questions::quoted_values;
use crate::report::STATEMENT;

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
    /// The key is `stages.NAME.` and then the parameter.
    fn parameter(&self) -> Option<&str> {
        self.key.split('.').nth(2)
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

impl Drift {
    fn is_of_presentation(&self) -> bool {
        is_presentation(&self.file) || self.is_cosmetic
    }
}

impl CheckReport {
    /// Whether every table holds its recorded values and every claim its verdict.
    pub fn has_same_numbers(&self) -> bool {
        self.unexpected.is_empty()
            && self.drift.iter().all(Drift::is_of_presentation)
            && !self.parameters.iter().any(ParameterChange::is_of_a_claim)
    }

    /// Lets pictures and reports differ, and the settings that only they depend on.
    pub fn keep_to_numbers(&mut self) {
        let before = self.drift.len() + self.parameters.len();
        self.drift.retain(|drift| !drift.is_of_presentation());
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

    let mut session = Session::new(claims.as_ref(), project);
    let mut report = CheckReport::default();
    for stage in stages {
        let start = Instant::now();
        let before = report.drift.len();
        session.run(stage, observer, |path, content| {
            let comparison = compare(&project.root, path, content, observer)?;
            let is_cosmetic =
                !comparison.drift.is_empty() && is_typeset_anew(project, path, content, &recorded);
            let drift = comparison.drift.into_iter();
            report.drift.extend(drift.map(|drift| Drift {
                is_cosmetic,
                ..drift
            }));
            report.remarks.extend(comparison.remark);
            report.files += 1;
            Ok(comparison.hash)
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
    report.unexpected = session.surprises;
    match recorded {
        Recorded::Missing => report.drift.push(Drift::new(MANIFEST, DriftKind::Missing)),
        Recorded::Damaged(cause) => report
            .drift
            .push(Drift::new(MANIFEST, DriftKind::Damaged).because(cause)),
        Recorded::Whole(recorded) => {
            let computed = Manifest::new(project.config_name(), session.records);
            report.compare_manifests(&recorded, &computed);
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

/// Whether a `.tex` file has its values as they are computed, or is just as it was recorded. The
/// table beside it then answers for the numbers, and the manifest for the claims.
fn is_typeset_anew(project: &Project, path: &str, content: &Content, recorded: &Recorded) -> bool {
    let (true, Content::Text(computed)) = (is_macros(path), content) else {
        return false;
    };
    let Ok(Ok(stored)) = std::fs::read(project.root.join(path)).map(|bytes| decode(&bytes)) else {
        return false;
    };
    // A table for LaTeX is rounded apart from the one beside it, so it answers for itself.
    if !tabular_rows(&stored).eq(tabular_rows(computed)) {
        return false;
    }
    let hash = sha256(stored.as_bytes());
    matches!(recorded, Recorded::Whole(manifest) if manifest.hash_of(path) == Some(&hash))
        || quoted(&stored).eq(quoted(computed))
}

/// The lines of a `.tex` file that give a value, a claim or its steps.
fn quoted(file: &str) -> impl Iterator<Item = &str> {
    let statements = file.lines().filter(|line| line.starts_with(STATEMENT));
    quoted_values(file).chain(statements)
}

impl CheckReport {
    fn compare_manifests(&mut self, recorded: &Manifest, computed: &Manifest) {
        for file in computed.files() {
            let hash = recorded.hash_of(&file.path);
            // A file that has drifted explains its own hash.
            if hash != Some(&file.sha256) && self.drift.iter().all(|drift| drift.file != file.path)
            {
                let drift = Drift::new(MANIFEST, DriftKind::Changed)
                    .because(format!("the hash of {}", file.path));
                let drift = Drift {
                    is_cosmetic: is_presentation(&file.path) || is_macros(&file.path),
                    ..drift
                };
                self.drift
                    .push(drift.between(hash.unwrap_or("none"), &file.sha256));
            }
        }
        let left_over = recorded
            .files()
            .filter(|file| computed.hash_of(&file.path).is_none());
        self.drift
            .extend(left_over.map(|file| Drift::new(&file.path, DriftKind::Stale)));

        for name in computed
            .stages
            .iter()
            .chain(&recorded.stages)
            .map(|stage| &stage.name)
            .unique()
        {
            self.compare_stages(name, [recorded.stage(name), computed.stage(name)]);
        }
    }

    fn compare_stages(&mut self, name: &str, stages: [Option<&StageRecord>; 2]) {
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
            for key in current
                .parameters
                .keys()
                .chain(recorded.parameters.keys())
                .unique()
            {
                compare(
                    key,
                    [recorded, current].map(|stage| stage.parameters.get(key)),
                );
            }
            match (&recorded.claims, &current.claims) {
                (Some(recorded), Some(current)) => self.compare_claims(name, recorded, current),
                (None, Some(_)) => self.remarks.push(NO_VERDICTS.to_owned()),
                (_, None) => {}
            }
        }
    }

    /// A built-in claim that was not recorded has come with an upgrade.
    fn compare_claims(&mut self, stage: &str, recorded: &[ClaimRecord], current: &[ClaimRecord]) {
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
                    key: format!("stages.{stage}.{key}.{id}"),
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
