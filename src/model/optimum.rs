//! The fair symmetric optimum in closed form, and the three boundary maxima of Eq. (5).
//!
//! Symbols have no order, so each maximum is a list of rules. The evaluator takes the first rule
//! whose tests pass; the audit reads the same lists and proves each rule.

use super::{Links, Policy, Prices};
use crate::number::{Decided, Field, Ordered, Signs, Undecided};

/// Which actions the optimal strategy uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regime {
    WaitFd,
    WaitHd,
    Hd,
    HdFd,
    Fd,
}

impl Regime {
    pub const ALL: [Self; 5] = [Self::WaitFd, Self::WaitHd, Self::Hd, Self::HdFd, Self::Fd];

    pub fn name(self) -> &'static str {
        ["wait_fd", "wait_hd", "hd", "hd_fd", "fd"][self as usize]
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::WaitFd => "wait or full duplex",
            Self::WaitHd => "wait or half duplex",
            Self::Hd => "always half duplex",
            Self::HdFd => "half or full duplex",
            Self::Fd => "always full duplex",
        }
    }
}

/// A quantity whose sign separates two regimes. Each is linear in ι_f.
#[derive(Debug, Clone, Copy)]
pub enum Border {
    /// `D = 1 − q − β(2 − s)`
    WaitFdToWaitHd,
    /// `2q − 1`
    WaitFdToFd,
    /// `s − 1`
    WaitHdToHd,
    /// `q − (1 − β)s`
    HdToHdFd,
    /// `(4β − 1)q − βs`
    HdFdToFd,
}

impl Border {
    pub const ALL: [Self; 5] = [
        Self::WaitFdToWaitHd,
        Self::WaitFdToFd,
        Self::WaitHdToHd,
        Self::HdToHdFd,
        Self::HdFdToFd,
    ];

    pub fn value<T: Field>(self, links: &Links<T>) -> T {
        self.value_from(&links.beta, &links.iota_sum(), &links.iota_product())
    }

    #[inline]
    fn value_from<T: Field>(self, beta: &T, s: &T, q: &T) -> T {
        match self {
            Self::WaitFdToWaitHd => T::one() - q - (T::two() - s) * beta,
            Self::WaitFdToFd => T::two() * q - T::one(),
            Self::WaitHdToHd => s.clone() - T::one(),
            Self::HdToHdFd => q.clone() - (T::one() - beta) * s,
            Self::HdFdToFd => (T::integer(4) * beta - T::one()) * q - beta.clone() * s,
        }
    }
}

pub struct RegimeRule {
    pub tests: &'static [(Border, Signs)],
    pub regime: Regime,
}

const fn rule(regime: Regime, tests: &'static [(Border, Signs)]) -> RegimeRule {
    RegimeRule { tests, regime }
}

const FD_EDGE_WINS: (Border, Signs) = (Border::WaitFdToWaitHd, Signs::NON_POSITIVE);
const FD_NEEDS_WAITING: (Border, Signs) = (Border::WaitFdToFd, Signs::NEGATIVE);
const HD_NEEDS_WAITING: (Border, Signs) = (Border::WaitHdToHd, Signs::NEGATIVE);
const HD_BEATS_MIXING: (Border, Signs) = (Border::HdToHdFd, Signs::NON_POSITIVE);
const FD_BEATS_MIXING: (Border, Signs) = (Border::HdFdToFd, Signs::NON_NEGATIVE);

/// The maximum over all of R.
pub const OPTIMUM: &[RegimeRule] = &[
    rule(Regime::WaitFd, &[FD_EDGE_WINS, FD_NEEDS_WAITING]),
    rule(Regime::Fd, &[FD_EDGE_WINS]),
    rule(Regime::WaitHd, &[HD_NEEDS_WAITING]),
    rule(Regime::Hd, &[HD_BEATS_MIXING]),
    rule(Regime::Fd, &[FD_BEATS_MIXING]),
    rule(Regime::HdFd, &[]),
];

/// The same for a reader, with one rule for each regime. No two of the first four hold at once.
pub const OPTIMUM_BY_REGIME: &[RegimeRule] = {
    const HD_EDGE_WINS: (Border, Signs) = (Border::WaitFdToWaitHd, Signs::POSITIVE);
    const HD_NEVER_WAITS: (Border, Signs) = (Border::WaitHdToHd, Signs::NON_NEGATIVE);
    const FD_NEVER_WAITS: (Border, Signs) = (Border::WaitFdToFd, Signs::NON_NEGATIVE);
    &[
        rule(Regime::WaitFd, &[FD_EDGE_WINS, FD_NEEDS_WAITING]),
        rule(Regime::WaitHd, &[HD_EDGE_WINS, HD_NEEDS_WAITING]),
        rule(Regime::Hd, &[HD_EDGE_WINS, HD_NEVER_WAITS, HD_BEATS_MIXING]),
        rule(Regime::Fd, &[FD_NEVER_WAITS, FD_BEATS_MIXING]),
        rule(Regime::HdFd, &[]),
    ]
};

/// A side of R: without full duplex, without half duplex, or without waiting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    R1,
    R2,
    R3,
}

impl Edge {
    pub const ALL: [Self; 3] = [Self::R1, Self::R2, Self::R3];

