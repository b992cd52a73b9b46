//! The only way to prove a claim is the kernel's derivation of one of its forms. The only way to
//! refute it is the kernel's counterexample to its statement.

use std::sync::Arc;

use super::{Claim, Form};
use crate::kernel::statement::ExactPoint;
use crate::kernel::{Counterexample, Derivation, Expansion, Lemma, ProofSketch, Prover, Unproved};
use crate::language::NoValue;

/// A proof of one form of a claim. It is no theorem yet, since the premises may contradict each other.
#[derive(Debug)]
pub struct DerivedForm {
    claim: Arc<()>,
    form: Form,
    derivation: Derivation,
}

impl DerivedForm {
    pub fn new<E>(
        claim: &Claim,
        (form, expansion): (Form, Expansion),
        sketch: Option<&ProofSketch>,
        lemmas: &[Lemma],
        prover: Prover<E>,
    ) -> Result<Self, Unproved<E>> {
        let derivation = match sketch {
            Some(sketch) => {
                let statement = claim.form(form).ok_or(Unproved::NoGoal)?;
                Derivation::by_sketch(statement, expansion, sketch, lemmas, prover)?
            }
            None => {
                let goal = claim.goal(form, expansion).and_then(Result::ok);
                Derivation::new(goal.ok_or(Unproved::NoGoal)?, lemmas, prover)?
            }
        };
        Ok(Self {
            claim: claim.identity.clone(),
            form,
            derivation,
        })
    }
}

/// A claim that holds at every point of its domain, and has such a point.
#[derive(Debug)]
pub struct Theorem {
    derived: DerivedForm,
    point: ExactPoint,
}

impl Theorem {
    /// `None` unless the form is of this claim, and the point meets the claim's premises.
    pub fn new(claim: &Claim, derived: DerivedForm, point: ExactPoint) -> Option<Self> {
        let statement = claim.statement();
        let is_admitted = statement.is_point(&point) && statement.admits(&point);
        Some(Self { derived, point }).filter(|theorem| theorem.is_of(claim) && is_admitted)
    }

    pub fn is_of(&self, claim: &Claim) -> bool {
        Arc::ptr_eq(&claim.identity, &self.derived.claim)
    }

    pub fn derivation(&self) -> &Derivation {
        &self.derived.derivation
    }

    pub fn form(&self) -> Form {
        self.derived.form
    }

    pub fn point(&self) -> &ExactPoint {
        &self.point
    }
}

/// A point of a claim's domain at which the claim fails.
#[derive(Debug)]
pub struct Refutation {
    claim: Arc<()>,
    counterexample: Counterexample,
}

impl Refutation {
    /// `None` unless the point meets the claim's premises, and the claim fails there.
    pub fn new(claim: &Claim, point: &ExactPoint) -> Option<Self> {
        Some(Self {
            counterexample: Counterexample::judge(claim.statement(), point)?,
            claim: claim.identity.clone(),
        })
    }

    pub fn is_of(&self, claim: &Claim) -> bool {
        Arc::ptr_eq(&claim.identity, &self.claim)
    }

    pub fn point(&self) -> &ExactPoint {
        self.counterexample.point()
    }

    /// Present if the claim is not false there, but has no value.
    pub fn undefined(&self) -> Option<&NoValue> {
        self.counterexample.undefined()
    }
}
