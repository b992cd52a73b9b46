//! Sorts equilibria into kinds, up to swapping the pairs or the directions.

use std::collections::BTreeSet;

use super::{Actions, Equilibria, Extreme};
use crate::model::Action;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    BothWait,
    OneHd,
    OneFd,
    BothHd,
    HdAgainstFd,
    BothFd,
    SymmetricWithoutFd,
    SymmetricWithFd,
    AsymmetricMixed,
}

const NAMES: [(&str, &str); 9] = [
    ("both_wait", "both wait"),
    ("one_hd", "one HD, one waits"),
    ("one_fd", "one FD, one waits"),
    ("both_hd", "both HD"),
    ("hd_against_fd", "one HD, one FD"),
    ("both_fd", "both FD"),
    ("symmetric_without_fd", "symmetric mix, no FD"),
    ("symmetric_with_fd", "symmetric mix with FD"),
    ("asymmetric_mixed", "asymmetric mix"),
];

impl Kind {
    pub const ALL: [Self; 9] = [
        Self::BothWait,
        Self::OneHd,
        Self::OneFd,
        Self::BothHd,
        Self::HdAgainstFd,
        Self::BothFd,
        Self::SymmetricWithoutFd,
        Self::SymmetricWithFd,
        Self::AsymmetricMixed,
    ];

    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    pub fn meaning(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(super) fn of_supports(supports: [Actions; 2], is_symmetric: bool) -> Self {
        use Action::{FullDuplex, Wait};
        let pure = |support: Actions| {
            Action::ALL
                .into_iter()
                .find(|&action| support.count() == 1 && support.has(action as usize))
        };
        match supports.map(pure) {
            [Some(Wait), Some(Wait)] => Self::BothWait,
            [Some(FullDuplex), Some(FullDuplex)] => Self::BothFd,
            [Some(Wait), Some(FullDuplex)] | [Some(FullDuplex), Some(Wait)] => Self::OneFd,
            [Some(Wait), Some(_)] | [Some(_), Some(Wait)] => Self::OneHd,
            [Some(FullDuplex), Some(_)] | [Some(_), Some(FullDuplex)] => Self::HdAgainstFd,
            [Some(_), Some(_)] => Self::BothHd,
            _ if !is_symmetric => Self::AsymmetricMixed,
            _ if supports[0].has(FullDuplex as usize) => Self::SymmetricWithFd,
            _ => Self::SymmetricWithoutFd,
        }
    }
}

impl<T> Extreme<T> {
    pub fn kind(&self) -> Kind {
        Kind::of_supports(self.supports, self.is_symmetric)
    }
}

impl<T> Equilibria<T> {
    /// Of all equilibria, the inner points of the pieces included.
    pub fn kinds(&self) -> BTreeSet<Kind> {
        let mut kinds: BTreeSet<Kind> = self.extreme.iter().map(Extreme::kind).collect();
        for piece in self
            .components
            .iter()
            .flatten()
            .filter(|piece| piece.len() > 1)
        {
            kinds.insert(Kind::AsymmetricMixed);
            let symmetric = piece
                .iter()
                .map(|&index| &self.extreme[index])
                .filter(|extreme| extreme.is_symmetric);
            let supports: Vec<Actions> = symmetric.map(|extreme| extreme.supports[0]).collect();
            let between = |(a, b): (&Actions, &Actions)| Kind::of_supports([a.union(*b); 2], true);
            kinds.extend(itertools::iproduct!(&supports, &supports).map(between));
        }
        kinds
    }
}
