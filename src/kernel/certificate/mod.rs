//! Proofs that a formula holds at no real point, and their checker.
//!
//! This file, the rules in `rules`, polynomial arithmetic and the rule of signs are all that a
//! certificate rests on.
//! Nothing here depends on the search.

mod rules;

use std::collections::BTreeMap;
use std::sync::Arc;

use rug::Rational;

pub use self::rules::{Anchor, Bound, Combination, Rule};
use crate::algebra::{Auxiliaries, Formula, Polynomial};
use crate::number::Signs;

/// Facts about the auxiliary variables, and a proof that the formula cannot hold along with them.
#[derive(Debug, Clone, PartialEq)]
pub struct Certificate {
    pub rules: Vec<Rule>,
    pub proof: Proof,
}

impl Certificate {
    /// Succeeds only if no real point satisfies `formula`, with each auxiliary variable at its true
    /// value.
    pub fn check(&self, formula: &Formula, auxiliaries: &Auxiliaries) -> Result<(), Flaw> {
        let facts = self
            .rules
            .iter()
            .map(|rule| rule.fact(auxiliaries))
            .collect::<Option<Vec<_>>>();
        let facts = facts.ok_or(Flaw::MisappliedRule)?;
        self.proof
            .check(&Formula::all([formula.clone()].into_iter().chain(facts)))
    }
}

/// A constant times powers of polynomials.
#[derive(Debug, Clone, PartialEq)]
pub struct Product {
    pub coefficient: Rational,
    pub factors: Vec<(Arc<Polynomial>, u32)>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Proof {
    /// The products sum to the zero polynomial, yet by the rule of signs their sum is not zero.
    Identity(Vec<Product>),
    /// Each sign that the polynomial may have is impossible.
    Split(Arc<Polynomial>, Vec<(Signs, Proof)>),
    /// Each option of an assumed "or" is impossible.
    Cases(Vec<(Formula, Proof)>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("a sum of products is not identically zero")]
    NotAnIdentity,
    #[error("the rule of signs allows a sum to be zero")]
    NoContradiction,
    #[error("a split leaves out a sign")]
    MissingSign,
    #[error("the cases are not those of an assumed alternative")]
    UnknownAlternative,
    #[error("a rule is used where it does not apply")]
    MisappliedRule,
    #[error("a box is left open")]
    OpenBox,
    #[error("a condition is not true when it is evaluated")]
    NotTrue,
}

/// What is assumed on one branch of a proof.
#[derive(Debug, Clone, Default)]
pub struct Assumed {
    signs: BTreeMap<Arc<Polynomial>, Signs>,
    pub alternatives: Vec<Vec<Formula>>,
}

impl Assumed {
    pub fn signs_of(&self, polynomial: &Polynomial) -> Signs {
        self.signs.get(polynomial).copied().unwrap_or(Signs::ANY)
    }

    pub fn restrict(&mut self, polynomial: &Arc<Polynomial>, signs: Signs) {
        let narrowed = self.signs_of(polynomial).intersection(signs);
        self.signs.insert(polynomial.clone(), narrowed);
    }

    fn assume(&mut self, formula: &Formula) {
        match formula {
            Formula::Atom(atom) => self.restrict(&atom.polynomial, atom.signs),
            Formula::All(parts) => parts.iter().for_each(|part| self.assume(part)),
            Formula::Any(options) => self.alternatives.push(options.clone()),
        }
    }

    pub fn signs_of_product(&self, product: &Product) -> Signs {
        (product.factors.iter())
            .map(|(factor, power)| self.signs_of(factor).power(*power))
            .fold(Signs::of(product.coefficient.cmp0()), Signs::times)
    }

    pub fn signs_of_sum(&self, products: &[Product]) -> Signs {
        products
            .iter()
            .map(|product| self.signs_of_product(product))
            .fold(Signs::ZERO, Signs::plus)
    }
}

impl Product {
    pub fn expand(&self) -> Polynomial {
        let start = Polynomial::constant(&self.coefficient);
        (self.factors.iter()).fold(start, |all, (factor, power)| &all * &factor.power(*power))
    }
}

impl Proof {
    /// Succeeds only if no real point satisfies `formula`.
    pub fn check(&self, formula: &Formula) -> Result<(), Flaw> {
        let mut assumed = Assumed::default();
        assumed.assume(formula);
        self.check_under(&assumed)
    }

    fn check_under(&self, assumed: &Assumed) -> Result<(), Flaw> {
        let require = |holds: bool, flaw| if holds { Ok(()) } else { Err(flaw) };
        match self {
            Self::Identity(products) => {
                let sum = (products.iter()).fold(Polynomial::default(), |sum, p| sum + &p.expand());
                require(sum.is_zero(), Flaw::NotAnIdentity)?;
                let may_vanish = Signs::ZERO.is_within(assumed.signs_of_sum(products));
                require(!may_vanish, Flaw::NoContradiction)
            }
            Self::Split(polynomial, cases) => {
                let covered = cases
                    .iter()
                    .fold(Signs::NONE, |all, case| all.union(case.0));
                require(
                    assumed.signs_of(polynomial).is_within(covered),
                    Flaw::MissingSign,
                )?;
                cases.iter().try_for_each(|(signs, proof)| {
                    let mut branch = assumed.clone();
                    branch.restrict(polynomial, *signs);
                    proof.check_under(&branch)
                })
            }
            Self::Cases(cases) => {
                let options = || cases.iter().map(|(option, _)| option);
                let is_assumed = assumed
                    .alternatives
                    .iter()
                    .any(|known| known.iter().eq(options()));
                require(is_assumed, Flaw::UnknownAlternative)?;
                cases.iter().try_for_each(|(option, proof)| {
                    let mut branch = assumed.clone();
                    branch.assume(option);
                    proof.check_under(&branch)
                })
            }
        }
    }
}

#[cfg(test)]
mod tests;
