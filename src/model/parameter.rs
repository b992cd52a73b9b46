//! The parameters of a network: names, ranges and defaults.

use std::cmp::Ordering;

use rug::Rational;

use super::Description;
use crate::number::{PrecisionExhausted, Quantity};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Parameter {
    Alpha,
    Theta,
    Kappa,
    Snr,
    Phi,
    IotaC,
    IotaF,
    Beta,
    Eta,
    R,
}

impl Parameter {
    pub const ALL: [Self; 10] = [
        Self::Alpha,
        Self::Theta,
        Self::Kappa,
        Self::Snr,
        Self::Phi,
        Self::IotaC,
        Self::IotaF,
        Self::Beta,
        Self::Eta,
        Self::R,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Alpha => "alpha",
            Self::Theta => "theta",
            Self::Kappa => "kappa",
            Self::Snr => "snr",
            Self::Phi => "phi",
            Self::IotaC => "iota_c",
            Self::IotaF => "iota_f",
            Self::Beta => "beta",
            Self::Eta => "eta",
            Self::R => "r",
        }
    }

    /// The only kind of network that has this parameter. Both kinds have β.
    pub fn belongs_to(self) -> Option<Description> {
        match self {
            Self::Beta => None,
            Self::Phi | Self::IotaC | Self::IotaF => Some(Description::Abstract),
            _ => Some(Description::Physical),
        }
    }

    /// The settings of the paper's Figs. 2 and 3.
    pub fn default(self) -> Option<Rational> {
        match self {
            Self::Alpha => Some((7, 2).into()),
            Self::Theta => Some(4.into()),
            Self::Kappa | Self::Phi => Some(1.into()),
            Self::Snr => Some(10.into()),
            Self::Beta => Some((7, 10).into()),
            Self::IotaC | Self::IotaF | Self::Eta | Self::R => None,
        }
    }

    pub fn takes_decibels(self) -> bool {
        matches!(self, Self::Theta | Self::Snr | Self::Eta)
    }

    /// The upper end of the range, and whether it is included.
    fn ceiling(self) -> Option<(u32, bool)> {
        match self {
            Self::Alpha => Some((1000, true)),
            Self::Phi | Self::Beta => Some((1, true)),
            Self::IotaC | Self::IotaF | Self::Eta => Some((1, false)),
            Self::Theta | Self::Kappa | Self::Snr | Self::R => None,
        }
    }

    pub fn admits(self, value: &Quantity) -> Result<bool, PrecisionExhausted> {
        let versus = |bound: u32| value.compare(&Rational::from(bound).into());
        let above_floor = match versus(0)? {
            Ordering::Equal => self == Self::Eta,
            side => side.is_gt(),
        };
        Ok(above_floor
            && match self.ceiling() {
                Some((ceiling, true)) => versus(ceiling)?.is_le(),
                Some((ceiling, false)) => versus(ceiling)?.is_lt(),
                None => true,
            })
    }

    /// The range in words, to follow "must be".
    pub fn range(self) -> String {
        let floor = if self == Self::Eta {
            "at least 0"
        } else {
            "above 0"
        };
        match self.ceiling() {
            Some((ceiling, true)) => format!("{floor} and at most {ceiling}"),
            Some((ceiling, false)) => format!("{floor} and below {ceiling}"),
            None => floor.to_owned(),
        }
    }
}
