//! One stage of a config: a question, the audit, or the report.

use itertools::Itertools;

use crate::error::Result;
use crate::input::{Key, Node, Options, Setting};
use crate::output::content::{AUDIT, DERIVATION, REPORT, macros_path};
use crate::output::table::Parameters;
use crate::questions::{Job, QUESTIONS, Question, StageKind, StagePlan, Surroundings, title};

pub struct Stage {
    pub name: String,
    pub kind: &'static str,
    pub parameters: Parameters,
    /// Of its outputs, from the output folder.
    pub paths: Vec<String>,
    /// What the user should hear when it runs.
    pub remarks: Vec<String>,
    pub work: Work,
}

pub enum Work {
    Question(Box<dyn Job>),
    Audit {
        /// Whether it writes the claims for LaTeX too.
        has_tex: bool,
    },
    /// With its title.
    Report(String),
}

#[derive(Clone, Copy)]
enum Choice {
    Question(&'static Question, &'static StageKind),
    Audit,
    Report,
}

fn choices() -> Vec<(&'static str, Choice)> {
    let questions = QUESTIONS.iter().filter_map(|question| {
        let kind = question.stage.as_ref()?;
        Some((kind.name, Choice::Question(question, kind)))
    });
    questions
        .chain([("audit", Choice::Audit), ("report", Choice::Report)])
        .collect()
}

/// Whether an output's name ends in the kind of a stage, or has one before a suffix.
pub fn names_a_kind(output: &str) -> bool {
    let has_kind = |(kind, _): &(&str, Choice)| {
        output.contains(&format!("_{kind}.")) || output.contains(&format!("_{kind}_"))
    };
    [AUDIT, DERIVATION, REPORT].contains(&output) || choices().iter().any(has_kind)
}

impl Choice {
    fn read(self, node: &Node, plan: &mut StagePlan) -> Result<Work> {
        match self {
            Self::Question(question, kind) => {
                let options = Options::of_stage(node, &(question.keys)())?;
                (kind.read)(&options, plan).map(Work::Question)
            }
            Self::Audit => {
                let options = Options::of_stage(node, &[Key::of_stage("tex")])?;
                let has_tex = options.read("tex", Setting::truth)?.unwrap_or(false);
                plan.paths.push(AUDIT.to_owned());
                if has_tex {
                    plan.record("tex", true);
                    plan.paths.push(macros_path(&plan.stem));
                }
                Ok(Work::Audit { has_tex })
            }
            Self::Report => {
                let options = Options::of_stage(node, &[Key::of_stage("title")])?;
                let title = title(&options, "title", "Reproducing arXiv:1709.07771")?;
                plan.record("title", &title);
                plan.paths.push(REPORT.to_owned());
                Ok(Work::Report(title))
            }
        }
    }
}

impl Stage {
    pub fn read(name: &str, node: &Node, around: Surroundings) -> Result<Self> {
        let choices = choices();
        let Some(kind) = node.peek("kind")? else {
            let kinds = choices.iter().map(|(kind, _)| kind).join(", ");
            return Err(node.lacks("kind").or_help(&format!("it may be {kinds}")));
        };
        let named = choices.iter().map(|&entry| (entry.0, entry)).collect_vec();
        let (kind, choice) = kind.choice(&named)?;
        let mut plan = StagePlan::new(name, kind, around);
        let work = choice.read(node, &mut plan)?;
        Ok(Self {
            name: name.to_owned(),
            kind,
            parameters: plan.parameters,
            paths: plan.paths,
            remarks: plan.remarks.into_iter().unique().collect(),
            work,
        })
    }

    pub fn needs_all_others(&self) -> bool {
        matches!(self.work, Work::Report(_))
    }

    pub fn needs_claims(&self) -> bool {
        matches!(self.work, Work::Audit { .. }) || self.paths.iter().any(|path| path == DERIVATION)
    }

    /// What it needs, in words.
    pub fn needs(&self, all: &[Self]) -> String {
        match self.work {
            Work::Report(_) if all.len() > 1 => {
                let names = all.iter().map(|stage| &stage.name);
                names.filter(|&name| *name != self.name).join(", ")
            }
            _ if self.needs_claims() => "the claim files".to_owned(),
            _ => "no other stage".to_owned(),
        }
    }
}
