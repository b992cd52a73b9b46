//! Fig. 4: the price of anarchy.

mod figure;
mod stage;

use super::illustrated::{read_stage, stage_keys};
use super::{Question, StageKind};

pub const QUESTION: Question = Question {
    keys: || stage_keys(&["curves", "points", "poa_max"]),
    command: None,
    stage: Some(StageKind {
        name: "price_of_anarchy",
        read: read_stage::<stage::Anarchy>,
    }),
};
