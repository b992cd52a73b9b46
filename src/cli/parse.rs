//! Parses the command line, with help for what people type that clap cannot know about.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser};

use super::arguments::{Cli, Command};
use crate::input::NetworkSettings;
use crate::model::Symbol;

/// Put before a formula that starts with a minus sign, so that clap does not take it for a flag.
const GUARD: &str = "\0";

/// Exits with clap's message if the arguments are wrong.
pub fn command_line() -> Cli {
    let mut arguments = Vec::from_iter(std::env::args_os());
    let command = Cli::command();
    let subcommand = arguments
        .iter()
        .skip(1)
        .position(|argument| command.find_subcommand(argument).is_some())
        .map(|index| index + 1);
    let name = subcommand
        .map(|index| arguments[index].clone())
        .unwrap_or_default();
    if let Some(index) = subcommand.filter(|_| name == "eval") {
        guard_formulas(&mut arguments[index..]);
    }
    let mut cli = Cli::try_parse_from(arguments).unwrap_or_else(|error| {
        if name == "run" {
            with_set_hint(error)
        } else {
            error
        }
        .exit()
    });
    if let Command::Eval(eval) = &mut cli.command {
        eval.formulas
            .iter_mut()
            .for_each(|formula| *formula = formula.replace(GUARD, ""));
    }
    cli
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
