//! Fig. 2: the mixed equilibria at each price.

mod figure;
mod stage;

use super::illustrated::{read_stage, stage_keys};
use super::{Question, StageKind};

pub const QUESTION: Question = Question {
    keys: || {
        stage_keys(&[
            "alpha", "theta", "kappa", "snr", "phi", "iota_c", "iota_f", "points",
        ])
    },
    command: None,
    stage: Some(StageKind {
        name: "equilibrium_region",
        read: read_stage::<stage::EquilibriumRegion>,
    }),
};
