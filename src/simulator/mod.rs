//! Monte Carlo simulation of the radio: fading on each path, and the SNIR against θ, slot by slot.
//!
//! It computes nothing with `model` and knows neither φ nor ι, so that it can test them. Claims,
//! sweeps and layouts all use it.
//!
//! | step | file |
//! |---|---|
//! | what is asked for | `settings` |
//! | positions to mean powers | `channel` |
//! | random powers | `fading` |
//! | 64 slots at a time | `slots` |
//! | counts to a confidence interval | `tally`, `estimate` |

mod channel;
mod estimate;
mod fading;
mod settings;
mod slots;
mod tally;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};

use rand_core::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

pub use self::channel::{Channel, Radio};
pub use self::estimate::Estimate;
pub use self::fading::Fading;
pub use self::settings::{MAX_SEED, MAX_SLOTS, MAX_SLOTS_IN_ALL, Settings};
use self::slots::Slots;
use self::tally::Counts;
use crate::model::{Receivers, Strategy};

/// Each task has a generator of its own, so no result depends on which thread ran it.
const SLOTS_PER_TASK: usize = 4096;

#[derive(Debug)]
pub struct Experiment {
    pub channel: Channel,
    /// One for each pair.
    pub strategies: Vec<Strategy<f64>>,
    pub receivers: Receivers,
    pub fading: Fading,
    pub slots: usize,
}

/// The packets that were decoded in each slot.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Packets {
    /// For each pair that has a receiver which counts.
    pub by_pair: Vec<Counts>,
    pub total: Counts,
}

impl Packets {
    fn joined(mut self, other: Self) -> Self {
        if self.by_pair.is_empty() {
            return other;
        }
        for (tally, more) in self.by_pair.iter_mut().zip(&other.by_pair) {
            tally.add(more);
        }
        self.total.add(&other.total);
        self
    }
}

impl Experiment {
    /// The same `stream` gives the same draws, and any other gives independent ones. `progress`
    /// hears how many tasks are done, and of how many.
    pub fn run(&self, stream: &str, progress: &(dyn Fn(usize, usize) + Sync)) -> Packets {
        let tasks = self.slots.div_ceil(SLOTS_PER_TASK);
        let done = AtomicUsize::new(0);
        let task = |task: usize| {
            let hash = Sha256::digest(format!("{stream}; task {task}"));
            let generator = Pcg64Mcg::from_seed(std::array::from_fn(|byte| hash[byte]));
            let count = SLOTS_PER_TASK.min(self.slots - task * SLOTS_PER_TASK);
            let outcome = Slots::new(self).play(count, generator);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, tasks);
            outcome
        };
        let outcomes = (0..tasks).into_par_iter().map(task);
        outcomes.reduce(Packets::default, Packets::joined)
    }
}
