//! The keys by which a command or a stage sets variables: the network's, `at` and `file`.

use std::path::Path;
use std::sync::Arc;

use super::stage::StagePlan;
use crate::environment::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION, Declarations, Given, Symbols};
use crate::error::{Result, Source};
use crate::input::{Arity, Key, Node, Options, read_source, source};
use crate::observer::Observer;
use crate::paper::PAPER_CLAIMS;
use crate::typeset::read_symbols;

impl Given {
    pub fn at_key() -> Key {
        Key::new(
            "at",
            "NAME=FORMULA",
            "Give a value to a variable of the model, or of your own",
        )
        .shaped(Arity::Assignments)
    }

    pub fn file_key() -> Key {
        Key::path(
            "file",
            "CLAIMS",
            "Bring in the definitions of this claim file",
        )
        .in_stage_too()
    }

    pub fn read(options: &Options) -> Result<Self> {
        let mut given = Self {
            network: options.network()?,
            ..Self::default()
        };
        for (name, formula) in options.formulas("at")? {
            given.set(name, formula);
        }
        Ok(given)
    }

    /// The same with `--file`.
    pub fn of_command(options: &Options, observer: &dyn Observer) -> Result<Self> {
        let mut given = Self::read(options)?;
        if let Some(path) = options.path("file") {
            let file = claim_file(path)?;
            observer.has_read(&file);
            given.file = declarations(&file, &Symbols::default())?;
        }
        Ok(given)
    }

    /// The same with `file`, which is named from the config's folder, and with the config's symbols.
    pub fn of_stage(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let mut given = Self::read(options)?;
        given.file.symbols = plan.around.symbols.clone();
        if let Some(name) = options.setting("file")? {
            let file = read_source(&plan.around.home.join(&name.text));
            let file = file.map_err(|error| error.at(name.place.as_ref()))?;
            plan.remarks.extend_from_slice(&file.notes);
            given.file = declarations(&file, plan.around.symbols)?;
        }
        Ok(given)
    }
}

/// A counterexample to a built-in claim names the built-in file, which need not be on the disk.
fn claim_file(path: &Path) -> Result<Arc<Source>> {
    let mut built_in = PAPER_CLAIMS.into_iter();
    match built_in.find(|(name, _)| Path::new(name) == path) {
        Some((name, text)) if !path.exists() => Ok(source(name, text)),
        _ => read_source(path),
    }
}

fn declarations(file: &Arc<Source>, of_config: &Symbols) -> Result<Declarations> {
    let root = Node::parse(file)?;
    root.check_version(CLAIM_FILE_VERSION)?;
    let fields = root.fields(&CLAIM_FILE_KEYS)?;
    Declarations::read(&fields, read_symbols(&fields, of_config)?)
}
