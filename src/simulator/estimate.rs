//! A Monte Carlo mean with its confidence interval.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    /// The names of its columns, beside the analytical one of this name.
    pub fn columns(name: &str) -> [String; 3] {
        ["sim", "sim_low", "sim_high"].map(|suffix| format!("{name}_{suffix}"))
    }

    /// In the order of [`Self::columns`].
    pub fn values(self) -> [f64; 3] {
        [self.mean, self.low, self.high]
    }

    /// Adding zero turns −0 into 0.
    pub fn times(self, factor: f64) -> Self {
        let [mean, low, high] = self.values().map(|value| value * factor + 0.0);
        Self {
            mean,
            low: low.min(high),
            high: low.max(high),
        }
    }
}
