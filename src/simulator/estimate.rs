//! A Monte Carlo mean with its confidence interval, and its three columns in a table.

use crate::output::table::{Head, RowWriter, Type};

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

    pub fn add_columns(head: Head, name: &str) -> Head {
        let add = |head: Head, name: &String| head.column(name, Type::Double);
        head.with_nulls(|head| Self::columns(name).iter().fold(head, add))
    }

    pub fn write(estimate: Option<Self>, row: &mut RowWriter) {
        for index in 0..3 {
            row.maybe_double(estimate.map(|estimate| estimate.values()[index]));
        }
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
