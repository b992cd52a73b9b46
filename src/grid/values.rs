//! Columns as doubles, at chosen points of the grid. Pictures and simulations start from these.

use itertools::Itertools;
use rayon::prelude::*;

use super::rows::SweepTable;
use super::{FormulaColumn, Sweep};
use crate::error::Result;
use crate::language::Term;
use crate::model::Regime;
use crate::number::Digits;
use crate::output::table::{Cell, Parameters, Type};

const POINTS_PER_TASK: usize = 4096;

/// One column over the grid, with the last axis running fastest.
pub enum ColumnValues {
    /// NaN is a gap.
    Numbers(Vec<f64>),
    Regimes(Vec<Option<Regime>>),
    Truths(Vec<Option<bool>>),
}

impl ColumnValues {
    pub fn numbers(&self) -> Option<&[f64]> {
        match self {
            Self::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }
}

impl Sweep {
    /// The values of terms in the links and the inputs, with NaN where one has none.
    pub(super) fn terms_at(
        &self,
        terms: &[Term],
        positions: &[Vec<usize>],
    ) -> Result<Vec<Vec<f64>>> {
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let names = (0..terms.len())
            .map(|index| format!("term {index}"))
            .collect_vec();
        let columns = names.iter().zip(terms).map(|(name, term)| FormulaColumn {
            name: name.clone(),
            synonym: None,
            term: term.clone(),
            is_within_model: None,
        });
        let probe = Self {
            columns: columns.collect(),
            ..self.clone()
        };
        let columns = probe.columns_at(&names, positions)?;
        let numbers = columns.iter().filter_map(ColumnValues::numbers);
        Ok(numbers.map(<[f64]>::to_vec).collect())
    }

    /// The values of the named columns at these points of the grid.
    pub fn columns_at(
        &self,
        names: &[String],
        positions: &[Vec<usize>],
    ) -> Result<Vec<ColumnValues>> {
        self.rows_of_doubles().columns_at(names, positions)
    }

    pub(super) fn rows_of_doubles(&self) -> Box<dyn SweepTable> {
        self.rows(Digits::fixed(Digits::OF_A_DOUBLE), &Parameters::new())
    }
}

impl dyn SweepTable {
    pub(super) fn columns_at(
        &self,
        names: &[String],
        positions: &[Vec<usize>],
    ) -> Result<Vec<ColumnValues>> {
        let head = self.head();
        let columns = names
            .iter()
            .filter_map(|name| head.position(name))
            .collect_vec();
        let empty = columns.iter().map(|&column| match head.columns[column].1 {
            Type::Text => ColumnValues::Regimes(Vec::new()),
            Type::Flag => ColumnValues::Truths(Vec::new()),
            _ => ColumnValues::Numbers(Vec::new()),
        });
        let mut all = empty.collect_vec();
        for window in positions.chunks(POINTS_PER_TASK * rayon::current_num_threads()) {
            let tasks = window.par_chunks(POINTS_PER_TASK);
            let batches: Vec<_> = tasks.map(|task| self.rows_at(task)).collect();
            for outcome in batches {
                let (batch, has_rows) = outcome?;
                let mut row = 0;
                for has_row in has_rows {
                    for (values, &column) in all.iter_mut().zip(&columns) {
                        push(
                            values,
                            if has_row {
                                batch.cell(column, row)
                            } else {
                                Cell::Null
                            },
                        );
                    }
                    row += usize::from(has_row);
                }
            }
        }
        Ok(all)
    }
}

fn push(values: &mut ColumnValues, cell: Cell) {
    match (values, cell) {
        (ColumnValues::Numbers(numbers), Cell::Double(bits)) => numbers.push(f64::from_bits(bits)),
        (ColumnValues::Numbers(numbers), _) => numbers.push(f64::NAN),
        (ColumnValues::Regimes(regimes), cell) => regimes.push(
            Regime::ALL
                .into_iter()
                .find(|regime| cell == Cell::Text(regime.name().as_bytes())),
        ),
        (ColumnValues::Truths(truths), cell) => {
            truths.push((cell != Cell::Null).then_some(cell == Cell::Flag(true)))
        }
    }
}
