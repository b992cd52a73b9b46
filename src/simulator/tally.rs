//! The mean of the packets per slot, with two confidence intervals.
//!
//! The 95% interval is for error bars, and approximate. For its upper end, add one slot with the
//! most packets that there can be, and weight all slots at random (Gaffke, 2005). For its lower end,
//! add one with none. The weighted mean is taken to have the beta distribution of its mean and
//! variance. With one receiver, that is Clopper and Pearson's interval. The quantile is Paulson's
//! (1942), which needs only a square root.
//!
//! The strict interval is for verdicts, and its level is proved for any distribution of the counts.

use super::Estimate;

/// The normal distribution's quantile for a two-sided interval of 95%.
const QUANTILE: f64 = 1.959_963_984_540_054;
/// The strict interval misses the true mean with at most this probability.
const STRICT_RISK: f64 = 1e-6;

/// Whole numbers, so that the order of adding them changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Counts {
    /// The most packets that a slot can have.
    most: u64,
    slots: u64,
    sum: u64,
    sum_of_squares: u64,
}

impl Counts {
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

    /// With the 95% interval.
    pub fn estimate(&self) -> Estimate {
        let mean = self.sum as f64 / self.slots as f64;
        Estimate {
            mean,
            low: self.end(0, -QUANTILE).min(mean),
            high: self.end(self.most, QUANTILE).max(mean),
        }
    }

    /// With the strict interval, for two slots or more. It is where two bounds overlap, and each of
    /// their four ends takes a quarter of the risk. Hoeffding's (1963, Theorem 1) is the narrower
    /// where the mean is near an extreme, and Maurer and Pontil's (2009, Theorem 4) where the counts
    /// vary little. Both are for counts scaled to [0, 1].
    pub fn strict_estimate(&self) -> Estimate {
        let (slots, most) = (self.slots as f64, self.most as f64);
        let mean = self.sum as f64 / slots;
        let share = mean / most;
        let risk = STRICT_RISK / 4.0;

        let spread =
            u128::from(self.slots) * u128::from(self.sum_of_squares) - u128::from(self.sum).pow(2);
        let variance = spread as f64 / (slots * (slots - 1.0) * most * most);
        let logarithm = libm::log(2.0 / risk);
        let radius = libm::sqrt(2.0 * variance * logarithm / slots)
            + 7.0 * logarithm / (3.0 * (slots - 1.0));

        let divergence = -libm::log(risk) / slots;
        Estimate {
            mean,
            low: most * at_divergence(share, 0.0, divergence).max(share - radius),
            high: most * at_divergence(share, 1.0, divergence).min(share + radius),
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

/// The probability between `share` and `extreme` from which `share` has this Kullback-Leibler
/// divergence. Bisection finds it from the outside.
fn at_divergence(share: f64, extreme: f64, divergence: f64) -> f64 {
    let (mut inside, mut outside) = (share, extreme);
    for _ in 0..60 {
        let middle = (inside + outside) / 2.0;
        let outcomes = [(share, middle), (1.0 - share, 1.0 - middle)].into_iter();
        let seen = outcomes.filter(|(seen, _)| *seen > 0.0);
        if seen.map(|(p, q)| p * libm::log(p / q)).sum::<f64>() < divergence {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    outside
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
