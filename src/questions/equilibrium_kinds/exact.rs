//! Exact signs and digits of what follows from a network's link terms.
//!
//! An irrational term stays a symbol, so that what is zero by the game's structure cancels. Only what
//! is left is evaluated at the network.

use std::cmp::Ordering;
use std::collections::HashMap;

use rug::Rational;

use crate::algebra::{Polynomial, RationalFunction, Variable};
use crate::environment::AtPoint;
use crate::error::Result;
use crate::language::{Part, Substitution, Term};
use crate::model::{Links, Network, Symbol};
use crate::number::{Decimal, Digits, Field, Precision};

/// The link terms, and the value of each that is a symbol.
pub fn symbolic_links(network: &Network) -> (Links<RationalFunction>, Substitution) {
    let mut point = Substitution::default();
    let links = Links::from_fn(|link| {
        let value: Term = network.value(link, Precision::OF_TERMS);
        if let Some(fraction) = value.rational_value() {
            return RationalFunction::constant(fraction);
        }
        point.insert(link.variable(), value);
        RationalFunction::variable(link.variable())
    });
    (links, point)
}

pub struct AtNetwork<'a> {
    at_point: AtPoint<'a>,
    signs: HashMap<Polynomial, Ordering>,
}

impl<'a> AtNetwork<'a> {
    pub fn new(point: &'a Substitution) -> Self {
        Self {
            at_point: AtPoint::new(point),
            signs: HashMap::new(),
        }
    }

    pub fn sign(&mut self, value: &RationalFunction) -> Result<Ordering> {
        let sign = self.sign_of_polynomial(value.numerator())?;
        let is_reversed = self.sign_of_polynomial(value.denominator())?.is_lt();
        Ok(if is_reversed { sign.reverse() } else { sign })
    }

    fn sign_of_polynomial(&mut self, polynomial: &Polynomial) -> Result<Ordering> {
        if let Some(constant) = polynomial.as_constant() {
            return Ok(constant.cmp0());
        }
        if let Some(&known) = self.signs.get(polynomial) {
            return Ok(known);
        }
        let sign = self.at_point.sign(&Term::expanded(polynomial))?;
        self.signs.insert(polynomial.clone(), sign);
        Ok(sign)
    }

    pub fn decimal(&mut self, value: &RationalFunction, digits: Digits) -> Result<Decimal> {
        if let Some(fraction) = value.as_constant() {
            return Ok(Decimal::of_rational(fraction, digits));
        }
        let quotient = Term::of_fraction(value, &Part::called("a denominator"));
        Ok(self.at_point.decimal(&quotient, digits)?)
    }
}

/// A minor of the payoffs, as a function of each price's share of its limit. A price shifts a whole row
/// of the payoffs, so a minor is linear in the two.
pub struct PricedMinor {
    /// Of 1 and of each share.
    coefficients: [Polynomial; 3],
    /// Each correctly rounded.
    doubles: [f64; 3],
}

impl PricedMinor {
    pub fn shares() -> [Variable; 2] {
        [Symbol::CHd, Symbol::CFd].map(Symbol::variable)
    }

    pub fn new(minor: &Polynomial, network: &mut AtNetwork) -> Result<Self> {
        let [half, full] = Self::shares();
        let coefficients = [
            minor.at(half, Rational::ZERO).at(full, Rational::ZERO),
            minor.derivative(half),
            minor.derivative(full),
        ];
        let mut doubles = [0.0; 3];
        for (double, coefficient) in doubles.iter_mut().zip(&coefficients) {
            *double = network
                .decimal(&coefficient.clone().into(), Digits::fixed(17))?
                .double;
        }
        Ok(Self {
            coefficients,
            doubles,
        })
    }

    /// Doubles decide where the sum is far larger than their rounding errors.
    pub fn sign(&self, [half, full]: [&Rational; 2], network: &mut AtNetwork) -> Result<Ordering> {
        let [constant, per_half, per_full] = self.doubles;
        let parts = [constant, per_half * half.to_f64(), per_full * full.to_f64()];
        let sum = f64::total(parts);
        if sum.abs() > 1e-12 * f64::total(parts.map(f64::abs)) + 1e-300 {
            return Ok(sum.total_cmp(&0.0));
        }
        let [constant, per_half, per_full] = &self.coefficients;
        network.sign_of_polynomial(&(per_half.scaled(half) + &per_full.scaled(full) + constant))
    }
}
