//! What makes a sheet's values a network that the flags would accept, and a strategy.
//!
//! A search passes over the points where one of these fails, a sweep leaves its cell empty, and
//! `at` goes there with a note.

use std::collections::BTreeSet;

use super::cells::{BASE, SheetId};
use super::{Environment, Motion, Symbolic};
use crate::algebra::Variable;
use crate::language::{Condition, Part, Term};
use crate::model::Symbol::{self, GainFar, GainNear, IotaC, IotaF, PiA, PiB, PiFd, PiHd, PiW};
use crate::model::{Action, THREE_PAIRS};
use crate::number::{Field, Signs};

const NO_DISTRIBUTION: &str = "the strategy is no probability distribution";

#[derive(Debug, Clone)]
pub struct Bound {
    pub holds: Condition,
    /// What is the case where it fails.
    pub otherwise: String,
}

impl Bound {
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.holds.term().identity() == other.holds.term().identity()
    }

    pub fn visited_by(self, motion: &Motion) -> Self {
        Self {
            otherwise: format!(
                "`at` gives {} a value at which {}",
                motion.name, self.otherwise
            ),
            ..self
        }
    }
}

impl Environment {
    /// Whether the free variables have values, which in a claim they do not.
    pub(super) fn is_at_a_network(&self) -> bool {
        self.symbolic != Symbolic::Equations
    }

    /// Those that the latest move bears on, for a formula that has reached these cells.
    pub(super) fn bounds_after_move(
        &mut self,
        sheet: SheetId,
        moved: Variable,
        reached: &BTreeSet<Variable>,
        part: &Part,
    ) -> Vec<Bound> {
        let is_reached = |symbol: Symbol| reached.contains(&symbol.variable());
        let mut bounds = Vec::new();
        for symbol in Symbol::all().filter(|&symbol| symbol.is_of_network()) {
            if (is_reached(symbol) || symbol.variable() == moved)
                && !self.follows_the_model(sheet, symbol.variable())
                && let Some((value, true)) = self.known(sheet, symbol, part)
            {
                bounds.extend(symbol.accepted().condition(&value).map(|holds| Bound {
                    otherwise: format!("{} is not {}", symbol.name(), symbol.accepted().words()),
                    holds,
                }));
            }
        }
        // The geometry orders the two ι, as long as they follow from it.
        let of_geometry = [IotaC, IotaF, GainNear, GainFar];
        if (is_reached(IotaC) || is_reached(IotaF))
            && !(of_geometry.iter()).all(|&symbol| self.follows_the_model(sheet, symbol.variable()))
            && let Some((near, has_near_moved)) = self.known(sheet, IotaC, part)
            && let Some((far, has_far_moved)) = self.known(sheet, IotaF, part)
            && (has_near_moved || has_far_moved)
        {
            bounds.push(Bound {
                holds: Condition::compare(&near, Signs::NEGATIVE, &far),
                otherwise: "iota_c is not below iota_f".to_owned(),
            });
        }
        let of_policy = self.distributions(sheet, reached, part).into_iter();
        bounds.extend(of_policy.map(|holds| Bound {
            holds,
            otherwise: NO_DISTRIBUTION.to_owned(),
        }));
        bounds
    }

    /// That each strategy which has a probability among these cells is a distribution, as far as it
    /// has values. On a copy of the sheet, only a strategy that has moved there counts.
    pub(super) fn distributions(
        &mut self,
        sheet: SheetId,
        reached: &BTreeSet<Variable>,
        part: &Part,
    ) -> Vec<Condition> {
        let numbered = (0..THREE_PAIRS).map(|pair| {
            let probabilities = Action::ALL.map(|action| Symbol::Probability(pair, action));
            (probabilities, None)
        });
        let mut conditions = Vec::new();
        for (probabilities, mean) in numbered.chain([([PiW, PiA, PiB, PiFd], Some(PiHd))]) {
            let mut members = probabilities.iter().chain(&mean);
            if members.any(|symbol| reached.contains(&symbol.variable())) {
                conditions.extend(self.distribution(sheet, probabilities, mean, part));
            }
        }
        conditions
    }

    /// `mean` is the mean of the two directions, if the strategy has a variable for it.
    fn distribution(
        &mut self,
        sheet: SheetId,
        probabilities: [Symbol; 4],
        mean: Option<Symbol>,
        part: &Part,
    ) -> Vec<Condition> {
        let known = probabilities.map(|symbol| self.known(sheet, symbol, part));
        let half = mean.and_then(|symbol| self.known(sheet, symbol, part));
        let mut all = known.iter().chain([&half]).flatten();
        if sheet != BASE && !all.any(|(_, has_moved)| *has_moved) {
            return Vec::new();
        }
        let mut values = Vec::from_iter(known.iter().flatten().map(|(value, _)| value.clone()));
        let is_whole = values.len() == probabilities.len();
        if let ([_, None, None, _], Some((half, _))) = (&known, &half) {
            values.push(Term::two() * half);
        }
        let is_probability = |value: &Term| Condition::sign(value, Signs::NON_NEGATIVE);
        let mut conditions = Vec::from_iter(values.iter().map(is_probability));

        // A sum that some probability gives way to is right without a test.
        let is_set = |symbol: Symbol| {
            self.is_given(symbol.variable()) || self.mover_of(sheet, symbol.variable()).is_some()
        };
        let [wait, from_a, from_b, full] = probabilities.map(is_set);
        let has_mean = mean.is_some_and(is_set);
        let total = Term::total(values);
        if !is_whole {
            conditions.push(Condition::compare(
                &total,
                Signs::NON_POSITIVE,
                &Term::one(),
            ));
        } else if wait && full && (has_mean || (from_a && from_b)) {
            conditions.push(Condition::equal(&total, &Term::one()));
        }
        if let ([_, Some((a, _)), Some((b, _)), _], Some((half, _))) = (&known, &half)
            && has_mean
            && from_a
            && from_b
        {
            conditions.push(Condition::equal(&(a.clone() + b), &(Term::two() * half)));
        }
        conditions
    }

    /// The variable's value, and whether this sheet's move has a part in it. `None` if it has no
    /// value, also where it is computed from the formula that is being read.
    fn known(&mut self, sheet: SheetId, symbol: Symbol, part: &Part) -> Option<(Term, bool)> {
        let cell = self.cell(sheet, symbol.variable(), part).ok()?;
        let has_moved = cell.latest_move() == sheet;
        let value = cell.value.into_number(part).ok()?;
        self.unset_in(&value)
            .is_none()
            .then_some((value, has_moved))
    }
}
