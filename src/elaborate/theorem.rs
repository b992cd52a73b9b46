//! The only way to prove a claim: by the kernel's derivation of one of its forms.

use std::sync::Arc;

use super::{Claim, Form};
use crate::kernel::statement::ExactPoint;
use crate::kernel::{Derivation, Expansion, Lemma, ProofSketch, Prover, Unproved};

/// One form of a claim, shown. Its premises may still contradict each other.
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
        let constrained = claim.constrained();
        let is_own = Arc::ptr_eq(&claim.identity, &derived.claim);
        (is_own && constrained.is_point(&point) && constrained.admits(&point))
            .then_some(Self { derived, point })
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
