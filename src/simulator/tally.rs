//! The mean of the packets per slot, with a confidence interval that is honest at few successes.
//!
//! For its upper end, add one slot with the most packets that there can be, and weight all slots at
//! random (Gaffke, 2005). For its lower end, add one with none. The weighted mean is taken to have
//! the beta distribution of its mean and variance. With one receiver, that is Clopper and Pearson's
//! interval. The quantile is Paulson's (1942), which needs only a square root.

use super::Estimate;

/// The normal distribution's quantile for a two-sided interval.
#[derive(Debug, Clone, Copy)]
pub struct Confidence(f64);

impl Confidence {
    pub const USUAL: Self = Self(1.959_963_984_540_054);
    /// The interval misses once in a million times.
    pub const STRICT: Self = Self(4.891_638_475_698_59);
}

/// Whole numbers, so that the order of adding them changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tally {
    /// The most packets that a slot can have.
    most: u64,
    slots: u64,
    sum: u64,
    sum_of_squares: u64,
}

impl Tally {
    pub(super) fn empty(receivers: usize) -> Self {
        Self {
            most: receivers as u64,
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.slots += other.slots;
        self.sum += other.sum;
        self.sum_of_squares += other.sum_of_squares;
    }

    #[inline]
    pub(super) fn add_slots(&mut self, packets: &[u16]) {
        self.slots += packets.len() as u64;
        for &count in packets {
            self.sum += u64::from(count);
            self.sum_of_squares += u64::from(u32::from(count).pow(2));
        }
    }

    /// Each receiver has a bit for each slot in which it decodes.
    #[inline]
    pub(super) fn add_two_receivers(&mut self, [a, b]: [u64; 2], slots: usize) {
        let packets = u64::from(a.count_ones() + b.count_ones());
        self.slots += slots as u64;
        self.sum += packets;
        self.sum_of_squares += packets + 2 * u64::from((a & b).count_ones());
    }

    pub fn estimate(&self, Confidence(quantile): Confidence) -> Estimate {
        let mean = self.sum as f64 / self.slots as f64;
        Estimate {
            mean,
            low: self.end(0, -quantile).min(mean),
            high: self.end(self.most, quantile).max(mean),
        }
    }

    /// `added` is the count of the added slot.
    fn end(&self, added: u64, quantile: f64) -> f64 {
        let most = u128::from(self.most);
        let slots = u128::from(self.slots + 1);
        let sum = u128::from(self.sum + added);
        let spread = slots * u128::from(self.sum_of_squares + added * added) - sum * sum;
        if spread == 0 {
            return added as f64;
        }
        let missed = slots * most - sum;
        let size = (sum * missed) as f64 * (slots + 1) as f64 / spread as f64 - 1.0;
        let shapes = [sum, missed].map(|part| size * part as f64 / (slots * most) as f64);
        self.most as f64 * beta_quantile(shapes, quantile)
    }
}

/// A beta variable is x/(x + y) for two gamma variables, whose cube roots are close to normal.
fn beta_quantile([a, b]: [f64; 2], normal: f64) -> f64 {
    // The lower end of x/y is the reciprocal of the upper end of y/x.
    let ratio = if normal > 0.0 {
        upper_ratio([a, b], normal)
    } else {
        1.0 / upper_ratio([b, a], -normal)
    };
    1.0 / (1.0 + 1.0 / ratio)
}

fn upper_ratio([a, b]: [f64; 2], normal: f64) -> f64 {
    let [top_variance, bottom_variance] = [a, b].map(|shape| 1.0 / (9.0 * shape));
    let [top, bottom] = [1.0 - top_variance, 1.0 - bottom_variance];
    let leading = bottom * bottom - normal * normal * bottom_variance;
    if leading <= 0.0 || bottom <= 0.0 {
        return f64::INFINITY;
    }
    let spread = libm::sqrt(top * top * bottom_variance + leading * top_variance);
    let root = (top * bottom + normal * spread) / leading;
    a / b * root * root * root
}
