//! Fig. 4: the price of anarchy.

mod figure;
mod stage;

use super::Question;
use super::illustrated::{read_stage, stage_keys};

pub const QUESTION: Question = Question::of_stage(
    "price_of_anarchy",
    || stage_keys(&["curves", "points", "poa_max"]),
    read_stage::<stage::Anarchy>,
);
