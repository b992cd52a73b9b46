//! Columns from the user's formulas. A cell comes from the first of three ways that decides it:
//!
//! 1. the formula as written, compiled once and run on the fast number type;
//! 2. the same in the row's regime with all that cancels cancelled, which finds a column that is
//!    exactly 0 or 1;
//! 3. the exact value at that point, as `eval` finds it.
//!
//! The link terms and the optimal strategy come from the row. A column is empty where what it
//! reads is no strategy or no network.

use std::sync::OnceLock;

use super::Sweep;
use super::compiled::{Compiled, RowInputs, Runner};
use crate::environment::{Evaluated, cancelled};
use crate::error::{Error, Result};
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::composed;
use crate::language::{Condition, Limit, Stop, Term, Unanswered, Value};
use crate::model::Regime;
use crate::number::{Certified, Digits, Exactness, Precision, Undecided};
use crate::output::table::{Head, RowWriter, Type};
use crate::paper::within_regime;

#[derive(Debug, Clone)]
pub struct FormulaColumn {
    pub name: String,
    /// The model's name for what it holds, if its formula is just that name.
    pub synonym: Option<String>,
    pub term: Term,
    /// That each network and strategy which it reads is one.
    pub is_within_model: Option<Condition>,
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
    OutsideModel,
    LargePower,
    OpenSearch,
    OutOfSteps,
}

impl Gap {
    pub const ALL: [Self; 5] = [
        Self::NoValue,
        Self::OutsideModel,
        Self::LargePower,
        Self::OpenSearch,
        Self::OutOfSteps,
    ];

    fn of(limit: &Limit) -> Self {
        match limit {
            Limit::Power(_) => Self::LargePower,
            Limit::Search(_) => Self::OpenSearch,
            Limit::Steps => Self::OutOfSteps,
        }
    }

    /// To follow the column's name.
    pub fn words(self, count: usize) -> String {
        let rows = format!("in {count} of the rows");
        match self {
            Self::NoValue => format!("has no value {rows}"),
            Self::OutsideModel => {
                format!("has no value {rows}, where what it reads is no strategy or no network")
            }
            Self::OpenSearch => {
                format!("is left empty, as a search could not tell its answer, {rows}")
            }
            Self::OutOfSteps => format!("is left empty, as it takes too many steps, {rows}"),
            Self::LargePower => format!(
                "is left empty, as a power is beyond the limits of exp(-10^8) to exp(10^8), {rows}"
            ),
        }
    }
}

/// One for each regime, and the last for a row whose regime is not known yet.
type ByRegime<T> = [T; Regime::ALL.len() + 1];

/// One formula, compiled as it is written and as it is when cancelled.
struct Forms<T> {
    term: Term,
    as_written: Compiled<T>,
    /// Made when it is first needed. `None` if the formula is too large to multiply out.
    cancelled: ByRegime<OnceLock<Option<Compiled<T>>>>,
}

/// One thread's view of those.
struct FormRunners<'a, T: Certified> {
    sweep: &'a Sweep,
    forms: &'a Forms<T>,
    precision: Precision,
    as_written: Runner<'a, T>,
    cancelled: ByRegime<Option<Runner<'a, T>>>,
}

/// What all threads share of one column.
pub struct FormulaCells<T> {
    value: Forms<T>,
    requirements: Option<Forms<T>>,
}

pub struct FormulaWriter<'a, T: Certified> {
    sweep: &'a Sweep,
    column: &'a FormulaColumn,
    digits: Digits,
    value: FormRunners<'a, T>,
    requirements: Option<FormRunners<'a, T>>,
}

impl<T: Certified> Forms<T> {
    fn new(term: &Term, sweep: &Sweep) -> Self {
        Self {
            term: term.clone(),
            as_written: Compiled::column(term, sweep),
            cancelled: Default::default(),
        }
    }

    fn runners<'a>(&'a self, sweep: &'a Sweep, precision: Precision) -> FormRunners<'a, T> {
        FormRunners {
            sweep,
            forms: self,
            precision,
            as_written: Runner::new(&self.as_written, sweep, precision),
            cancelled: Default::default(),
        }
    }
}

