//! A formula compiled once for a whole grid, and run on the fast number type.
//!
//! A part that does not depend on every axis is computed once for all the rows that share it.

use super::Sweep;
use super::memo::{Cursor, Memo, WORTH_EXACT_WORK};
use crate::algebra::Variable;
use crate::language::{Machine, Numeric, Program, Stop, Term};
use crate::model::{Links, Optimum};
use crate::number::{Certified, Precision, Undecided};
use crate::paper::best;

/// Where a compiled formula gets a value from.
enum Input<T> {
    /// In the order of [`Links::values`].
    Link(usize),
    /// In the order of [`Optimum::values`].
    Best(usize),
    Axis(usize, Memo<T>),
    Shared(Term, Memo<Result<T, Stop>>),
}

/// A formula whose variables number its inputs.
pub struct Compiled<T> {
    program: Program,
    inputs: Vec<Input<T>>,
}

/// What a row offers to formulas.
pub struct RowInputs<'a, T> {
    pub position: &'a [usize],
    /// `None` while the links themselves are being computed.
    pub links: Option<&'a Links<T>>,
    pub optimum: Option<&'a Optimum<T>>,
}

impl<'a, T> RowInputs<'a, T> {
    pub fn before_links(position: &'a [usize]) -> Self {
        Self {
            position,
            links: None,
            optimum: None,
        }
    }
}

impl<T> Compiled<T> {
    /// For a column, which takes the links and the optimal strategy from its row.
    pub fn column(term: &Term, sweep: &Sweep) -> Self {
        Self::new(term, &|part| of_row(part).or_else(|| of_grid(part, sweep)))
    }

    /// For a link, which has only the axes and the fixed parameters.
    pub fn link(term: &Term, sweep: &Sweep) -> Self {
        Self::new(term, &|part| of_grid(part, sweep))
    }

    fn new(term: &Term, input_for: &dyn Fn(&Term) -> Option<Input<T>>) -> Self {
        let mut inputs = Vec::new();
        let numbered = term.replace(&mut |part| {
            if part.is_truth() || part.as_constant().is_some() {
                return None;
            }
            inputs.push(input_for(part)?);
            Some(Term::variable(Variable(inputs.len() as u32 - 1)))
        });
        Self {
            program: Program::compile([&numbered]),
            inputs,
        }
    }
}

fn of_row<T>(part: &Term) -> Option<Input<T>> {
    let is_part = |term: &Term| term.is_same_as(part);
    if let Some(index) = best().iter().position(is_part) {
        return Some(Input::Best(index));
    }
    let variable = part.as_variable()?;
    let mut links = Links::SYMBOLS.iter();
    links
        .position(|link| link.variable() == variable)
        .map(Input::Link)
}

fn of_grid<T>(part: &Term, sweep: &Sweep) -> Option<Input<T>> {
    let is_part = |variable: &Variable| part.as_variable() == Some(*variable);
    if let Some(index) = sweep.variables.iter().position(is_part) {
        return Some(Input::Axis(index, Memo::of_term(sweep, part)));
    }
    let memo = Memo::of_term(sweep, part);
    let is_shared = memo.rows_served >= WORTH_EXACT_WORK || memo.is_constant();
    is_shared.then(|| Input::Shared(part.clone(), memo))
}

/// One thread's view of an input.
enum InputCursor<'a, T> {
    Link(usize),
    Best(usize),
    Axis(usize, Cursor<'a, T>),
    Shared(&'a Term, Cursor<'a, Result<T, Stop>>),
}

/// One thread's view of a compiled formula.
pub struct Runner<'a, T: Certified> {
    machine: Machine<'a, Numeric<T>>,
    sources: Sources<'a, T>,
}

struct Sources<'a, T> {
    sweep: &'a Sweep,
    precision: Precision,
    by_variable: Vec<InputCursor<'a, T>>,
}

impl<'a, T: Certified> Runner<'a, T> {
    pub fn new(compiled: &'a Compiled<T>, sweep: &'a Sweep, precision: Precision) -> Self {
        let by_variable = compiled.inputs.iter().map(|input| match input {
            Input::Link(index) => InputCursor::Link(*index),
            Input::Best(index) => InputCursor::Best(*index),
            Input::Axis(index, memo) => InputCursor::Axis(*index, memo.cursor()),
            Input::Shared(term, memo) => InputCursor::Shared(term, memo.cursor()),
        });
        Self {
            machine: Machine::new(&compiled.program, Numeric::new(precision)),
            sources: Sources {
                sweep,
                precision,
                by_variable: by_variable.collect(),
            },
        }
    }

    #[inline]
    pub fn number(&mut self, point: &RowInputs<T>) -> Result<T, Stop> {
        self.machine.forget();
        self.machine
            .number(0, &mut |variable| self.sources.value(variable, point))
    }

    #[inline]
    pub fn truth(&mut self, point: &RowInputs<T>) -> Result<bool, Stop> {
        self.machine.forget();
        self.machine
            .truth(0, &mut |variable| self.sources.value(variable, point))
    }
}

impl<T: Certified> Sources<'_, T> {
    #[inline]
    fn value(&mut self, variable: Variable, point: &RowInputs<T>) -> Result<T, Stop> {
        let Self {
            sweep, precision, ..
        } = *self;
        let position = point.position;
        match &mut self.by_variable[variable.0 as usize] {
            InputCursor::Link(index) => {
                let links = point.links.expect("a column's row has its links");
                Ok(links.values()[*index].clone())
            }
            InputCursor::Best(index) => {
                let optimum = point.optimum.ok_or(Undecided::SIGN)?;
                Ok(optimum.values()[*index].clone())
            }
            InputCursor::Axis(index, cursor) => {
                let value = cursor.get(position, || {
                    let exact = sweep.axes[*index].value(position[*index]);
                    exact.at::<T>(precision).for_reuse()
                });
                Ok(value.clone())
            }
            InputCursor::Shared(term, cursor) => {
                let value = cursor.get(position, || {
                    let enclosure = sweep.closed(term, position).enclosure(precision)?;
                    Ok(T::enclosing(&enclosure))
                });
                value.clone()
            }
        }
    }
}
