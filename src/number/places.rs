//! Rounds to a number of places after the point, from a decimal that has more of them.
//!
//! A correctly rounded decimal lies on the same side of each tie as the true value, unless it is that
//! tie itself. So only then, or where it has too few places, are more digits needed.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Digits;

/// `decimal` is a value that was rounded to `digits`. `None` if that does not decide the result.
pub fn rounded_to_places(decimal: &str, digits: Digits, places: u32) -> Option<String> {
    let (mantissa, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all: Integer = format!("{whole}{fraction}").parse().ok()?;
    let known_places = fraction.len() as i64 - exponent.parse::<i64>().ok()?;
    let length = all.as_abs().to_string().len() as i64;
    // Only an exact decimal drops digits.
    let is_exact = length < i64::from(digits.count());
    let surplus = known_places - i64::from(places);
    if surplus < -i64::from(Digits::MAX) || (surplus < 0 && !is_exact) {
        return None;
    }
    // Any larger surplus leaves 0 as well.
    let shift = Rational::from(10).pow(surplus.min(length + 1) as i32);
    let (rest, below) = (all / shift).fract_floor(Integer::new());
    let is_up = match rest.cmp(&Rational::from((1, 2))) {
        std::cmp::Ordering::Equal if !is_exact => return None,
        std::cmp::Ordering::Equal => below.is_odd(),
        order => order.is_gt(),
    };
    let rounded = below + u32::from(is_up);
    let places = places as usize;
    let mut text = format!(
        "{:0>width$}",
        rounded.as_abs().to_string(),
        width = places + 1
    );
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    Some(if rounded.is_negative() {
        format!("-{text}")
    } else {
        text
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::Decimal;
    use crate::number::testing::seeded;

    #[test]
    fn a_tie_is_decided_only_if_it_is_exact() {
        for (decimal, places, expected) in [
            ("0.125", 2, Some("0.12")),
            ("-0.135", 2, Some("-0.14")),
            ("0.12500", 2, None),
            ("0.12501", 2, Some("0.13")),
            ("1234.5", 2, None),
            ("-1.2345e-99999999", 2, Some("0.00")),
            ("2e3", 1, Some("2000.0")),
            ("9.9996", 0, Some("10")),
        ] {
            let rounded = rounded_to_places(decimal, Digits::fixed(5), places);
            assert_eq!(rounded.as_deref(), expected, "{decimal}");
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn places_are_those_the_standard_library_prints(
            value in 1e-6..1e4f64,
            digits in 1..12u32,
            places in 0..6usize,
        ) {
            let digits = Digits::fixed(digits);
            let decimal = Decimal::of_rational(&Rational::from_f64(value).unwrap(), digits);
            if let Some(text) = rounded_to_places(&decimal.text, digits, places as u32) {
                prop_assert_eq!(text, format!("{value:.places$}"));
            }
        }
    }
}
