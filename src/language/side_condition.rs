//! Where a term has a value: no denominator is zero, and no function leaves its domain.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Cause, Condition, NoValue, Operation, Term};
use crate::number::Signs;

#[derive(Debug, Clone)]
pub struct SideCondition {
    /// Means something wherever the side conditions before it hold.
    pub holds: Condition,
    pub otherwise: NoValue,
    /// The identity of the subterm that asks for it, and of each choice that guards it.
    origin: Vec<usize>,
}

impl Term {
    /// The term has a value wherever all of these hold. Inner ones come first.
    ///
    /// They ask no more than that, except of a power whose exponent is no constant: no condition
    /// can say that a number is whole, so its base is asked to be positive.
    pub fn side_conditions(&self) -> Vec<SideCondition> {
        let mut known: FxHashMap<usize, Vec<SideCondition>> = FxHashMap::default();
        for term in self
            .subterms()
            .into_iter()
            .filter(|term| term.may_be_undefined())
        {
            let mut found = Vec::new();
            for (index, operand) in term.operands().iter().enumerate() {
                let inner = known.get(&operand.identity()).into_iter().flatten();
                found.extend(inner.map(|side_condition| term.guarded(index, side_condition)));
            }
            found.extend(term.own_side_condition());
            let distinct = found
                .into_iter()
                .unique_by(|side_condition| side_condition.origin.clone());
            known.insert(term.identity(), distinct.collect());
        }
        known.remove(&self.identity()).unwrap_or_default()
    }

    /// A choice's value needs nothing where the other one is chosen.
    fn guarded(&self, operand: usize, side_condition: &SideCondition) -> SideCondition {
        let mut guarded = side_condition.clone();
        if *self.operation() == Operation::Choice
            && operand > 0
            && let Some((test, ..)) = self.as_choice()
        {
            let not_chosen = if operand == 1 { test.negated() } else { test };
            guarded.holds = Condition::any([not_chosen, guarded.holds]);
            guarded.origin.extend([self.identity(), operand]);
        }
        guarded
    }

    fn own_side_condition(&self) -> Option<SideCondition> {
        let (cause, part, signs) = match self.operation() {
            Operation::Reciprocal(part) => (Cause::ZeroDenominator, part, Signs::NON_ZERO),
            Operation::Root(_, part) => (Cause::Negative, part, Signs::NON_NEGATIVE),
            Operation::Ln(part) | Operation::RealPower(part) => {
                (Cause::NotPositive, part, Signs::POSITIVE)
            }
            Operation::Unclear(part) => (Cause::Unclear, part, Signs::NONE),
            _ => return None,
        };
        let holds = match self.operands().first() {
            Some(operand)
                if operand
                    .as_constant()
                    .is_some_and(|value| signs.contains(value.cmp0())) =>
            {
                return None;
            }
            Some(operand) => Condition::sign(operand, signs),
            None => Condition::any([]),
        };
        Some(SideCondition {
            holds,
            otherwise: part.without_value(cause),
            origin: vec![self.identity()],
        })
    }
}
