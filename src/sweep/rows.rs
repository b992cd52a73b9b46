//! Fills a sweep's rows: by the fast path where it decides, and else exactly as `solve` does.

use std::cell::LazyCell;

use itertools::Itertools;

use super::Sweep;
use super::memo::{Cursor, Memo};
use crate::error::{Error, Result};
use crate::model::{Description, Links, Network, Optimum, Parameter, Primitive};
use crate::number::{
    Certified, Decimal, Digits, Elementary, Exactness, Precision, PrecisionExhausted, Quick, Real,
    Undecided, refine,
};
use crate::table::{Batch, Head, Parameters, RowWriter, Rows, Type};

/// A batch has as many rows as hold about this many digits in each column.
const DIGITS_PER_BATCH: usize = 400_000;
const ROWS_PER_BATCH: std::ops::RangeInclusive<usize> = 64..=8192;
/// A primitive that serves this many rows is worked out the slow way, for a tighter enclosure.
const WORTH_EXACT_WORK: usize = 32;

type Refined<T> = std::result::Result<T, PrecisionExhausted>;

/// A column that depends on few parameters, and so repeats along the other axes.
#[derive(Clone, Copy, PartialEq)]
enum Repeating {
    Parameter(Parameter),
    Primitive(Primitive, &'static str),
}

pub struct SweepRows<T> {
    sweep: Sweep,
    head: Head,
    digits: Digits,
    repeating: Vec<(Repeating, Memo<Refined<Decimal>>)>,
    /// In the order of [`Primitive::ALL`].
    primitives: [Memo<T>; 7],
}

impl Sweep {
    /// `with_beta` adds that column even where it is a fixed parameter.
    pub fn rows(&self, digits: Digits, parameters: &Parameters, with_beta: bool) -> Box<dyn Rows> {
        match digits <= Quick::MAX_DIGITS {
            true => Box::new(SweepRows::<Quick>::new(self, digits, parameters, with_beta)),
            false => Box::new(SweepRows::<Real>::new(self, digits, parameters, with_beta)),
        }
    }
}

impl Repeating {
    fn name(self) -> &'static str {
        match self {
            Self::Parameter(parameter) => parameter.name(),
            Self::Primitive(_, name) => name,
        }
    }

    fn value<T: Elementary>(self, network: &Network, precision: Precision) -> T {
        match self {
            Self::Parameter(parameter) => network.values[&parameter].at(precision),
            Self::Primitive(primitive, _) => network.primitive(primitive, precision),
        }
    }
}

impl<T: Certified> SweepRows<T> {
    fn new(sweep: &Sweep, digits: Digits, parameters: &Parameters, with_beta: bool) -> Self {
        let varied = sweep
            .axes
            .iter()
            .map(|axis| Repeating::Parameter(axis.parameter))
            .collect_vec();
        let mut others = vec![Repeating::Primitive(Primitive::Phi, "phi")];
        if with_beta || sweep.base.values.contains_key(&Parameter::Eta) {
            others.push(Repeating::Primitive(Primitive::Beta, "beta"));
        }
        let is_physical = sweep.base.description == Description::Physical;
        if !is_physical {
            others.extend([Parameter::IotaC, Parameter::IotaF].map(Repeating::Parameter));
        }
        others.retain(|column| varied.iter().all(|axis| axis.name() != column.name()));

        let head = Head::new(parameters)
            .reals(varied.iter().map(|column| column.name()))
            .located()
            .reals(others.iter().map(|column| column.name()))
            .reals(["iota_c", "iota_f"].into_iter().filter(|_| is_physical))
            .column("regime", Type::Text)
            .reals(Optimum::<T>::COLUMNS);
        let memo = |column: Repeating| match column {
            Repeating::Parameter(parameter) => Memo::new(sweep, &[parameter]),
            Repeating::Primitive(primitive, _) => Memo::new(sweep, sweep.base.inputs(primitive)),
        };
        Self {
            repeating: varied
                .into_iter()
                .chain(others)
                .map(|column| (column, memo(column)))
                .collect(),
            primitives: Primitive::ALL
                .map(|primitive| Memo::new(sweep, sweep.base.inputs(primitive))),
            sweep: sweep.clone(),
            head,
            digits,
        }
    }

    fn rows_per_batch(&self) -> usize {
        (DIGITS_PER_BATCH / self.digits.count() as usize)
            .clamp(*ROWS_PER_BATCH.start(), *ROWS_PER_BATCH.end())
    }

