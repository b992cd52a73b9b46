//! Where two pairs that learn end up.
//!
//! `settings` checks the keys below, `play` runs the iteration, and `table`, `figure` and `text`
//! show it. `command` and `stage` put those together.

mod command;
mod drift;
mod figure;
mod play;
mod settings;
mod stage;
mod table;
mod text;

use super::illustrated::read_stage;
use super::{Command, Question, StageKind};
use crate::input::{Arity, Key};
use crate::output::Files;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "learn",
        about: "Where two pairs that learn end up, under a flat price or one that rises with use",
        examples: "\
Examples:
  fdnash learn --digits 6
  fdnash learn --pricing usage --start 0.7,0.1,0.1,0.1 --plot learning.svg",
        run: command::run,
    }),
    stage: Some(StageKind {
        name: "learning",
        read: read_stage::<stage::LearningStage>,
    }),
};

fn keys() -> Vec<Key> {
    let own = [
        Key::of_stage("title"),
        Key::new(
            "pricing",
            "KIND",
            "flat, or usage for a price that rises with a pair's own use [default: flat]",
        ),
        Key::number(
            "c_hd",
            "The price of half duplex: a number, optimal, min or max [default: optimal]",
        ),
        Key::number(
            "c_fd",
            "The price of full duplex, likewise [default: 2*beta*c_hd]",
        ),
        Key::number(
            "slope",
            "How steeply the usage price rises [default: 5*phi]",
        ),
        Key::new(
            "start",
            "W,A,B,FD",
            "The first strategy of both pairs, or if given twice, of each",
        )
        .shaped(Arity::Many)
        .signed(),
        Key::number("rate", "The rate of learning [default: 0.1]"),
        Key::count("steps", "How many steps [default: 2000]"),
        Key::json(),
        Files::table_key("A table of every step"),
        Key::digits(),
    ];
    itertools::chain!(own, Files::picture_keys(), Key::network()).collect()
}
