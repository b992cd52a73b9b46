//! Arguments and printing.

mod arguments;
mod audit;
mod console;
mod parse;
mod pipeline;
mod questions;
mod verdicts;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::Mutex;

use clap::ArgMatches;

use self::arguments::{Cli, ProjectCommand};
use self::console::Console;
use crate::error::{Error, Result};
use crate::input::Setting;

const MAX_JOBS: usize = 1024;

/// What a command has for stdout, and whether all was as expected.
struct Reply {
    output: String,
    is_success: bool,
}

impl From<String> for Reply {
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
    let (cli, matches) = parse::command_line();
    env_logger::init();
    let console = Console::new(cli.quiet);
    crate::output::store::tidy_up_on_signals();
    let outcome = catching_panics(|| execute(&cli, &matches, &console));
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
fn catching_panics(work: impl FnOnce() -> Result<Reply>) -> Result<Reply> {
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

fn execute(cli: &Cli, matches: &ArgMatches, console: &Console) -> Result<Reply> {
    let jobs = cli
        .jobs
        .as_deref()
        .map(|jobs| Setting::flag("--jobs", jobs).count(1..=MAX_JOBS));
    crate::threads::on_threads(jobs.transpose()?, || match &cli.command {
        Some(ProjectCommand::Run(arguments)) => pipeline::run(arguments, console),
        Some(ProjectCommand::Check(arguments)) => pipeline::check(arguments, console),
        Some(ProjectCommand::Init { folder }) => pipeline::init(folder),
        Some(ProjectCommand::Audit(arguments)) => audit::audit(arguments, console),
        Some(ProjectCommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut parse::command(), "fdnash", &mut script);
            Ok(String::from_utf8_lossy(&script).into_owned().into())
        }
        None => answer(matches, console).map(Reply::from),
    })
}

fn answer(matches: &ArgMatches, console: &Console) -> Result<String> {
    let (name, flags) = matches.subcommand().expect("a command is required");
    let found = questions::commands().find(|(command, _)| command.name == name);
    let (command, keys) = found.expect("every other command is a question's");
    (command.run)(&questions::options(&keys, flags), console)
}
