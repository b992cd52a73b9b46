//! How the other probabilities give way when one of them moves.
//!
//! Each moves by as much as its rule in `model::probabilities` does. So a probability moves against
//! π_w, π_hd keeps π_A − π_B, and a strategy that does not move stays what it was, whatever that is.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::cells::{BASE, Cell, SheetId};
use super::{Environment, Role, Usage};
use crate::algebra::Variable;
use crate::error::Result;
use crate::language::{Part, Substitution, Term, reachable};
use crate::model::{Follows, Symbol, following_probabilities};
use crate::number::Field;

pub fn is_probability(variable: Variable) -> bool {
    Symbol::of(variable)
        .is_some_and(|symbol| symbol.is_of_policy() || matches!(symbol, Symbol::Probability(..)))
}

impl Environment {
    /// Whether it is a probability, and no definition says what becomes of it.
    pub(super) fn may_give_way(&self, variable: Variable) -> bool {
        let assignment = self.assignments.get(&variable);
        is_probability(variable) && assignment.is_none_or(|given| given.is_held)
    }

    /// Whether the user has given it a value, or an axis.
    pub(super) fn is_given(&self, variable: Variable) -> bool {
        let is_axis = matches!(self.role(variable), Role::Free(_)) && self.is_at_a_network();
        is_axis || self.assignments.contains_key(&variable)
    }

    /// The rule of each probability that may have to give way when this variable moves.
    pub(super) fn giving_way_to(&self, moved: Variable) -> Substitution {
        let defined = self.assignments.keys().copied();
        let defined = defined.filter(|&variable| !self.may_give_way(variable));
        let mut sources = BTreeSet::from_iter(defined.chain([moved]));
        sources.retain(|&variable| is_probability(variable));
        if sources.is_empty() {
            return Substitution::new();
        }
        let mut fixed = BTreeSet::from_iter(sources.iter().copied().filter_map(Symbol::of));
        // A probability that merely follows its definition leaves the operating point alone.
        if !is_probability(moved) {
            let given = Symbol::all().filter(|symbol| self.is_given(symbol.variable()));
            fixed.extend(given.filter(|symbol| is_probability(symbol.variable())));
        }
        let rules = following_probabilities(&fixed).into_iter();
        let rules = rules.map(|(symbol, follows)| (symbol.variable(), rule(follows)));
        following(rules.collect(), &sources)
    }

    /// A probability that may give way, on a sheet that is a copy.
    pub(super) fn probability(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        part: &Part,
    ) -> Result<Cell> {
        let made = self.sheets[sheet].made_by.as_ref().expect("it is a copy");
        if made.variable == variable {
            return Ok(made.value.clone());
        }
        let from = made.from;
        let Some(rule) = made.giving_way.get(&variable).cloned() else {
            return self.cell(from, variable, part);
        };
        let after = self.of_model(sheet, &rule, part)?;
        if after.latest_move() != sheet {
            return self.cell(from, variable, part);
        }
        let is_default =
            matches!(self.role(variable), Role::Default(term) if term.is_same_as(&rule));
        if from == BASE && is_default && !self.is_given(variable) {
            return Ok(after);
        }
        let old = self.cell(from, variable, part)?;
        let before = self.of_model(from, &rule, part)?;
        if after.term().is_same_as(before.term()) {
            return Ok(old);
        }
        let offset = old.term().clone() - before.term();
        // Where the probability had no value, there is nothing to keep.
        let had_no_value = self.unset_in(&offset).is_some() && !self.is_given(variable);
        if had_no_value || rule.may_be_undefined() || old.term().is_same_as(before.term()) {
            return Ok(after);
        }
        let mut usage = Usage::clone(&after.usage);
        usage.add_indirectly(&old.usage);
        usage.add_indirectly(&before.usage);
        usage.reached.insert(variable);
        Ok(Cell::of(after.term().clone() + offset, usage))
    }
}

/// The rules that follow from one of these variables, at any remove.
pub fn following(rules: Substitution, sources: &BTreeSet<Variable>) -> Substitution {
    let mut kept = rules.clone();
    kept.retain(|_, rule| {
        !reachable(rule.variables(), |next| rules.get(&next)).is_disjoint(sources)
    });
    kept
}

/// An unclear probability has no value once one of those that it must give way to has moved.
fn rule(follows: Follows) -> Term {
    match follows {
        Follows::As(term) => term,
        Follows::Unclear(given) => {
            let names = given.iter().map(|symbol| symbol.name()).join(" and ");
            let reason = format!(
                "it is unclear which other probability makes up for the change in {names}; change that one instead, \
                 as in at(f, pi_fd, pi_fd - h) or at(f, pi_hd, pi_hd - h/2)"
            );
            Term::unclear(&reason) * Term::total(given.into_iter().map(Symbol::term))
        }
    }
}
