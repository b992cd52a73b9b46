//! From a network's parameters to its link terms. The only place with powers and exponentials.

use std::collections::BTreeMap;

use super::{Links, Parameter, Path, interference_factor};
use crate::number::{Elementary, Field, Precision, PrecisionExhausted, Quantity, Real};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Description {
    /// By α, θ, κ and the SNR.
    Physical,
    /// By φ, ι_c and ι_f.
    Abstract,
}

/// A number that the field operations cannot make. It enters the generic model from outside.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    Phi,
    Beta,
    Theta,
    NearGain,
    FarGain,
    IotaC,
    IotaF,
}

impl Primitive {
    pub const ALL: [Self; 7] = [
        Self::Phi,
        Self::Beta,
        Self::Theta,
        Self::NearGain,
        Self::FarGain,
        Self::IotaC,
        Self::IotaF,
    ];
}

/// The mean power that arrives over a path, relative to one of length 1.
#[inline]
pub fn gain<T: Elementary>(squared_length: &T, alpha: &T, precision: Precision) -> T {
    squared_length.power(&(-alpha.clone() * T::half()), precision)
}

impl Description {
    #[inline]
    pub fn links<T: Field>(self, mut value: impl FnMut(Primitive) -> T) -> Links<T> {
        let [iota_c, iota_f] = match self {
            Self::Abstract => [value(Primitive::IotaC), value(Primitive::IotaF)],
            Self::Physical => {
                let theta = value(Primitive::Theta);
                [
                    interference_factor(&theta, &value(Primitive::NearGain)),
                    interference_factor(&theta, &value(Primitive::FarGain)),
                ]
            }
        };
        Links {
            phi: value(Primitive::Phi),
            beta: value(Primitive::Beta),
            iota_c,
            iota_f,
        }
    }
}

/// Invariant: `values` holds all that the description needs, with either β or both η and r.
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    pub description: Description,
    pub values: BTreeMap<Parameter, Quantity>,
}

impl Network {
    pub fn links(&self, precision: Precision) -> Links<Real> {
        self.description
            .links(|primitive| self.primitive(primitive, precision))
    }

    /// The same network with φ = 1.
    pub fn without_noise(&self) -> Self {
        let mut quiet = self.clone();
        quiet.values.remove(&Parameter::Snr);
        quiet
            .values
            .insert(Parameter::Phi, rug::Rational::from(1).into());
        quiet
    }

    /// Whether `ι_c < ι_f`. The geometry sees to that in a physical network.
    pub fn is_ordered(&self) -> Result<bool, PrecisionExhausted> {
        match self.description {
            Description::Physical => Ok(true),
            Description::Abstract => {
                let order = self.values[&Parameter::IotaC].compare(&self.values[&Parameter::IotaF]);
                Ok(order?.is_lt())
            }
        }
    }

    /// The parameters that a primitive depends on. A sweep recomputes it only when one changes.
    pub fn inputs(&self, primitive: Primitive) -> &'static [Parameter] {
        use Parameter as P;
        match primitive {
            Primitive::Phi if self.values.contains_key(&P::Snr) => &[P::Theta, P::Snr],
            Primitive::Phi => &[P::Phi],
            Primitive::Beta if self.values.contains_key(&P::Eta) => {
                &[P::Alpha, P::Theta, P::Eta, P::R]
            }
            Primitive::Beta => &[P::Beta],
            Primitive::Theta => &[P::Theta],
            Primitive::NearGain | Primitive::FarGain => &[P::Alpha, P::Kappa],
            Primitive::IotaC => &[P::IotaC],
            Primitive::IotaF => &[P::IotaF],
        }
    }

    pub fn primitive<T: Elementary>(&self, primitive: Primitive, precision: Precision) -> T {
        let value = |parameter| self.values[&parameter].at::<T>(precision);
        let gain = |path: Path| {
            gain(
                &path.squared_length(&value(Parameter::Kappa)),
                &value(Parameter::Alpha),
                precision,
            )
        };
        match primitive {
            Primitive::NearGain => gain(Path::Near),
            Primitive::FarGain => gain(Path::Far),
            _ => match self.decay::<T>(primitive, precision) {
                Some(decay) => (-decay).exp(precision),
                None => value(self.inputs(primitive)[0]),
            },
        }
    }

    /// The x of a primitive that is `exp(−x)`: φ from the noise, or β from the leak η.
    pub fn decay<T: Elementary>(&self, primitive: Primitive, precision: Precision) -> Option<T> {
        let value = |parameter| Some(self.values.get(&parameter)?.at::<T>(precision));
        match primitive {
            Primitive::Phi => Some(value(Parameter::Theta)? / value(Parameter::Snr)?),
            Primitive::Beta => {
                let path_loss = value(Parameter::R)?.power(&value(Parameter::Alpha)?, precision);
                Some(value(Parameter::Theta)? * value(Parameter::Eta)? * path_loss)
            }
            _ => None,
        }
    }
}
