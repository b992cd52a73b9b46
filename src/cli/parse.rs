//! Parses the command line, with help for what people type that clap cannot know about.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgMatches, CommandFactory, FromArgMatches};

use gmp_mpfr_sys::{gmp, mpfr};

use super::arguments::Cli;
use super::questions::{self, GUARD};
use crate::input::NetworkSettings;
use crate::model::Symbol;

/// The LGPL asks that a program name the libraries which it holds.
fn long_version() -> String {
    format!(
        "{}\nwith GMP {}.{}.{} and MPFR {}.{}.{}, under the LGPL, version 3 or later",
        env!("CARGO_PKG_VERSION"),
        gmp::VERSION,
        gmp::VERSION_MINOR,
        gmp::VERSION_PATCHLEVEL,
        mpfr::VERSION_MAJOR,
        mpfr::VERSION_MINOR,
        mpfr::VERSION_PATCHLEVEL
    )
}

/// The whole command line, with a command for each question that has one.
pub fn command() -> clap::Command {
    let of_questions =
        questions::commands().map(|(command, keys)| questions::subcommand(command, &keys));
    Cli::command()
        .long_version(long_version())
        .subcommands(of_questions)
        .mut_subcommand("completions", |last| {
            last.display_order(usize::from(u8::MAX))
        })
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// Exits with clap's message if the arguments are wrong.
pub fn command_line() -> (Cli, ArgMatches) {
    let mut arguments = Vec::from_iter(std::env::args_os());
    let command = command();
    let is_command = |index: &usize| command.find_subcommand(&arguments[*index]).is_some();
    let position = (1..arguments.len()).find(is_command);
    let name = position.map(|index| arguments[index].clone());
    let is_named = |wanted: &str| name.as_ref().is_some_and(|given| given == wanted);
    if let Some(index) = position.filter(|_| is_named("eval")) {
        guard_formulas(&mut arguments[index..]);
    }
    let parsed = command
        .try_get_matches_from(arguments)
        .and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches)));
    match parsed {
        Ok(parsed) => parsed,
        Err(error) if is_named("run") => with_set_hint(error).exit(),
        Err(error) => error.exit(),
    }
}

fn guard_formulas(arguments: &mut [OsString]) {
    let is_short_flag = |text: &str| {
        ["-h", "-q", "-j"].contains(&text)
            || text
                .strip_prefix("-j")
                .is_some_and(|count| count.parse::<u32>().is_ok())
    };
    let mut is_value = false;
    for argument in arguments {
        let text = argument.to_string_lossy().into_owned();
        if !is_value && text.starts_with('-') && !text.starts_with("--") && !is_short_flag(&text) {
            *argument = format!("{GUARD}{text}").into();
        }
        is_value = !is_value
            && (text == "-j"
                || text.starts_with("--")
                    && !text.contains('=')
                    && !["--", "--json", "--quiet"].contains(&text.as_str()));
    }
}

/// `run` takes a network's parameters by `--set`, since each stage has its own.
fn with_set_hint(mut error: clap::Error) -> clap::Error {
    let unknown = error
        .get(ContextKind::InvalidArg)
        .filter(|_| error.kind() == ErrorKind::UnknownArgument)
        .map(ToString::to_string);
    if let Some(parameter) = Symbol::PARAMETERS
        .into_iter()
        .find(|&parameter| Some(NetworkSettings::flag_of(parameter)) == unknown)
    {
        let tip = format!(
            "each stage has its own network: use `--set stages.STAGE.{}=VALUE`",
            parameter.name()
        );
        error.remove(ContextKind::SuggestedArg);
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![tip.into()]),
        );
    }
    error
}
