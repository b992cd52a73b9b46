//! The range of a variable, such as `[0, 1)`.

use std::fmt;

use rug::Rational;

use super::{Condition, Term};
use crate::number::{PrecisionExhausted, Quantity, Signs, parse_rational};

#[derive(Debug, Clone)]
pub struct RangeEnd {
    pub value: Rational,
    pub is_included: bool,
}

/// Invariant: not empty. `None` is an infinite end.
#[derive(Debug, Clone, Default)]
pub struct Range {
    pub lower: Option<RangeEnd>,
    pub upper: Option<RangeEnd>,
}

impl Range {
    /// A range that the program itself spells out, with a finite lower end.
    pub fn written(text: &str) -> Self {
        let ends = text[1..text.len() - 1].split_once(", ");
        let (lower, upper) = ends.expect("a range has two ends");
        Self {
            lower: RangeEnd::written(lower, text.starts_with('[')),
            upper: RangeEnd::written(upper, text.ends_with(']')),
        }
    }

    /// Each finite end, with the signs of a member less that end.
    pub fn sides(&self) -> impl Iterator<Item = (&Rational, Signs)> {
        let lower = self.lower.iter().map(|end| end.side(Signs::POSITIVE));
        lower.chain(self.upper.iter().map(|end| end.side(Signs::NEGATIVE)))
    }

    /// `None` for the whole line.
    pub fn condition(&self, member: &Term) -> Option<Condition> {
        let mut sides = Vec::new();
        for (end, signs) in self.sides() {
            let end = Term::constant(end);
            // Two ends read best in their order, as in `0 < x and x < 1`.
            if signs.is_within(Signs::NON_NEGATIVE) && self.upper.is_some() {
                sides.push(Condition::compare(&end, signs.negated(), member));
            } else {
                sides.push(Condition::compare(member, signs, &end));
            }
        }
        (!sides.is_empty()).then(|| Condition::all(sides))
    }

    /// Such as `0 <= x < 1`. `None` for the whole line.
    pub fn as_formula(&self, name: &str) -> Option<String> {
        match self.sides().collect::<Vec<_>>()[..] {
            [(end, signs)] => Some(format!("{name} {} {end}", signs.symbol())),
            [(lower, above), (upper, below)] => {
                let [first, second] = [above.negated(), below].map(Signs::symbol);
                Some(format!("{lower} {first} {name} {second} {upper}"))
            }
            _ => None,
        }
    }

    pub fn contains(&self, value: &Quantity) -> Result<bool, PrecisionExhausted> {
        for (end, signs) in self.sides() {
            if !signs.contains(value.compare(&end.clone().into())?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The range in words, to follow "must be".
    pub fn words(&self) -> String {
        let sides = self.sides().map(|(end, signs)| match signs {
            Signs::POSITIVE => format!("above {end}"),
            Signs::NON_NEGATIVE => format!("at least {end}"),
            Signs::NEGATIVE => format!("below {end}"),
            _ => format!("at most {end}"),
        });
        Vec::from_iter(sides).join(" and ")
    }
}

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.lower {
            Some(end) if end.is_included => write!(formatter, "[{}, ", end.value),
            Some(end) => write!(formatter, "({}, ", end.value),
            None => write!(formatter, "(-inf, "),
        }?;
        match &self.upper {
            Some(end) if end.is_included => write!(formatter, "{}]", end.value),
            Some(end) => write!(formatter, "{})", end.value),
            None => write!(formatter, "inf)"),
        }
    }
}

impl RangeEnd {
    fn written(text: &str, is_included: bool) -> Option<Self> {
        (text != "inf").then(|| Self {
            value: parse_rational(text).expect("an end is a number or `inf`"),
            is_included,
        })
    }

    fn side(&self, inside: Signs) -> (&Rational, Signs) {
        if self.is_included {
            (&self.value, inside.union(Signs::ZERO))
        } else {
            (&self.value, inside)
        }
    }
}
