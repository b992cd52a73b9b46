//! Symmetric strategies with π_A = π_B: the points of the paper's region R.

use super::{Action, Links, Strategy};
use crate::number::Field;

/// Invariant: `wait + 2·half_duplex + full_duplex = 1`.
///
/// All three are stored so that a zero is an exact zero, which no enclosure of a difference is.
#[derive(Debug, Clone, PartialEq)]
pub struct Policy<T> {
    pub wait: T,
    /// Per direction.
    pub half_duplex: T,
    pub full_duplex: T,
}

impl<T: Field> Policy<T> {
    #[inline]
    pub fn new(half_duplex: T, full_duplex: T) -> Self {
        Self {
            wait: T::one() - T::two() * &half_duplex - &full_duplex,
            half_duplex,
            full_duplex,
        }
    }

    /// On C1, which is ∂R3.
    #[inline]
    pub fn never_waiting(full_duplex: T) -> Self {
        Self {
            wait: T::zero(),
            half_duplex: (T::one() - &full_duplex) * T::half(),
            full_duplex,
        }
    }

    /// On C2, which is ∂R2.
    #[inline]
    pub fn without_half_duplex(full_duplex: T) -> Self {
        Self::new(T::zero(), full_duplex)
    }

    pub fn strategy(&self) -> Strategy<T> {
        Action::ALL.map(|action| match action {
            Action::Wait => self.wait.clone(),
            Action::FromA | Action::FromB => self.half_duplex.clone(),
            Action::FullDuplex => self.full_duplex.clone(),
        })
    }

    /// Eq. (4).
    pub fn throughput(&self, links: &Links<T>) -> T {
        let strategy = self.strategy();
        links.aggregate_throughput(&strategy, &strategy)
    }

    /// The c_hd at which this strategy is an equilibrium: sending must earn what waiting does.
    pub fn price(&self, links: &Links<T>) -> T {
        links.action_throughput(Action::FromA, &self.strategy())
    }
}
