//! Link terms as fractions, for work that needs exact arithmetic throughout.

use rug::Rational;

use super::{Links, Network};
use crate::number::{Decimal, Digits, PrecisionExhausted, parse_rational, refine};

pub const MAX_ROUNDED_DIGITS: u32 = 2000;

pub struct RoundedLinks {
    pub links: Links<Rational>,
    /// The terms that are irrational, by name.
    rounded: Vec<&'static str>,
    digits: Digits,
}

#[derive(Debug, thiserror::Error)]
pub enum TooExtreme {
    #[error(transparent)]
    Undecided(#[from] PrecisionExhausted),
    #[error("phi, beta or iota is below 1e-10000, too small to be held as a fraction")]
    Tiny,
    #[error(
        "rounded to the limit of {MAX_ROUNDED_DIGITS} digits, iota_c < iota_f < 1 no longer holds"
    )]
    Crowded,
}

impl Network {
    /// Rounds each irrational term to at least `digits`, and to more if `ι_c < ι_f < 1` needs it.
    pub fn rounded_links(&self, mut digits: Digits) -> Result<RoundedLinks, TooExtreme> {
        loop {
            let terms = refine(digits, |precision| {
                self.links(precision)
                    .try_map(|value| match value.as_rational() {
                        Some(exact) => Ok((Ok(exact.clone()), false)),
                        None => Ok((parse_rational(&Decimal::of(value, digits)?.text), true)),
                    })
            })?;
            let links = terms
                .try_map(|(value, _)| value.clone())
                .map_err(|_| TooExtreme::Tiny)?;
            if links.iota_c < links.iota_f && links.iota_f < 1 {
                let rounded = terms
                    .named()
                    .into_iter()
                    .filter(|(_, (_, is_rounded))| *is_rounded);
                return Ok(RoundedLinks {
                    links,
                    rounded: rounded.map(|(name, _)| name).collect(),
                    digits,
                });
            }
            if digits.count() >= MAX_ROUNDED_DIGITS {
                return Err(TooExtreme::Crowded);
            }
            digits = Digits::fixed((2 * digits.count()).min(MAX_ROUNDED_DIGITS));
        }
    }
}

impl RoundedLinks {
    /// Says what was rounded, if anything was.
    pub fn remark(&self) -> Option<String> {
        (!self.rounded.is_empty()).then(|| {
            format!(
                "the irrational terms ({}) were rounded to {} digits; all else is exact for that \
                 game",
                self.rounded.join(", "),
                self.digits.count()
            )
        })
    }
}
