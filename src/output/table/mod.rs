//! Tables in batches of rows, and the only home of polars.

mod batch;
mod csv;
mod digest;
mod read;
mod selection;
mod stream;
mod tabular;
mod write;

use indexmap::IndexMap;

use self::batch::Column;
pub use self::batch::{Batch, Cell, RowWriter};
pub use self::csv::write_csv;
pub use self::digest::{Digest, sha256};
pub use self::read::Stored;
pub use self::selection::Selection;
pub use self::stream::{Progress, stream};
pub use self::tabular::{TABULAR_MARK, TabularColumn, Typeset, tabular};
pub use self::write::write_parquet;
use crate::error::Result;

/// What a table or figure was computed from, each value in its one exact spelling.
pub type Parameters = IndexMap<String, String>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Double,
    Text,
    Integer,
    Flag,
}

impl Type {
    pub fn name(self) -> &'static str {
        match self {
            Self::Double => "float64",
            Self::Text => "string",
            Self::Integer => "int64",
            Self::Flag => "boolean",
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Head {
    pub columns: Vec<(String, Type)>,
    /// The columns that tell rows apart.
    pub coordinates: Vec<usize>,
    /// The columns whose cells may be null.
    pub nullable: Vec<usize>,
    /// The columns that hold users' text.
    pub prose: Vec<usize>,
    pub parameters: Parameters,
}

impl Head {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            parameters: parameters.clone(),
            ..Self::default()
        }
    }

    pub fn column(mut self, name: &str, kind: Type) -> Self {
        self.columns.push((name.to_owned(), kind));
        self
    }

    /// Two columns for each name: the nearest double, and the decimal as text.
    pub fn reals<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let add = |head: Self, name: &str| {
            head.column(name, Type::Double)
                .column(&format!("{name}_digits"), Type::Text)
        };
        names.into_iter().fold(self, add)
    }

    pub fn prose(mut self, name: &str) -> Self {
        self.prose.push(self.columns.len());
        self.column(name, Type::Text)
    }

    /// The columns that `add` adds may have nulls.
    pub fn with_nulls(self, add: impl FnOnce(Self) -> Self) -> Self {
        let first = self.columns.len();
        let mut head = add(self);
        head.nullable.extend(first..head.columns.len());
        head
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|(heading, _)| heading == name)
    }

    /// Makes the columns so far the coordinates.
    pub fn ending_coordinates(mut self) -> Self {
        let is_shown = |&index: &usize| self.columns[index].1 != Type::Double;
        self.coordinates = (0..self.columns.len()).filter(is_shown).collect();
        self
    }
}

/// A table that is computed one batch at a time, so that it need not fit in memory.
///
/// How rows fall into batches depends on the table alone, never on the number of threads.
pub trait Rows: Sync {
    fn head(&self) -> &Head;
    fn batch_count(&self) -> usize;
    fn batch(&self, index: usize) -> Result<Batch>;

    /// What is worth saying about the rows that have been computed, such as that some have gaps.
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }
}

/// A table in memory.
pub struct Table {
    head: Head,
    rows: Batch,
}

impl Table {
    pub fn new(head: Head) -> Self {
        Self {
            rows: Batch::new(&head),
            head,
        }
    }

    /// Adds the row that `fill` writes, unless it fails.
    pub fn try_row<E>(
        &mut self,
        fill: impl FnOnce(&mut RowWriter) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.rows.try_row(fill)
    }

    pub fn row(
        &mut self,
        fill: impl for<'a, 'b> FnOnce(&'a mut RowWriter<'b>) -> &'a mut RowWriter<'b>,
    ) {
        let Ok(()) = self.try_row(|row| {
            fill(row);
            Ok::<_, std::convert::Infallible>(())
        });
    }

    /// The figures are drawn from these, so that they show what the table holds.
    fn column(&self, name: &str) -> &Column {
        &self.rows.columns[self
            .head
            .position(name)
            .expect("a figure reads its own table")]
    }

    pub fn doubles(&self, name: &str) -> Vec<f64> {
        let Column::Double(values) = self.column(name) else {
            unreachable!("{name} holds doubles")
        };
        values.clone()
    }

    pub fn integers(&self, name: &str) -> Vec<i64> {
        let Column::Integer(values) = self.column(name) else {
            unreachable!("{name} holds integers")
        };
        values.clone()
    }

    pub fn texts(&self, name: &str) -> Vec<&str> {
        let Column::Text { bytes, offsets } = self.column(name) else {
            unreachable!("{name} holds text")
        };
        let cells = offsets
            .windows(2)
            .map(|ends| &bytes[ends[0] as usize..ends[1] as usize]);
        cells
            .map(|cell| str::from_utf8(cell).expect("text was written"))
            .collect()
    }
}

impl Rows for Table {
    fn head(&self) -> &Head {
        &self.head
    }

    fn batch_count(&self) -> usize {
        1
    }

    fn batch(&self, _: usize) -> Result<Batch> {
        Ok(self.rows.clone())
    }
}
