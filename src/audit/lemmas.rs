//! The values at which a proof takes its lemmas. Any would be sound, and these are the useful ones.

use crate::elaborate::{Claim, Form, Theorem};
use crate::kernel::Lemma;
use crate::kernel::statement::Statement;
use crate::language::{Substitution, Term};

/// An earlier claim or step that is proved.
pub struct Proved<'a> {
    /// Its index among the claims.
    pub key: usize,
    pub theorem: &'a Theorem,
    pub is_step: bool,
}

/// Another claim is taken at this claim's `with` values. A step has them in place already, and
/// lacks only what this form of the claim puts in.
pub fn lemmas_for<'a>(claim: &Claim, form: Form, proved: &[Proved<'a>]) -> Vec<Lemma<'a>> {
    let has_steps = proved.iter().any(|proved| proved.is_step);
    let statement = has_steps.then(|| claim.form(form)).flatten();
    let mut lemmas = Vec::new();
    for proved in proved {
        let statement = statement.as_ref().filter(|_| proved.is_step);
        lemmas.push(Lemma {
            key: proved.key,
            derivation: proved.theorem.derivation(),
            values: statement.map(|statement| values_for_step(claim, statement, proved.theorem)),
        });
    }
    lemmas
}

/// A variable may occur only in the middle of a chain, so that the claim knows no range of it. It gets
/// a fraction at which the step's premises hold.
fn values_for_step(claim: &Claim, statement: &Statement, step: &Theorem) -> Substitution {
    let mut values = statement.values.clone();
    values.retain(|variable, _| !claim.domain().values.contains_key(variable));
    for (&variable, value) in step.point() {
        if !statement.variables.contains(&variable)
            && let Some(fraction) = value.rational_value()
        {
            values.entry(variable).or_insert(Term::constant(fraction));
        }
    }
    values
}
