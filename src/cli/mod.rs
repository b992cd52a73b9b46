//! Arguments and printing.

pub mod arguments;
mod audit;
pub use crate::output::columns;
pub mod console;
pub use crate::output::files;
pub use crate::questions::derive::command as derive;
pub use crate::questions::equilibria::command as equilibria;
pub use crate::questions::eval::command as eval;
pub use crate::questions::layout::command as layout;
pub use crate::questions::learn::command as learn;
mod network;
mod parse;
mod pipeline;
pub use crate::questions::equilibria::text as survey_text;
pub use crate::questions::solve::command as solve;
pub use crate::questions::sweep::command as sweep;

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Mutex;

use clap::CommandFactory;

use self::arguments::{Cli, Command};
use self::console::Console;
use crate::audit::Declarations;
use crate::error::{Error, Result};
use crate::input::{Setting, read_source};
use crate::pipeline::{Observer, built_in_claims};

const MAX_JOBS: usize = 1024;

/// What a command has for stdout, and whether all was as expected.
pub struct Outcome {
    output: String,
    is_success: bool,
}

impl From<String> for Outcome {
    fn from(output: String) -> Self {
        Self {
            output,
            is_success: true,
        }
    }
}

/// Runs the `fdnash` program on this process's arguments. It takes over the panic hook and the
/// signals that end a process, so it suits only a `main`.
pub fn main() -> ExitCode {
    let cli = parse::command_line();
    let console = Console::new(cli.quiet);
    crate::output::store::tidy_up_on_signals();
    let outcome = catching_panics(|| execute(&cli, &console));
    match outcome.and_then(|outcome| console.print(&outcome.output).map(|()| outcome.is_success)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            console.error(&error);
            ExitCode::from(2)
        }
    }
}

/// A panic speaks only if nothing catches it: the Parquet reader catches those of damaged files.
fn catching_panics(work: impl FnOnce() -> Result<Outcome>) -> Result<Outcome> {
    static LATEST: Mutex<String> = Mutex::new(String::new());
    panic::set_hook(Box::new(|panic| {
        if let Ok(mut latest) = LATEST.lock() {
            *latest = panic.to_string();
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let cause = LATEST
            .lock()
            .map(|latest| latest.clone())
            .unwrap_or_default();
        Err(Error::internal(cause))
    })
}

fn execute(cli: &Cli, console: &Console) -> Result<Outcome> {
    let jobs = flag("--jobs", &cli.jobs)
        .map(|jobs| jobs.count(1..=MAX_JOBS))
        .transpose()?;
    crate::threads::on_threads(jobs, || match &cli.command {
        Command::Run(arguments) => pipeline::run(arguments, console),
        Command::Check(arguments) => pipeline::check(arguments, console),
        Command::Init { folder } => pipeline::init(folder),
        Command::Derive(arguments) => derive::derive(arguments),
        Command::Audit(arguments) => audit::audit(arguments, console),
        Command::Solve(arguments) => solve::solve(arguments, console),
        Command::Equilibria(arguments) => equilibria::equilibria(arguments, console),
        Command::Sweep(arguments) => sweep::sweep(arguments, console),
        Command::Eval(arguments) => eval::eval(arguments, console),
        Command::Layout(arguments) => layout::layout(arguments, console),
        Command::Learn(arguments) => learn::learn(arguments, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "fdnash", &mut script);
            Ok(String::from_utf8_lossy(&script).into_owned().into())
        }
    })
}

pub fn flag(name: &str, text: &Option<String>) -> Option<Setting> {
    text.as_deref().map(|text| Setting::flag(name, text))
}

pub fn flags(name: &str, texts: &[String]) -> Vec<Setting> {
    texts.iter().map(|text| Setting::flag(name, text)).collect()
}

pub fn assignments(name: &str, texts: &[String]) -> Result<Vec<(Setting, Setting)>> {
    flags(name, texts)
        .iter()
        .map(|flag| flag.assignment("NAME=FORMULA"))
        .collect()
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have strings for keys") + "\n"
}

/// The names that the claim file of `--file` declares and defines.
pub fn declarations(path: Option<&Path>, console: &Console) -> Result<Declarations> {
    let Some(path) = path else {
        return Ok(Declarations::default());
    };
    // A counterexample to a built-in claim is replayed with the built-in file.
    let built_in = built_in_claims()
        .into_iter()
        .find(|own| Path::new(&own.name) == path);
    let source = match built_in {
        Some(source) if !path.exists() => source,
        _ => read_source(path)?,
    };
    console.has_read(&source);
    Declarations::of_file(&source)
}
