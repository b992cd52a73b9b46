//! Variables and products of their powers.

use itertools::{EitherOrBoth, Itertools};
use smallvec::SmallVec;

/// An index into a list that the caller keeps. Each [`Kind`] has a list of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub u32);

/// Who has brought a variable in. Variables sort by their kind, and then by their place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The model, or the user's declarations.
    Named,
    /// A proof's plan, for a subterm.
    Abbreviation,
    /// One computation, for a value that it does not look into.
    Placeholder,
    /// Multiplying out, for a root, an exponential or a logarithm.
    Auxiliary,
    /// The prover, for the distance from a bound.
    Slack,
    /// One of the user's definitions.
    Definition,
    /// A call that moves a variable.
    Bound,
}

const PLACE_BITS: u32 = 28;

impl Kind {
    pub const fn variable(self, place: usize) -> Variable {
        assert!(place < 1 << PLACE_BITS, "limits keep each list shorter");
        Variable((self as u32) << PLACE_BITS | place as u32)
    }

    /// The variable's place among those of this kind, if it is one.
    pub fn place(self, variable: Variable) -> Option<usize> {
        let place = variable.0 % (1 << PLACE_BITS);
        (variable.0 >> PLACE_BITS == self as u32).then_some(place as usize)
    }

    pub fn has(self, variable: Variable) -> bool {
        self.place(variable).is_some()
    }
}

/// Invariant: variables descend and exponents are positive. The derived order is then the
/// lexicographic monomial order, which division relies on.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[(Variable, u32); 5]>);

/// The derived one would copy the powers one by one.
impl Clone for Monomial {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Monomial {
    pub fn power_of(variable: Variable, exponent: u32) -> Self {
        Self(
            (exponent > 0)
                .then_some((variable, exponent))
                .into_iter()
                .collect(),
        )
    }

    pub fn powers(&self) -> &[(Variable, u32)] {
        &self.0
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|(_, exponent)| exponent).sum()
    }

    pub fn degree_in(&self, variable: Variable) -> u32 {
        let power = self.0.iter().find(|(base, _)| *base == variable);
        power.map_or(0, |&(_, exponent)| exponent)
    }

    pub fn without(&self, variable: Variable) -> Self {
        let mut rest = self.clone();
        if let Some(place) = self.0.iter().position(|(base, _)| *base == variable) {
            rest.0.remove(place);
        }
        rest
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = SmallVec::from_slice(&self.0);
        let mut place = 0;
        for &(variable, exponent) in &other.0 {
            while product.get(place).is_some_and(|(own, _)| *own > variable) {
                place += 1;
            }
            match product.get_mut(place) {
                Some((own, power)) if *own == variable => *power += exponent,
                _ => product.insert(place, (variable, exponent)),
            }
        }
        Self(product)
    }

    pub fn divided_by(&self, other: &Self) -> Option<Self> {
        self.aligned(other)
            .filter(|(_, a, b)| a != b)
            .map(|(variable, a, b)| Some((variable, a.checked_sub(b)?)))
            .collect::<Option<_>>()
            .map(Self)
    }

    pub fn square_root(&self) -> Option<Self> {
        let halve = |&(variable, exponent): &(Variable, u32)| {
            (exponent % 2 == 0).then_some((variable, exponent / 2))
        };
        self.0.iter().map(halve).collect::<Option<_>>().map(Self)
    }

    /// Each variable of either monomial with its two exponents.
    fn aligned<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Variable, u32, u32)> + 'a {
        self.0
            .iter()
            .merge_join_by(&other.0, |a, b| b.0.cmp(&a.0))
            .map(|pair| match pair {
                EitherOrBoth::Both(a, b) => (a.0, a.1, b.1),
                EitherOrBoth::Left(a) => (a.0, a.1, 0),
                EitherOrBoth::Right(b) => (b.0, 0, b.1),
            })
    }
}
