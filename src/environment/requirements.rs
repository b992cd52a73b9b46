//! Where a formula is within the model. Each requirement is judged on the sheet where the formula
//! reads the strategy or the network.
//!
//! Everywhere, probabilities of which none is computed must sum to 1, and a name such as
//! `throughput` needs π_A = π_B. Outside claims, the network must also be one that the flags would
//! accept, and the strategy a distribution.

use super::contents::{BASE, Content, SheetId};
use super::strategy::Probabilities;
use super::{Environment, Usage};
use crate::algebra::Variable;
use crate::elaborate::{Requirement, is_evident};
use crate::error::Result;
use crate::language::{Condition, Part, Term, Value};
use crate::model::Symbol::{self, GainFar, GainNear, IotaC, IotaF, PiA, PiB, PiHd};
use crate::number::{Field, Signs};

/// A condition, and what is the case where it fails.
type Demand = (Condition, String);

impl Environment {
    /// Whether the cell belongs to the network, and not to a strategy, a price or the user.
    pub(super) fn is_of_network(&self, cell: Variable) -> bool {
        Symbol::of(cell).is_some_and(|symbol| {
            let is_of_three_pairs = matches!(symbol, Symbol::PairPhi(_) | Symbol::Iota { .. });
            (symbol.is_of_network() || is_of_three_pairs) && self.names.is_models(symbol)
        })
    }

    /// Whether what is read on this sheet must be a network and a strategy. A formula that is only
    /// worked out starts within the model, but a move may take it outside.
    fn judges_values(&self, sheet: SheetId) -> bool {
        !self.is_of_claim || (self.keeps_names && sheet != BASE)
    }

    /// A derived name. One in terms of π_hd is of a strategy with equal directions.
    pub(super) fn of_derived(&mut self, value: &Value, name: &str, part: &Part) -> Result<Value> {
        let sheet = self.reader.sheet;
        let directions = [PiA, PiB].map(Symbol::variable);
        let has_direction = directions.iter().any(|&cell| self.is_set(cell))
            || (self.moves_to(sheet))
                .any(|made| !made.is_still && directions.contains(&made.variable));
        if has_direction
            && value.variables().contains(&PiHd.variable())
            && let [Some(a), Some(b)] = directions.map(|cell| self.known(sheet, cell, None, part))
            && !a.is_same_as(&b)
        {
            let reason = format!(
                "`{name}` is of a strategy with pi_a == pi_b; the throughput of any other is \
                 2*(pi_a*tau_a + pi_b*tau_b + pi_fd*tau_fd)"
            );
            let requirement = Requirement::new(Condition::equal(&a, &b), part, &reason);
            self.reader.usage.require(requirement);
        }
        self.instantiated(value, part)
    }

    /// For the strategies and the network that a formula has read on this sheet.
    pub(super) fn add_requirements(&mut self, sheet: SheetId, usage: &mut Usage, part: &Part) {
        let mut demands = Vec::new();
        for strategy in Probabilities::all() {
            if strategy.members().any(|cell| usage.here.contains(&cell)) {
                demands.extend(self.of_strategy(sheet, strategy, usage, part));
            }
        }
        if self.judges_values(sheet) && usage.here.iter().any(|&cell| self.is_of_network(cell)) {
            demands.extend(self.ranges(sheet, Some(usage), part));
            demands.extend(self.order(sheet, usage, part));
        }
        for (holds, reason) in demands {
            usage.require(Requirement::new(holds, part, &reason));
        }
        usage
            .requirements
            .retain(|requirement| !self.is_evident(&requirement.holds));
    }

    /// That each variable of the network that was set or moved is within its range.
    pub(super) fn ranges(
        &mut self,
        sheet: SheetId,
        usage: Option<&Usage>,
        part: &Part,
    ) -> Vec<Demand> {
        let mut demands = Vec::new();
        for symbol in Symbol::all() {
            let cell = symbol.variable();
            let is_plain = matches!(
                self.content(sheet, cell),
                None | Some(Content::Model(_) | Content::Free(_))
            );
            if !is_plain
                && self.is_of_network(cell)
                && let Some(value) = self.known(sheet, cell, usage, part)
            {
                let range = symbol.accepted();
                let reason = format!(
                    "this is no network: {} must be {}",
                    symbol.name(),
                    range.words()
                );
                demands.extend(range.condition(&value).map(|holds| (holds, reason)));
            }
        }
        demands
    }

