//! CSV. Every cell is a number or one of the program's own words, so none needs quotes.

use std::io::Write;

use itertools::Itertools;

use super::{Batch, Progress, Rows, stream};
use crate::error::{Error, Result};

/// Returns the number of rows.
pub fn write_csv(rows: &dyn Rows, mut output: impl Write, progress: Progress) -> Result<usize> {
    let columns = &rows.head().columns;
    let mut write = |text: &str| {
        output
            .write_all(text.as_bytes())
            .map_err(|cause| Error::new(cause.to_string()))
    };
    write(&format!(
        "{}\n",
        columns.iter().map(|(name, _)| name).join(",")
    ))?;
    let lines = |batch: Batch| {
        let line = |row| {
            format!(
                "{}\n",
                (0..columns.len())
                    .map(|column| batch.cell(column, row))
                    .format(",")
            )
        };
        Ok((
            batch.row_count(),
            (0..batch.row_count()).map(line).collect::<String>(),
        ))
    };
    let mut written = 0;
    stream(rows, progress, lines, |(count, text)| {
        written += count;
        write(&text)
    })?;
    Ok(written)
}
