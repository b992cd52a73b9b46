//! Finds where a curve has a pole between two of its points, so that no line is drawn across it.
//!
//! There a factor of some denominator changes its sign, and the curve grows toward the gap.

use crate::language::{Operation, Term};

/// The factors of the term's denominators that could change their sign.
pub fn denominator_factors(term: &Term) -> Vec<Term> {
    let mut factors = Vec::new();
    let mut pending = vec![(term, false)];
    while let Some((part, is_below)) = pending.pop() {
        let operands = part.operands().iter();
        match part.operation() {
            // A case's denominator may vanish where the case does not apply.
            Operation::Choice => {}
            _ if !part.has_variables() || !(is_below || part.may_be_undefined()) => {}
            Operation::Reciprocal(_) => pending.extend(operands.map(|operand| (operand, true))),
            Operation::Product | Operation::Power(_) | Operation::Negation => {
                pending.extend(operands.map(|operand| (operand, is_below)));
            }
            _ => {
                factors.extend(is_below.then(|| part.clone()));
                pending.extend(operands.map(|operand| (operand, false)));
            }
        }
    }
    factors
}
