//! Fig. 1: the positions of the nodes.

mod figure;
mod stage;

use super::illustrated::{read_stage, stage_keys};
use super::{Question, StageKind};

pub const QUESTION: Question = Question {
    keys: || stage_keys(&["kappa"]),
    command: None,
    stage: Some(StageKind {
        name: "topology",
        read: read_stage::<stage::Topology>,
    }),
};
