//! Reads Parquet, whoever wrote it and whatever became of it since.

use std::fs::File;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use polars::io::mmap::MmapBytesReader;
use polars::prelude::{
    DataFrame, DataType, ParallelStrategy, ParquetReader, PolarsResult, SerReader,
};

use super::write::METADATA_KEY;
use super::{Cell, Digest, Type};
use crate::error::{Error, Result};

type FileReader = ParquetReader<Box<dyn MmapBytesReader>>;

/// A Parquet file, read a slice at a time.
pub struct Stored {
    open: Box<dyn Fn() -> PolarsResult<FileReader>>,
    pub row_count: usize,
    /// Each name with the name of its type.
    pub columns: Vec<(String, String)>,
    /// Whether it carries the parameters that fdnash writes into each of its tables.
    pub has_parameters: bool,
}

impl Stored {
    pub fn of_file(path: &Path) -> Result<Self> {
        let path = path.to_owned();
        Self::new(move || Ok(Box::new(File::open(&path)?)))
    }

    #[cfg(test)]
    pub fn of_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::new(move || Ok(Box::new(std::io::Cursor::new(bytes.clone()))))
    }

    fn new(source: impl Fn() -> PolarsResult<Box<dyn MmapBytesReader>> + 'static) -> Result<Self> {
        let (metadata, schema) = guarded(|| {
            let mut reader = ParquetReader::new(source()?);
            let fields = reader.schema()?;
            let column = |field: &polars::prelude::ArrowField| {
                (
                    field.name.to_string(),
                    type_name(&DataType::from_arrow_field(field)),
                )
            };
            Ok((
                reader.get_metadata()?.clone(),
                fields.iter_values().map(column).collect(),
            ))
        })?;
        let row_count = metadata.num_rows;
        let mut entries = metadata.key_value_metadata.iter().flatten();
        let has_parameters = entries.any(|entry| entry.key == METADATA_KEY);
        let open = move || {
            let mut reader = ParquetReader::new(source()?).read_parallel(ParallelStrategy::None);
            reader.set_metadata(metadata.clone());
            Ok(reader)
        };
        Ok(Self {
            open: Box::new(open),
            row_count,
            columns: schema,
            has_parameters,
        })
    }

    /// Under the names in [`Self::columns`], which may have been changed since it was opened.
    pub fn slice(&self, start: usize, length: usize) -> Result<Frame> {
        let frame = guarded(|| {
            let mut frame = (self.open)()?.with_slice(Some((start, length))).finish()?;
            let names: Vec<_> = self.columns.iter().map(|(name, _)| name.as_str()).collect();
            frame.set_column_names(&names)?;
            Ok(frame)
        })?;
        if frame.height() == length {
            Ok(Frame(frame))
        } else {
            Err(Error::new("it has fewer rows than its footer says"))
        }
    }

    pub fn digest(&self) -> Result<String> {
        const SLICE: usize = 8192;
        let mut digest = Digest::new(
            self.columns
                .iter()
                .map(|(name, kind)| (name.as_str(), kind.as_str())),
        );
        for start in (0..self.row_count).step_by(SLICE) {
            let frame = self.slice(start, SLICE.min(self.row_count - start))?;
            for (column, (name, _)) in self.columns.iter().enumerate() {
                digest.add_cells(column, frame.cells(name)?);
            }
        }
        Ok(digest.finish())
    }
}

/// The decoder may panic on damaged bytes. Here that is an ordinary error.
fn guarded<T>(read: impl FnOnce() -> PolarsResult<T>) -> Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(read));
    Ok(outcome.map_err(|_| Error::new("its pages cannot be decoded"))??)
}

fn type_name(kind: &DataType) -> String {
    match kind {
        DataType::Float64 => Type::Double.name().to_owned(),
        DataType::String => Type::Text.name().to_owned(),
        DataType::Int64 => Type::Integer.name().to_owned(),
        DataType::Boolean => Type::Flag.name().to_owned(),
        other => other.to_string(),
    }
}

pub struct Frame(DataFrame);

impl Frame {
    /// For a column of one of the four types.
    pub fn cells(&self, name: &str) -> Result<Vec<Cell<'_>>> {
        fn collect<'a, T>(
            values: impl Iterator<Item = Option<T>>,
            cell: fn(T) -> Cell<'a>,
        ) -> Vec<Cell<'a>> {
            values.map(|value| value.map_or(Cell::Null, cell)).collect()
        }
        let column = self.0.column(name)?;
        Ok(match column.dtype() {
            DataType::Float64 => {
                collect(column.f64()?.iter(), |value| Cell::Double(value.to_bits()))
            }
            DataType::Int64 => collect(column.i64()?.iter(), Cell::Integer),
            DataType::Boolean => collect(column.bool()?.iter(), Cell::Flag),
            _ => collect(column.str()?.iter(), |text| Cell::Text(text.as_bytes())),
        })
    }
}
