//! What the claims of one file share as they are read.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::claim::{Entry, Role, Subject};
use super::problem::Problem;
use super::simulation::Simulation;
use super::steps::{WrittenSteps, using};
use super::wording::{FileWording, Wording};
use crate::algebra::Variable;
use crate::environment::{Declarations, Environment};
use crate::error::Result;
use crate::input::{Fields, Setting};
use crate::language::{Range, Text};
use crate::paper::{Paper, VariableNames, is_unchanged};

const UNKNOWN_NAME: &str =
    "declare it under `variables:` or `define:`; `fdnash derive` lists the derived names";

/// What the names mean in a claim, and what its file has set.
pub struct FileContext {
    pub environment: Environment,
    /// The same, for the claims to keep.
    names: Arc<Environment>,
    pub declarations: Arc<Declarations>,
    pub declared: BTreeMap<Variable, Range>,
    pub paper: Paper,
    /// The names that the latest claim rests on.
    pub used: BTreeSet<String>,
}

/// A claim or a step comes with what it has under `using`, if it has that key.
pub struct ReadClaim {
    pub claim: Entry,
    pub using: Option<Vec<Setting>>,
    pub steps: Vec<(Entry, Option<Vec<Setting>>)>,
    pub shown: Option<Entry>,
}

/// What a part takes from its claim. It is about the networks that the claim is about, and never
/// changes what they are.
struct Whole<'a> {
    fields: &'a Fields<'a>,
    has_leak: bool,
    physical: BTreeSet<Variable>,
}

pub struct ClaimFile {
    pub declarations: Arc<Declarations>,
    /// The names that its claims so far rest on.
    pub used: BTreeSet<String>,
    wording: FileWording,
    is_unchanged: bool,
    /// Without a leak, and with one.
    contexts: [Option<FileContext>; 2],
}

impl ClaimFile {
    pub fn new(file: &Fields) -> Result<Self> {
        Ok(Self {
            declarations: Arc::new(Declarations::read(file)?),
            used: BTreeSet::new(),
            wording: FileWording::read(file)?,
            is_unchanged: is_unchanged(&file.place().source.text),
            contexts: Default::default(),
        })
    }

    /// One claim with its parts, all still without their lemmas.
    pub fn claim(&mut self, fields: &Fields, names: &mut VariableNames) -> Result<ReadClaim> {
        let written = WrittenSteps::read(fields)?;
        let text = written.conclusion(fields)?;
        let wording = Wording::read(fields, &text, &self.wording)?;
        // A claim that brings up η is about a network with a leak, even if its file is not.
        let has_leak = self.declarations.has_leak() || wording.mentions_leak();
        let context = self.context(has_leak, names)?;
        let task = match fields.get("simulate") {
            Some(_) => Simulation::read(fields, context).map(Subject::Simulation),
            None => algebra(fields, &text, &BTreeSet::new(), context),
        };
        let whole = Whole {
            fields,
            has_leak,
            physical: match &task {
                Ok(Subject::Algebra(problem)) => problem.physical_variables(),
                _ => BTreeSet::new(),
            },
        };
        let claim = task.map(|task| self.entry(fields, wording.clone(), task, has_leak));

        let mut steps = Vec::new();
        for (step, number) in written.steps.into_iter().zip(1..) {
            let role = Role::Step {
                continues: step.continues,
            };
            let wording = wording.of_step(number, &step)?;
            let entry = self.part(&whole, role, wording, &step.formula, names)?;
            steps.push((entry, step.using));
        }
        // A formula without a meaning may still be shown, and the reports mark it.
        let shown = wording.of_shown().and_then(|wording| {
            let text = Text::new(&wording.claim, None);
            self.part(&whole, Role::Shown, wording, &text, names).ok()
        });
        // A claim that is left out has the faults of its steps, which name the place better.
        Ok(ReadClaim {
            claim: claim?,
            using: using(fields)?,
            steps,
            shown,
        })
    }

    fn part(
        &mut self,
        whole: &Whole,
        role: Role,
        wording: Wording,
        text: &Text,
        names: &mut VariableNames,
    ) -> Result<Entry> {
        let has_leak = whole.has_leak || wording.mentions_leak();
        let context = self.context(has_leak, names)?;
        let task = algebra(whole.fields, text, &whole.physical, context)?;
        let entry = self.entry(whole.fields, wording, task, has_leak);
        Ok(Entry { role, ..entry })
    }

    fn context(&mut self, has_leak: bool, names: &mut VariableNames) -> Result<&mut FileContext> {
        Ok(match &mut self.contexts[usize::from(has_leak)] {
            Some(known) => known,
            none => {
                let (declarations, paper) = (self.declarations.clone(), Paper { has_leak });
                let (environment, declared) =
                    Environment::of_file(&declarations, paper, names, UNKNOWN_NAME)?;
                let used = BTreeSet::new();
                none.insert(FileContext {
                    names: Arc::new(environment.clone()),
                    environment,
                    declarations,
                    declared,
                    paper,
                    used,
                })
            }
        })
    }

    /// For the task that was read last in that context.
    fn entry(
        &mut self,
        fields: &Fields,
        mut wording: Wording,
        task: Subject,
        has_leak: bool,
    ) -> Entry {
        let context = self.contexts[usize::from(has_leak)].as_mut();
        let context = context.expect("the task was read in it");
        wording.rests_on(&self.declarations, &context.used);
        self.used.append(&mut context.used);
        Entry {
            file: fields.place().source.name.clone(),
            wording,
            task,
            names: context.names.clone(),
            role: Role::Claim,
            lemmas: Vec::new(),
            steps: Vec::new(),
            shown: None,
            is_borrowed: false,
            is_unchanged: self.is_unchanged,
        }
    }
}

fn algebra(
    fields: &Fields,
    text: &Text,
    inherited: &BTreeSet<Variable>,
    context: &mut FileContext,
) -> Result<Subject> {
    let problem = Problem::read(fields, text, inherited, context)?;
    Ok(Subject::Algebra(Box::new(problem)))
}
