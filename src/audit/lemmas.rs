//! The values at which a proof takes its lemmas. Any would be sound, and these are the useful ones.

use crate::elaborate::{Claim, Form, Theorem};
use crate::kernel::Lemma;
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
    let lemma = |proved: &Proved<'a>| {
        let values = statement.as_ref().filter(|_| proved.is_step);
        Lemma {
            key: proved.key,
            derivation: proved.theorem.derivation(),
            values: values.map(|statement| {
                let mut values = statement.values.clone();
                values.retain(|variable, _| !claim.domain().values.contains_key(variable));
                for (variable, value) in some_values(proved.theorem) {
                    if !statement.variables.contains(&variable) {
                        values.entry(variable).or_insert(value);
                    }
                }
                values
            }),
        }
    };
    proved.iter().map(lemma).collect()
}

/// Fractions at which the step's premises hold. They serve for a variable that only the middle of a
/// chain has, of which the claim knows no range.
fn some_values(step: &Theorem) -> Substitution {
    let fractions = step
        .point()
        .iter()
        .filter_map(|(&variable, value)| Some((variable, Term::constant(value.rational_value()?))));
    fractions.collect()
}
