//! The four nodes of Fig. 1. Lengths are in units of r, the distance within a pair.

use crate::number::Field;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    A,
    B,
}

impl Role {
    pub const BOTH: [Self; 2] = [Self::A, Self::B];

    /// Picks from what A and B have.
    pub fn of<T>(self, [a, b]: [T; 2]) -> T {
        match self {
            Self::A => a,
            Self::B => b,
        }
    }

    pub fn mate(self) -> Self {
        match self {
            Self::A => Self::B,
            Self::B => Self::A,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pair {
    First = 1,
    Second = 2,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Station {
    pub role: Role,
    pub pair: Pair,
}

impl Station {
    pub const ALL: [Self; 4] = [
        Self::new(Role::A, Pair::First),
        Self::new(Role::B, Pair::First),
        Self::new(Role::A, Pair::Second),
        Self::new(Role::B, Pair::Second),
    ];

    pub const fn new(role: Role, pair: Pair) -> Self {
        Self { role, pair }
    }

    pub fn name(self) -> String {
        format!("{:?}{}", self.role, self.pair as u8)
    }

    pub fn position<T: Field>(self, kappa: &T) -> [T; 2] {
        let x = match self.pair {
            Pair::First => T::zero(),
            Pair::Second => kappa.clone(),
        };
        let y = match self.role {
            Role::A => T::zero(),
            Role::B => T::one(),
        };
        [x, y]
    }
}

/// The way from a node of one pair to a node of the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Path {
    Near,
    Far,
}

impl Path {
    pub fn between(sender: Role, receiver: Role) -> Self {
        if sender == receiver {
            Self::Near
        } else {
            Self::Far
        }
    }

    pub fn squared_length<T: Field>(self, kappa: &T) -> T {
        let sender = match self {
            Self::Near => Role::B,
            Self::Far => Role::A,
        };
        let from = Station::new(sender, Pair::Second).position(kappa);
        let to = Station::new(Role::B, Pair::First).position(kappa);
        T::total(from.into_iter().zip(to).map(|(from, to)| {
            // This way round κ is not negated, so a root of a fraction squares exactly.
            let step = from - to;
            step.clone() * step
        }))
    }
}
