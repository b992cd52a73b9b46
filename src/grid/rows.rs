//! Walks a sweep's grid in batches, and has each group of columns write its cells.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::compiled::RowInputs;
use super::formulas::{FormulaCells, Gap};
use super::links::LinkCells;
use super::optimum::OptimumColumns;
use super::{Estimates, Simulation, Sweep};
use crate::error::{Error, Result};
use crate::language::Term;
use crate::model::Optimum;
use crate::number::{Certified, Digits, FixedBall, Precision, Real};
use crate::output::table::{Batch, Head, Parameters, RowWriter, Rows, Type};
use crate::simulator::Estimate;

/// A batch has as many rows as hold about this many digits in each column.
const DIGITS_PER_BATCH: usize = 400_000;
const ROWS_PER_BATCH: std::ops::RangeInclusive<usize> = 64..=8192;

pub trait SweepTable: Rows {
    /// A row for each of these points that is a network, and which of them are.
    fn rows_at(&self, positions: &[Vec<usize>]) -> Result<(Batch, Vec<bool>)>;
}

struct SweepRows<T> {
    sweep: Sweep,
    head: Head,
    digits: Digits,
    links: LinkCells<T>,
    optimum: OptimumColumns,
    estimates: Estimates,
    /// How many rows are empty, since their point is no network.
    without_network: AtomicUsize,
    /// Each with its count of empty cells, for each kind of gap.
    formulas: Vec<(FormulaCells<T>, [AtomicUsize; Gap::ALL.len()])>,
}

impl Sweep {
    pub fn head(&self, parameters: &Parameters) -> Head {
        let head = self.optimum_head(Head::new(parameters));
        let head = (self.columns.iter()).fold(head, |head, column| column.add_to(head));
        self.simulated_columns().fold(head, Estimate::add_columns)
    }

    pub fn simulated_columns(&self) -> impl Iterator<Item = &str> {
        self.simulation.iter().flat_map(Simulation::names)
    }

    /// With any simulated columns empty.
    pub fn rows(&self, digits: Digits, parameters: &Parameters) -> Box<dyn SweepTable> {
        self.rows_with(&Estimates::default(), digits, parameters)
    }

    pub fn rows_with(
        &self,
        estimates: &Estimates,
        digits: Digits,
        parameters: &Parameters,
    ) -> Box<dyn SweepTable> {
        if digits <= FixedBall::MAX_DIGITS {
            Box::new(SweepRows::<FixedBall>::new(
                self, estimates, digits, parameters,
            ))
        } else {
            Box::new(SweepRows::<Real>::new(self, estimates, digits, parameters))
        }
    }

    /// Moves on by this many points, as an odometer does: the last axis turns fastest.
    #[inline]
    fn advance(&self, position: &mut [usize], mut steps: usize) {
        for (index, axis) in position.iter_mut().zip(&self.axes).rev() {
            *index += steps;
            if *index < axis.points {
                return;
            }
            (steps, *index) = (*index / axis.points, *index % axis.points);
        }
    }

    fn at_point(&self, position: &[usize], error: Error) -> Error {
        let mut coordinates = self
            .axes
            .iter()
            .zip(position)
            .map(|(axis, &index)| format!("{} = {}", axis.name.text, axis.value(index)));
        error.within(format!("at {}", coordinates.join(", ")))
    }
}

impl<T: Certified> SweepRows<T> {
    fn new(sweep: &Sweep, estimates: &Estimates, digits: Digits, parameters: &Parameters) -> Self {
        Self {
            head: sweep.head(parameters),
            links: LinkCells::new(sweep),
            optimum: OptimumColumns::new(sweep),
            estimates: estimates.clone(),
            without_network: AtomicUsize::new(0),
            formulas: sweep
                .columns
                .iter()
                .map(|column| (FormulaCells::new(column, sweep), Default::default()))
                .collect(),
            sweep: sweep.clone(),
            digits,
        }
    }

    fn rows_per_batch(&self) -> usize {
        (DIGITS_PER_BATCH / self.digits.count() as usize)
            .clamp(*ROWS_PER_BATCH.start(), *ROWS_PER_BATCH.end())
    }

