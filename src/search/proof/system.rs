//! The state of one branch of the search, and deductions that carry their own proofs.

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;
use rug::ops::Pow;

use super::{Failure, MAX_DEPTH, Progressed, Prover};
use crate::algebra::{Formula, OutOfSteps, Polynomial, Variable};
use crate::kernel::certificate::{Assumed, Product, Proof};
use crate::number::Signs;

/// Why a chain of deductions ended early.
pub enum Halt {
    Refuted(Proof),
    Failed(Failure),
}

type Deduced = Result<Option<(Arc<Polynomial>, Signs)>, Halt>;

impl From<OutOfSteps> for Halt {
    fn from(_: OutOfSteps) -> Self {
        Self::Failed(Failure::OutOfSteps)
    }
}

/// The identity rules out every other sign of the polynomial.
#[derive(Clone)]
struct Deduction {
    polynomial: Arc<Polynomial>,
    signs: Signs,
    identity: Vec<Product>,
}

#[derive(Clone, Default)]
pub struct System {
    pub assumed: Assumed,
    /// The polynomials whose signs still constrain the problem. Others are implied or eliminated.
    pub active: Vec<Arc<Polynomial>>,
    deductions: Vec<Deduction>,
}

impl System {
    pub fn size(&self) -> usize {
        let options = self.assumed.alternatives.iter().map(Vec::len);
        4 + self.active.len() + options.sum::<usize>()
    }

    pub fn signs(&self, polynomial: &Polynomial) -> Signs {
        self.assumed.signs_of(polynomial)
    }

    pub fn is_linear(&self) -> bool {
        self.active.iter().all(|fact| fact.degree() == 1)
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.active
            .iter()
            .flat_map(|fact| fact.variables())
            .collect()
    }

    /// The active facts, each with its signs adjusted.
    pub fn formula(&self, adjust: fn(Signs) -> Signs) -> Formula {
        Formula::all(
            self.active
                .iter()
                .map(|fact| Formula::sign(fact, adjust(self.signs(fact)))),
        )
    }

    pub fn facts_with(&self, variable: Variable) -> Vec<Arc<Polynomial>> {
        let facts = self
            .active
            .iter()
            .filter(|fact| fact.degree_in(variable) > 0);
        facts.cloned().collect()
    }

    pub fn activate(&mut self, polynomial: &Arc<Polynomial>, signs: Signs) {
        self.assumed.restrict(polynomial, signs);
        if !self.active.contains(polynomial) {
            self.active.push(polynomial.clone());
        }
    }

    pub fn retire(&mut self, polynomial: &Arc<Polynomial>) {
        self.active.retain(|fact| fact != polynomial);
    }

    /// Fails with a proof if the formula contradicts a known sign outright.
    pub fn assume(&mut self, formula: &Formula) -> Result<(), Proof> {
        match formula {
            Formula::All(parts) => parts.iter().try_for_each(|part| self.assume(part))?,
            Formula::Any(options) => self.assumed.alternatives.push(options.clone()),
            Formula::Atom(atom) => {
                self.activate(&atom.polynomial, atom.signs);
                if self.signs(&atom.polynomial) == Signs::NONE {
                    return Err(Proof::Split(atom.polynomial.clone(), Vec::new()));
                }
            }
        }
        Ok(())
    }

    fn open_options(&self, options: &[Formula]) -> usize {
        options
            .iter()
            .filter(|option| self.truth(option) != Some(false))
            .count()
    }

    fn truth(&self, formula: &Formula) -> Option<bool> {
        formula.truth(&|polynomial| self.signs(polynomial))
    }

    /// Forgets the alternatives that already hold, and removes the one with the
    /// fewest open options.
    pub fn take_narrowest_alternative(&mut self) -> Option<Vec<Formula>> {
        let mut pending = std::mem::take(&mut self.assumed.alternatives);
        pending.retain(|options| {
            options
                .iter()
                .all(|option| self.truth(option) != Some(true))
        });
        let narrowest =
            (0..pending.len()).min_by_key(|&index| self.open_options(&pending[index]))?;
        let options = pending.remove(narrowest);
        self.assumed.alternatives = pending;
        Some(options)
    }

    /// Stops with a proof if the signs contradict this identity.
    pub fn test(&self, identity: Vec<Product>) -> Result<(), Halt> {
        if Signs::ZERO.is_within(self.assumed.signs_of_sum(&identity)) {
            Ok(())
        } else {
            Err(Halt::Refuted(Proof::Identity(identity)))
        }
    }

