//! Fig. 1: the positions of the nodes.

mod figure;
mod stage;

use super::Question;
use super::illustrated::{read_stage, stage_keys};

pub const QUESTION: Question = Question::of_stage(
    "topology",
    || stage_keys(&["kappa"]),
    read_stage::<stage::Topology>,
);
