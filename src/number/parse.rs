//! Reads numbers exactly: `0.7`, `7/10`, `7e-1` and `10dB`.

use rug::ops::Pow;
use rug::{Integer, Rational};

const MAX_EXPONENT: u32 = 10_000;
const MAX_LENGTH: usize = 10_000;
const MAX_DECIBELS: u32 = 10 * MAX_EXPONENT;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("is not a number such as 0.7, 7/10 or 7e-1")]
    Malformed,
    #[error("has a comma; write decimals with a point, as in 0.7, and do not group digits")]
    Comma,
    #[error("divides by zero")]
    ZeroDenominator,
    #[error("has an exponent outside the limit of -{MAX_EXPONENT} to {MAX_EXPONENT}")]
    ExponentTooLarge,
    #[error("is outside the limit of -{MAX_DECIBELS}dB to {MAX_DECIBELS}dB")]
    TooManyDecibels,
    #[error("is longer than the limit of {MAX_LENGTH} characters")]
    TooLong,
}

pub fn parse_rational(text: &str) -> Result<Rational, NumberError> {
    if text.len() > MAX_LENGTH {
        return Err(NumberError::TooLong);
    }
    if text.contains(',') {
        return Err(NumberError::Comma);
    }
    let text = text.replace(['\u{2212}', '\u{2013}'], "-");
    let Some((numerator, denominator)) = text.split_once('/') else {
        return parse_decimal(&text);
    };
    let numerator = parse_decimal(numerator)?;
    let denominator = parse_decimal(denominator)?;
    if denominator == 0 {
        return Err(NumberError::ZeroDenominator);
    }
    Ok(numerator / denominator)
}

/// The level in a text such as `10dB`, or `None` if the text has no such unit.
pub fn parse_decibels(text: &str) -> Option<Result<Rational, NumberError>> {
    let lowercase = text.trim().to_ascii_lowercase();
    let level = parse_rational(lowercase.strip_suffix("db")?);
    Some(level.and_then(|level| {
        if *level.as_abs() <= MAX_DECIBELS {
            Ok(level)
        } else {
            Err(NumberError::TooManyDecibels)
        }
    }))
}

fn parse_decimal(text: &str) -> Result<Rational, NumberError> {
    let (negative, text) = split_sign(text.trim());
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent)),
        None => (text, None),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = parse_digits(&format!("{whole}{fraction}"))?;
    let exponent = exponent.map_or(Ok(0), parse_exponent)? - fraction.len() as i32;
    let magnitude = Rational::from(10).pow(exponent) * digits;
    Ok(if negative { -magnitude } else { magnitude })
}

fn parse_exponent(text: &str) -> Result<i32, NumberError> {
    let (negative, digits) = split_sign(text);
    let magnitude = parse_digits(digits)?
        .to_i32()
        .filter(|magnitude| magnitude.unsigned_abs() <= MAX_EXPONENT)
        .ok_or(NumberError::ExponentTooLarge)?;
    Ok(if negative { -magnitude } else { magnitude })
}

fn parse_digits(text: &str) -> Result<Integer, NumberError> {
    // rug would also take signs, blanks and underscores.
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NumberError::Malformed);
    }
    text.parse().map_err(|_| NumberError::Malformed)
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_seven_tenths_is_exact() {
        let spellings = ["0.7", ".70", "7/10", "7e-1", "+70E-2", " 1.4 / 2 ", "7e−1"];
        for text in spellings {
            assert_eq!(parse_rational(text), Ok(Rational::from((7, 10))), "{text}");
        }
        assert_eq!(parse_decibels("−3 dB"), Some(Ok(Rational::from(-3))));
        assert_eq!(parse_decibels("3"), None);
    }

    #[test]
    fn bad_numbers_name_their_fault() {
        for text in [
            "", ".", "nan", "inf", "1e", "e5", "1_0", "--1", "1/2/3", "1 0",
        ] {
            assert_eq!(parse_rational(text), Err(NumberError::Malformed), "{text}");
        }
        assert_eq!(parse_rational("0,7"), Err(NumberError::Comma));
        assert_eq!(parse_rational("1/0"), Err(NumberError::ZeroDenominator));
        assert_eq!(
            parse_rational("1e1000000000000"),
            Err(NumberError::ExponentTooLarge)
        );
    }
}
