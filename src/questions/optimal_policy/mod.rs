//! Fig. 3: the best policy for each pair of interference factors.

mod figure;
mod stage;

use super::illustrated::{read_stage, stage_keys};
use super::{Question, StageKind};

pub const QUESTION: Question = Question {
    keys: || stage_keys(&["beta", "points"]),
    command: None,
    stage: Some(StageKind {
        name: "optimal_policy",
        read: read_stage::<stage::OptimalPolicy>,
    }),
};
