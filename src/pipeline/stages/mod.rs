//! The kinds of stage: how each is configured, and what it makes.

mod anarchy;
mod atlas;
mod context;
mod plot;
mod policy;
mod region;
mod topology;

use itertools::Itertools;

pub use self::context::Context;
use self::plot::Figure;
use super::output::{AUDIT, DERIVATION, REPORT, table_path};
use crate::error::Result;
use crate::input::{NetworkSettings, Node};
use crate::model::Parameter;
use crate::number::Digits;
use crate::sweep::{Axis, Sweep};
use crate::table::Parameters;

pub struct Stage {
    pub name: String,
    pub kind: &'static str,
    pub parameters: Parameters,
    /// Of its outputs, from the output folder.
    pub paths: Vec<String>,
    job: Job,
}

enum Job {
    Figure(Figure),
    Sweep(Sweep, Digits),
    Derive,
    Audit,
    Report(String),
}

/// Fills in a stage's parameters and paths, and returns its job.
type Reader = fn(&mut Draft, &Node) -> Result<Job>;

const KINDS: [(&str, Reader); 9] = [
    ("topology", Figure::read::<topology::Topology>),
    ("equilibrium_region", Figure::read::<region::Region>),
    ("optimal_policy", Figure::read::<policy::Policy>),
    ("price_of_anarchy", Figure::read::<anarchy::Anarchy>),
    ("equilibrium_kinds", Figure::read::<atlas::Atlas>),
    ("sweep", read_sweep),
    ("derive", |draft, node| {
        draft.fixed(node, DERIVATION, Job::Derive)
    }),
    ("audit", |draft, node| draft.fixed(node, AUDIT, Job::Audit)),
    ("report", read_report),
];

struct Draft {
    /// The stage's name and kind, which begin its files' names.
    stem: String,
    digits: Digits,
    parameters: Parameters,
    paths: Vec<String>,
}

impl Draft {
    fn record(&mut self, key: impl Into<String>, value: impl ToString) {
        self.parameters.insert(key.into(), value.to_string());
    }

    fn fixed(&mut self, node: &Node, path: &str, job: Job) -> Result<Job> {
        node.fields(&["kind"])?;
        self.paths.push(path.to_owned());
        Ok(job)
    }
}

fn read_sweep(draft: &mut Draft, node: &Node) -> Result<Job> {
    let fields = node.fields(
        &[
            &["kind", "digits", "vary"][..],
            &Parameter::ALL.map(Parameter::name),
        ]
        .concat(),
    )?;
    let axes: Vec<Axis> = fields
        .require("vary")?
        .items()
        .iter()
        .map(|axis| Axis::parse(&axis.setting()?))
        .try_collect()?;
    if axes.is_empty() {
        return Err(fields
            .require("vary")?
            .mismatch("a list such as [kappa=0.5:4:100]"));
    }
    let sweep = Sweep::new(NetworkSettings::of_fields(&fields)?, axes)?;
    draft.parameters = sweep.parameters(draft.digits);
    draft.paths.push(table_path(&draft.stem));
    Ok(Job::Sweep(sweep, draft.digits))
}

fn read_report(draft: &mut Draft, node: &Node) -> Result<Job> {
    let title = plot::title(
        &node.fields(&["kind", "title"])?,
        "Reproducing arXiv:1709.07771",
    )?;
    draft.record("title", &title);
    draft.paths.push(REPORT.to_owned());
    Ok(Job::Report(title))
}

impl Stage {
    pub fn read(name: &str, node: &Node, digits: Digits) -> Result<Self> {
        let Some(kind) = node.peek("kind")? else {
            let kinds = KINDS.map(|(kind, _)| kind).join(", ");
            return Err(node.lacks("kind").help(format!("it may be {kinds}")));
        };
        let (kind, read) = kind.choice(&KINDS.map(|entry| (entry.0, entry)))?;
        let mut draft = Draft {
            stem: format!("{name}_{kind}"),
            digits,
            parameters: Parameters::new(),
            paths: Vec::new(),
        };
        let job = read(&mut draft, node)?;
        Ok(Self {
            name: name.to_owned(),
            kind,
            parameters: draft.parameters,
            paths: draft.paths,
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
