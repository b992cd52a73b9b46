//! The game: actions, throughput and utility (Eq. (1) and the appendix).

use super::{Links, Role};
use crate::number::Field;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Wait,
    FromA,
    FromB,
    FullDuplex,
}

impl Action {
    /// The order of every vector and matrix.
    pub const ALL: [Self; 4] = [Self::Wait, Self::FromA, Self::FromB, Self::FullDuplex];

    pub fn name(self) -> &'static str {
        ["w", "t_A", "t_B", "t_fd"][self as usize]
    }

    pub const SENDING: [Self; 3] = [Self::FromA, Self::FromB, Self::FullDuplex];

    /// What the action adds to a name, as in `tau_fd`.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Wait => "w",
            Self::FromA => "a",
            Self::FromB => "b",
            Self::FullDuplex => "fd",
        }
    }

    pub fn sends(self, role: Role) -> bool {
        matches!(
            (self, role),
            (Self::FullDuplex, _) | (Self::FromA, Role::A) | (Self::FromB, Role::B)
        )
    }
}

/// One pair's probability of each action.
pub type Strategy<T> = [T; 4];

#[derive(Debug, Clone, PartialEq)]
pub struct Prices<T> {
    pub half_duplex: T,
    pub full_duplex: T,
}

impl<T: Field> Prices<T> {
    /// The prices of Theorem 1: `c_fd = 2β·c_hd`.
    #[inline]
    pub fn proportional(half_duplex: T, beta: &T) -> Self {
        Self {
            full_duplex: T::two() * beta * &half_duplex,
            half_duplex,
        }
    }

    pub fn of(&self, action: Action) -> T {
        match action {
            Action::Wait => T::zero(),
            Action::FromA | Action::FromB => self.half_duplex.clone(),
            Action::FullDuplex => self.full_duplex.clone(),
        }
    }
}

pub fn expectation<T: Field>(strategy: &Strategy<T>, value: impl Fn(Action) -> T) -> T {
    T::total(Action::ALL.map(|action| value(action) * &strategy[action as usize]))
}

impl<T: Field> Links<T> {
    /// The packets that one pair delivers in a slot.
    pub fn pair_throughput(&self, own: Action, other: Action) -> T {
        T::total(Role::BOTH.map(|receiver| self.success(receiver, own, other)))
    }

    /// τ(s) of the appendix: the packets that both pairs deliver.
    pub fn profile_throughput(&self, first: Action, second: Action) -> T {
        self.pair_throughput(first, second) + self.pair_throughput(second, first)
    }

    /// τ(action) of Sec. II.
    pub fn action_throughput(&self, action: Action, other: &Strategy<T>) -> T {
        expectation(other, |other| self.pair_throughput(action, other))
    }

    /// Eq. (1).
    pub fn utility(&self, prices: &Prices<T>, action: Action, other: &Strategy<T>) -> T {
        self.action_throughput(action, other) - prices.of(action)
    }

    /// A pair's utility; the row is its own action and the column the other pair's.
    pub fn payoffs(&self, prices: &Prices<T>) -> [[T; 4]; 4] {
        Action::ALL
            .map(|own| Action::ALL.map(|other| self.pair_throughput(own, other) - prices.of(own)))
    }

    /// Eq. (6): the mean over all 16 profiles.
    pub fn aggregate_throughput(&self, first: &Strategy<T>, second: &Strategy<T>) -> T {
        expectation(first, |first| {
            expectation(second, |second| self.profile_throughput(first, second))
        })
    }
}

/// A game of these four actions in Gambit's strategic-game format, payoff version.
pub fn nfg(title: &str, players: &[&str], payoff_lines: &[String]) -> String {
    let actions = Action::ALL.map(Action::name).join(", ");
    let quoted = |name: &&str| format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\""));
    let names = players.iter().map(quoted).collect::<Vec<_>>().join(" ");
    format!(
        "NFG 1 R \"{title}; strategies {actions}\"\n{{ {names} }} {{ {} }}\n\n{}\n",
        vec!["4"; players.len()].join(" "),
        payoff_lines.join("\n")
    )
}
