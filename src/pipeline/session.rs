//! Runs stages in order, and keeps what later ones need from earlier ones.

use super::Project;
use super::project::worked_claims;
use super::stage::{Stage, Work};
use crate::audit::{ClaimRecord, ClaimSet, Decisions, read_claims};
use crate::error::Result;
use crate::observer::Observer;
use crate::output::content::{Content, DERIVATION, REPORT};
use crate::pipeline::manifest::StageRecord;
use crate::report::{
    Appendix, AuditView, DerivationView, FileRecord, Neighbours, Report, Section, proofs_in_latex,
};

pub struct Session<'a> {
    claims: Option<&'a ClaimSet>,
    /// Of the claims that a stage has needed so far.
    decisions: Decisions,
    neighbours: Neighbours,
    page: Report,
    pub records: Vec<StageRecord>,
}

impl<'a> Session<'a> {
    pub fn new(claims: Option<&'a ClaimSet>, project: &Project) -> Self {
        let writes = |path| project.outputs().any(|output| output == path);
        Self {
            neighbours: Neighbours {
                has_report: writes(REPORT),
                has_derivation: writes(DERIVATION),
            },
            claims,
            decisions: Decisions::new(),
            page: Report::default(),
            records: Vec::new(),
        }
    }

    /// Hands each output with its path to `sink`, which returns the content's hash.
    pub fn run(
        &mut self,
        stage: &Stage,
        observer: &dyn Observer,
        sink: impl FnMut(&str, &Content) -> Result<String>,
    ) -> Result<()> {
        let mut what = vec![format!("stage `{}`", stage.name)];
        if let Work::Question(job) = &stage.work {
            what.extend(job.subject());
        }
        observer.during(&what.join(", "), || self.make(stage, observer, sink))
    }

    /// Decides all the claims, and returns what a manifest keeps of them.
    pub fn decide_all(&mut self, observer: &dyn Observer) -> Result<Vec<ClaimRecord>> {
        let claims = self.claims();
        claims.decide_more(&claims.own(), &mut self.decisions, observer)?;
        Ok(ClaimRecord::all(claims, &self.decisions))
    }

    /// A sentence for each verdict so far that is not the expected one.
    pub fn surprises(&self) -> Vec<String> {
        let Some(claims) = self.claims else {
            return Vec::new();
        };
        let mut decided = claims.own();
        decided.retain(|&claim| claims.is_decided(claim, &self.decisions));
        AuditView::new(claims, &decided, &self.decisions).surprises()
    }

    fn claims(&self) -> &'a ClaimSet {
        self.claims
            .expect("claims are read for a stage that needs them")
    }

    /// From the study's claims that have steps, or from the built-in ones if it has none.
    fn derivation(
        &mut self,
        appendix: Appendix,
        observer: &dyn Observer,
    ) -> Result<DerivationView> {
        let claims = self.claims();
        let worked = claims.worked();
        if worked.is_empty() {
            let built_in = read_claims(&worked_claims(), &Default::default(), observer)?;
            let decisions = built_in.decide_own(observer)?;
            return Ok(DerivationView::new(&built_in, &decisions, appendix));
        }
        claims.decide_more(&worked, &mut self.decisions, observer)?;
        Ok(DerivationView::new(claims, &self.decisions, appendix))
    }

    fn make(
        &mut self,
        stage: &Stage,
        observer: &dyn Observer,
        mut sink: impl FnMut(&str, &Content) -> Result<String>,
    ) -> Result<()> {
        let remark = |text: &String| observer.remark(&format!("{}: {text}", stage.name));
        let mut figure = None;
        let mut verdicts = None;
        let contents = match &stage.work {
            Work::Question(job) => {
                let made = job.make(&stage.parameters, observer)?;
                made.remarks.iter().for_each(remark);
                figure = made.figure;
                let mut contents = made.contents;
                if let Some(appendix) = made.appendix {
                    let derivation = self.derivation(appendix, observer)?;
                    contents.insert(0, Content::Text(derivation.markdown()?));
                    self.page.derivation = Some(derivation);
                }
                contents
            }
            Work::Audit { has_tex } => {
                let claims = self.claims();
                verdicts = Some(self.decide_all(observer)?);
                let audit = AuditView::new(claims, &claims.own(), &self.decisions);
                let mut texts = vec![self.page.audit.insert(audit).markdown(self.neighbours)?];
                if *has_tex {
                    let (latex, remarks) = proofs_in_latex(claims, &self.decisions)?;
                    remarks.iter().for_each(remark);
                    texts.push(latex);
                }
                texts.into_iter().map(Content::Text).collect()
            }
            Work::Report(title) => vec![Content::Text(self.page.html(title)?)],
        };

        stage.remarks.iter().for_each(remark);
        let mut files = Vec::new();
        for (path, content) in itertools::zip_eq(&stage.paths, &contents) {
            files.push(FileRecord {
                path: path.clone(),
                sha256: sink(path, content)?,
            });
            if let Content::Table(table) = content {
                table.remarks().iter().for_each(remark);
            }
        }
        let name = stage.name.clone();
        let parameters = stage.parameters.clone();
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
            claims: verdicts,
        });
        Ok(())
    }
}
