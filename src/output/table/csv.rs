//! CSV. Only users' text needs quotes: every other cell is a number or one of the program's words.

use std::io::Write;

use itertools::Itertools;

use super::{Batch, Cell, Progress, Rows, stream};
use crate::error::{Error, Result};

/// Returns the number of rows.
pub fn write_csv(rows: &dyn Rows, mut output: impl Write, progress: Progress) -> Result<usize> {
    let columns = &rows.head().columns;
    let prose = &rows.head().prose;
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
            let cells = (0..columns.len()).format_with(",", |column, write| {
                match batch.cell(column, row) {
                    Cell::Null => Ok(()),
                    text if prose.contains(&column) => write(&quoted(&text.to_string())),
                    cell => write(&cell),
                }
            });
            format!("{cells}\n")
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

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
fn quoted(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    if text.contains([',', ';', '"']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
