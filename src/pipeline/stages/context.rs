//! Runs stages in order, and keeps what later ones need from earlier ones.

use super::{Job, Stage};
use crate::audit::ClaimSet;
use crate::error::Result;
use crate::pipeline::Observer;
use crate::pipeline::manifest::StageRecord;
use crate::pipeline::output::Content;
use crate::report::{self, AuditView, FileRecord, Page, Section};

pub struct Context<'a> {
    claims: Option<&'a ClaimSet>,
    page: Page,
    pub records: Vec<StageRecord>,
    /// The claims whose verdict is not the expected one.
    pub surprises: Vec<String>,
}

impl<'a> Context<'a> {
    pub fn new(claims: Option<&'a ClaimSet>) -> Self {
        Self {
            claims,
            page: Page::default(),
            records: Vec::new(),
            surprises: Vec::new(),
        }
    }

    /// Hands each output with its path to `sink`, which returns the content's hash.
    pub fn run(
        &mut self,
        stage: &Stage,
        observer: &dyn Observer,
        mut sink: impl FnMut(&str, &Content) -> Result<String>,
    ) -> Result<()> {
        let mut figure = None;
        let contents = match &stage.job {
            Job::Figure(job) => {
                let (contents, view) = job.contents(&stage.parameters)?;
                figure = Some(view);
                contents
            }
            Job::Sweep(sweep, digits) => vec![Content::Table(sweep.rows(
                *digits,
                &stage.parameters,
                false,
            ))],
            Job::Derive => {
                self.page.derivation = report::derivation()?;
                vec![Content::Text(report::derivation_markdown(
                    &self.page.derivation,
                )?)]
            }
            Job::Audit => {
                let claims = self
                    .claims
                    .expect("claims are read for a stage that needs them");
                let audit = AuditView::new(claims, claims.decide(0..claims.claims.len()));
                self.surprises = audit.surprises();
                vec![Content::Text(self.page.audit.insert(audit).markdown()?)]
            }
            Job::Report(title) => vec![Content::Text(self.page.html(title)?)],
        };
        let remark = match &stage.job {
            Job::Figure(job) => job.remark(),
            Job::Sweep(sweep, _) => sweep.remark,
            _ => None,
        };
        remark.inspect(|remark| observer.remark(&format!("{}: {remark}", stage.name)));

        let mut files = Vec::new();
        for (path, content) in itertools::zip_eq(&stage.paths, &contents) {
            files.push(FileRecord {
                path: path.clone(),
                sha256: sink(path, content)?,
            });
        }
        let (name, parameters) = (stage.name.clone(), stage.parameters.clone());
        self.page.stages.push(Section {
            name: name.clone(),
            parameters: parameters.clone().into_iter().collect(),
            files: files.clone(),
            figure,
        });
        self.records.push(StageRecord {
            name,
            kind: stage.kind.to_owned(),
            parameters,
            files,
        });
        Ok(())
    }
}
