//! The keys that a question takes. One list of them gives both its flags and its stage's keys.

use super::NetworkSettings;
use crate::model::{Description, Symbol};
use crate::number::exact_text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    One,
    /// A repeated flag, or a list.
    Many,
    /// `--key NAME=VALUE` repeated, or a mapping.
    Assignments,
    /// A flag without a value.
    Switch,
    Path,
}

#[derive(Debug, Clone)]
pub struct Key {
    /// As in a config. `plot.y` is the key `y` inside the mapping `plot`.
    pub name: &'static str,
    pub shape: Arity,
    /// `None` for a key that only a stage has.
    pub flag: Option<Flag>,
    pub is_in_stage: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Flag {
    /// Without its dashes. `None` for an argument that is given by its position.
    pub long: Option<String>,
    pub short: Option<char>,
    pub value_name: &'static str,
    pub help: String,
    pub heading: Option<&'static str>,
    /// Whether the value may start with a minus sign.
    pub is_signed: bool,
    pub need: Need,
}

/// What a flag asks of the others.
#[derive(Debug, Clone, Copy, Default)]
pub enum Need {
    #[default]
    Optional,
    Required,
    /// It is required, unless this key is given.
    Unless(&'static str),
    /// It makes sense only beside this key.
    Beside(&'static str),
}

impl Key {
    /// A key that is both a flag and a key of the stage. The flag has the last part of its name.
    pub fn new(name: &'static str, value_name: &'static str, help: &str) -> Self {
        let last = name.rsplit('.').next().unwrap_or(name);
        let flag = Flag {
            long: Some(last.replace('_', "-")),
            value_name,
            help: help.to_owned(),
            ..Flag::default()
        };
        Self {
            name,
            shape: Arity::One,
            flag: Some(flag),
            is_in_stage: true,
        }
    }

    pub fn number(name: &'static str, help: &str) -> Self {
        Self::new(name, "X", help).signed()
    }

    pub fn count(name: &'static str, help: &str) -> Self {
        Self::new(name, "N", help).signed()
    }

    pub fn switch(name: &'static str, help: &str) -> Self {
        Self::new(name, "", help)
            .shaped(Arity::Switch)
            .only_as_flag()
    }

    pub fn path(name: &'static str, value_name: &'static str, help: &str) -> Self {
        Self::new(name, value_name, help)
            .shaped(Arity::Path)
            .only_as_flag()
    }

    pub fn of_stage(name: &'static str) -> Self {
        Self {
            flag: None,
            ..Self::new(name, "", "")
        }
    }

    pub fn only_as_flag(mut self) -> Self {
        self.is_in_stage = false;
        self
    }

    pub fn in_stage_too(mut self) -> Self {
        self.is_in_stage = true;
        self
    }

    pub fn shaped(mut self, shape: Arity) -> Self {
        self.shape = shape;
        self
    }

    fn with_flag(mut self, change: impl FnOnce(&mut Flag)) -> Self {
        change(self.flag.as_mut().expect("the key is a flag"));
        self
    }

    pub fn signed(self) -> Self {
        self.with_flag(|flag| flag.is_signed = true)
    }

    pub fn called(self, long: &str) -> Self {
        self.with_flag(|flag| flag.long = Some(long.to_owned()))
    }

    pub fn short(self, letter: char) -> Self {
        self.with_flag(|flag| flag.short = Some(letter))
    }

    pub fn positional(self) -> Self {
        self.with_flag(|flag| flag.long = None)
    }

    pub fn needing(self, need: Need) -> Self {
        self.with_flag(|flag| flag.need = need)
    }

    pub fn under(self, heading: &'static str) -> Self {
        self.with_flag(|flag| flag.heading = Some(heading))
    }

    /// How a message names the flag.
    pub fn flag_name(&self) -> String {
        match self.flag.as_ref().and_then(|flag| flag.long.as_ref()) {
            Some(long) => format!("--{long}"),
            None => self.name.to_owned(),
        }
    }

    pub fn digits() -> Self {
        Self::count(
            "digits",
            "Significant digits, from 1 to 10000 [default: 40]",
        )
    }

    pub fn json() -> Self {
        Self::switch("json", "Print JSON")
    }

    /// A parameter of the network, with its help from the table of variables.
    pub fn parameter(parameter: Symbol) -> Self {
        let (first, rest) = parameter.meaning().split_at(1);
        let mut help = first.to_uppercase() + rest;
        match parameter {
            Symbol::Eta => {
                help += &format!(", in place of {}", NetworkSettings::flag_of(Symbol::Beta))
            }
            Symbol::R => help += &format!("; goes with {}", NetworkSettings::flag_of(Symbol::Eta)),
            _ => {}
        }
        if parameter.takes_decibels() {
            help += "; also in dB";
        }
        if let Some(default) = parameter.default() {
            help += &format!(" [default: {}]", exact_text(default));
        }
        Self::number(parameter.name(), &help)
    }

    /// Every parameter, under the heading of its kind of network.
    pub fn network() -> Vec<Self> {
        let keys = Symbol::PARAMETERS.map(|parameter| {
            Self::parameter(parameter).under(match parameter.belongs_to() {
                Some(Description::Physical) => "Physical network",
                Some(Description::Abstract) => "Abstract network",
                None => "Either network",
            })
        });
        keys.to_vec()
    }
}
