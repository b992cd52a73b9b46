//! Sets of real numbers that are wide, open or unbounded, for enclosing a formula over a box.
//!
//! Contract of every operation: if each operand is in its span and the result exists, then the
//! result is in the returned span. Ends are rounded outward by MPFR. The signs are kept beside the
//! ends, because a closed interval cannot say that a number is positive but as small as you like.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::ops::{AssignRound, Pow};
use rug::{Float, Rational};

use super::{Precision, Signs};

/// The real numbers from `lower` to `upper` that have one of the `signs`.
///
/// Invariant: no end is NaN, and the signs are only those that occur between the ends.
#[derive(Debug, Clone, PartialEq)]
pub struct Span {
    lower: Float,
    upper: Float,
    signs: Signs,
}

fn rounded<T>(bits: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, round).0
}

/// An infinite end is no member, so its product with 0 is 0.
fn product(a: &Float, b: &Float, round: Round) -> Float {
    if a.is_zero() || b.is_zero() {
        Float::new(a.prec())
    } else {
        rounded(a.prec(), a * b, round)
    }
}

impl Span {
    fn new(mut lower: Float, mut upper: Float, signs: Signs) -> Self {
        if lower < 0 && signs.is_within(Signs::NON_NEGATIVE) {
            lower = Float::new(lower.prec());
        }
        if upper > 0 && signs.is_within(Signs::NON_POSITIVE) {
            upper = Float::new(upper.prec());
        }
        let occurring = [
            (lower < 0, Signs::NEGATIVE),
            (lower <= 0 && upper >= 0, Signs::ZERO),
            (upper > 0, Signs::POSITIVE),
        ];
        let occurring = occurring
            .into_iter()
            .filter(|(occurs, _)| *occurs && lower <= upper)
            .fold(Signs::NONE, |all, (_, sign)| all.union(sign));
        Self {
            signs: signs.intersection(occurring),
            lower,
            upper,
        }
    }

    fn outward<L, U>(&self, lower: L, upper: U, signs: Signs) -> Self
    where
        Float: AssignRound<L, Round = Round, Ordering = Ordering>,
        Float: AssignRound<U, Round = Round, Ordering = Ordering>,
    {
        let bits = self.lower.prec();
        let lower = rounded(bits, lower, Round::Down);
        Self::new(lower, rounded(bits, upper, Round::Up), signs)
    }

    /// Every number with one of these signs.
    pub fn of_signs(signs: Signs, precision: Precision) -> Self {
        let end = |infinity| Float::with_val(precision.bits(), infinity);
        Self::new(end(Special::NegInfinity), end(Special::Infinity), signs)
    }

    pub fn between(lower: &Rational, upper: &Rational, precision: Precision) -> Self {
        let lower = rounded(precision.bits(), lower, Round::Down);
        let upper = rounded(precision.bits(), upper, Round::Up);
        Self::new(lower, upper, Signs::ANY)
    }

    pub fn around(value: &Rational, precision: Precision) -> Self {
        Self::between(value, value, precision)
    }

    fn any(&self, signs: Signs) -> Self {
        Self::of_signs(signs, Precision::of_bits(self.lower.prec()))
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
        [exact(&self.lower), exact(&self.upper)]
    }

    /// The nearest doubles, for guesses only.
    pub fn estimates(&self) -> [f64; 2] {
        [self.lower.to_f64(), self.upper.to_f64()]
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let lower = self.lower.clone().max(&other.lower);
        let upper = self.upper.clone().min(&other.upper);
        Self::new(lower, upper, self.signs.intersection(other.signs))
    }

    pub fn hull(&self, other: &Self) -> Self {
        let lower = self.lower.clone().min(&other.lower);
        let upper = self.upper.clone().max(&other.upper);
        Self::new(lower, upper, self.signs.union(other.signs))
    }

    /// The members with these signs, or `None` if there are none.
    fn restricted(&self, signs: Signs) -> Option<Self> {
        Some(self.intersection(&self.any(signs))).filter(|span| !span.is_empty())
    }

