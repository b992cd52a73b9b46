//! The kinds of stage: how each is configured, and what it makes.

pub use crate::questions::derive::stage as derive;
pub use crate::questions::equilibrium_kinds::stage as equilibrium_kinds;
pub use crate::questions::equilibrium_region::stage as region;
pub use crate::questions::illustrated as figure;
pub use crate::questions::layout::stage as layout;
pub use crate::questions::learn::stage as learning;
pub use crate::questions::optimal_policy::stage as policy;
pub use crate::questions::price_of_anarchy::stage as anarchy;
pub use crate::questions::sweep::stage as sweep;
pub use crate::questions::topology::stage as topology;

use std::path::Path;

use itertools::Itertools;

pub use self::derive::Derive;
pub use self::figure::{Figure, Look};
pub use self::sweep::SweepStage;
use super::output::{AUDIT, REPORT};
use crate::error::Result;
use crate::input::Node;
use crate::number::Digits;
use crate::output::table::Parameters;

pub struct Stage {
    pub name: String,
    pub kind: &'static str,
    pub parameters: Parameters,
    /// Of its outputs, from the output folder.
    pub paths: Vec<String>,
    /// What the user should hear when it runs.
    pub remarks: Vec<String>,
    pub job: Job,
}

pub enum Job {
    Figure(Figure),
    Sweep(Box<SweepStage>),
    Derive(Derive),
    Audit,
    Report(String),
}

/// Fills in a stage's parameters and paths, and returns its job.
type Reader = fn(&mut StagePlan, &Node) -> Result<Job>;

const KINDS: [(&str, Reader); 11] = [
    ("topology", Figure::read::<topology::Topology>),
    ("equilibrium_region", Figure::read::<region::Region>),
    ("optimal_policy", Figure::read::<policy::OptimalPolicy>),
    ("price_of_anarchy", Figure::read::<anarchy::Anarchy>),
    (
        "equilibrium_kinds",
        Figure::read::<equilibrium_kinds::EquilibriumKinds>,
    ),
    ("layout", Figure::read::<layout::LayoutStage>),
    ("learning", Figure::read::<learning::LearningStage>),
    ("sweep", SweepStage::read),
    ("derive", Derive::read),
    ("audit", read_audit),
    ("report", read_report),
];

/// What a stage takes from the rest of its config.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub digits: Digits,
    pub look: &'a Look,
    /// The config's folder, from which other files are named.
    pub home: &'a Path,
}

/// What is known of a stage while its keys are read.
pub struct StagePlan<'a> {
    pub around: Surroundings<'a>,
    /// The stage's name and kind, which begin its files' names.
    pub stem: String,
    pub parameters: Parameters,
    pub paths: Vec<String>,
    pub remarks: Vec<String>,
    /// The parameters that a figure shows, in markup.
    pub settings: Vec<String>,
}

impl StagePlan<'_> {
    pub fn record(&mut self, key: impl Into<String>, value: impl ToString) {
        self.parameters.insert(key.into(), value.to_string());
    }
}

fn read_audit(plan: &mut StagePlan, node: &Node) -> Result<Job> {
    node.fields(&["kind"])?;
    plan.paths.push(AUDIT.to_owned());
    Ok(Job::Audit)
}

fn read_report(plan: &mut StagePlan, node: &Node) -> Result<Job> {
    let title = figure::title(
        &node.fields(&["kind", "title"])?,
        "Reproducing arXiv:1709.07771",
    )?;
    plan.record("title", &title);
    plan.paths.push(REPORT.to_owned());
    Ok(Job::Report(title))
}

impl Stage {
    pub fn read(name: &str, node: &Node, around: Surroundings) -> Result<Self> {
        let Some(kind) = node.peek("kind")? else {
            let kinds = KINDS.map(|(kind, _)| kind).join(", ");
            return Err(node.lacks("kind").or_help(&format!("it may be {kinds}")));
        };
        let (kind, read) = kind.choice(&KINDS.map(|entry| (entry.0, entry)))?;
        let mut plan = StagePlan {
            around,
            stem: format!("{name}_{kind}"),
            parameters: Parameters::new(),
            paths: Vec::new(),
            remarks: Vec::new(),
            settings: Vec::new(),
        };
        let job = read(&mut plan, node)?;
        Ok(Self {
            name: name.to_owned(),
            kind,
            parameters: plan.parameters,
            paths: plan.paths,
            remarks: plan.remarks.into_iter().unique().collect(),
            job,
        })
    }

    pub fn needs_all_others(&self) -> bool {
        matches!(self.job, Job::Report(_))
    }

    pub fn needs_claims(&self) -> bool {
        matches!(self.job, Job::Audit)
    }

    /// In words.
    pub fn needs(&self, all: &[Self]) -> String {
        match self.job {
            Job::Report(_) if all.len() > 1 => all
                .iter()
                .map(|stage| &stage.name)
                .filter(|&name| *name != self.name)
                .join(", "),
            Job::Audit => "the claim files".to_owned(),
            _ => "no other stage".to_owned(),
        }
    }
}
