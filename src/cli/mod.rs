//! Arguments and printing.

mod arguments;
mod audit;
mod console;
mod derive;
mod equilibria;
mod layout;
mod network;
mod pipeline;
mod solve;
mod sweep;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::Mutex;

use clap::{CommandFactory, Parser};

use self::arguments::{Cli, Command};
use self::console::Console;
use crate::error::{Error, Result};
use crate::input::Setting;

/// Proofs and expressions recurse, within stated limits. Untouched pages cost nothing.
const STACK_BYTES: usize = 32 << 20;
const MAX_JOBS: usize = 1024;
/// More threads than this would only use more memory.
const MAX_THREADS: usize = 64;

/// What a command has for stdout, and whether all was as expected.
struct Outcome {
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

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.quiet);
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
        Err(Error::new(format!("internal fault: {cause}"))
            .help("this is a bug in fdnash; please report it"))
    })
}

fn execute(cli: &Cli, console: &Console) -> Result<Outcome> {
    let jobs = match &cli.jobs {
        Some(jobs) => Setting::flag("--jobs", jobs).count(1..=MAX_JOBS)?,
        None => std::thread::available_parallelism().map_or(1, usize::from),
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.min(MAX_THREADS))
        .stack_size(STACK_BYTES)
        .build();
    let pool = pool.map_err(|cause| Error::new(format!("cannot start {jobs} threads: {cause}")))?;
    pool.install(|| match &cli.command {
        Command::Run(arguments) => pipeline::run(arguments, console),
        Command::Check(arguments) => pipeline::check(arguments, console),
        Command::Init { folder } => pipeline::init(folder),
        Command::Derive(arguments) => derive::derive(arguments),
        Command::Audit(arguments) => audit::audit(arguments, console),
        Command::Solve(arguments) => solve::solve(arguments, console),
        Command::Equilibria(arguments) => equilibria::equilibria(arguments, console),
        Command::Sweep(arguments) => sweep::sweep(arguments, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "fdnash", &mut script);
            Ok(String::from_utf8_lossy(&script).into_owned().into())
        }
    })
}

fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have strings for keys") + "\n"
}
