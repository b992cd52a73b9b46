//! Makes each question's command from its keys, and hands it the flags that were given.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, value_parser};

use crate::input::{Arity, Flag, FlagValue, Key, Need, Options, Setting};
use crate::questions::{Command, QUESTIONS};

/// Put before a formula that starts with a minus sign, so that clap does not take it for a flag.
pub const GUARD: &str = "\0";

pub fn commands() -> impl Iterator<Item = (&'static Command, Vec<Key>)> {
    QUESTIONS
        .iter()
        .filter_map(|question| Some((question.command.as_ref()?, (question.keys)())))
}

pub fn subcommand(command: &Command, keys: &[Key]) -> clap::Command {
    let arguments = keys
        .iter()
        .filter_map(|key| Some(argument(key, key.flag.as_ref()?)));
    clap::Command::new(command.name)
        .about(command.about)
        .after_help(command.examples)
        .args(arguments)
}

fn argument(key: &Key, flag: &Flag) -> Arg {
    let mut argument = Arg::new(key.name)
        .short(flag.short)
        .help(flag.help.clone())
        .help_heading(flag.heading);
    if let Some(long) = &flag.long {
        argument = argument.long(long.clone());
    }
    if key.shape != Arity::Switch {
        argument = argument
            .value_name(flag.value_name)
            .allow_hyphen_values(flag.is_signed);
    }
    argument = match key.shape {
        Arity::One => argument,
        Arity::Many | Arity::Assignments => argument.action(ArgAction::Append),
        Arity::Switch => argument.action(ArgAction::SetTrue),
        Arity::Path => argument.value_parser(value_parser!(PathBuf)),
    };
    match flag.need {
        Need::Optional => argument,
        Need::Required => argument.required(true),
        Need::Unless(other) => argument.required_unless_present(other),
        Need::Beside(other) => argument.requires(other),
    }
}

pub fn options(keys: &[Key], matches: &ArgMatches) -> Options<'static> {
    let mut values = BTreeMap::new();
    for key in keys.iter().filter(|key| key.flag.is_some()) {
        let value = match key.shape {
            Arity::Switch => matches.get_flag(key.name).then_some(FlagValue::On),
            Arity::Path => matches.get_one(key.name).cloned().map(FlagValue::Path),
            _ => matches.get_many::<String>(key.name).map(|texts| {
                let settings = texts
                    .map(|text| Setting::flag(key.flag_name(), text.trim_start_matches(GUARD)));
                FlagValue::Texts(settings.collect())
            }),
        };
        values.extend(value.map(|value| (key.name, value)));
    }
    Options::Flags(values)
}
