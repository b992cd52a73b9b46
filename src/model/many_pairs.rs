//! The link terms of any number of pairs, anywhere.

use rug::Rational;

use super::links::noise_decay;
use super::{Role, gain, interference_factor};
use crate::number::{Elementary, Precision};

/// The pairs that have variables of their own, so that claims can be about layouts.
pub const THREE_PAIRS: usize = 3;

/// One node: the index of its pair, and its role there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub pair: usize,
    pub role: Role,
}

impl End {
    pub fn all(pairs: usize) -> impl Iterator<Item = Self> + Clone {
        (0..pairs).flat_map(|pair| Role::BOTH.map(|role| Self { pair, role }))
    }

    /// Each sender with each receiver of another pair.
    pub fn paths(pairs: usize) -> impl Iterator<Item = (Self, Self)> {
        itertools::iproduct!(Self::all(pairs), Self::all(pairs))
            .filter(|(sender, receiver)| sender.pair != receiver.pair)
    }

    /// As in `b1`.
    pub fn name(self) -> String {
        format!("{}{}", self.role.of(["a", "b"]), self.pair + 1)
    }
}

/// The nodes whose decoded packets count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Receivers {
    /// The first pair's B.
    FirstB,
    FirstPair,
    All,
}

/// Where a pair's A and B stand: x, y and the height.
#[derive(Debug, Clone, PartialEq)]
pub struct Placement(pub [[Rational; 3]; 2]);

impl Placement {
    pub fn flat(nodes: [[Rational; 2]; 2]) -> Self {
        Self(nodes.map(|[x, y]| [x, y, Rational::new()]))
    }

    pub fn is_flat(&self) -> bool {
        self.0.iter().all(|[.., height]| height.is_zero())
    }

    pub fn position(&self, role: Role) -> &[Rational; 3] {
        role.of(self.0.each_ref())
    }

    pub fn squared_distance(&self, role: Role, other: &Self, other_role: Role) -> Rational {
        let steps = self.position(role).iter().zip(other.position(other_role));
        steps
            .map(|(from, to)| Rational::from(to - from).square())
            .sum()
    }

    pub fn squared_length(&self) -> Rational {
        self.squared_distance(Role::A, self, Role::B)
    }
}

/// What all pairs share. The SNR is that of a link of length 1.
pub struct Radio<T> {
    pub alpha: T,
    pub theta: T,
    pub snr: T,
    pub precision: Precision,
}

impl<T: Elementary> Radio<T> {
    /// The x of `φ = exp(−x)`, for a link of this squared length.
    pub fn decay(&self, squared_length: &T) -> T {
        let snr = gain(squared_length, &self.alpha, self.precision) * &self.snr;
        noise_decay(&self.theta, &snr)
    }

    pub fn phi(&self, squared_length: &T) -> T {
        (-self.decay(squared_length)).exp(self.precision)
    }

    /// ι against a sender whose squared distance is this many times the link's squared length.
    pub fn iota(&self, squared_ratio: &T) -> T {
        interference_factor(
            &self.theta,
            &gain(squared_ratio, &self.alpha, self.precision),
        )
    }
}
