//! Turns a ball into decimal digits and a double, by multiplications alone.

use std::sync::OnceLock;

use rug::Rational;
use rug::ops::Pow;
use ruint::aliases::U192;

use super::arithmetic::is_below_least_fraction;
use super::{BITS, FixedBall};
use crate::number::decimal::{DigitLayout, decimal_exponent_bound};
use crate::number::{Digits, Elementary, Exactness, Field};

/// Values within this many powers of ten of 1 are normal doubles.
const MAX_DECIMAL_EXPONENT: i32 = 300;
/// Digits made by one multiplication.
const CHUNK: usize = 16;
const MAX_CHUNKS: usize = (FixedBall::MAX_DIGITS.count() as usize).div_ceil(CHUNK);

impl FixedBall {
    #[inline]
    pub(super) fn try_round(&self, digits: Digits, text: &mut Vec<u8>) -> Option<(f64, Exactness)> {
        if self.is_special() {
            return (!self.is_unknown()).then(|| {
                text.push(b'0');
                (0.0, Exactness::Exact)
            });
        }
        // Policies are full of ones and halves, whose digits would all be worked out and dropped.
        if self.radius == 0 && !self.negative && self.mantissa == Self::one().mantissa {
            let short = match self.exponent + BITS {
                1 => Some((1.0, &b"1"[..])),
                0 => Some((0.5, &b"0.5"[..])),
                _ => None,
            };
            if let Some((double, digits)) = short {
                text.extend_from_slice(digits);
                return Some((double, Exactness::Exact));
            }
        }
        if digits > Self::MAX_DIGITS {
            return None;
        }
        let (mut fraction, mut exponent) = self.as_fraction()?;
        let double = self.nearest_double()?;

        let count = digits.count() as usize;
        let mut buffer = [b'0'; CHUNK * MAX_CHUNKS];
        let mut error = U192::from(fraction.error);
        for start in (0..count).step_by(CHUNK) {
            let length = CHUNK.min(count - start);
            let chunk = multiply(&mut fraction.bits, POWERS_OF_TEN[length]);
            if multiply(&mut error, POWERS_OF_TEN[length]) != 0 {
                return None;
            }
            write_chunk(chunk * POWERS_OF_TEN[CHUNK - length], &mut buffer[start..]);
        }

        // What is left, in units of the last digit, must clear the tie at 1/2 by its error.
        let rest = fraction.bits.as_limbs()[2];
        let error = error.as_limbs()[2].checked_add(2)?;
        if error >= 1 << 58 || rest.abs_diff(1 << 63) <= error {
            return None;
        }
        let all = &mut buffer[..count];
        if rest >> 63 == 1 && increment(all) {
            exponent += 1;
        }
        let exactness = if rest.min(rest.wrapping_neg()) > error {
            Exactness::Inexact
        } else {
            self.equals_decimal(&fraction, all, exponent)?
        };
        let layout = DigitLayout {
            negative: self.negative,
            exponent: exponent.into(),
            exactness,
        };
        layout.write(all, text);
        Some((double, exactness))
    }

    /// The magnitude as `fraction·10^(exponent + 1)`, with the fraction's centre in [1/10, 1).
    #[inline]
    fn as_fraction(&self) -> Option<(Fraction, i32)> {
        const ONE_TENTH: U192 = U192::from_limbs([
            0x9999_9999_9999_999A,
            0x9999_9999_9999_9999,
            0x1999_9999_9999_9999,
        ]);

        let mut exponent = decimal_exponent_bound((self.exponent + BITS).into()) as i32;
        let scaled = match exponent {
            -1 => *self,
            _ => self.times(power_of_ten(-1 - exponent)?),
        };
        let shift = u32::try_from(-BITS - scaled.exponent).ok();
        let shift = shift.filter(|&shift| shift < 8 && !scaled.is_special())?;
        let mut fraction = Fraction {
            bits: scaled.mantissa.wrapping_shr(shift as usize),
            error: (scaled.radius >> shift) + 2,
        };
        while fraction.bits < ONE_TENTH {
            multiply(&mut fraction.bits, 10);
            fraction.error = fraction.error.checked_mul(10)?;
            exponent -= 1;
        }
        Some((fraction, exponent))
    }

