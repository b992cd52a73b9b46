//! What a sweep or a layout asks to have simulated.

use super::Fading;
use crate::error::Result;
use crate::input::Setting;

pub const MAX_SLOTS: usize = 1_000_000_000;
pub const MAX_SEED: usize = u32::MAX as usize;
/// About half an hour on one core, for a sweep.
pub const MAX_SLOTS_IN_ALL: usize = 100_000_000_000;

#[derive(Debug, Clone)]
pub struct Settings {
    /// There is at least one.
    pub columns: Vec<Setting>,
    pub slots: usize,
    pub seed: usize,
    pub every: Option<usize>,
    pub fading: Fading,
    /// The key that is blamed for too much work.
    pub blamed: Setting,
}

impl Settings {
    /// `what` names the things that each take all the slots.
    pub fn check_work(&self, count: usize, what: &str) -> Result<()> {
        if self.slots.saturating_mul(count) <= MAX_SLOTS_IN_ALL {
            return Ok(());
        }
        Err(self.blamed.error(format!(
            "{} slots for each of {count} {what} are past the limit of {MAX_SLOTS_IN_ALL} in all",
            self.slots
        )))
    }

    pub fn parameters(&self, every: usize) -> [(String, String); 5] {
        let names: Vec<_> = self.columns.iter().map(|name| name.text.as_str()).collect();
        let entries = [
            ("columns", names.join(", ")),
            ("slots", self.slots.to_string()),
            ("seed", self.seed.to_string()),
            ("every", every.to_string()),
            ("fading", self.fading.to_string()),
        ];
        entries.map(|(key, value)| (format!("simulate.{key}"), value))
    }
}
