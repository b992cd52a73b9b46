//! What a claim takes for granted about the paper's variables. This is the rule:
//!
//! A claim is about the whole model, whichever names it mentions. A variable that the user
//! declares or gives a value takes all that the user allowed it. The relations and ties narrow only
//! the variables that were left alone, and are dropped where those could not meet them.

use std::collections::{BTreeMap, BTreeSet};

use crate::algebra::Variable;
use crate::language::{Condition, Operation, Range, Substitution, Term};
use crate::model::Symbol::{self, Alpha, GainFar, GainNear, IotaC, IotaF, Kappa, Phi, Snr, Theta};
use crate::number::Signs;

/// What the user has said about variables.
#[derive(Debug, Clone, Default)]
pub struct Domain {
    pub declared: BTreeMap<Variable, Range>,
    /// From `define` and `with`. They apply all at once.
    pub values: Substitution,
}

/// How φ, ι and the gains follow from α, θ, κ and the SNR, as far as a claim depends on it.
#[derive(Debug)]
pub struct Ties {
    /// Each tie as the model states it.
    pub stated: Vec<Condition>,
    /// Each tied variable in terms of free ones.
    pub definitions: Substitution,
    /// What else it takes for a point to be a network.
    pub conditions: Vec<Condition>,
    /// Whether a proof may rest on them. It may not where they could narrow what the user set.
    pub narrow_nothing: bool,
}

/// What the model makes of α, θ, κ and the SNR.
fn physical_ties() -> [(Symbol, Term); 5] {
    std::array::from_fn(|index| {
        let symbol = Symbol::TIED[index];
        (symbol, symbol.tie().expect("it is tied"))
    })
}

impl Domain {
    pub fn range(&self, variable: Variable) -> Range {
        let declared = self.declared.get(&variable).cloned();
        declared
            .or_else(|| Some(Symbol::of(variable)?.range().clone()))
            .unwrap_or_default()
    }

    pub(super) fn is_touched(&self, symbol: Symbol) -> bool {
        self.declared.contains_key(&symbol.variable())
            || self.values.contains_key(&symbol.variable())
    }

    /// `None` if every point of these variables is part of some network anyway.
    pub fn ties(&self, variables: &BTreeSet<Variable>) -> Option<Ties> {
        let is_mentioned = |symbol: &Symbol| variables.contains(&symbol.variable());
        let involves = |symbols: &[Symbol]| {
            symbols
                .iter()
                .any(|symbol| is_mentioned(symbol) || self.is_touched(*symbol))
        };
        let is_needed = |symbol: Symbol| match symbol {
            IotaC | IotaF => {
                involves(&[symbol]) && involves(&[Theta, Kappa, Alpha, GainNear, GainFar])
            }
            GainNear => involves(&[GainNear, IotaC]) && involves(&[Kappa, Alpha]),
            GainFar => involves(&[GainFar, IotaF]) && involves(&[Kappa, Alpha]),
            _ => involves(&[Phi]) && involves(&[Snr]),
        };
        let needed = Vec::from_iter(
            physical_ties()
                .into_iter()
                .filter(|(symbol, _)| is_needed(*symbol)),
        );
        let sources = needed
            .iter()
            .flat_map(|(_, tie)| tie.variables())
            .filter_map(Symbol::of);
        let members = Vec::from_iter(sources.chain(needed.iter().map(|(symbol, _)| *symbol)));
        if !members
            .iter()
            .any(|symbol| is_mentioned(symbol) && !self.is_touched(*symbol))
        {
            return None;
        }

        let mut ties = Ties {
            stated: Vec::new(),
            definitions: Substitution::new(),
            conditions: Vec::new(),
            narrow_nothing: true,
        };
        let tied = BTreeSet::from_iter(physical_ties().map(|(symbol, _)| symbol.variable()));
        // A value such as `kappa: iota_c` closes a circle, so nothing can be solved for.
        let is_circular = members.iter().any(|symbol| {
            !self.term_of(*symbol).variables().is_disjoint(&tied)
                && self.values.contains_key(&symbol.variable())
        });
        for (symbol, tie) in needed {
            ties.stated
                .push(Condition::compare(&symbol.term(), Signs::ZERO, &tie));
            let value = tie.substitute(&self.values).substitute(&ties.definitions);
            if is_circular || self.values.contains_key(&symbol.variable()) {
                ties.conditions.push(Condition::compare(
                    &self.term_of(symbol),
                    Signs::ZERO,
                    &value,
                ));
            } else {
                ties.definitions.insert(symbol.variable(), value);
            }
        }
        for symbol in members
            .into_iter()
            .filter(|symbol| self.is_touched(*symbol))
        {
            let is_free = !tied.contains(&symbol.variable());
            if is_circular
                || !is_free
                || self.evident_signs(&self.term_of(symbol)) != Signs::POSITIVE
            {
                ties.narrow_nothing = false;
                ties.conditions
                    .extend(symbol.range().condition(&self.term_of(symbol)));
            }
        }
        Some(ties)
    }

    pub(super) fn term_of(&self, symbol: Symbol) -> Term {
        symbol.term().substitute(&self.values)
    }

    /// By the rule of signs, from the ranges alone. A term that may lack a value has any.
    fn evident_signs(&self, term: &Term) -> Signs {
        let signs = term
            .operands()
            .iter()
            .map(|operand| self.evident_signs(operand));
        let is_positive = signs.clone().all(|signs| signs == Signs::POSITIVE);
        match term.operation() {
            Operation::Constant(value) => Signs::of(value.cmp0()),
            Operation::Variable(variable) => self.range(*variable).signs(),
            Operation::Sum => signs.fold(Signs::ZERO, Signs::plus),
            Operation::Product => signs.fold(Signs::POSITIVE, Signs::times),
            Operation::Power(_) | Operation::Reciprocal(_) | Operation::Root(..) if is_positive => {
                Signs::POSITIVE
            }
            _ => Signs::ANY,
        }
    }
}
