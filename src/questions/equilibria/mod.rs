//! Every equilibrium of the game at given prices, in exact fractions.

mod command;
mod survey;
mod text;

pub use self::survey::{Ratio, Survey};
use super::{Command, Question};
use crate::input::{Key, Need};

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "equilibria",
        about: "Every Nash equilibrium of the game at given prices, exactly",
        examples: "\
Examples:
  fdnash equilibria --iota-c 1/5 --iota-f 4/5 --c-hd 1/2
  fdnash equilibria --iota-c 1/5 --iota-f 4/5 --c-hd 1/2 --c-fd 13/20 --nfg game.nfg",
        run: command::run,
    }),
    stage: None,
};

fn keys() -> Vec<Key> {
    let own = [
        Key::number(
            "c_hd",
            "The price of half duplex: a number, optimal, min or max",
        )
        .needing(Need::Required),
        Key::number(
            "c_fd",
            "The price of full duplex, likewise [default: 2*beta*c_hd]",
        ),
        Key::switch("json", "Print JSON, with exact fractions"),
        Key::path("nfg", "FILE", "Also write the game for Gambit"),
        Key::count(
            "digits",
            "Significant digits to which irrational link terms are rounded, up to 2000 [default: 40]",
        ),
    ];
    own.into_iter().chain(Key::network()).collect()
}
