//! The flags that describe a network, one for each parameter.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::input::{NetworkSettings, Setting};
use crate::model::{Description, Symbol};
use crate::number::exact_text;

pub struct NetworkFlags(pub NetworkSettings);

fn help(parameter: Symbol) -> String {
    let (first, rest) = parameter.meaning().split_at(1);
    let mut help = first.to_uppercase() + rest;
    match parameter {
        Symbol::Eta => help += ", in place of --beta",
        Symbol::R => help += "; goes with --eta",
        _ => {}
    }
    if parameter.takes_decibels() {
        help += "; also in dB";
    }
    if let Some(default) = parameter.default() {
        help += &format!(" [default: {}]", exact_text(default));
    }
    help
}

fn flag(parameter: Symbol) -> Arg {
    let heading = match parameter.belongs_to() {
        Some(Description::Physical) => "Physical network",
        Some(Description::Abstract) => "Abstract network",
        None => "Either network",
    };
    Arg::new(parameter.name())
        .long(parameter.name().replace('_', "-"))
        .value_name("X")
        .allow_hyphen_values(true)
        .help(help(parameter))
        .help_heading(heading)
}

impl Args for NetworkFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Symbol::PARAMETERS.map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for NetworkFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(NetworkSettings::default());
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for parameter in Symbol::PARAMETERS {
            if let Some(text) = matches.get_one::<String>(parameter.name()) {
                self.0.given.insert(
                    parameter,
                    Setting::flag(NetworkSettings::flag_of(parameter), text),
                );
            }
        }
        Ok(())
    }
}
