//! What reading a formula has used, and what is worth telling its author.

use std::collections::BTreeSet;

use super::bounds::Bound;
use super::cells::SheetId;
use crate::algebra::{Kind, Variable};
use crate::language::Mover;

#[derive(Debug, Clone, Default)]
pub struct Usage {
    /// The cells that are named, also within a definition or a derived name.
    pub(super) named: BTreeSet<Variable>,
    /// Those, and all that their values were computed from.
    pub(super) reached: BTreeSet<Variable>,
    /// The variables that are read with no other variable between.
    pub(super) direct: BTreeSet<Variable>,
    /// The open sheets whose moves have a part in the value.
    pub(super) moves: BTreeSet<SheetId>,
    /// What should hold at each point that `at` has gone to.
    pub(super) visits: Vec<Bound>,
    pub motions: Vec<Motion>,
    pub notes: BTreeSet<String>,
}

/// What one `diff`, `at` or search did with the variables of its formula.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Motion {
    pub mover: Mover,
    pub(super) by: Variable,
    /// The name of that variable.
    pub name: String,
    pub moved: BTreeSet<Variable>,
    pub held: BTreeSet<Variable>,
}

impl Usage {
    /// The model's variables and the declared ones, among the cells that are named.
    pub fn variables(&self) -> BTreeSet<Variable> {
        let named = self.named.iter().copied();
        named.filter(|&cell| !Kind::Definition.has(cell)).collect()
    }

    pub fn add(&mut self, other: &Self) {
        self.direct.extend(&other.direct);
        self.add_indirectly(other);
    }

    /// Counts a cell as used, with what its value has used.
    pub(super) fn add_cell(&mut self, variable: Variable, of_value: &Self) {
        self.add_indirectly(of_value);
        self.named.insert(variable);
        self.reached.insert(variable);
        if Kind::Definition.has(variable) {
            self.direct.extend(&of_value.direct);
        } else {
            self.direct.insert(variable);
        }
    }

    pub(super) fn add_indirectly(&mut self, other: &Self) {
        self.named.extend(&other.named);
        self.reached.extend(&other.reached);
        self.moves.extend(&other.moves);
        self.notes.extend(other.notes.iter().cloned());
        for motion in &other.motions {
            if !self.motions.contains(motion) {
                self.motions.push(motion.clone());
            }
        }
        for visit in &other.visits {
            if self.visits.iter().all(|known| !known.is_same_as(visit)) {
                self.visits.push(visit.clone());
            }
        }
    }
}
