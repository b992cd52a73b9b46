//! The keys by which a command or a stage sets variables: the network's, `at` and `file`.

use std::path::Path;

use crate::environment::{Declarations, Given};
use crate::error::Result;
use crate::input::{Arity, Key, Options, read_source, source};
use crate::output::Observer;
use crate::paper::PAPER_CLAIMS;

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

    /// The same with `--file`. A counterexample to a built-in claim names the built-in file.
    pub fn of_command(options: &Options, observer: &dyn Observer) -> Result<Self> {
        let mut given = Self::read(options)?;
        if let Some(path) = options.path("file") {
            let built_in = PAPER_CLAIMS
                .into_iter()
                .find(|(name, _)| Path::new(name) == path);
            let file = match built_in {
                Some((name, text)) if !path.exists() => source(name, text),
                _ => read_source(path)?,
            };
            observer.has_read(&file);
            given.file = Declarations::of_file(&file)?;
        }
        Ok(given)
    }
}
