//! The range of a variable, such as `[0, 1)`.

use rug::Rational;

use super::{Condition, Term};
use crate::number::Signs;

#[derive(Debug, Clone)]
pub struct End {
    pub value: Rational,
    pub is_included: bool,
}

/// Invariant: not empty. `None` is an infinite end.
#[derive(Debug, Clone, Default)]
pub struct Range {
    pub lower: Option<End>,
    pub upper: Option<End>,
}

impl Range {
    /// Each finite end, with the signs of a member less that end.
    pub fn sides(&self) -> impl Iterator<Item = (&Rational, Signs)> {
        [
            (&self.lower, Signs::POSITIVE),
            (&self.upper, Signs::NEGATIVE),
        ]
        .into_iter()
        .filter_map(|(end, side)| {
            let End { value, is_included } = end.as_ref()?;
            Some((
                value,
                if *is_included {
                    side.union(Signs::ZERO)
                } else {
                    side
                },
            ))
        })
    }

    /// `None` for the whole line.
    pub fn condition(&self, member: &Term) -> Option<Condition> {
        let side = |(end, signs): (&Rational, Signs)| match signs.is_within(Signs::NON_NEGATIVE)
            && self.upper.is_some()
        {
            true => Condition::compare(&Term::constant(end), signs.negated(), member),
            false => Condition::compare(member, signs, &Term::constant(end)),
        };
        self.sides()
            .next()
            .map(|_| Condition::all(self.sides().map(side)))
    }

    /// The signs that a member may have.
    pub fn signs(&self) -> Signs {
        self.sides()
            .map(|(end, side)| side.plus(Signs::of(end.cmp0())))
            .fold(Signs::ANY, Signs::intersection)
    }
}
