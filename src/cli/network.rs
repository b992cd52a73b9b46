//! The flags that describe a network, one for each parameter.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::input::{NetworkSettings, Setting};
use crate::model::{Description, Parameter};
use crate::number::exact_text;

pub struct NetworkFlags(pub NetworkSettings);

fn meaning(parameter: Parameter) -> &'static str {
    match parameter {
        Parameter::Alpha => "Path-loss exponent",
        Parameter::Theta => "Decoding threshold; also as 6dB",
        Parameter::Kappa => "Distance between the pairs, over r",
        Parameter::Snr => "Signal-to-noise ratio at distance r; also as 10dB",
        Parameter::Phi => "Chance to survive noise",
        Parameter::IotaC => "Chance to survive the near interferer",
        Parameter::IotaF => "Chance to survive the far interferer",
        Parameter::Beta => "Chance to survive self-interference",
        Parameter::Eta => "Share of the power that leaks, in place of --beta; also as -30dB",
        Parameter::R => "Distance within a pair; goes with --eta",
    }
}

fn flag(parameter: Parameter) -> Arg {
    let heading = match parameter.belongs_to() {
        Some(Description::Physical) => "Physical network",
        Some(Description::Abstract) => "Abstract network",
        None => "Either network",
    };
    let default = parameter
        .default()
        .map(|value| format!(" [default: {}]", exact_text(&value)));
    let long = match parameter {
        Parameter::IotaC => "iota-c",
        Parameter::IotaF => "iota-f",
        _ => parameter.name(),
    };
    Arg::new(parameter.name())
        .long(long)
        .value_name("X")
        .allow_hyphen_values(true)
        .help(format!(
            "{}{}",
            meaning(parameter),
            default.unwrap_or_default()
        ))
        .help_heading(heading)
}

impl Args for NetworkFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Parameter::ALL.map(flag))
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
        for parameter in Parameter::ALL {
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
