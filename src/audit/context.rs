//! What the claims of one file share as they are read.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::claim::{Entry, Subject};
use super::problem::Problem;
use super::simulation::Simulation;
use super::wording::{FileWording, Wording};
use crate::algebra::Variable;
use crate::environment::{Declarations, Environment};
use crate::error::Result;
use crate::input::Fields;
use crate::language::Range;
use crate::paper::{Paper, VariableNames, is_unchanged};

const UNKNOWN_NAME: &str =
    "declare it under `variables:` or `define:`; `fdnash derive` lists the derived names";

/// What the names mean in a claim, and what its file has set.
pub struct FileContext {
    pub environment: Environment,
    pub declarations: Arc<Declarations>,
    pub declared: BTreeMap<Variable, Range>,
    pub paper: Paper,
    /// The names that the latest claim rests on.
    pub used: BTreeSet<String>,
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

    /// One claim, still without its lemmas.
    pub fn entry(&mut self, claim: &Fields, names: &mut VariableNames) -> Result<Entry> {
        let mut wording = Wording::read(claim, &self.wording)?;
        // A claim that brings up η is about a network with a leak, even if its file is not.
        let has_leak = self.declarations.has_leak() || wording.mentions_leak();
        let context = match &mut self.contexts[usize::from(has_leak)] {
            Some(known) => known,
            none => {
                let (declarations, paper) = (self.declarations.clone(), Paper { has_leak });
                let (environment, declared) =
                    Environment::of_file(&declarations, paper, names, UNKNOWN_NAME)?;
                let used = BTreeSet::new();
                none.insert(FileContext {
                    environment,
                    declarations,
                    declared,
                    paper,
                    used,
                })
            }
        };
        let task = match claim.get("simulate") {
            Some(_) => Subject::Simulation(Simulation::read(claim, context)?),
            None => Subject::Algebra(Box::new(Problem::read(claim, context)?)),
        };
        wording.rests_on(&self.declarations, &context.used);
        self.used.append(&mut context.used);
        Ok(Entry {
            file: claim.place().source.name.clone(),
            wording,
            task,
            lemmas: Vec::new(),
            is_borrowed: false,
            is_unchanged: self.is_unchanged,
        })
    }
}
