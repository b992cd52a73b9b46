//! Sets of signs, and the rule of signs on them.

use std::cmp::Ordering;

/// The signs a quantity may have: a subset of {−, 0, +}.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0b000);
    pub const NEGATIVE: Self = Self(0b001);
    pub const ZERO: Self = Self(0b010);
    pub const NON_POSITIVE: Self = Self(0b011);
    pub const POSITIVE: Self = Self(0b100);
    pub const NON_ZERO: Self = Self(0b101);
    pub const NON_NEGATIVE: Self = Self(0b110);
    pub const ANY: Self = Self(0b111);

    pub const fn of(sign: Ordering) -> Self {
        match sign {
            Ordering::Less => Self::NEGATIVE,
            Ordering::Equal => Self::ZERO,
            Ordering::Greater => Self::POSITIVE,
        }
    }

    pub const fn contains(self, sign: Ordering) -> bool {
        self.0 & Self::of(sign).0 != 0
    }

    pub const fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn complement(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }

    pub const fn is_within(self, other: Self) -> bool {
        self.0 & other.0 == self.0
    }

    pub fn is_strict(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    /// The one-element subsets.
    pub fn members(self) -> impl Iterator<Item = Self> {
        [Self::ZERO, Self::POSITIVE, Self::NEGATIVE]
            .into_iter()
            .filter(move |sign| sign.is_within(self))
    }

    pub fn negated(self) -> Self {
        self.times(Self::NEGATIVE)
    }

    pub fn times(self, other: Self) -> Self {
        self.combine(other, |a, b| match (a, b) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            _ if a == b => Self::POSITIVE,
            _ => Self::NEGATIVE,
        })
    }

    pub fn plus(self, other: Self) -> Self {
        self.combine(other, |a, b| match (a, b) {
            (Self::ZERO, sign) | (sign, Self::ZERO) => sign,
            _ if a == b => a,
            _ => Self::ANY,
        })
    }

    pub fn power(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::POSITIVE,
            odd if odd % 2 == 1 => self,
            _ => self
                .members()
                .map(|sign| sign.times(sign))
                .fold(Self::NONE, Self::union),
        }
    }

    fn combine(self, other: Self, rule: impl Fn(Self, Self) -> Self + Copy) -> Self {
        self.members()
            .flat_map(|a| other.members().map(move |b| rule(a, b)))
            .fold(Self::NONE, Self::union)
    }

    /// The relation to zero, as a claim file writes it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::NEGATIVE => "<",
            Self::ZERO => "==",
            Self::NON_POSITIVE => "<=",
            Self::POSITIVE => ">",
            Self::NON_ZERO => "!=",
            Self::NON_NEGATIVE => ">=",
            Self::ANY => "in any relation to",
            _ => "in no relation to",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rules are the whole of the proof checker's arithmetic, so every case is tried.
    #[test]
    fn rules_give_exactly_the_signs_that_integers_do() {
        let values = |signs: Signs| (-2i32..=2).filter(move |n| signs.contains(n.cmp(&0)));
        let signs_of = |numbers: Vec<i32>| {
            let signs = numbers.into_iter().map(|n| Signs::of(n.cmp(&0)));
            signs.fold(Signs::NONE, Signs::union)
        };
        for left in (0..8).map(Signs) {
            for right in (0..8).map(Signs) {
                let pairs = || itertools::iproduct!(values(left), values(right));
                let sums = pairs().map(|(a, b)| a + b).collect();
                let products = pairs().map(|(a, b)| a * b).collect();
                assert_eq!(left.plus(right), signs_of(sums));
                assert_eq!(left.times(right), signs_of(products));
            }
            for exponent in 1..5 {
                let powers = values(left).map(|n| n.pow(exponent)).collect();
                assert_eq!(left.power(exponent), signs_of(powers));
            }
        }
    }
}