    /// For a ball that contains the printed decimal: `Exact` if no other fraction fits between.
    fn equals_decimal(
        &self,
        fraction: &Fraction,
        digits: &[u8],
        exponent: i32,
    ) -> Option<Exactness> {
        let bits_of_digits = |count: i32| (count * 10).div_euclid(3) + 2 + count.abs() / 64;
        let length = digits.iter().rposition(|&digit| digit != b'0')? as i32 + 1;
        // The caller compared only the top 64 bits of the rest, which widens the error so much.
        let error_bits = (u64::BITS - fraction.error.leading_zeros()) as i32 - BITS;
        let unseen_bits = -62 - 3 * digits.len() as i32;
        let distance_bits = error_bits.max(unseen_bits) + 2 + bits_of_digits(exponent + 1);
        let places = (length - 1 - exponent).max(0);
        is_below_least_fraction(
            distance_bits + bits_of_digits(places),
            self.denominator_bits,
        )
        .then_some(Exactness::Exact)
    }

    /// Needs the exponent range that `as_fraction` has checked.
    #[inline]
    fn nearest_double(&self) -> Option<f64> {
        const DROPPED_BITS: u32 = 64 - f64::MANTISSA_DIGITS;
        const HALF: u128 = 1 << (63 + DROPPED_BITS);

        let [_, middle, top] = *self.mantissa.as_limbs();
        let dropped = (u128::from(top) << 64 | u128::from(middle)) & (2 * HALF - 1);
        // The lowest limb and the radius are each worth less than one unit of the middle limb.
        if dropped.abs_diff(HALF) <= 2 {
            return None;
        }
        let significand = (top >> DROPPED_BITS) + u64::from(dropped > HALF);
        // The significand's leading one, and any carry out of it, add to the exponent field.
        let exponent_field = u64::try_from(self.exponent + BITS + 1021).ok()?;
        let magnitude = f64::from_bits((exponent_field << 52) + significand);
        Some(if self.negative { -magnitude } else { magnitude })
    }
}

/// A number in [0, 1) and its error, both in units of `2^-192`.
struct Fraction {
    bits: U192,
    error: u64,
}

const POWERS_OF_TEN: [u64; CHUNK + 1] = {
    let mut powers = [1; CHUNK + 1];
    let mut index = 1;
    while index <= CHUNK {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

fn power_of_ten(exponent: i32) -> Option<&'static FixedBall> {
    const COUNT: usize = 2 * MAX_DECIMAL_EXPONENT as usize + 1;
    static POWERS: [OnceLock<FixedBall>; COUNT] = [const { OnceLock::new() }; COUNT];

    let slot = POWERS.get(usize::try_from(exponent + MAX_DECIMAL_EXPONENT).ok()?)?;
    Some(slot.get_or_init(|| FixedBall::rational(&Rational::from(10).pow(exponent))))
}

/// Multiplies in place and returns what overflows: the whole part, for a fraction.
#[inline]
fn multiply(number: &mut U192, factor: u64) -> u64 {
    let mut limbs = number.into_limbs();
    let mut carry = 0;
    for limb in &mut limbs {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    *number = U192::from_limbs(limbs);
    carry
}

/// Writes sixteen digits.
#[inline]
fn write_chunk(chunk: u64, buffer: &mut [u8]) {
    let halves = [chunk / 100_000_000, chunk % 100_000_000];
    buffer[..CHUNK].copy_from_slice(halves.map(eight_digits).as_flattened());
}

/// Splits a number below 10^8 into lanes of four digits, then two, then one, all in one word.
/// Each multiplication and shift divides every lane at once, by 100 and then by 10.
#[inline]
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let ones = tens | ((twos - 10 * tens) << 8);
    (ones + 0x3030_3030_3030_3030).to_le_bytes()
}

/// Adds one to the last digit. Returns whether that made a new power of ten.
#[inline]
fn increment(digits: &mut [u8]) -> bool {
    for digit in digits.iter_mut().rev() {
        if *digit != b'9' {
            *digit += 1;
            return false;
        }
        *digit = b'0';
    }
    digits[0] = b'1';
    true
}

#[cfg(test)]
mod tests {
    /// The lanes do not interact, so trying every value in each covers every number.
    #[test]
    fn eight_digits_are_those_the_standard_library_prints() {
        for number in (0..10_000).map(|four| four * 10_000 + 9_999 - four) {
            assert_eq!(
                super::eight_digits(number),
                format!("{number:08}").as_bytes()
            );
        }
    }
}
