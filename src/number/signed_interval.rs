//! Sets of real numbers that are wide, open or unbounded, for enclosing a formula over a box.
//!
//! It is an [`Interval`], whose contract it shares, with the signs kept beside the ends. A closed
//! interval cannot say that a number is positive but as small as you like.

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::interval::Interval;
use super::{Precision, Signs};

/// The members of an interval that have one of the `signs`.
///
/// Invariant: the signs are only those that occur between the ends.
#[derive(Debug, Clone, PartialEq)]
pub struct SignedInterval {
    ends: Interval,
    signs: Signs,
}

impl SignedInterval {
    fn new(mut ends: Interval, signs: Signs) -> Self {
        let Interval { lower, upper } = &mut ends;
        // This also turns an end of −0 into +0, whose reciprocal is +∞.
        if *lower <= 0 && signs.is_within(Signs::NON_NEGATIVE) || lower.is_zero() {
            *lower = Float::new(lower.prec());
        }
        if *upper > 0 && signs.is_within(Signs::NON_POSITIVE) {
            *upper = Float::new(upper.prec());
        }
        let occurring = [
            (*lower < 0, Signs::NEGATIVE),
            (*lower <= 0 && *upper >= 0, Signs::ZERO),
            (*upper > 0, Signs::POSITIVE),
        ];
        let occurring = occurring
            .into_iter()
            .filter(|(occurs, _)| *occurs && lower <= upper)
            .fold(Signs::NONE, |all, (_, sign)| all.union(sign));
        Self {
            signs: signs.intersection(occurring),
            ends,
        }
    }

    /// Every number with one of these signs.
    pub fn of_signs(signs: Signs, precision: Precision) -> Self {
        Self::new(Interval::whole_line(precision), signs)
    }

    pub fn between(lower: &Rational, upper: &Rational, precision: Precision) -> Self {
        Self::new(Interval::outward(precision, lower, upper), Signs::ANY)
    }

    pub fn around(value: &Rational, precision: Precision) -> Self {
        Self::between(value, value, precision)
    }

    fn any(&self, signs: Signs) -> Self {
        Self::of_signs(signs, self.ends.precision())
    }

    pub fn signs(&self) -> Signs {
        self.signs
    }

    pub fn is_empty(&self) -> bool {
        self.signs == Signs::NONE
    }

    /// `None` is an infinite end, or one with so large an exponent that no fraction should hold it.
    pub fn ends(&self) -> [Option<Rational>; 2] {
        const MAX_EXPONENT: i32 = 1 << 14;
        let exact = |end: &Float| match end.get_exp() {
            Some(exponent) if exponent > MAX_EXPONENT => None,
            Some(exponent) if exponent < -MAX_EXPONENT => Some(Rational::new()),
            _ => end.to_rational(),
        };
        [exact(&self.ends.lower), exact(&self.ends.upper)]
    }

    /// The nearest doubles, for guesses only.
    pub fn estimates(&self) -> [f64; 2] {
        [self.ends.lower.to_f64(), self.ends.upper.to_f64()]
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let lower = self.ends.lower.clone().max(&other.ends.lower);
        let upper = self.ends.upper.clone().min(&other.ends.upper);
        Self::new(
            Interval { lower, upper },
            self.signs.intersection(other.signs),
        )
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self::new(
            self.ends.clone().hull(&other.ends),
            self.signs.union(other.signs),
        )
    }

    /// The members with these signs, or `None` if there are none.
    fn restricted(&self, signs: Signs) -> Option<Self> {
        let kept = Self::new(self.ends.clone(), self.signs.intersection(signs));
        (!kept.is_empty()).then_some(kept)
    }