    /// Learns the signs of `target` from the identity `sum of parts = scale·target^power`.
    /// Returns the primitive target and the signs that the identity alone allows,
    /// if it limits them.
    pub fn deduce_power(
        &mut self,
        mut parts: Vec<Product>,
        scale: Product,
        (target, power): (&Polynomial, u32),
    ) -> Deduced {
        let (content, primitive) = target.primitive();
        let mut last = scale.scaled(&-content.pow(power));
        let rest_signs = self.assumed.signs_of_sum(&parts);
        let scale_signs = self.assumed.signs_of_product(&last);
        let is_constant = primitive.as_constant().is_some();
        let polynomial = Arc::new(primitive);
        if !is_constant {
            last.factors.push((polynomial.clone(), power));
        }
        parts.push(last);
        parts.retain(|part| !part.coefficient.is_zero());
        self.test(parts.clone())?;

        let is_possible = |sign: &Signs| {
            Signs::ZERO.is_within(rest_signs.plus(scale_signs.times(sign.power(power))))
        };
        let signs = Signs::ANY
            .members()
            .filter(is_possible)
            .fold(Signs::NONE, Signs::union);
        if is_constant || signs == Signs::ANY {
            return Ok(None);
        }
        if !self.signs(&polynomial).is_within(signs) {
            self.assumed.restrict(&polynomial, signs);
            self.deductions.push(Deduction {
                polynomial: polynomial.clone(),
                signs,
                identity: parts,
            });
        }
        Ok(Some((polynomial, signs)))
    }

    /// The same from `sum of parts = target`.
    pub fn deduce(&mut self, parts: Vec<Product>, target: &Polynomial) -> Deduced {
        self.deduce_power(parts, Product::constant(1), (target, 1))
    }

    /// Also makes the result a constraint. Returns whether there was one.
    pub fn conclude(&mut self, parts: Vec<Product>, target: &Polynomial) -> Result<bool, Halt> {
        let deduced = self.deduce(parts, target)?;
        if let Some((polynomial, signs)) = &deduced {
            self.activate(polynomial, *signs);
        }
        Ok(deduced.is_some())
    }
}

impl Prover {
    /// Runs deductions, then a method, and prefixes the proof with the deductions that it uses.
    pub(super) fn deducing<T>(
        &mut self,
        mut system: System,
        deduce: impl FnOnce(&mut Self, &mut System) -> Result<T, Halt>,
        then: impl FnOnce(&mut Self, System, T) -> Progressed,
    ) -> Progressed {
        if self.depth >= MAX_DEPTH {
            return Err(Failure::Stuck);
        }
        let result = deduce(self, &mut system);
        let deductions = std::mem::take(&mut system.deductions);
        self.depth += 1;
        let outcome = match result {
            Ok(found) => then(self, system, found),
            Err(Halt::Refuted(proof)) => Ok(proof),
            Err(Halt::Failed(failure)) => Err(failure),
        };
        self.depth -= 1;
        Ok(deductions.into_iter().rfold(outcome?, |proof, deduction| {
            if !proof.mentions(&deduction.polynomial) {
                return proof;
            }
            let excluded = (
                deduction.signs.complement(),
                Proof::Identity(deduction.identity),
            );
            Proof::Split(
                deduction.polynomial,
                vec![excluded, (deduction.signs, proof)],
            )
        }))
    }
}

impl Product {
    pub(super) fn constant(value: impl Into<Rational>) -> Self {
        Self {
            coefficient: value.into(),
            factors: Vec::new(),
        }
    }

    pub(super) fn of(polynomial: &Polynomial) -> Self {
        Self::constant(1).times(polynomial, 1)
    }

    /// Keeps factors primitive, which is the form in which their signs are known.
    pub(super) fn times(mut self, factor: &Polynomial, power: u32) -> Self {
        let (content, primitive) = factor.primitive();
        self.coefficient *= content.pow(power);
        if power > 0 && primitive.as_constant().is_none() {
            self.factors.push((Arc::new(primitive), power));
        }
        self
    }

    pub(super) fn scaled(mut self, factor: &Rational) -> Self {
        self.coefficient *= factor;
        self
    }

    pub(super) fn negated(self) -> Self {
        self.scaled(Rational::NEG_ONE)
    }
}
