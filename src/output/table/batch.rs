//! Columns under construction. Text goes straight into one buffer per column.

use std::fmt;

use rug::Rational;

use super::{Head, Type};
use crate::number::{Certified, Decided, Decimal, Digits, Exactness};

/// No value is NaN and no decimal is empty, so in a column that may have nulls those stand for
/// them.
#[derive(Debug, Clone)]
pub(super) enum Column {
    Double(Vec<f64>),
    /// Cell k is `bytes[offsets[k]..offsets[k + 1]]`.
    Text {
        bytes: Vec<u8>,
        offsets: Vec<i64>,
    },
    Integer(Vec<i64>),
    Flag(Vec<Option<bool>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cell<'a> {
    /// By its bits, so that every change counts.
    Double(u64),
    Text(&'a [u8]),
    Integer(i64),
    Flag(bool),

    Null,
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Double(bits) => write!(formatter, "{:?}", f64::from_bits(*bits)),
            Self::Text(bytes) => formatter.write_str(&String::from_utf8_lossy(bytes)),
            Self::Integer(value) => value.fmt(formatter),
            Self::Flag(value) => value.fmt(formatter),
            Self::Null => formatter.write_str("null"),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Batch {
    pub(super) columns: Vec<Column>,
    rows: usize,
}

impl Batch {
    pub fn new(head: &Head) -> Self {
        Self::with_capacity(head, 0, Digits::DEFAULT)
    }

    pub fn with_capacity(head: &Head, rows: usize, digits: Digits) -> Self {
        let column = |(_, kind): &(String, Type)| match kind {
            Type::Double => Column::Double(Vec::with_capacity(rows)),
            Type::Integer => Column::Integer(Vec::with_capacity(rows)),
            Type::Flag => Column::Flag(Vec::with_capacity(rows)),
            Type::Text => {
                let mut offsets = Vec::with_capacity(rows + 1);
                offsets.push(0);
                Column::Text {
                    bytes: Vec::with_capacity(rows * (digits.count() as usize + 8)),
                    offsets,
                }
            }
        };
        Self {
            columns: head.columns.iter().map(column).collect(),
            rows: 0,
        }
    }

    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// Adds the row that `fill` writes. If that fails, the row leaves no trace.
    #[inline]
    pub fn try_row<E>(
        &mut self,
        fill: impl FnOnce(&mut RowWriter) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut row = RowWriter {
            batch: self,
            next: 0,
        };
        row.attempt(fill)?;
        assert_eq!(
            row.next,
            self.columns.len(),
            "a row follows its table's head"
        );
        self.rows += 1;
        Ok(())
    }

    pub fn cell(&self, column: usize, row: usize) -> Cell<'_> {
        match &self.columns[column] {
            Column::Double(values) if values[row].is_nan() => Cell::Null,
            Column::Double(values) => Cell::Double(values[row].to_bits()),
            Column::Text { offsets, .. } if offsets[row] == offsets[row + 1] => Cell::Null,
            Column::Text { bytes, offsets } => {
                Cell::Text(&bytes[offsets[row] as usize..offsets[row + 1] as usize])
            }
            Column::Integer(values) => Cell::Integer(values[row]),
            Column::Flag(values) => values[row].map_or(Cell::Null, Cell::Flag),
        }
    }

    /// Takes back the unfinished row's cells from this column on.
    #[cold]
    fn take_back(&mut self, first: usize) {
        for column in &mut self.columns[first..] {
            match column {
                Column::Double(values) => values.truncate(self.rows),
                Column::Integer(values) => values.truncate(self.rows),
                Column::Flag(values) => values.truncate(self.rows),
                Column::Text { bytes, offsets } => {
                    offsets.truncate(self.rows + 1);
                    bytes.truncate(offsets[self.rows] as usize);
                }
            }
        }
    }
}

/// Takes a row's cells in the head's order.
pub struct RowWriter<'a> {
    batch: &'a mut Batch,
    next: usize,
}

impl RowWriter<'_> {
    /// If `fill` fails, the cells that it wrote are taken back.
    #[inline]
    pub fn attempt<E>(&mut self, fill: impl FnOnce(&mut Self) -> Result<(), E>) -> Result<(), E> {
        let first = self.next;
        fill(self).inspect_err(|_| {
            self.batch.take_back(first);
            self.next = first;
        })
    }

    pub fn maybe_flag(&mut self, value: Option<bool>) -> &mut Self {
        self.push(value.map_or(Cell::Null, Cell::Flag))
    }

    pub fn maybe_decimal(&mut self, value: Option<&Decimal>) -> &mut Self {
        match value {
            Some(value) => self.decimal(value),
            None => self.maybe_double(None).text(""),
        }
    }

    pub fn maybe_double(&mut self, value: Option<f64>) -> &mut Self {
        self.push(Cell::Double(value.unwrap_or(f64::NAN).to_bits()))
    }

    pub fn decimals<'v>(&mut self, values: impl IntoIterator<Item = &'v Decimal>) -> &mut Self {
        values.into_iter().fold(self, Self::decimal)
    }

    #[inline]
    fn push(&mut self, cell: Cell) -> &mut Self {
        match (&mut self.batch.columns[self.next], cell) {
            (Column::Double(values), Cell::Double(bits)) => values.push(f64::from_bits(bits)),
            (Column::Integer(values), Cell::Integer(value)) => values.push(value),
            (Column::Flag(values), Cell::Flag(value)) => values.push(Some(value)),
            (Column::Flag(values), Cell::Null) => values.push(None),
            (Column::Text { bytes, offsets }, Cell::Text(text)) => {
                bytes.extend_from_slice(text);
                offsets.push(bytes.len() as i64);
            }
            _ => unreachable!("a row follows its table's head"),
        }
        self.next += 1;
        self
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.push(Cell::Text(text.as_bytes()))
    }

    pub fn integer(&mut self, value: usize) -> &mut Self {
        self.push(Cell::Integer(value as i64))
    }

    pub fn flag(&mut self, value: bool) -> &mut Self {
        self.push(Cell::Flag(value))
    }

    #[inline]
    pub fn decimal(&mut self, value: &Decimal) -> &mut Self {
        self.push(Cell::Double(value.double.to_bits()))
            .text(&value.text)
    }

    pub fn rationals<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Rational>,
        digits: Digits,
    ) -> &mut Self {
        values.into_iter().fold(self, |row, value| {
            row.decimal(&Decimal::of_rational(value, digits))
        })
    }

    /// Rounds straight into the column. An error must end the attempt that it is part of.
    #[inline]
    pub fn real(&mut self, value: &impl Certified, digits: Digits) -> Decided<Exactness> {
        let [Column::Double(doubles), Column::Text { bytes, offsets }, ..] =
            &mut self.batch.columns[self.next..]
        else {
            unreachable!("a row follows its table's head");
        };
        let (double, exactness) = value.round(digits, bytes)?;
        doubles.push(double);
        offsets.push(bytes.len() as i64);
        self.next += 2;
        Ok(exactness)
    }
}
