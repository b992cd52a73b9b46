//! Fig. 3: the optimal strategy for each pair of interference factors.

mod figure;
mod stage;

use super::Question;
use super::illustrated::{read_stage, stage_keys};

pub const QUESTION: Question = Question::of_stage(
    "optimal_policy",
    || stage_keys(&["beta", "points"]),
    read_stage::<stage::OptimalPolicy>,
);
