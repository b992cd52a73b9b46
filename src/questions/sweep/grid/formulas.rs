//! Columns from the user's formulas. A cell comes from the first of three ways that decides it:
//!
//! 1. the formula as written, compiled once and run on the fast number type;
//! 2. the same in the row's regime with all that cancels cancelled, which finds a column that is
//!    exactly 0 or 1;
//! 3. the exact value at that point, as `eval` finds it.
//!
//! The link terms and the best policy come from the row.

use std::sync::OnceLock;

use super::Sweep;
use super::compiled::{Compiled, RowInputs, Runner};
use crate::environment::cancelled;
use crate::error::Result;
use crate::language::{Condition, Limit, Stop, Term, Unanswered};
use crate::model::Regime;
use crate::number::{Certified, Digits, Exactness, Precision, Undecided};
use crate::output::table::{Head, RowWriter, Type};
use crate::paper::within_regime;

#[derive(Debug, Clone)]
pub struct FormulaColumn {
    pub name: String,
    pub term: Term,
}

impl FormulaColumn {
    pub fn add_to(&self, head: Head) -> Head {
        head.with_nulls(|head| {
            if self.term.is_truth() {
                head.column(&self.name, Type::Flag)
            } else {
                head.reals([self.name.as_str()])
            }
        })
    }
}

/// Why a cell is empty.
#[derive(Debug, Clone, Copy)]
pub enum Gap {
    NoValue,
    LargePower,
    OpenSearch,
}

impl Gap {
    pub const ALL: [Self; 3] = [Self::NoValue, Self::LargePower, Self::OpenSearch];

    fn of(limit: &Limit) -> Self {
        match limit {
            Limit::Power(_) => Self::LargePower,
            Limit::Search(_) => Self::OpenSearch,
        }
    }

    /// To follow the column's name.
    pub fn words(self) -> &'static str {
        match self {
            Self::NoValue => "has no value",
            Self::OpenSearch => "is left empty, as a search could not tell its answer,",
            Self::LargePower => {
                "is left empty, as a power is beyond the limits of exp(-10^8) to exp(10^8),"
            }
        }
    }
}

/// One for each regime, and the last for a row whose regime is not known yet.
type ByRegime<T> = [T; Regime::ALL.len() + 1];

/// What all threads share of one column.
pub struct FormulaCells<T> {
    as_written: Compiled<T>,
    /// Made when it is first needed. `None` if the formula is too large to multiply out.
    cancelled: ByRegime<OnceLock<Option<Compiled<T>>>>,
}

pub struct FormulaWriter<'a, T: Certified> {
    sweep: &'a Sweep,
    column: &'a FormulaColumn,
    cells: &'a FormulaCells<T>,
    digits: Digits,
    as_written: Runner<'a, T>,
    cancelled: ByRegime<Option<Runner<'a, T>>>,
}

impl<T: Certified> FormulaCells<T> {
    pub fn new(column: &FormulaColumn, sweep: &Sweep) -> Self {
        Self {
            as_written: Compiled::column(&column.term, sweep),
            cancelled: Default::default(),
        }
    }

    pub fn writer<'a>(
        &'a self,
        column: &'a FormulaColumn,
        sweep: &'a Sweep,
        digits: Digits,
    ) -> FormulaWriter<'a, T> {
        FormulaWriter {
            sweep,
            column,
            cells: self,
            digits,
            as_written: Runner::new(&self.as_written, sweep, Precision::for_digits(digits)),
            cancelled: Default::default(),
        }
    }
}

impl<T: Certified> FormulaWriter<'_, T> {
    /// Returns why the cell is empty, if it is.
    #[inline]
    pub fn write(&mut self, row: &mut RowWriter, point: &RowInputs<T>) -> Result<Option<Gap>> {
        let is_truth = self.column.term.is_truth();
        let gap = match write_quickly(&mut self.as_written, row, is_truth, point, self.digits) {
            Ok(()) => None,
            Err(Stop::NoValue(_)) => Some(Gap::NoValue),
            Err(Stop::Limit(limit)) => Some(Gap::of(&limit)),
            Err(Stop::Undecided(_)) => self.write_with_care(row, point)?,
        };
        match gap {
            None => row,
            Some(_) if is_truth => row.maybe_flag(None),
            Some(_) => row.maybe_decimal(None),
        };
        Ok(gap)
    }

    #[cold]
    fn write_with_care(
        &mut self,
        row: &mut RowWriter,
        point: &RowInputs<T>,
    ) -> Result<Option<Gap>> {
        let term = &self.column.term;
        let digits = self.digits;
        let regime = point.optimum.map(|optimum| optimum.regime);
        let slot = regime.map_or(Regime::ALL.len(), |regime| regime as usize);
        let compiled = self.cells.cancelled[slot].get_or_init(|| {
            let narrowed = regime.map(|regime| within_regime(term, regime));
            Some(Compiled::column(
                &cancelled(narrowed.as_ref().unwrap_or(term))?,
                self.sweep,
            ))
        });
        if let Some(compiled) = compiled {
            let runner = self.cancelled[slot].get_or_insert_with(|| {
                Runner::new(compiled, self.sweep, Precision::for_digits(digits))
            });
            // Its cases may hold parts that have no value where the formula has one.
            if write_quickly(runner, row, term.is_truth(), point, digits).is_ok() {
                return Ok(None);
            }
        }
        let closed = self.sweep.closed(term, point.position);
        let written = match Condition::of(&closed) {
            Some(condition) => condition
                .truth(Precision::CAP)
                .map(|truth| row.flag(truth))
                .map(drop),
            None => closed
                .decimal(digits)
                .map(|decimal| row.decimal(&decimal))
                .map(drop),
        };
        match written {
            Err(Unanswered::Precision(cause)) => {
                Err(crate::error::Error::from(cause)
                    .within(format!("column `{}`", self.column.name)))
            }
            Err(Unanswered::NoValue(_)) => Ok(Some(Gap::NoValue)),
            Err(Unanswered::Limit(limit)) => Ok(Some(Gap::of(&limit))),
            Ok(()) => Ok(None),
        }
    }
}

/// Writes nothing unless it decides the cell.
#[inline]
fn write_quickly<T: Certified>(
    runner: &mut Runner<T>,
    row: &mut RowWriter,
    is_truth: bool,
    point: &RowInputs<T>,
    digits: Digits,
) -> std::result::Result<(), Stop> {
    if is_truth {
        row.flag(runner.truth(point)?);
        return Ok(());
    }
    let value = runner.number(point)?;
    row.attempt(|row| match row.real(&value, digits)? {
        Exactness::Unknown => Err(Undecided::ROUNDING.into()),
        _ => Ok(()),
    })
}
