//! The value of any formula at a network.

mod command;

pub use self::command::evaluate;
use super::{Command, Question};
use crate::environment::Given;
use crate::input::{Arity, Key, Need};

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "eval",
        about: "The value of any formula at a network, with every digit correct",
        examples: "\
Examples:
  fdnash eval fd_gain 'root(fd_gain > 1.2, kappa, 2, 9)' --kappa 3
  fdnash eval best_throughput 'diff(best_throughput, kappa)' --kappa 1.7 --digits 12
  fdnash eval throughput 'utility_a > 0' --at pi_hd=1/4 --at pi_fd=1/3 --at c_hd=0.3",
        run: command::run,
    }),
    stage: None,
};

fn keys() -> Vec<Key> {
    let own = [
        Key::new(
            "formula",
            "FORMULA",
            "Formulas in the network's parameters, the derived names and your own",
        )
        .shaped(Arity::Many)
        .positional()
        .needing(Need::Required),
        Given::at_key(),
        Given::file_key(),
        Key::json(),
        Key::digits(),
    ];
    own.into_iter().chain(Key::network()).collect()
}