    pub fn name(self) -> &'static str {
        ["r1", "r2", "r3"][self as usize]
    }

    /// Eq. (5), corrected.
    pub fn rules(self) -> &'static [RegimeRule] {
        const R1: &[RegimeRule] = &[
            rule(Regime::WaitHd, &[HD_NEEDS_WAITING]),
            rule(Regime::Hd, &[]),
        ];
        const R2: &[RegimeRule] = &[
            rule(Regime::WaitFd, &[FD_NEEDS_WAITING]),
            rule(Regime::Fd, &[]),
        ];
        const R3: &[RegimeRule] = &[
            rule(Regime::Hd, &[HD_BEATS_MIXING]),
            rule(Regime::Fd, &[FD_BEATS_MIXING]),
            rule(Regime::HdFd, &[]),
        ];
        [R1, R2, R3][self as usize]
    }
}

#[derive(Debug, Clone)]
pub struct Optimum<T> {
    pub regime: Regime,
    pub policy: Policy<T>,
    pub throughput: T,
    /// The prices that make the strategy an equilibrium.
    pub prices: Prices<T>,
}

impl<T: Field> Optimum<T> {
    /// The regime's formulas, which mean something only where its rule holds.
    pub fn in_regime(regime: Regime, links: &Links<T>) -> Self {
        Self::from_sums(regime, links, links.iota_sum(), links.iota_product())
    }

    #[inline]
    fn from_sums(regime: Regime, links: &Links<T>, s: T, q: T) -> Self {
        let beta = &links.beta;
        let (policy, price_over_phi) = match regime {
            Regime::WaitFd => (
                Policy::without_half_duplex(T::half() / (T::one() - q)),
                T::half(),
            ),
            Regime::WaitHd => (
                Policy::new(T::half() / (T::two() - s), T::zero()),
                T::half(),
            ),
            Regime::Hd => (Policy::never_waiting(T::zero()), s * T::half()),
            Regime::Fd => (Policy::never_waiting(T::one()), q),
            Regime::HdFd => {
                let spread = s.clone() - T::two() * &q;
                let full_duplex = Border::HdToHdFd.value_from(beta, &s, &q)
                    / ((T::two() * beta - T::one()) * &spread);
                let price = (s - spread * &full_duplex) * T::half();
                (Policy::never_waiting(full_duplex), price)
            }
        };
        let c_hd = price_over_phi * &links.phi;
        // At an equilibrium each pair's throughput equals what it pays.
        let load = policy.full_duplex.clone() * beta + &policy.half_duplex;
        Self {
            regime,
            policy,
            throughput: T::integer(4) * load * &c_hd,
            prices: Prices::proportional(c_hd, beta),
        }
    }

    pub const COLUMNS: [&'static str; 6] = ["pi_w", "pi_hd", "pi_fd", "throughput", "c_hd", "c_fd"];

    /// In the order of [`Self::COLUMNS`].
    pub fn values(&self) -> [&T; 6] {
        [
            &self.policy.wait,
            &self.policy.half_duplex,
            &self.policy.full_duplex,
            &self.throughput,
            &self.prices.half_duplex,
            &self.prices.full_duplex,
        ]
    }
}

impl<T: Ordered> Optimum<T> {
    #[inline]
    pub fn of(links: &Links<T>) -> Decided<Self> {
        Self::by_rules(OPTIMUM, links)
    }

    #[inline]
    pub fn by_rules(rules: &[RegimeRule], links: &Links<T>) -> Decided<Self> {
        let (s, q) = (links.iota_sum(), links.iota_product());
        let regime = first_match(rules, &links.beta, &s, &q)?;
        Ok(Self::from_sums(regime, links, s, q))
    }
}

impl Regime {
    /// The optimum's regime. Unlike its values, this is defined on the domain's edge too.
    pub fn of<T: Ordered>(links: &Links<T>) -> Decided<Self> {
        first_match(
            OPTIMUM,
            &links.beta,
            &links.iota_sum(),
            &links.iota_product(),
        )
    }
}

#[inline]
fn first_match<T: Ordered>(rules: &[RegimeRule], beta: &T, s: &T, q: &T) -> Decided<Regime> {
    let mut signs = [None; Border::ALL.len()];
    'rules: for rule in rules {
        for &(border, wanted) in rule.tests {
            let sign = signs[border as usize]
                .get_or_insert_with(|| border.value_from(beta, s, q).sign().ok());
            if !wanted.contains(sign.ok_or(Undecided("the side of a border between regimes"))?) {
                continue 'rules;
            }
        }
        return Ok(rule.regime);
    }
    unreachable!("the last rule of each list has no test")
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;
    use rug::Rational;

    use super::*;

    #[test]
    fn the_rules_for_a_reader_pick_the_same_regime_and_never_overlap() {
        for (beta, near, far) in iproduct!(1..=20, 1..20, 1..20).filter(|(_, near, far)| near < far)
        {
            let [beta, iota_c, iota_f] =
                [beta, near, far].map(|twentieths| Rational::from((twentieths, 20)));
            let links = Links {
                phi: Rational::from(1),
                beta,
                iota_c,
                iota_f,
            };
            let passes = |rule: &&RegimeRule| {
                rule.tests
                    .iter()
                    .all(|(border, signs)| signs.contains(border.value(&links).cmp0()))
            };
            let passing: Vec<_> = OPTIMUM_BY_REGIME.iter().filter(passes).collect();
            assert!(passing.len() <= 2);
            assert_eq!(passing[0].regime, Regime::of(&links).unwrap(), "{links:?}");
        }
    }
}