    /// The geometry orders the two ι, as long as they follow from it.
    fn order(&mut self, sheet: SheetId, usage: &Usage, part: &Part) -> Option<Demand> {
        let mut of_geometry = [IotaC, IotaF, GainNear, GainFar].into_iter();
        if of_geometry.all(|symbol| self.model_formula(sheet, symbol.variable()).is_some()) {
            return None;
        }
        let near = self.known(sheet, IotaC.variable(), Some(usage), part)?;
        let far = self.known(sheet, IotaF.variable(), Some(usage), part)?;
        let reason = "this is no network: iota_c must be below iota_f";
        Some((
            Condition::compare(&near, Signs::NEGATIVE, &far),
            reason.to_owned(),
        ))
    }

    fn of_strategy(
        &mut self,
        sheet: SheetId,
        strategy: Probabilities,
        usage: &Usage,
        part: &Part,
    ) -> Vec<Demand> {
        let formulas: Vec<_> = strategy
            .members()
            .filter_map(|cell| self.model_formula(sheet, cell))
            .collect();
        let has_rest = self.model_formula(sheet, strategy.wait).is_some()
            || formulas
                .iter()
                .any(|formula| formula.variables().contains(&strategy.wait));
        let mut halves = strategy.directions.into_iter().chain(strategy.half);
        let has_mean = halves.any(|cell| self.model_formula(sheet, cell).is_some());

        let mut known = |cell| Some((cell, self.known(sheet, cell, Some(usage), part)?));
        let [a, b] = strategy.directions.map(&mut known);
        let half = strategy.half.and_then(&mut known);
        let mut demands = Vec::new();
        let no_strategy = |cause: &str| format!("this is no strategy: {cause}");
        if let (Some((_, a)), Some((_, b)), Some((_, half)), false) = (&a, &b, &half, has_mean) {
            let holds = Condition::equal(&(a.clone() + b), &(Term::two() * half));
            demands.push((holds, no_strategy("pi_hd is not the mean of pi_a and pi_b")));
        }
        let halves = if a.is_none() && b.is_none() {
            [half.clone(), half]
        } else {
            [a, b]
        };
        let summands = [[known(strategy.wait), known(strategy.full)], halves].concat();
        let values: Vec<_> = summands.iter().flatten().collect();
        let total = Term::total(values.iter().map(|(_, value)| value.clone()));
        if values.len() == summands.len() && !has_rest {
            let holds = Condition::equal(&total, &Term::one());
            demands.push((holds, no_strategy("the probabilities do not sum to 1")));
        }
        if !self.judges_values(sheet) {
            return demands;
        }
        if values.len() < summands.len() {
            let holds = Condition::compare(&total, Signs::NON_POSITIVE, &Term::one());
            demands.push((holds, no_strategy("the probabilities sum to more than 1")));
        }
        for (cell, value) in values {
            let cause = format!("{} is below 0", self.names.name_of(*cell));
            demands.push((
                Condition::sign(value, Signs::NON_NEGATIVE),
                no_strategy(&cause),
            ));
        }
        demands
    }

    /// The cell's value, if it has one. A search is not run only to be judged, so a cell with one
    /// counts just if the formula has read it.
    fn known(
        &mut self,
        sheet: SheetId,
        cell: Variable,
        usage: Option<&Usage>,
        part: &Part,
    ) -> Option<Term> {
        if matches!(self.content(sheet, cell)?, Content::Unclear(_)) {
            return None;
        }
        let value = self.cell(sheet, cell, part).ok()?.term().clone();
        let is_needless =
            value.has_search() && usage.is_some_and(|usage| !usage.here.contains(&cell));
        (!is_needless && self.unset_in(&value).is_none()).then_some(value)
    }

    /// Whether the ranges of the free variables alone show it.
    pub(super) fn is_evident(&self, condition: &Condition) -> bool {
        is_evident(condition, |variable| {
            match self.content(BASE, variable)? {
                Content::Free(range) | Content::Declared(range) => Some(range),
                _ => None,
            }
        })
    }
}
