//! Holds the fast path to exact arithmetic.

use proptest::prelude::*;
use rug::Rational;
use rug::ops::Pow;

use super::*;
use crate::number::Decimal;
use crate::number::testing::{exact, seeded};

fn ball(value: &Rational) -> FixedBall {
    FixedBall::rational(value)
}

fn contains(ball: &FixedBall, value: &Rational) -> bool {
    let mantissa = Integer::from_digits(ball.mantissa.as_limbs(), Order::Lsf);
    let centre = if ball.negative { -mantissa } else { mantissa };
    ball.is_unknown() || ((value.clone() >> ball.exponent) - centre).abs() <= ball.radius
}

/// Short decimals make ties and exact zeros common; the nudged ones sit just beside them.
fn operand() -> impl Strategy<Value = Rational> {
    let short = || {
        (
            -40..40i32,
            prop::sample::select(vec![1i32, 2, 3, 7, 8, 10, 200]),
        )
    };
    let tens = |exponent: i32| Rational::from(10).pow(exponent);
    prop_oneof![
        3 => short().prop_map(Rational::from),
        1 => (short(), 15..75i32, -1..2i32).prop_map(move |(near, places, side)| {
            tens(-places) * side + Rational::from(near)
        }),
        1 => (any::<i64>(), 1..u64::MAX, -120..120).prop_map(move |(top, bottom, exponent)| {
            tens(exponent) * Rational::from((top, bottom))
        }),
    ]
}

fn apply<T: Field>(operation: u8, left: T, right: T) -> T {
    match operation {
        0 => left + right,
        1 => left - right,
        2 => left * right,
        _ => left / right,
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn every_answer_is_the_exact_one(
        mut value in operand(),
        steps in prop::collection::vec((0..4u8, operand()), 0..5),
        digits in prop_oneof![1..5u32, 1..=50u32],
    ) {
        let digits = Digits::fixed(digits);
        let mut quick = ball(&value);
        for (operation, operand) in steps.into_iter().filter(|(_, operand)| *operand != 0) {
            quick = apply(operation, quick, ball(&operand));
            value = apply(operation, value, operand);
            prop_assert!(contains(&quick, &value));
        }
        if let Ok(sign) = quick.sign() {
            prop_assert_eq!(sign, value.cmp0());
        }
        if let Ok(decimal) = Decimal::of(&quick, digits) {
            prop_assert_eq!(decimal, Decimal::of_rational(&value, digits));
        }
    }
}

/// To far more bits than a ball has.
fn precise(value: &Rational) -> Float {
    Float::with_val(1000, value)
}

fn is_transcendental_ball(ball: &FixedBall, value: Float) -> bool {
    contains(ball, &value.to_rational().unwrap()) && ball.denominator_bits == NOT_KNOWN_RATIONAL
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn exponentials_and_logarithms_contain_mpfrs_values(
        (a, b) in (operand(), operand()),
        scale in -12..12i32,
    ) {
        // A sum has a radius of its own, which the result must carry on.
        let factor = Rational::from(1) << scale;
        let quick = (ball(&a) + ball(&b)) * ball(&factor);
        let value = (a + b) * factor;
        if let Some(exponential) = quick.exponential().filter(|_| value != 0) {
            prop_assert!(is_transcendental_ball(&exponential, precise(&value).exp()));
        }
        match quick.logarithm() {
            Some(logarithm) if value == 1 => prop_assert!(contains(&logarithm, Rational::ZERO)),
            Some(logarithm) => {
                prop_assert!(is_transcendental_ball(&logarithm, precise(&value).ln()));
            }
            None => {}
        }
    }

    #[test]
    fn ordinary_powers_are_decided(base in 1..4000i32, exponent in -40..40i32) {
        let [base, exponent] = [(base, 64), (exponent, 4)].map(Rational::from);
        let power = ball(&base).power(&ball(&exponent), Precision::for_digits(Digits::DEFAULT));
        let expected = precise(&base).pow(precise(&exponent)).to_rational().unwrap();
        prop_assert!(power.radius < 1 << 16, "{:?}", power);
        prop_assert!(contains(&power, &expected));
    }
}

#[test]
fn decides_ordinary_values_and_exact_zeros() {
    let [third, tenth] = ["1/3", "0.1"].map(|text| ball(&exact(text)));
    let text = |value: FixedBall| Decimal::of(&value, Digits::DEFAULT).unwrap().text;
    assert_eq!(text(third / tenth), format!("3.{}", "3".repeat(39)));
    assert_eq!(text(third * tenth * FixedBall::integer(21)), "0.7");
    assert_eq!(text(third * FixedBall::integer(3) - FixedBall::one()), "0");
    assert_eq!(text(FixedBall::one()), "1");
    assert_eq!(text(FixedBall::half()), "0.5");
}

#[test]
fn gives_up_on_a_tie_and_beside_a_zero() {
    assert!(Decimal::of(&ball(&exact("0.35")), Digits::fixed(1)).is_err());
    let beside = ball(&(exact("1/3") + exact("1e-70"))) - ball(&exact("1/3"));
    assert_eq!(beside.sign(), Err(Undecided::SIGN));
}
