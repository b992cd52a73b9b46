//! Cancels a formula in φ, β and the two ι, before any number is put in.
//!
//! Many zeros are plain there, and hidden once the links are powers with many-digit exponents.

use crate::kernel::Lowering;
use crate::language::{Condition, Term};
use crate::number::Signs;

/// The same value wherever the result has one. `None` if the formula is too large to multiply out.
pub fn cancelled(term: &Term) -> Option<Term> {
    term.within_limits_of_algebra().ok()?;
    let term = &term.shared();
    let simple = Lowering::cancelled(term).ok()?;
    // Cancelling may remove a denominator, so each side condition of the formula guards the result.
    let mut guard = Term::constant(1);
    for side_condition in term.side_conditions().iter().rev() {
        let holds = Condition::of(&Lowering::cancelled(side_condition.holds.term()).ok()?)?;
        guard = holds.choose(guard, Term::unclear("a requirement fails"));
    }
    Some(match Condition::of(&simple) {
        Some(truth) => Condition::all([Condition::sign(&guard, Signs::POSITIVE), truth])
            .term()
            .clone(),
        None => Term::product([guard, simple]),
    })
}
