//! Points of a claim about the model: whole networks, with a strategy.
//!
//! The searches for points work on polynomials, and the defining equations are none. So there are
//! three ways to a point of a physical claim, and each ends by completing what it has found:
//!
//! 1. try networks at the corners and inside of their ranges, and search for the rest (`trials`);
//! 2. search with the defining equations put in, which finds thin regions;
//! 3. search without them, and then solve them for the variables that are left (`solve`).

mod completion;
mod solve;
mod trials;

use std::cell::LazyCell;

pub use self::completion::{completions, with_ordinary_values};
use self::trials::at_trial_networks;
use super::statement::{Accept, PointSearch, Wanted, lowered};
use super::{Account, Effort};
use crate::algebra::Point;
use crate::elaborate::Claim;
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, Statement};

/// The accounts of one call of [`Points::find`].
const QUICK_STEPS: usize = 2_000_000;
const THOROUGH_STEPS: usize = 10_000_000;

/// The goals in which a claim's points are sought.
pub struct Points<'a> {
    pub claim: &'a Claim,
    pub witness: &'a Point,
    /// Without the defining equations.
    pub relaxed: &'a Goal,
}

impl Points<'_> {
    /// Offers points that have each variable of the statement.
    pub fn find<T>(
        &self,
        statement: &Statement,
        wanted: Wanted,
        effort: Effort,
        accept: Accept<T>,
    ) -> Option<T> {
        let completed = |partial: &ExactPoint| {
            completions(self.claim, partial).find_map(|point| accept(&point))
        };
        let relaxed = PointSearch {
            goal: self.relaxed,
            wanted,
            effort,
            account: &Account::new(effort.pick(QUICK_STEPS, THOROUGH_STEPS)),
        };
        if !self.claim.has_equations() {
            return (relaxed.near_witness(self.witness, &completed))
                .or_else(|| relaxed.by_isolating(&completed))
                .or_else(|| relaxed.anywhere(&completed));
        }

        // Most points are found without this goal, which may take long to multiply out.
        let solved = LazyCell::new(|| {
            lowered(
                &self.claim.solved(statement)?,
                Expansion::Full,
                relaxed.account,
            )
        });
        let solved = || solved.as_ref().map(|goal| PointSearch { goal, ..relaxed });
        let fixed = statement.fixed_values();
        let completed_solved = |partial: &ExactPoint| {
            completed(&fixed.clone().into_iter().chain(partial.clone()).collect())
        };
        let near_witness_solved = || {
            let search = (!self.witness.is_empty()).then(solved)??;
            search.near_witness(self.witness, &completed_solved)
        };
        (relaxed.near_witness(self.witness, &completed))
            .or_else(near_witness_solved)
            .or_else(|| at_trial_networks(self.claim, statement, relaxed, &completed))
            .or_else(|| relaxed.by_isolating(&completed))
            .or_else(|| solved()?.anywhere(&completed_solved))
            .or_else(|| relaxed.anywhere(&completed))
    }
}
