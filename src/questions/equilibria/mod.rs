//! Every equilibrium of the game at given prices.

mod command;
mod pairs;
mod stage;
mod survey;
mod text;

pub use self::pairs::Pairs;
pub use self::survey::{GameValue, Solved};
use super::{Command, Question, StageKind};
use crate::environment::Given;
use crate::input::{Arity, Key};
use crate::output::Files;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "equilibria",
        about: "Every Nash equilibrium of the game at given prices, exactly",
        examples: "\
Examples:
  fdnash equilibria --iota-c 1/5 --iota-f 4/5 --c-hd 1/2
  fdnash equilibria --kappa 1.7 --c-hd optimal --c-fd '0.99*best_c_fd' -o equilibria.csv
  fdnash equilibria --c-hd 0.3 --second beta=0.9 --nfg game.nfg",
        run: command::run,
    }),
    stage: Some(StageKind {
        name: "equilibria",
        read: stage::read,
    }),
};

fn keys() -> Vec<Key> {
    let own = [
        Key::number(
            "c_hd",
            "The price of half duplex: a formula, optimal, min or max",
        ),
        Key::number(
            "c_fd",
            "The price of full duplex, likewise [default: 2*beta*c_hd]",
        ),
        Key::new(
            "second_pair",
            "NAME=FORMULA",
            "Give the second pair another value of this variable",
        )
        .shaped(Arity::Assignments)
        .called("second"),
        Given::at_key(),
        Given::file_key(),
        Key::switch(
            "json",
            "Print JSON, with exact fractions if the game is rational",
        ),
        Files::table_key("A table of the extreme equilibria"),
        Key::path("nfg", "FILE", "Also write the game for Gambit"),
        Key::count(
            "digits",
            "Significant digits, from 1 to 10000 [default: 40, and 5 in the text]",
        ),
    ];
    own.into_iter().chain(Key::network()).collect()
}
