//! The one place that says what a formula means. Claims, `eval`, sweeps, stages and the
//! typesetter all read their formulas here.
//!
//! The idea is a spreadsheet. Each variable is a cell that is free in a range, or holds a formula
//! from the model or from the user. All cells are filled in before any formula is read.
//! `at(f, x, v)` reads f on a copy of the sheet with v in cell x, so all that follows from x is
//! computed again. `diff` and the searches are `at` with an unknown for v.
//!
//! | step | files |
//! |---|---|
//! | what the user wrote, as one sheet | `declarations`, `sheet`, `strategy` |
//! | a name to its cell | `names` |
//! | a cell's value, and what it has used | `contents`, `cells`, `usage` |
//! | a copy of the sheet | `moves` |
//! | where a formula is within the model | `requirements` |
//! | the sheet of a claim, and that of a command | `claims`, `formulas` |

mod cells;
mod claims;
mod contents;
mod declarations;
mod formulas;
mod moves;
mod names;
mod requirements;
mod sheet;
mod strategy;
#[cfg(test)]
mod tests;
mod usage;

use self::cells::Reader;
use self::contents::{BASE, Sheet};
pub use self::declarations::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION, Declarations, Symbols};
pub use self::formulas::{AtPoint, Evaluated, Formulas, Given, ScaledMeasure, cancelled};
pub use self::moves::INSTEAD_OF_A_GAME;
pub use self::names::Names;
pub use self::sheet::Formula;
pub use self::usage::{Motion, Usage};
use crate::algebra::Variable;
use crate::elaborate::Narrowing;
use crate::error::Result;
use crate::language::{Parsed, Text, Value};
use crate::paper::Measure;

#[derive(Clone, Default)]
pub struct Environment {
    pub names: Names,
    /// Whether each free variable stands for all its values. Otherwise a command gives it one.
    is_of_claim: bool,
    /// Whether the gains, the two ι and φ have their defining equations.
    is_physical: bool,
    /// Whether each cell stays a name wherever no move changes it, as a typeset formula wants.
    keeps_names: bool,
    /// How the model narrows the free variables of a claim, in terms of the cells.
    narrowings: Vec<Narrowing>,
    /// The user's sheet, and then the copies of the moves that are being read.
    sheets: Vec<Sheet>,
    reader: Reader,
    /// While a formula is searched for measures, each that has been met with its placeholder.
    measures: Option<Vec<(&'static Measure, Variable)>>,
}

/// What a formula means, and what it took to find that out.
#[derive(Debug, Clone)]
pub struct Reading {
    pub value: Value,
    pub usage: Usage,
}

impl Environment {
    pub fn read(&mut self, text: &Text) -> Result<Reading> {
        self.read_after(&[], text)
    }

    /// Reads the formula once each variable in turn has moved to its new value, as under `at`.
    pub fn read_after(&mut self, moves: &[[Parsed; 2]], text: &Text) -> Result<Reading> {
        let formula = Parsed::new(text)?;
        self.reading(text, |this| formula.after(moves).read(this))
    }

    /// `text` is blamed where what was read is outside the model.
    fn reading(
        &mut self,
        text: &Text,
        read: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Reading> {
        self.reader = Reader::default();
        let mut reading = self.read_on(BASE, usize::MAX, read)?;
        self.add_requirements(BASE, &mut reading.usage, &text.whole());
        Ok(reading)
    }

    /// The same sheet, on which a formula keeps every name.
    pub fn for_typesetting(&self) -> Self {
        let mut environment = self.afresh();
        environment.keeps_names = true;
        environment
    }

    /// The same sheet, with no cell computed yet.
    fn afresh(&self) -> Self {
        let mut environment = self.clone();
        environment.sheets[BASE].values.clear();
        environment
    }
}
