//! Fig. 2: the mixed equilibria at each price.

mod figure;
mod stage;

use super::Question;
use super::illustrated::{read_stage, stage_keys};

pub const QUESTION: Question = Question::of_stage(
    "equilibrium_region",
    || {
        stage_keys(&[
            "alpha", "theta", "kappa", "snr", "phi", "iota_c", "iota_f", "points",
        ])
    },
    read_stage::<stage::EquilibriumRegion>,
);
