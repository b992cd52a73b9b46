//! Fig. 5, beyond the paper: the kinds of equilibrium at any prices.

mod figure;
mod stage;

use super::illustrated::{NETWORK_KEYS, read_stage, stage_keys};
use super::{Question, StageKind};

pub const QUESTION: Question = Question {
    keys: || stage_keys(&[&NETWORK_KEYS[..], &["points"]].concat()),
    command: None,
    stage: Some(StageKind {
        name: "equilibrium_kinds",
        read: read_stage::<stage::EquilibriumKinds>,
    }),
};