    pub fn negated(&self) -> Self {
        Self::new(self.ends.negated(), self.signs.negated())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.ends.plus(&other.ends), self.signs.plus(other.signs))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::new(self.ends.times(&other.ends), self.signs.times(other.signs))
    }

    pub fn reciprocal(&self) -> Self {
        match self.signs.intersection(Signs::NON_ZERO) {
            Signs::POSITIVE => Self::new(self.ends.reciprocal_off_zero(), Signs::POSITIVE),
            Signs::NEGATIVE => self.negated().reciprocal().negated(),
            _ => self.any(Signs::NON_ZERO),
        }
    }

    pub fn least(&self, other: &Self) -> Self {
        let lower = self.ends.lower.clone().min(&other.ends.lower);
        let upper = self.ends.upper.clone().min(&other.ends.upper);
        Self::new(Interval { lower, upper }, self.signs.union(other.signs))
    }

    pub fn greatest(&self, other: &Self) -> Self {
        self.negated().least(&other.negated()).negated()
    }

    pub fn whole_power(&self, exponent: u32) -> Self {
        let mut base = self.ends.clone();
        if exponent.is_multiple_of(2) {
            base = Self::new(self.greatest(&self.negated()).ends, Signs::NON_NEGATIVE).ends;
        }
        Self::new(base.rising_power(exponent), self.signs.power(exponent))
    }

    pub fn exp(&self) -> Self {
        Self::new(self.ends.exp(), Signs::POSITIVE)
    }

    pub fn ln(&self) -> Self {
        match self.restricted(Signs::POSITIVE) {
            Some(span) => Self::new(span.ends.ln(), Signs::ANY),
            None => self.any(Signs::ANY),
        }
    }

    pub fn sqrt(&self) -> Self {
        match self.restricted(Signs::NON_NEGATIVE) {
            Some(span) => Self::new(span.ends.root(2), span.signs),
            None => self.any(Signs::ANY),
        }
    }

    /// Any power. A negative base has one for a whole exponent, of either sign.
    pub fn power(&self, exponent: &Self) -> Self {
        let of_size = |size: &Self| size.ln().times(exponent).exp();
        let positive = self.restricted(Signs::POSITIVE).map(|base| of_size(&base));
        let negative = self.restricted(Signs::NEGATIVE).map(|base| {
            let size = of_size(&base.negated());
            size.hull(&size.negated())
        });
        let zero = self.restricted(Signs::ZERO).map(|zero| {
            if exponent.signs.contains(Ordering::Equal) {
                zero.hull(&zero.exp())
            } else {
                zero
            }
        });
        let parts = [positive, negative, zero].into_iter().flatten();
        parts
            .reduce(|all, part| all.hull(&part))
            .unwrap_or_else(|| self.any(Signs::ANY))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rug::ops::Pow;

    use super::*;
    use crate::number::testing::seeded;

    /// A span, which may be open at 0 or unbounded, and a member of it.
    fn span_with_member() -> impl Strategy<Value = (SignedInterval, Float)> {
        let reach = || prop::option::weighted(0.8, 0..30);
        (-12..=12, reach(), reach(), any::<bool>()).prop_map(|(at, below, above, is_signed)| {
            let precision = Precision::of_bits(12);
            let member = Rational::from((at, 3));
            let mut span = SignedInterval::of_signs(Signs::ANY, precision);
            for (reach, side) in [
                (below.map(|n: i32| -n), Signs::NON_NEGATIVE),
                (above, Signs::NON_POSITIVE),
            ] {
                if let Some(reach) = reach {
                    let end =
                        SignedInterval::around(&(Rational::from((reach, 6)) + &member), precision);
                    span = span.intersection(&end.plus(&span.any(side)));
                }
            }
            if is_signed {
                span = span.restricted(Signs::of(member.cmp0())).unwrap();
            }
            (span, Float::with_val(400, &member))
        })
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn every_operation_contains_its_result(
            (a, x) in span_with_member(),
            (b, y) in span_with_member(),
            n in 0..5u32,
        ) {
            let results = [
                (a.plus(&b), x.clone() + &y),
                (a.times(&b), x.clone() * &y),
                (a.reciprocal(), x.clone().recip()),
                (a.least(&b), x.clone().min(&y)),
                (a.greatest(&b), x.clone().max(&y)),
                (a.whole_power(n), x.clone().pow(n)),
                (a.power(&b), x.clone().pow(&y)),
                (a.exp(), x.clone().exp()),
                (a.ln(), x.clone().ln()),
                (a.sqrt(), x.clone().sqrt()),
            ];
            for (index, (span, value)) in results.into_iter().enumerate() {
                if value.is_finite() {
                    // The member itself is a rounded third.
                    let value = Float::with_val(300, value);
                    prop_assert!(span.ends.lower <= value && value <= span.ends.upper, "{}", index);
                    prop_assert!(span.signs.contains(value.cmp0().unwrap()), "{}", index);
                }
            }
        }
    }
}
