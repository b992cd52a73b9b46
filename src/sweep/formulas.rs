//! Columns from the user's formulas. A cell comes from the first of three ways that decides it:
//!
//! 1. the formula as written, compiled once and run on the fast number type;
//! 2. the same in the row's regime with all that cancels cancelled, which finds a column that is
//!    exactly 0 or 1;
//! 3. the exact value at that point, as `eval` finds it.
//!
//! The link terms and the best policy come from the row. A part that does not depend on every
//! axis is computed once for all the rows that share it.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::Sweep;
use super::memo::{Cursor, Memo, WORTH_EXACT_WORK};
use crate::algebra::Variable;
use crate::error::Result;
use crate::kernel::Lowering;
use crate::language::{
    Condition, Machine, Numeric, Operation, Program, Stop, Substitution, Term, Unanswered,
    Vocabulary,
};
use crate::model::{Description, Links, Optimum, Regime, Symbol};
use crate::number::{Certified, Digits, Exactness, Precision, Undecided};
use crate::paper::{Paper, best, within_regime};
use crate::table::{Head, RowWriter, Type};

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
    Limit,
}

impl Gap {
    pub const ALL: [Self; 2] = [Self::NoValue, Self::Limit];

    /// To follow the column's name.
    pub fn words(self) -> &'static str {
        match self {
            Self::NoValue => "has no value",
            Self::Limit => {
                "is left empty, as a power is beyond the limits of exp(-10^8) to exp(10^8),"
            }
        }
    }
}

/// Where a compiled formula gets a value from.
enum Input<T> {
    /// In the order of [`Links::named`].
    Link(usize),
    /// In the order of [`Optimum::values`].
    Best(usize),
    Axis(usize, Memo<T>),
    Shared(Term, Memo<std::result::Result<T, Stop>>),
}

/// A formula whose variables number its inputs.
struct Compiled<T> {
    program: Program,
    inputs: Vec<Input<T>>,
}

impl<T> Compiled<T> {
    fn new(term: &Term, sweep: &Sweep) -> Self {
        let ties = match sweep.base.description {
            Description::Physical => Paper {
                has_leak: sweep.base.values.contains_key(&Symbol::Eta),
            }
            .ties(),
            Description::Abstract => Substitution::new(),
        };
        let mut compiler = Compiler {
            sweep,
            ties,
            inputs: Vec::new(),
        };
        Self {
            program: Program::compile([&compiler.with_inputs(term)]),
            inputs: compiler.inputs,
        }
    }
}

struct Compiler<'a, T> {
    sweep: &'a Sweep,
    ties: Substitution,
    inputs: Vec<Input<T>>,
}

impl<T> Compiler<'_, T> {
    fn with_inputs(&mut self, term: &Term) -> Term {
        term.replace(&mut |part| {
            if part.is_truth() || part.as_constant().is_some() {
                return None;
            }
            let Some(input) = self.input_for(part) else {
                // What is left of the variables are the gains, which follow from α and κ.
                let Operation::Variable(variable) = part.operation() else {
                    return None;
                };
                return Some(self.with_inputs(&self.ties[variable].clone()));
            };
            self.inputs.push(input);
            Some(Term::variable(Variable(self.inputs.len() as u32 - 1)))
        })
    }

    fn input_for(&self, part: &Term) -> Option<Input<T>> {
        let sweep = self.sweep;
        if let Some(index) = best()
            .iter()
            .position(|own| own.identity() == part.identity())
        {
            return Some(Input::Best(index));
        }
        let sources: BTreeSet<_> = part
            .substitute(&self.ties)
            .substitute(&self.ties)
            .variables();
        let matters = |axis: &super::Axis| {
            sweep
                .axes
                .iter()
                .zip(&sweep.variables)
                .any(|(own, variable)| {
                    own.name.text == axis.name.text && sources.contains(variable)
                })
        };
        if let Operation::Variable(variable) = part.operation() {
            let link = Links::SYMBOLS
                .iter()
                .position(|own| own.variable() == *variable)
                .map(Input::Link);
            let axis = || {
                Some(Input::Axis(
                    sweep.variables.iter().position(|own| own == variable)?,
                    Memo::new(sweep, matters),
                ))
            };
            if let Some(input) = link.or_else(axis) {
                return Some(input);
            }
        }
        let memo = Memo::new(sweep, matters);
        let is_shared = memo.rows_served >= WORTH_EXACT_WORK || !sweep.axes.iter().any(matters);
        is_shared.then(|| Input::Shared(part.clone(), memo))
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

/// What a row offers to formulas.
pub struct Point<'a, T> {
    pub position: &'a [usize],
    pub links: &'a Links<T>,
    pub optimum: Option<&'a Optimum<T>>,
}

/// One thread's view of an input.
enum Source<'a, T> {
    Link(usize),
    Best(usize),
    Axis(usize, Cursor<'a, T>),
    Shared(&'a Term, Cursor<'a, std::result::Result<T, Stop>>),
}

