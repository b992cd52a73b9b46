//! Splits a file into rows of cells.

use std::sync::Arc;

use csv::ReaderBuilder;
use itertools::Itertools;

use crate::error::{Place, Source};

pub const COORDINATES: [&str; 4] = ["ax", "ay", "bx", "by"];

/// A row's cells, trimmed, and where it stands.
pub struct SheetRow {
    pub cells: Vec<String>,
    /// Its first line.
    pub place: Place,
    /// Whether it opens a quote that swallows the rows after it.
    pub has_open_quote: bool,
}

/// A heading in lower case without spaces, `_` or `#`, and the unit that follows it in brackets.
pub fn heading_and_unit(cell: &str) -> (String, Option<&str>) {
    let (heading, unit) = match cell.split_once(['(', '[']) {
        Some((heading, rest)) => (heading, Some(rest.trim_end_matches([')', ']']).trim())),
        None => (cell, None),
    };
    (heading.replace([' ', '_', '#'], "").to_lowercase(), unit)
}

/// Whether the line starts with `#`, and is not the header in the way that NumPy writes it.
pub fn is_comment(line: &str) -> bool {
    let words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
    let words = words.map(|word| heading_and_unit(word).0).collect_vec();
    line.trim_start().starts_with('#')
        && !COORDINATES
            .iter()
            .all(|needed| words.iter().any(|word| word == needed))
}

pub fn rows(source: &Arc<Source>, delimiter: u8) -> Vec<SheetRow> {
    // A comment becomes empty lines of the same length, so that every place stays where it is.
    let lines = source.text.split('\n');
    let text = lines
        .map(|line| {
            if is_comment(line) {
                "\n".repeat(line.len())
            } else {
                line.to_owned()
            }
        })
        .join("\n");
    let reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let records = reader.into_records().flatten().collect_vec();
    let starts = records.iter().map(|record| {
        record
            .position()
            .map_or(0, |position| position.byte() as usize)
    });
    let spans = starts.chain([text.len()]).tuple_windows();

    let mut rows = Vec::new();
    for (record, (start, end)) in records.iter().zip(spans) {
        // The reader counts the empty lines before a row as part of it.
        let raw = text[start..end].trim_start_matches('\n');
        let start = end - raw.len();
        let mut cells = record.iter().map(cell).collect_vec();
        if delimiter == b' ' {
            cells = without_padding(cells);
        }
        if cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(SheetRow {
                place: Place::new(source, start..start + raw.find('\n').unwrap_or(raw.len())),
                has_open_quote: record.iter().any(|cell| holds_rows(cell, delimiter, raw)),
                cells,
            });
        }
    }
    rows
}

/// After a space the reader no longer takes a quote for one.
fn cell(text: &str) -> String {
    let inner = text
        .trim()
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|_| text.starts_with(' '))
        .unwrap_or(text.trim())
        .to_owned()
}

/// Between spaces, a run of them is one delimiter, and a unit belongs to the heading before it.
fn without_padding(cells: Vec<String>) -> Vec<String> {
    let mut kept: Vec<String> = Vec::new();
    for cell in cells
        .into_iter()
        .filter(|word| !word.is_empty() && word != "#")
    {
        match kept.last_mut() {
            Some(heading) if cell.starts_with(['(', '[']) => *heading += &cell,
            _ => kept.push(cell),
        }
    }
    kept
}

/// A note may have several lines, but its quote is closed, and no line of it looks like a pair.
fn holds_rows(cell: &str, delimiter: u8, raw_row: &str) -> bool {
    let is_number = |part: &&str| part.trim().replace(',', ".").parse::<f64>().is_ok();
    let is_a_row = |line: &str| {
        line.split(char::from(delimiter)).filter(is_number).count() >= COORDINATES.len()
    };
    let is_unclosed = raw_row.matches('"').count() % 2 == 1;
    cell.contains('\n') && (is_unclosed || cell.lines().skip(1).any(is_a_row))
}
