//! The expressions that come from running the model on symbols.

mod command;
mod solution;
mod stage;

use super::{Command, Question, StageKind};
use crate::input::{Arity, Key};
use crate::model::Symbol;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "derive",
        about: "Print expressions derived from the model",
        examples: "\
Examples:
  fdnash derive
  fdnash derive throughput c1 c2 --latex
  fdnash derive best_throughput 'diff(throughput, pi_fd)' --latex
  fdnash derive 'r1_peak_throughput == r2_peak_throughput' --for beta",
        run: command::run,
    }),
    stage: Some(StageKind {
        name: "derive",
        read: stage::read,
    }),
};

fn keys() -> Vec<Key> {
    let own = [
        Key::new("name", "FORMULA", "Only these derived names or formulas")
            .shaped(Arity::Many)
            .positional()
            .only_as_flag(),
        Key::new("for", "VARIABLE", "Solve the equation for this variable").only_as_flag(),
        Key::switch("latex", "Print LaTeX, not the text of a claim file"),
        Key::of_stage("digits"),
        Key::of_stage("at"),
    ];
    let network = Symbol::PARAMETERS.map(|parameter| Key::of_stage(parameter.name()));
    own.into_iter().chain(network).collect()
}
