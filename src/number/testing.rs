//! Helpers that the unit tests share.

use proptest::test_runner::{Config, RngSeed};
use rug::Rational;

pub fn exact(text: &str) -> Rational {
    super::parse_rational(text).expect("tests write valid numbers")
}

/// The same `cases` inputs on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(170_907_771),
        failure_persistence: None,
        ..Config::default()
    }
}