    /// A row with nothing but its coordinates.
    #[cold]
    fn write_empty(&self, row: &mut RowWriter, position: &[usize]) -> Result<()> {
        for (axis, &index) in self.sweep.axes.iter().zip(position) {
            row.decimal(
                &axis
                    .value(index)
                    .at::<Term>(Precision::LEAST)
                    .decimal(self.digits)?,
            );
        }
        for (_, kind) in &self.head.columns[2 * position.len()..] {
            match kind {
                Type::Flag => row.maybe_flag(None),
                Type::Text => row.text(""),
                _ => row.maybe_double(None),
            };
        }
        Ok(())
    }

    /// A function that adds a point's row to a batch, and returns whether the point has one.
    fn row_writer(&self) -> impl FnMut(&mut Batch, &[usize]) -> Result<bool> {
        let sweep = &self.sweep;
        let digits = self.digits;
        let mut link_source = self.links.source(sweep, digits);
        let mut standard = self.optimum.writer(sweep, digits);
        let formulas = self.formulas.iter().zip(&sweep.columns);
        let mut formulas = formulas
            .map(|((cells, gaps), column)| (cells.writer(column, sweep, digits), gaps))
            .collect_vec();
        let simulated = sweep.simulated_columns().count();
        let mut write = move |batch: &mut Batch, position: &[usize]| -> Result<bool> {
            if !link_source.is_network(position)? {
                self.without_network.fetch_add(1, Ordering::Relaxed);
                batch.try_row(|row| self.write_empty(row, position))?;
                return Ok(true);
            }
            let Some(links) = link_source.links(position)? else {
                return Ok(false);
            };
            let optimum = Optimum::of(&links).ok();
            let point = RowInputs {
                position,
                links: Some(&links),
                optimum: optimum.as_ref(),
            };
            batch.try_row(|row| {
                standard.write(row, position, &links, point.optimum)?;
                for (formula, gaps) in &mut formulas {
                    if let Some(gap) = formula.write(row, &point)? {
                        gaps[gap as usize].fetch_add(1, Ordering::Relaxed);
                    }
                }
                for column in 0..simulated {
                    Estimate::write(self.estimates.get(position, column), row);
                }
                Ok::<_, Error>(())
            })?;
            Ok(true)
        };
        move |batch, position| {
            write(batch, position).map_err(|error| sweep.at_point(position, error))
        }
    }
}

impl<T: Certified + Send + Sync> Rows for SweepRows<T> {
    fn head(&self) -> &Head {
        &self.head
    }

    fn batch_count(&self) -> usize {
        self.sweep.point_count().div_ceil(self.rows_per_batch())
    }

    fn batch(&self, index: usize) -> Result<Batch> {
        let first = index * self.rows_per_batch();
        let count = self.rows_per_batch().min(self.sweep.point_count() - first);
        let mut batch = Batch::with_capacity(&self.head, count, self.digits);
        let mut write = self.row_writer();
        let mut position = vec![0; self.sweep.axes.len()];
        self.sweep.advance(&mut position, first);
        for _ in 0..count {
            write(&mut batch, &position)?;
            self.sweep.advance(&mut position, 1);
        }
        Ok(batch)
    }

    fn remarks(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if let count @ 1.. = self.without_network.load(Ordering::Relaxed) {
            sentences.push(format!(
                "{count} of the rows are empty, since your values are no network there"
            ));
        }
        for (column, (_, counts)) in self.sweep.columns.iter().zip(&self.formulas) {
            for (gap, count) in Gap::ALL.into_iter().zip(counts) {
                let count = count.load(Ordering::Relaxed);
                if count > 0 {
                    sentences.push(format!("`{}` {}", column.name, gap.words(count)));
                }
            }
        }
        sentences
    }
}

impl<T: Certified + Send + Sync> SweepTable for SweepRows<T> {
    fn rows_at(&self, positions: &[Vec<usize>]) -> Result<(Batch, Vec<bool>)> {
        let mut batch = Batch::new(&self.head);
        let mut write = self.row_writer();
        let has_rows = positions
            .iter()
            .map(|position| write(&mut batch, position))
            .try_collect()?;
        Ok((batch, has_rows))
    }
}
