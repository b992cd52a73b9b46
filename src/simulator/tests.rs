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
    let draws = Vec::from_iter((0..DRAWS).map(|_| ZIGGURAT.exponential(&mut generator)));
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
        let mut tally = Tally::empty(1);
        tally.add_slots(&Vec::from_iter(
            (0..slots).map(|slot| u16::from(slot < successes)),
        ));
        let estimate = tally.estimate(Confidence::USUAL);
        let slack = 0.01 * (high - low);
        assert!((estimate.low - low).abs() < slack, "{estimate:?}");
        assert!((estimate.high - high).abs() < slack, "{estimate:?}");
    }
}

#[test]
fn slots_that_all_agree_leave_room_for_one_that_would_not() {
    for slots in [1, 2, 1000] {
        for packets in 0..=4 {
            let mut tally = Tally::empty(4);
            tally.add_slots(&vec![packets; slots]);
            let Estimate { mean, low, high } = tally.estimate(Confidence::USUAL);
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

#[test]
fn leaving_weak_interferers_undrawn_keeps_the_mean() {
    // 200 pairs of length 1 stand 3 apart in a row, far from the origin, and all send from A.
    const PAIRS: u32 = 200;
    let placement = |pair: u32| {
        let x = Rational::from(1u128 << 80) + 3 * pair;
        Placement::flat([[x.clone(), 0.into()], [x, 1.into()]])
    };
    let experiment = Experiment {
        channel: Channel::of_layout(&radio(), &Vec::from_iter((0..PAIRS).map(placement))),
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
    let Estimate { low, high, .. } = total.estimate(Confidence::STRICT);
    assert!((low..high).contains(&(0..PAIRS).map(success).sum::<f64>()) && high - low < 0.5);
}
