//! The keys under `simulate`, which sweeps and layouts share.

use crate::error::Result;
use crate::input::{Arity, Key, Need, Options};
use crate::simulator::{Fading, MAX_SEED, MAX_SLOTS, Settings};

const DEFAULT_SLOTS: usize = 100_000;
const DEFAULT_SEED: usize = 1;
const MAX_EVERY: usize = 100_000_000;

impl Settings {
    /// The two helps say what the question can simulate, and what it does by default.
    pub fn keys(columns_help: &str, every_help: &str) -> Vec<Key> {
        let columns = Key::new("simulate.columns", "COLUMN", columns_help)
            .shaped(Arity::Many)
            .called("simulate");
        let others = [
            Key::count(
                "simulate.slots",
                &format!("Slots for each simulated row [default: {DEFAULT_SLOTS}]"),
            ),
            Key::count(
                "simulate.seed",
                &format!("The seed of the random numbers [default: {DEFAULT_SEED}]"),
            ),
            Key::count("simulate.every", every_help),
            Key::new(
                "simulate.fading",
                "FADING",
                "rayleigh, nakagami:M or none, for the simulation alone [default: rayleigh]",
            ),
        ];
        let others = others.map(|key| key.needing(Need::Beside("simulate.columns")));
        let keys = [columns].into_iter().chain(others);
        keys.map(|key| key.under("Monte Carlo simulation"))
            .collect()
    }

    /// `None` if no simulation is asked for.
    pub fn read(options: &Options) -> Result<Option<Self>> {
        let columns = options.names("simulate.columns")?;
        let Some(first) = columns.first() else {
            return match options.node("simulate") {
                Some(node) => Err(node.lacks("columns")),
                None => Ok(None),
            };
        };
        let count = |key, range| options.read(key, |setting| setting.count(range));
        let fading = options.read("simulate.fading", Fading::read)?;
        Ok(Some(Self {
            slots: count("simulate.slots", 1..=MAX_SLOTS)?.unwrap_or(DEFAULT_SLOTS),
            seed: count("simulate.seed", 0..=MAX_SEED)?.unwrap_or(DEFAULT_SEED),
            every: count("simulate.every", 1..=MAX_EVERY)?,
            fading: fading.unwrap_or(Fading::Rayleigh),
            blamed: options.setting("simulate.slots")?.unwrap_or(first.clone()),
            columns,
        }))
    }
}
