//! Products of rational powers of integers, kept in a form that shows when they are rational.
//!
//! With pairwise coprime bases, a product is rational exactly when each of its factors is.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Precision;
use super::interval::{Interval, MAX_ROOT_INDEX};

/// A rational power with more bits than this stays unexpanded.
const MAX_EXPANDED_BITS: u64 = 1 << 17;

/// A positive number `∏ base^exponent`. The bases are pairwise coprime and above 1.
#[derive(Debug, Clone)]
pub struct Radical {
    factors: Vec<(Integer, Rational)>,
}

impl Radical {
    pub fn of_positive(value: &Rational) -> Self {
        Self::from_factors(vec![
            (value.numer().clone(), Rational::from(1)),
            (value.denom().clone(), Rational::from(-1)),
        ])
    }

    fn from_factors(mut pending: Vec<(Integer, Rational)>) -> Self {
        let mut factors: Vec<(Integer, Rational)> = Vec::new();
        while let Some((base, exponent)) = pending.pop() {
            if base == 1 || exponent == 0 {
                continue;
            }
            let shared = factors.iter().enumerate().find_map(|(index, (other, _))| {
                let divisor = Integer::from(base.gcd_ref(other));
                (divisor != 1).then_some((index, divisor))
            });
            let Some((index, divisor)) = shared else {
                factors.push((base, exponent));
                continue;
            };
            let mut divisor_exponent = Rational::new();
            for (base, exponent) in [factors.swap_remove(index), (base, exponent)] {
                let (rest, count) = base.remove_factor(&divisor);
                divisor_exponent += exponent.clone() * count;
                pending.push((rest, exponent));
            }
            pending.push((divisor, divisor_exponent));
        }
        Self { factors }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::from_factors([self.factors.as_slice(), &other.factors].concat())
    }

    pub fn power(&self, exponent: &Rational) -> Self {
        let raise = |(base, power): &(Integer, Rational)| (base.clone(), power.clone() * exponent);
        Self::from_factors(self.factors.iter().map(raise).collect())
    }

    pub fn reciprocal(&self) -> Self {
        self.power(&Rational::from(-1))
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.whole_power(Integer::ONE)
    }

    /// This number to a whole power, if that is a fraction of a moderate size.
    fn whole_power(&self, multiple: &Integer) -> Option<Rational> {
        let expand = |(base, exponent): &(Integer, Rational)| {
            let exponent = exponent.clone() * multiple;
            let index = exponent.denom().to_u32()?;
            let power = exponent.numer().to_i32()?;
            let bits = u64::from(base.significant_bits()) * u64::from(power.unsigned_abs());
            if index > base.significant_bits() || bits / u64::from(index) > MAX_EXPANDED_BITS {
                return None;
            }
            let (root, remainder) = base.clone().root_rem(Integer::new(), index);
            remainder.is_zero().then(|| Rational::from(root).pow(power))
        };
        self.factors.iter().map(expand).product()
    }

    /// The steps that it takes to enclose it, and to keep its bases coprime.
    pub fn cost(&self, precision: Precision) -> usize {
        let bits = self.factors.iter().map(|(base, _)| base.significant_bits());
        let of_bases = Precision::of_bits(bits.sum()).cost_of_function() / 8;
        self.factors.len() * (precision.cost_of_function() + of_bases)
    }

    pub fn enclose(&self, precision: Precision) -> Interval {
        // One root of a fraction is cheaper than a root of each factor.
        let index = self
            .factors
            .iter()
            .fold(Integer::from(1), |index, (_, exponent)| {
                index.lcm(exponent.denom())
            });
        if index <= MAX_ROOT_INDEX
            && let Some(radicand) = self.whole_power(&index)
        {
            return Interval::around(precision, &radicand)
                .rational_power(&Rational::from((1, index)));
        }
        let product = self
            .factors
            .iter()
            .map(|(base, exponent)| Interval::around(precision, base).rational_power(exponent))
            .fold(Interval::around(precision, 1), |a, b| a.times(&b));
        if product.sign().is_ok() {
            return product;
        }
        // A factor can overflow although the product is moderate, but its logarithm cannot.
        let mut logarithm = Interval::around(precision, 0);
        for (base, exponent) in &self.factors {
            let of_base = Interval::around(precision, base).ln();
            logarithm = logarithm.plus(&of_base.times(&Interval::around(precision, exponent)));
        }
        logarithm.exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::testing::exact;

    fn power(base: &str, exponent: &str) -> Radical {
        Radical::of_positive(&exact(base)).power(&exact(exponent))
    }

    #[test]
    fn finds_the_powers_and_products_that_are_rational() {
        assert_eq!(power("9/4", "-3.5").as_rational(), Some(exact("128/2187")));
        assert_eq!(power("2", "-1.75").as_rational(), None);
        assert_eq!(power("10", "1/4000000000000").as_rational(), None);
        let product = power("10", "1/2").times(&power("2/5", "3/2"));
        assert_eq!(product.as_rational(), Some(exact("4/5")));
        let product = power("12", "1/2").times(&power("18", "1/2"));
        assert_eq!(product.as_rational(), None);
    }
}