struct Runner<'a, T: Certified> {
    machine: Machine<'a, Numeric<T>>,
    sources: Vec<Source<'a, T>>,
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
            as_written: Compiled::new(&column.term, sweep),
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
            as_written: Runner::new(&self.as_written, digits),
            cancelled: Default::default(),
        }
    }
}

impl<'a, T: Certified> Runner<'a, T> {
    fn new(compiled: &'a Compiled<T>, digits: Digits) -> Self {
        let source = |input: &'a Input<T>| match input {
            Input::Link(index) => Source::Link(*index),
            Input::Best(index) => Source::Best(*index),
            Input::Axis(index, memo) => Source::Axis(*index, memo.cursor()),
            Input::Shared(term, memo) => Source::Shared(term, memo.cursor()),
        };
        Self {
            machine: Machine::new(
                &compiled.program,
                Numeric::new(Precision::for_digits(digits)),
            ),
            sources: compiled.inputs.iter().map(source).collect(),
        }
    }

    /// Writes nothing unless it decides the cell.
    #[inline]
    fn write(
        &mut self,
        row: &mut RowWriter,
        is_truth: bool,
        sweep: &Sweep,
        point: &Point<T>,
        digits: Digits,
    ) -> std::result::Result<(), Stop> {
        let (position, precision) = (point.position, Precision::for_digits(digits));
        let mut input = |variable: Variable| match &mut self.sources[variable.0 as usize] {
            Source::Link(index) => Ok(point.links.values()[*index].clone()),
            Source::Best(index) => {
                Ok(point.optimum.ok_or(Undecided::SIGN)?.values()[*index].clone())
            }
            Source::Axis(index, cursor) => Ok(cursor
                .get(position, || {
                    sweep.axes[*index]
                        .value(position[*index])
                        .at::<T>(precision)
                        .for_reuse()
                })
                .clone()),
            Source::Shared(term, cursor) => cursor
                .get(position, || {
                    Ok(T::enclosing(
                        &term
                            .substitute(&sweep.values(position))
                            .enclosure(precision)?,
                    ))
                })
                .clone(),
        };
        self.machine.forget();
        if is_truth {
            row.flag(self.machine.truth(0, &mut input)?);
            return Ok(());
        }
        let value = self.machine.number(0, &mut input)?;
        row.attempt(|row| match row.real(&value, digits)? {
            Exactness::Unknown => Err(Undecided::ROUNDING.into()),
            _ => Ok(()),
        })
    }
}

impl<T: Certified> FormulaWriter<'_, T> {
    /// Returns why the cell is empty, if it is.
    #[inline]
    pub fn write(&mut self, row: &mut RowWriter, point: &Point<T>) -> Result<Option<Gap>> {
        let is_truth = self.column.term.is_truth();
        let gap = match self
            .as_written
            .write(row, is_truth, self.sweep, point, self.digits)
        {
            Ok(()) => None,
            Err(Stop::NoValue(_)) => Some(Gap::NoValue),
            Err(Stop::Limit(_)) => Some(Gap::Limit),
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
    fn write_with_care(&mut self, row: &mut RowWriter, point: &Point<T>) -> Result<Option<Gap>> {
        let (term, digits) = (&self.column.term, self.digits);
        let regime = point.optimum.map(|optimum| optimum.regime);
        let slot = regime.map_or(Regime::ALL.len(), |regime| regime as usize);
        let compiled = self.cells.cancelled[slot].get_or_init(|| {
            let narrowed = regime.map(|regime| within_regime(term, regime));
            Some(Compiled::new(
                &cancelled(narrowed.as_ref().unwrap_or(term))?,
                self.sweep,
            ))
        });
        if let Some(compiled) = compiled {
            let runner = self.cancelled[slot].get_or_insert_with(|| Runner::new(compiled, digits));
            // Its cases may hold parts that have no value where the formula has one.
            if runner
                .write(row, term.is_truth(), self.sweep, point, digits)
                .is_ok()
            {
                return Ok(None);
            }
        }
        let closed = term.substitute(&self.sweep.values(point.position));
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
            Err(Unanswered::Limit(_)) => Ok(Some(Gap::Limit)),
            Ok(()) => Ok(None),
        }
    }
}

/// Wherever it has a value, the formula has the same.
fn cancelled(term: &Term) -> Option<Term> {
    let none = || Term::unclear("a requirement fails");
    let simple = Lowering::cancelled(term).ok()?;
    let guard = |inner: Term, holds: &Condition| {
        Some(Condition::of(&Lowering::cancelled(holds.term()).ok()?)?.choose(inner, none()))
    };
    let one_where_defined = term
        .requirements()
        .iter()
        .rev()
        .try_fold(Term::constant(1), |inner, requirement| {
            guard(inner, &requirement.holds)
        })?;
    Some(match Condition::of(&simple) {
        Some(truth) => Condition::all([
            Condition::sign(&one_where_defined, crate::number::Signs::POSITIVE),
            truth,
        ])
        .term()
        .clone(),
        None => Term::new(Operation::Product, vec![one_where_defined, simple]),
    })
}
