//! The numbers and formulas that a paper's text quotes, as a table and as LaTeX macros.

mod macros;
mod stage;

use super::Question;
use crate::input::Key;
use crate::model::Symbol;

pub const QUESTION: Question = Question::of_stage("values", keys, stage::read);

fn keys() -> Vec<Key> {
    let network = Symbol::PARAMETERS.map(Symbol::name);
    let names = ["values", "digits", "at", "file"]
        .into_iter()
        .chain(network);
    names.map(Key::of_stage).collect()
}
