//! A price that rises with a pair's own use, under which pairs that learn reach the optimum.

use super::{Action, Links, Prices, Strategy};
use crate::number::Field;

/// An action other than waiting costs its flat price, plus `slope` times the pair's own excess
/// use of it over `target`.
#[derive(Debug, Clone)]
pub struct UsagePrice<T> {
    pub flat: Prices<T>,
    pub slope: T,
    pub target: Strategy<T>,
}

impl<T: Field> UsagePrice<T> {
    /// 5φ, which the audit proves steep enough for every network.
    pub fn sufficient_slope(links: &Links<T>) -> T {
        T::integer(5) * &links.phi
    }

    pub fn of(&self, action: Action, own: &Strategy<T>) -> T {
        match action {
            Action::Wait => T::zero(),
            _ => {
                (own[action as usize].clone() - &self.target[action as usize]) * &self.slope
                    + self.flat.of(action)
            }
        }
    }
}