    #[cold]
    fn repeating_cell(
        &self,
        column: Repeating,
        network: &Network,
        links: &Links<T>,
    ) -> Refined<Decimal> {
        let known = links
            .named()
            .into_iter()
            .find(|(name, _)| *name == column.name());
        let first_try = match known {
            Some((_, value)) => value.clone(),
            None => column.value(network, Precision::for_digits(self.digits)),
        };
        Decimal::of(&first_try, self.digits).or_else(|_| {
            refine(self.digits, |precision| {
                Decimal::of(&column.value::<Real>(network, precision), self.digits)
            })
        })
    }

    #[cold]
    fn primitive(&self, primitive: Primitive, network: &Network) -> T {
        let precision = Precision::for_digits(self.digits);
        match self.primitives[primitive as usize].rows_served >= WORTH_EXACT_WORK {
            true => T::enclosing(&network.primitive(primitive, precision)),
            false => network.primitive::<T>(primitive, precision).for_reuse(),
        }
    }

    /// The cells that are new in every row. Returns whether each was known to be exact or not.
    #[inline]
    fn finish_row<N: Certified>(
        &self,
        row: &mut RowWriter,
        links: &Links<N>,
    ) -> std::result::Result<bool, Undecided> {
        let optimum = Optimum::of(links)?;
        let mut is_known = true;
        if self.sweep.base.description == Description::Physical {
            for iota in [&links.iota_c, &links.iota_f] {
                is_known &= row.real(iota, self.digits)? != Exactness::Unknown;
            }
        }
        row.text(optimum.regime.name());
        for value in optimum.values() {
            is_known &= row.real(value, self.digits)? != Exactness::Unknown;
        }
        Ok(is_known)
    }

    fn add_point(
        &self,
        batch: &mut Batch,
        position: &[usize],
        cursors: &mut Cursors<T>,
    ) -> Refined<()> {
        let description = self.sweep.base.description;
        let network = LazyCell::new(|| self.sweep.network(position));
        let links = description.links(|primitive| {
            cursors.primitives[primitive as usize]
                .get(position, || self.primitive(primitive, &network))
                .clone()
        });
        let is_ordered = match description {
            Description::Physical => true,
            Description::Abstract => match links.iota_c.compare(&links.iota_f) {
                Ok(order) => order.is_lt(),
                Err(_) => network.is_ordered()?,
            },
        };
        if !is_ordered {
            return Ok(());
        }
        let mut start_row = |row: &mut RowWriter| {
            for ((column, _), cursor) in self.repeating.iter().zip(&mut cursors.repeating) {
                let cell = cursor.get(position, || self.repeating_cell(*column, &network, &links));
                row.decimal(cell.as_ref().map_err(Clone::clone)?);
            }
            Ok(())
        };
        let mut row = batch.row();
        start_row(&mut row)?;
        if self.finish_row(&mut row, &links) == Ok(true) {
            return Ok(());
        }
        row.discard();
        refine(self.digits, |precision| {
            let mut row = batch.row();
            start_row(&mut row).map_err(|_| Undecided::ROUNDING)?;
            self.finish_row(&mut row, &network.links(precision))
                .map(drop)
        })
    }
}

struct Cursors<'a, T> {
    repeating: Vec<Cursor<'a, Refined<Decimal>>>,
    primitives: [Cursor<'a, T>; 7],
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
        let mut cursors = Cursors {
            repeating: self
                .repeating
                .iter()
                .map(|(_, memo)| memo.cursor())
                .collect(),
            primitives: self.primitives.each_ref().map(Memo::cursor),
        };
        let mut position = vec![0; self.sweep.axes.len()];
        self.advance(&mut position, first);
        for _ in 0..count {
            self.add_point(&mut batch, &position, &mut cursors)
                .map_err(|cause| self.undecided(&position, cause))?;
            self.advance(&mut position, 1);
        }
        Ok(batch)
    }
}

impl<T> SweepRows<T> {
    /// Like an odometer.
    #[inline]
    fn advance(&self, position: &mut [usize], mut steps: usize) {
        for (index, axis) in position.iter_mut().zip(&self.sweep.axes).rev() {
            *index += steps;
            if *index < axis.points {
                return;
            }
            (steps, *index) = (*index / axis.points, *index % axis.points);
        }
    }

    fn undecided(&self, position: &[usize], cause: PrecisionExhausted) -> Error {
        let coordinate = |(axis, &index): (&super::Axis, &usize)| {
            format!("{} = {}", axis.parameter.name(), axis.value(index))
        };
        let mut error = Error::from(cause);
        error.message = format!(
            "at {}: {}",
            self.sweep
                .axes
                .iter()
                .zip(position)
                .map(coordinate)
                .join(", "),
            error.message
        );
        error
    }
}
