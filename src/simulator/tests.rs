use rand_core::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rug::Rational;

use super::fading::ZIGGURAT;
use super::*;
use crate::language::Term;
use crate::model::Placement;

/// With α = 4, θ = 2, an SNR of 10, and no self-interference.
fn radio() -> Radio<f64> {
    let shape = Radio::of(|_| Term::constant(1), false);
    shape.with_values([4.0, libm::log(2.0), libm::log(10.0), 0.0])
}

#[test]
fn the_ziggurat_has_the_exponential_distribution_out_into_its_tail() {
    const DRAWS: usize = 4_000_000;
    let mut generator = Pcg64Mcg::seed_from_u64(1);
    let draws: Vec<_> = (0..DRAWS)
        .map(|_| ZIGGURAT.exponential(&mut generator))
        .collect();
    for level in [0.001, 0.05, 0.3, 1.0, 2.5, 5.0, 7.5, 8.0, 10.0] {
        let above = draws.iter().filter(|draw| **draw > level).count() as f64;
        let share = libm::exp(-level);
        let deviation = libm::sqrt(DRAWS as f64 * share * (1.0 - share));
        let error = above - DRAWS as f64 * share;
        assert!(error.abs() < 4.0 * deviation, "{level}: {error}");
    }
}

#[test]
fn one_receivers_interval_is_close_to_clopper_and_pearsons_and_hardly_narrower() {
    // From SciPy's `beta.ppf`.
    for (successes, slots, low, high) in [
        (0, 1000, 0.0, 0.003_682_08),
        (3, 1000, 0.000_619_10, 0.008_742_02),
        (50, 100, 0.398_321_13, 0.601_678_87),
        (997, 1000, 0.991_257_98, 0.999_380_90),
        (20, 20, 0.831_566_53, 1.0),
    ] {
        let mut tally = Counts::empty(1);
        tally.add_slots(
            &(0..slots)
                .map(|slot| u16::from(slot < successes))
                .collect::<Vec<_>>(),
        );
        let estimate = tally.estimate();
        let slack = 0.01 * (high - low);
        assert!((estimate.low - low).abs() < slack, "{estimate:?}");
        assert!((estimate.high - high).abs() < slack, "{estimate:?}");
    }
}

#[test]
fn slots_that_all_agree_leave_room_for_one_that_would_not() {
    for slots in [1, 2, 1000] {
        for packets in 0..=4 {
            let mut tally = Counts::empty(4);
            tally.add_slots(&vec![packets; slots]);
            let Estimate { mean, low, high } = tally.estimate();
            let room = 1.0 / slots as f64;
            assert!(
                packets == 0 || (0.0..=mean - room / 2.0).contains(&low),
                "{low}"
            );
            assert!(
                packets == 4 || (mean + room / 2.0..=4.0).contains(&high),
                "{high}"
            );
        }
    }
}

/// The exact probability that an interval misses the mean. A slot of two receivers has no packet
/// or two with the given probabilities, and else one.
fn miss_rate(slots: u32, [none, two]: [f64; 2], interval: fn(&Counts) -> Estimate) -> f64 {
    let probabilities = [none, 1.0 - none - two, two];
    let log_factorial = |count: u32| libm::lgamma(f64::from(count + 1));
    let mut missed = 0.0;
    for empty in 0..=slots {
        for full in 0..=slots - empty {
            let counts = [empty, slots - empty - full, full];
            let seen = counts.iter().zip(probabilities).filter(|(n, _)| **n > 0);
            let logarithms = seen.map(|(&n, p)| f64::from(n) * libm::log(p) - log_factorial(n));
            let probability = libm::exp(log_factorial(slots) + logarithms.sum::<f64>());
            // An outcome this rare counts as a miss unseen.
            if probability < 1e-15 {
                missed += probability;
                continue;
            }
            let mut tally = Counts::empty(2);
            for (packets, count) in (0..).zip(counts) {
                tally.add_slots(&vec![packets; count as usize]);
            }
            let Estimate { low, high, .. } = interval(&tally);
            if !(low..=high).contains(&(1.0 - none + two)) {
                missed += probability;
            }
        }
    }
    missed
}

#[test]
fn the_strict_interval_misses_at_most_once_in_a_million() {
    let rare = [0.0, 0.001, 0.005_9, 0.014, 0.02, 0.1, 0.5];
    let mixed = itertools::iproduct!(rare, rare).map(<[f64; 2]>::from);
    let extreme = [[0.999, 0.0], [0.99, 0.01], [0.0, 0.98], [0.25, 0.75]];
    for probabilities in mixed.chain(extreme) {
        for slots in [2, 30, 1000] {
            let missed = miss_rate(slots, probabilities, Counts::strict_estimate);
            assert!(missed <= 1e-6, "{slots}, {probabilities:?}: {missed}");
        }
    }
}

#[test]
fn the_usual_interval_covers_93_percent_at_one_slot() {
    let shares = (1..1000).map(|thousandths| f64::from(thousandths) / 1000.0);
    let misses = shares.map(|none| miss_rate(1, [none, 0.0], Counts::estimate));
    assert!((0.06..0.07).contains(&misses.fold(0.0, f64::max)));
}

#[test]
fn leaving_weak_interferers_undrawn_keeps_the_mean() {
    // 200 pairs of length 1 stand 3 apart in a row, far from the origin, and all send from A.
    const PAIRS: u32 = 200;
    let placement = |pair: u32| {
        let x = Rational::from(1u128 << 80) + 3 * pair;
        Placement::flat([[x.clone(), 0.into()], [x, 1.into()]])
    };
    let experiment = Experiment {
        channel: Channel::of_layout(&radio(), &(0..PAIRS).map(placement).collect::<Vec<_>>()),
        strategies: vec![[0.0, 1.0, 0.0, 0.0]; PAIRS as usize],
        receivers: Receivers::All,
        fading: Fading::Rayleigh,
        slots: 20_000,
    };
    let success = |pair: u32| {
        let others = (0..PAIRS).filter(|other| *other != pair);
        let squared = others.map(|other| 1.0 + f64::from(3 * other.abs_diff(pair)).powi(2));
        let factors = squared.map(|squared| 1.0 / (1.0 + 2.0 / (squared * squared)));
        libm::exp(-0.2) * factors.product::<f64>()
    };
    let total = experiment.run("test", &|_, _| {}).total;
    let Estimate { mean, low, high } = total.estimate();
    let error = mean - (0..PAIRS).map(success).sum::<f64>();
    assert!(error.abs() < high - low && high - low < 0.25, "{error}");
}