impl<'a, T: Certified> FormRunners<'a, T> {
    /// For the row's regime. Its cases may hold parts that have no value where the formula has one.
    fn cancelled(&mut self, point: &RowInputs<T>) -> Option<&mut Runner<'a, T>> {
        let term = &self.forms.term;
        let regime = point.optimum.map(|optimum| optimum.regime);
        let slot = regime.map_or(Regime::ALL.len(), |regime| regime as usize);
        let compiled = self.forms.cancelled[slot].get_or_init(|| {
            let narrowed = regime.map(|regime| within_regime(term, regime));
            let narrowed = narrowed.as_ref().unwrap_or(term);
            let simple = cancelled(&narrowed.substitute(&self.sweep.fixed_fractions()))?;
            Some(Compiled::column(&simple, self.sweep))
        });
        let compiled = compiled.as_ref()?;
        let new_runner = || Runner::new(compiled, self.sweep, self.precision);
        Some(self.cancelled[slot].get_or_insert_with(new_runner))
    }

    /// For a truth. One that no precision decides lies on its border, and does not fail.
    #[inline]
    fn fails(&mut self, point: &RowInputs<T>) -> bool {
        match self.as_written.truth(point) {
            Err(Stop::Undecided(_)) => self.fails_with_care(point),
            outcome => matches!(outcome, Ok(false)),
        }
    }

    #[cold]
    fn fails_with_care(&mut self, point: &RowInputs<T>) -> bool {
        if let Some(Ok(holds)) = self.cancelled(point).map(|runner| runner.truth(point)) {
            return !holds;
        }
        let closed = Condition::of(&self.sweep.closed(&self.forms.term, point.position));
        closed.is_some_and(|condition| matches!(condition.truth(POINT_PRECISION), Ok(false)))
    }
}

impl<T: Certified> FormulaCells<T> {
    pub fn new(column: &FormulaColumn, sweep: &Sweep) -> Self {
        Self {
            value: Forms::new(&column.term, sweep),
            requirements: (column.is_within_model.as_ref())
                .map(|requirements| Forms::new(requirements.term(), sweep)),
        }
    }

    pub fn writer<'a>(
        &'a self,
        column: &'a FormulaColumn,
        sweep: &'a Sweep,
        digits: Digits,
    ) -> FormulaWriter<'a, T> {
        let precision = Precision::for_digits(digits);
        FormulaWriter {
            sweep,
            column,
            digits,
            value: self.value.runners(sweep, precision),
            requirements: (self.requirements.as_ref())
                .map(|requirements| requirements.runners(sweep, precision)),
        }
    }
}

impl<T: Certified> FormulaWriter<'_, T> {
    /// Returns why the cell is empty, if it is.
    #[inline]
    pub fn write(&mut self, row: &mut RowWriter, point: &RowInputs<T>) -> Result<Option<Gap>> {
        let is_truth = self.column.term.is_truth();
        let gap =
            if (self.requirements.as_mut()).is_some_and(|requirements| requirements.fails(point)) {
                Some(Gap::OutsideModel)
            } else {
                match write_quickly(
                    &mut self.value.as_written,
                    row,
                    is_truth,
                    point,
                    self.digits,
                ) {
                    Ok(()) => None,
                    Err(Stop::NoValue(_)) => Some(Gap::NoValue),
                    Err(Stop::Limit(limit)) => Some(Gap::of(&limit)),
                    Err(Stop::Undecided(_)) => self.write_with_care(row, point)?,
                }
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
        if let Some(runner) = self.value.cancelled(point)
            && write_quickly(runner, row, term.is_truth(), point, digits).is_ok()
        {
            return Ok(None);
        }
        let exact = if term.has_game() {
            let inputs = composed(&self.sweep.links, &self.sweep.inputs(point.position));
            Evaluated::of(&Value::of(term.clone()), &inputs, digits)
        } else {
            Evaluated::of_closed(&self.sweep.closed(term, point.position), digits)
        };
        match exact {
            Ok(Evaluated::Truth(truth)) => row.flag(truth),
            Ok(value) => row.maybe_decimal(value.as_number()),
            Err(Unanswered::NoValue(_)) => return Ok(Some(Gap::NoValue)),
            Err(Unanswered::Limit(limit)) => return Ok(Some(Gap::of(&limit))),
            Err(cause) => {
                return Err(Error::from(cause).within(format!("column `{}`", self.column.name)));
            }
        };
        Ok(None)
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
