//! What the claims of one file share as they are read.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::claim::{Entry, EntryKind, Subject};
use super::passes::stated;
use super::problem::Setup;
use super::simulation::Simulation;
use super::steps::{WrittenSteps, using};
use super::wording::{FileWording, NamedFormula, Wording};
use crate::environment::{Declarations, Environment, Symbols};
use crate::error::Result;
use crate::input::{Fields, Setting};
use crate::language::Text;
use crate::model::Symbol;
use crate::paper::{VariableNames, is_unchanged};
use crate::typeset::read_symbols;

/// A claim and its parts, before their lemmas are looked up. Each `using` is `None` without that key.
pub struct ReadClaim {
    pub claim: Entry,
    pub using: Option<Vec<Setting>>,
    pub steps: Vec<(Entry, Option<Vec<Setting>>)>,
    pub shown: Option<Entry>,
}

pub struct ClaimFile {
    pub declarations: Arc<Declarations>,
    /// The names that its claims so far rest on.
    pub used: BTreeSet<String>,
    name: String,
    wording: FileWording,
    is_unchanged: bool,
}

impl ClaimFile {
    pub fn new(file: &Fields, of_config: &Symbols, variables: &mut VariableNames) -> Result<Self> {
        let declarations = Declarations::read(file, read_symbols(file, of_config)?)?;
        let source = &file.place().source;
        let is_unchanged = is_unchanged(&source.text);
        if !is_unchanged {
            Environment::check_file(&declarations, variables)?;
        }
        Ok(Self {
            declarations: Arc::new(declarations),
            used: BTreeSet::new(),
            name: source.name.clone(),
            wording: FileWording::read(file)?,
            is_unchanged,
        })
    }

    /// One claim with its parts, all still without their lemmas.
    pub fn claim(&mut self, fields: &Fields, variables: &mut VariableNames) -> Result<ReadClaim> {
        let written = WrittenSteps::read(fields)?;
        let text = written.conclusion(fields)?;
        let wording = Wording::read(fields, &text, &self.wording)?;
        let setup = Arc::new(Setup::read(fields, &self.declarations, &written)?);
        let mut algebra = |text: &Text| {
            stated(text, &setup, variables).map(|problem| Subject::Algebra(Box::new(problem)))
        };
        let task = match fields.get("simulate") {
            Some(_) => Simulation::read(fields, &self.declarations)
                .map(Box::new)
                .map(Subject::Simulation),
            None => algebra(&text),
        };
        // If the claim only follows from its steps, a fault in it is reported at the step that has it.
        let task = match task {
            Err(fault) if wording.is_written_out => return Err(fault),
            task => task,
        };

        let mut steps = Vec::new();
        for (step, number) in written.steps.into_iter().zip(1..) {
            let role = EntryKind::Step {
                continues: step.continues,
            };
            let wording = wording.of_step(number, &step)?;
            steps.push((
                self.entry(role, wording, algebra(&step.formula)?),
                step.using,
            ));
        }
        // A formula without a meaning may still be shown, and the reports mark it.
        let shown = wording.of_shown().and_then(|wording| {
            let task = algebra(&Text::new(&wording.claim, None)).ok()?;
            Some(self.entry(EntryKind::Shown, wording, task))
        });
        Ok(ReadClaim {
            claim: self.entry(EntryKind::Claim, wording, task?),
            using: using(fields)?,
            steps,
            shown,
        })
    }

    fn entry(&mut self, role: EntryKind, mut wording: Wording, task: Subject) -> Entry {
        let rests_on = match &task {
            Subject::Algebra(problem) => &problem.rests_on,
            Subject::Simulation(simulation) => &simulation.rests_on,
        };
        wording.rests_on(&self.declarations, rests_on);
        if let Subject::Algebra(problem) = &task {
            wording.equations = problem
                .computed_beyond
                .iter()
                .filter_map(defining_equation)
                .collect();
        }
        self.used.extend(rests_on.iter().cloned());
        Entry {
            file: self.name.clone(),
            wording,
            task,
            role,
            lemmas: Vec::new(),
            steps: Vec::new(),
            shown: None,
            is_borrowed: false,
            is_unchanged: self.is_unchanged,
        }
    }
}

fn defining_equation(link: &Symbol) -> Option<NamedFormula> {
    let names = VariableNames::default();
    Some(NamedFormula {
        name: link.name().to_owned(),
        formula: link.equation()?.text(&|variable| names.of(variable)),
    })
}
