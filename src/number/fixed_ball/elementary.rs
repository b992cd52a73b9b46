//! Exponentials and logarithms of balls. A table of the powers `2^(k/512)` brings the argument
//! close to 0 or 1, where a short series converges. Doubles only choose k.

use std::sync::{LazyLock, OnceLock};

use rug::{Float, Integer, Rational};

use super::{BITS, FixedBall, NOT_KNOWN_RATIONAL};
use crate::number::interval::Interval;
use crate::number::{Certified, Elementary, Field, Real};

/// Of the table, for each factor of 2.
const STEPS: i32 = 512;
const MAX_STEPS: f64 = 1e9;

/// `ln(2)/STEPS`.
static STEP: LazyLock<FixedBall> = LazyLock::new(|| {
    let two = Float::with_val(8, 2);
    let logarithm = Interval::around(FixedBall::source_precision(), two.ln_ref());
    FixedBall::enclosing(&(Real::Enclosed(logarithm) / Real::integer(STEPS)))
});

/// `exp(t)`. The terms left out come to less than `2·2^(−9·17)/17! < 2^−200`.
static EXPONENTIAL: LazyLock<TaylorSeries> =
    LazyLock::new(|| TaylorSeries::new(-9, 17, |n| Integer::factorial(n).into()));

/// `atanh(z)/z` in `z²`. The terms left out come to less than `2^(−20·10) = 2^−200`.
static AREA_TANGENT: LazyLock<TaylorSeries> =
    LazyLock::new(|| TaylorSeries::new(-20, 10, |n| Integer::from(2 * n + 1)));

impl FixedBall {
    pub(super) fn exponential(&self) -> Option<Self> {
        if self.is_special() {
            return (!self.is_unknown()).then(Self::one);
        }
        // Off centre, so that the rest never cancels to nothing, as it would for a power of 2.
        let steps = whole_steps(self.estimate() / STEP.estimate() - 0.75)?;
        let rest = *self - *STEP * Self::integer(steps);
        Some(EXPONENTIAL.at(&rest)? * power_of_two(steps))
    }

    /// By `ln(x/a) = 2·atanh((x − a)/(x + a))`, which holds wherever that ratio is small.
    pub(super) fn logarithm(&self) -> Option<Self> {
        let steps = whole_steps(libm::log2(self.estimate()) * f64::from(STEPS))?;
        let anchor = power_of_two(steps);
        let ratio = (*self - anchor) / (*self + anchor);
        let rest = AREA_TANGENT.at(&(ratio * ratio))? * (ratio + ratio);
        Some(*STEP * Self::integer(steps) + rest)
    }
}

/// The first terms of a power series whose sum is between 1/2 and 2.
struct TaylorSeries {
    /// It is summed only for arguments below `2^reach`.
    reach: i32,
    /// The highest power first.
    coefficients: Vec<FixedBall>,
}

impl TaylorSeries {
    fn new(reach: i32, terms: u32, denominator: fn(u32) -> Integer) -> Self {
        let coefficient = |n| FixedBall::rational(&Rational::from((1, denominator(n))));
        Self {
            reach,
            coefficients: (0..terms).rev().map(coefficient).collect(),
        }
    }

    fn at(&self, argument: &FixedBall) -> Option<FixedBall> {
        if !argument.is_special() && argument.exponent + BITS > self.reach {
            return None;
        }
        let horner = |sum: FixedBall, coefficient| sum * argument + coefficient;
        let sum = self.coefficients.iter().fold(FixedBall::ZERO, horner);
        // A unit is at least 2^−192, so one covers the terms left out.
        let widened = FixedBall {
            radius: sum.radius.checked_add(1)?,
            denominator_bits: NOT_KNOWN_RATIONAL,
            ..sum
        };
        Some(widened.within_limits())
    }
}

fn whole_steps(estimate: f64) -> Option<i32> {
    (estimate.abs() < MAX_STEPS).then(|| estimate.round() as i32)
}

/// `2^(steps/STEPS)`.
fn power_of_two(steps: i32) -> FixedBall {
    static POWERS: [OnceLock<FixedBall>; STEPS as usize] =
        [const { OnceLock::new() }; STEPS as usize];

    let index = steps.rem_euclid(STEPS);
    let power = POWERS[index as usize].get_or_init(|| {
        let exponent = Float::with_val(32, index) / STEPS;
        let power = Interval::around(FixedBall::source_precision(), exponent.exp2_ref());
        FixedBall::enclosing(&Real::Enclosed(power))
    });
    FixedBall {
        exponent: power.exponent + steps.div_euclid(STEPS),
        ..*power
    }
}