    pub fn negated(&self) -> Self {
        Self::new(
            -self.upper.clone(),
            -self.lower.clone(),
            self.signs.negated(),
        )
    }

    pub fn plus(&self, other: &Self) -> Self {
        let signs = self.signs.plus(other.signs);
        self.outward(
            &self.lower + &other.lower,
            &self.upper + &other.upper,
            signs,
        )
    }

    pub fn times(&self, other: &Self) -> Self {
        let signs = self.signs.times(other.signs);
        if self.lower >= 0 && other.lower >= 0 {
            let lower = product(&self.lower, &other.lower, Round::Down);
            return Self::new(lower, product(&self.upper, &other.upper, Round::Up), signs);
        }
        let corners = |round| {
            [
                product(&self.lower, &other.lower, round),
                product(&self.lower, &other.upper, round),
                product(&self.upper, &other.lower, round),
                product(&self.upper, &other.upper, round),
            ]
        };
        let [first, rest @ ..] = corners(Round::Down);
        let lower = rest.iter().fold(first, Float::min);
        let [first, rest @ ..] = corners(Round::Up);
        Self::new(lower, rest.iter().fold(first, Float::max), signs)
    }

    pub fn reciprocal(&self) -> Self {
        match self.signs.intersection(Signs::NON_ZERO) {
            Signs::POSITIVE => {
                // The absolute value turns an end of −0 into +0, whose reciprocal is +∞.
                let least = self.lower.clone().abs();
                self.outward(self.upper.recip_ref(), least.recip_ref(), Signs::POSITIVE)
            }
            Signs::NEGATIVE => self.negated().reciprocal().negated(),
            _ => self.any(Signs::NON_ZERO),
        }
    }

    pub fn least(&self, other: &Self) -> Self {
        let lower = self.lower.clone().min(&other.lower);
        let upper = self.upper.clone().min(&other.upper);
        Self::new(lower, upper, self.signs.union(other.signs))
    }

    pub fn greatest(&self, other: &Self) -> Self {
        self.negated().least(&other.negated()).negated()
    }

    pub fn whole_power(&self, exponent: u32) -> Self {
        let mut base = self.clone();
        if exponent.is_multiple_of(2) {
            base = self.greatest(&self.negated());
            base.lower = base.lower.max(&Float::new(1));
        }
        let signs = self.signs.power(exponent);
        self.outward(
            (&base.lower).pow(exponent),
            (&base.upper).pow(exponent),
            signs,
        )
    }

    pub fn exp(&self) -> Self {
        self.outward(self.lower.exp_ref(), self.upper.exp_ref(), Signs::POSITIVE)
    }

    pub fn ln(&self) -> Self {
        match self.restricted(Signs::POSITIVE) {
            Some(span) => span.outward(span.lower.ln_ref(), span.upper.ln_ref(), Signs::ANY),
            None => self.any(Signs::ANY),
        }
    }

    pub fn sqrt(&self) -> Self {
        match self.restricted(Signs::NON_NEGATIVE) {
            Some(span) => span.outward(span.lower.sqrt_ref(), span.upper.sqrt_ref(), span.signs),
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

    use super::*;
    use crate::number::testing::seeded;

    /// A span, which may be open at 0 or unbounded, and a member of it.
    fn span_with_member() -> impl Strategy<Value = (Span, Float)> {
        let reach = || prop::option::weighted(0.8, 0..30);
        (-12..=12, reach(), reach(), any::<bool>()).prop_map(|(at, below, above, is_signed)| {
            let precision = Precision::of_bits(12);
            let member = Rational::from((at, 3));
            let mut span = Span::of_signs(Signs::ANY, precision);
            for (reach, side) in [
                (below.map(|n: i32| -n), Signs::NON_NEGATIVE),
                (above, Signs::NON_POSITIVE),
            ] {
                if let Some(reach) = reach {
                    let end = Span::around(&(Rational::from((reach, 6)) + &member), precision);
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
                    prop_assert!(span.lower <= value && value <= span.upper, "{}", index);
                    prop_assert!(span.signs.contains(value.cmp0().unwrap()), "{}", index);
                }
            }
        }
    }
}
