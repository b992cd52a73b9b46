//! What reading a formula has used.

use std::collections::BTreeSet;

use super::contents::SheetId;
use crate::algebra::{Kind, Variable};
use crate::elaborate::Requirement;
use crate::language::Mover;

#[derive(Debug, Clone, Default)]
pub struct Usage {
    /// The cells that were read or moved, on any sheet and at any remove.
    pub(super) reached: BTreeSet<Variable>,
    /// Those that were read on the formula's own sheet, and not under a move.
    pub(super) here: BTreeSet<Variable>,
    /// The variables that were read with no other variable between.
    pub(super) direct: BTreeSet<Variable>,
    /// The open sheets whose moves have a part in the value.
    pub(super) moves: BTreeSet<SheetId>,
    /// The formula has a value only where these hold.
    pub requirements: Vec<Requirement>,
    pub motions: Vec<Motion>,
}

/// What one `diff`, `at` or search did with the variables of its formula.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Motion {
    pub mover: Mover,
    /// Of the variable that the call changes.
    pub name: String,
    pub recomputed: BTreeSet<Variable>,
    pub unchanged: BTreeSet<Variable>,
}

impl Usage {
    /// The model's variables and the declared ones, among the cells that were reached.
    pub fn variables(&self) -> BTreeSet<Variable> {
        let reached = self.reached.iter().copied();
        reached.filter(|&cell| Kind::Named.has(cell)).collect()
    }

    pub fn add(&mut self, other: &Self) {
        self.direct.extend(&other.direct);
        self.add_indirectly(other);
    }

    /// Counts a cell as used, with what its value has used.
    pub(super) fn add_cell(&mut self, cell: Variable, of_value: &Self) {
        self.add_indirectly(of_value);
        self.reached.insert(cell);
        self.here.insert(cell);
        if Kind::Named.has(cell) {
            self.direct.insert(cell);
        } else {
            self.direct.extend(&of_value.direct);
        }
    }

    /// Counts a setting as used, but not what it requires: only a formula that reads it needs that.
    pub(super) fn add_setting(&mut self, cell: Variable, of_value: &Self) {
        let requirements = self.requirements.clone();
        self.add_cell(cell, of_value);
        self.requirements = requirements;
    }

    fn add_indirectly(&mut self, other: &Self) {
        self.reached.extend(&other.reached);
        self.here.extend(&other.here);
        self.moves.extend(&other.moves);
        for motion in &other.motions {
            if !self.motions.contains(motion) {
                self.motions.push(motion.clone());
            }
        }
        for requirement in &other.requirements {
            self.require(requirement.clone());
        }
    }

    pub(super) fn require(&mut self, new: Requirement) {
        let mut known = self.requirements.iter();
        if !known.any(|known| known.holds.term().is_same_as(new.holds.term())) {
            self.requirements.push(new);
        }
    }
}
