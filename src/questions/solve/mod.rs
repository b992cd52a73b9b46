//! The link terms, the optimal strategy and its prices, for one network.

mod command;
mod solution;

pub use self::solution::Solution;
use super::{Command, Question};
use crate::input::Key;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "solve",
        about: "The throughput-optimal strategy of one network, and the prices that make it a Nash equilibrium",
        examples: "\
Examples:
  fdnash solve --theta 6dB --kappa 1.7
  fdnash solve --iota-c 0.6 --iota-f 0.7 --beta 0.9 --c-hd optimal --json
  fdnash solve --pi-fd 1/2 --digits 12",
        run: command::run,
    }),
    stage: None,
};

fn keys() -> Vec<Key> {
    let own = [
        Key::number(
            "c_hd",
            "Also give the family of equilibria at this price: a number, optimal, min or max",
        ),
        Key::number(
            "pi_fd",
            "Also give the prices at which this pi_fd is an equilibrium",
        ),
        Key::json(),
        Key::digits(),
    ];
    own.into_iter().chain(Key::network()).collect()
}
