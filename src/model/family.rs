//! The equilibria of Theorem 1: at each price, a segment of strategies (Eqs. (2) and (3)).

use rug::Rational;

use super::{Links, Optimum, Policy, Prices};
use crate::number::{Decided, Field, Ordered, Undecided, exact_text};

/// The equilibria that share a price with one given strategy.
///
/// Working from a member, not from the price, keeps a bound exact where that member attains it.
pub struct Family<'a, T> {
    links: &'a Links<T>,
    member: Policy<T>,
}

impl<'a, T: Field> Family<'a, T> {
    pub fn through(links: &'a Links<T>, member: Policy<T>) -> Self {
        Self { links, member }
    }

    /// The line of Eq. (3) at any price. It meets R only within Theorem 1's range.
    pub fn line_at(links: &'a Links<T>, c_hd: &T) -> Self {
        let margin = T::one() - c_hd.clone() / &links.phi;
        let full_duplex = margin / (T::one() - links.iota_product());
        Self::through(links, Policy::without_half_duplex(full_duplex))
    }

    /// How fast π_w rises and π_hd falls as π_fd grows along the family.
    fn slopes(&self) -> (T, T) {
        let (s, q) = (self.links.iota_sum(), self.links.iota_product());
        let scale = T::two() - &s;
        ((s - T::two() * &q) / &scale, (T::one() - q) / scale)
    }

    /// Eq. (3).
    pub fn policy(&self, full_duplex: T) -> Policy<T> {
        let (wait_slope, half_duplex_slope) = self.slopes();
        let step = full_duplex.clone() - &self.member.full_duplex;
        Policy {
            wait: wait_slope * &step + &self.member.wait,
            half_duplex: self.member.half_duplex.clone() - half_duplex_slope * step,
            full_duplex,
        }
    }

    /// C1, where π_w reaches 0: the lower bound of Eq. (2) before it is clamped.
    pub fn c1(&self) -> T {
        self.member.full_duplex.clone() - self.member.wait.clone() / self.slopes().0
    }

    /// C2, where π_hd reaches 0: the upper bound of Eq. (2).
    pub fn c2(&self) -> T {
        self.member.half_duplex.clone() / self.slopes().1 + &self.member.full_duplex
    }
}

impl<'a, T: Ordered> Family<'a, T> {
    /// `None` outside Theorem 1's range of prices.
    pub fn at_price(links: &'a Links<T>, c_hd: &T) -> Decided<Option<Self>> {
        let line = Self::line_at(links, c_hd);
        let in_range = line.member.wait.sign()?.is_ge() && line.member.full_duplex.sign()?.is_ge();
        Ok(in_range.then_some(line))
    }

    /// The members with the least and the most full duplex.
    pub fn ends(&self) -> Result<[Policy<T>; 2], Undecided> {
        let c1 = self.c1();
        let least = if c1.sign()?.is_ge() {
            Policy::never_waiting(c1)
        } else {
            self.policy(T::zero())
        };
        Ok([least, Policy::without_half_duplex(self.c2())])
    }
}

/// A price that a rounded decimal would miss.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NamedPrice {
    Optimal,
    Min,
    Max,
}

#[derive(Debug, Clone)]
pub enum Price {
    Given(Rational),
    Named(NamedPrice),
}

impl std::fmt::Display for Price {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&match self {
            Self::Given(value) => exact_text(value),
            Self::Named(name) => format!("{name:?}").to_lowercase(),
        })
    }
}

impl<T: Ordered> Prices<T> {
    /// A c_fd that is named, or not given, is the one that Theorem 1 pairs with that c_hd.
    pub fn chosen(
        links: &Links<T>,
        c_hd: &Price,
        c_fd: Option<&Price>,
        number: impl Fn(&Rational) -> T,
    ) -> Decided<Self> {
        let proportional = |price: &Price| {
            let c_hd = match price {
                Price::Given(value) => number(value),
                Price::Named(name) => name.price(links)?,
            };
            Ok(Self::proportional(c_hd, &links.beta))
        };
        let full_duplex = match c_fd {
            Some(Price::Given(value)) => number(value),
            named => proportional(named.unwrap_or(c_hd))?.full_duplex,
        };
        Ok(Self {
            full_duplex,
            ..proportional(c_hd)?
        })
    }
}

impl NamedPrice {
    /// The c_hd.
    pub fn price<T: Ordered>(self, links: &Links<T>) -> Decided<T> {
        match self {
            Self::Optimal => Ok(Optimum::of(links)?.prices.half_duplex),
            _ => Ok(self.policy(links)?.price(links)),
        }
    }

    /// A strategy that is an equilibrium at this price.
    pub fn policy<T: Ordered>(self, links: &Links<T>) -> Decided<Policy<T>> {
        Ok(match self {
            Self::Optimal => Optimum::of(links)?.policy,
            Self::Min => price_range_policy(T::zero()),
            Self::Max => price_range_policy(T::one()),
        })
    }
}

/// An equilibrium at the price that lies `fraction` of the way from `φ·ι_c·ι_f` to `φ`.
pub fn price_range_policy<T: Field>(fraction: T) -> Policy<T> {
    Policy::without_half_duplex(T::one() - fraction)
}

/// The equilibria with this π_fd at the lowest price (on C1) and at the highest (on C2).
pub fn price_bounds_for<T: Field>(full_duplex: &T) -> [Policy<T>; 2] {
    [Policy::never_waiting, Policy::without_half_duplex].map(|end| end(full_duplex.clone()))
}
