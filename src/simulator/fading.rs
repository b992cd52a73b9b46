//! The power gain of one path in one slot, with mean 1.
//!
//! Exponential numbers come from Marsaglia and Tsang's ziggurat (2000): layers of equal area cover
//! the density, and a point of a layer is nearly always under it. The tables and the rare tests use
//! `libm`, so the draws are the same on every machine, which `rand_distr` does not promise.

use std::fmt;
use std::sync::LazyLock;

use rand_core::Rng;
use rand_pcg::Pcg64Mcg;

use crate::error::Result;
use crate::input::Setting;

const MAX_NAKAGAMI: u32 = 100;
const LAYERS: usize = 256;
/// Where the tail starts if this many layers are to end exactly at the top.
const TAIL: f64 = 7.697_117_470_131_05;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fading {
    Rayleigh,
    /// The power is the mean of this many exponential numbers, which is at least 2.
    Nakagami(u32),
    None,
}

impl Fading {
    pub fn read(setting: &Setting) -> Result<Self> {
        let text = setting.text.trim().to_lowercase();
        let shape = text.strip_prefix("nakagami:").map(|m| m.trim().parse());
        match (text.as_str(), shape) {
            ("rayleigh", _) | (_, Some(Ok(1))) => Ok(Self::Rayleigh),
            ("none", _) => Ok(Self::None),
            (_, Some(Ok(shape @ 2..=MAX_NAKAGAMI))) => Ok(Self::Nakagami(shape)),
            _ => Err(setting.out_of_range(&format!(
                "rayleigh, none, or nakagami:M for a whole M from 1 to {MAX_NAKAGAMI}"
            ))),
        }
    }

    /// As a figure names it.
    pub fn in_words(self) -> String {
        match self {
            Self::Rayleigh => "Rayleigh fading".to_owned(),
            Self::Nakagami(shape) => format!("Nakagami-{shape} fading"),
            Self::None => "no fading".to_owned(),
        }
    }
}

impl fmt::Display for Fading {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rayleigh => formatter.write_str("rayleigh"),
            Self::Nakagami(shape) => write!(formatter, "nakagami:{shape}"),
            Self::None => formatter.write_str("none"),
        }
    }
}

/// In [0, 1), from the high 53 bits.
#[inline]
pub fn uniform(bits: u64) -> f64 {
    (bits >> 11) as i64 as f64 / (1u64 << 53) as f64
}

pub struct Ziggurat {
    /// The width of each layer from the bottom, and then 0. The first also stands for the tail.
    widths: [f64; LAYERS + 1],
    /// The density at each width.
    heights: [f64; LAYERS + 1],
}

pub static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    let area = (TAIL + 1.0) * libm::exp(-TAIL);
    let mut widths = [0.0; LAYERS + 1];
    widths[..2].copy_from_slice(&[TAIL + 1.0, TAIL]);
    for layer in 2..LAYERS {
        let below = widths[layer - 1];
        widths[layer] = -libm::log(libm::exp(-below) + area / below);
    }
    let heights = widths.map(|width| libm::exp(-width));
    Ziggurat { widths, heights }
});

impl Ziggurat {
    #[inline(always)]
    pub fn exponential(&self, generator: &mut Pcg64Mcg) -> f64 {
        let mut passed = 0.0;
        loop {
            let bits = generator.next_u64();
            let layer = bits as usize % LAYERS;
            let value = uniform(bits) * self.widths[layer];
            if value < self.widths[layer + 1] {
                return passed + value;
            }
            if layer == 0 {
                // The distribution has no memory, so its tail is a shifted copy of it.
                passed += TAIL;
            } else if self.is_under_density(layer, value, uniform(generator.next_u64())) {
                return passed + value;
            }
        }
    }

    #[cold]
    fn is_under_density(&self, layer: usize, value: f64, share: f64) -> bool {
        let [bottom, top] = [self.heights[layer], self.heights[layer + 1]];
        bottom + share * (top - bottom) < libm::exp(-value)
    }
}
