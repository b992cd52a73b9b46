//! Fig. 5, beyond the paper: the kinds of equilibrium at any prices.

mod exact;
mod figure;
mod stage;

use super::Question;
use super::illustrated::{NETWORK_KEYS, read_stage, stage_keys};

pub const QUESTION: Question = Question::of_stage(
    "equilibrium_kinds",
    || stage_keys(&[&NETWORK_KEYS[..], &["points"]].concat()),
    read_stage::<stage::EquilibriumKinds>,
);
