//! Reads the positions of pairs from a CSV file, however a spreadsheet or a script saved it.
//!
//! A row that could be read in two ways is refused, since a misread position changes every result.

mod numbers;
mod rows;

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use self::numbers::{Marks, plain_number};
use self::rows::{COORDINATES, SheetRow, heading_and_unit, is_comment, rows};
use super::pairs::PairRow;
use super::solver::MAX_PAIRS;
use crate::error::{Error, Place, Result, Source};
use crate::input::Setting;
use crate::model::{Placement, Symbol};

const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
const HEIGHTS: [&str; 2] = ["az", "bz"];
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub struct PairFile {
    pub pairs: Vec<PairRow>,
    /// What was ignored, although the user may not expect that.
    pub notes: Vec<String>,
}

impl SheetRow {
    fn columns(&self, heading: &str) -> Vec<usize> {
        let cells = self.cells.iter();
        cells
            .positions(|cell| heading_and_unit(cell).0 == heading)
            .collect()
    }

    fn headings_found(&self) -> usize {
        COORDINATES
            .iter()
            .filter(|heading| !self.columns(heading).is_empty())
            .count()
    }

    fn column(&self, heading: &str) -> Result<Option<usize>> {
        let found = self.columns(heading).into_iter().at_most_one();
        found.map_err(|_| {
            self.place
                .error(format!("two columns are headed `{heading}`"))
        })
    }

    fn name(&self) -> String {
        format!("row {}", self.place.line())
    }

    fn setting(&self, name: &str, column: usize) -> Setting {
        Setting {
            name: name.to_owned(),
            text: self.cells.get(column).cloned().unwrap_or_default(),
            place: Some(self.place.clone()),
        }
    }
}

/// Where each thing stands in a row.
struct Header {
    row: SheetRow,
    name: Option<usize>,
    beta: Option<usize>,
    /// The four coordinates, and then the two heights if there are any.
    numbers: Vec<(&'static str, usize)>,
}

impl Header {
    fn new(row: SheetRow) -> Result<Self> {
        let has_heights = HEIGHTS
            .iter()
            .any(|heading| !row.columns(heading).is_empty());
        let heights = HEIGHTS.into_iter().filter(|_| has_heights);
        let mut numbers = Vec::new();
        for heading in COORDINATES.into_iter().chain(heights) {
            let column = row.column(heading)?.ok_or_else(|| lacks(&row, heading))?;
            numbers.push((heading, column));
        }
        let units = numbers
            .iter()
            .filter_map(|(_, column)| heading_and_unit(&row.cells[*column]).1);
        if let [first, second, ..] = units.unique().collect_vec()[..] {
            let message =
                format!("the coordinates are in different units, `{first}` and `{second}`");
            return Err(row.place.error(message).help("give them all in one unit"));
        }
        Ok(Self {
            name: row.column("name")?,
            beta: row.column("beta")?.or(row.column("β")?),
            numbers,
            row,
        })
    }

    /// An unquoted decimal comma pushes the later cells along. If the last of them was empty, only
    /// the count of cells shows that. `is_padded` says that every row ends in spare delimiters.
    fn check_length(&self, row: &SheetRow, delimiter: u8, is_padded: bool) -> Result<()> {
        let spare = row.cells.get(self.row.cells.len()..).unwrap_or_default();
        let last_read = self
            .numbers
            .iter()
            .map(|(_, column)| column)
            .chain(&self.name)
            .chain(&self.beta)
            .max();
        let may_have_shifted = delimiter == b','
            && !is_padded
            && last_read.is_some_and(|last| {
                row.cells
                    .iter()
                    .skip(last + 1)
                    .any(|cell| cell.parse::<f64>().is_ok())
            });
        if spare.iter().any(|cell| !cell.is_empty()) || (!spare.is_empty() && may_have_shifted) {
            let error = row
                .place
                .error(format!("{} has more cells than the header", row.name()));
            return Err(
                error.help("put a number with a decimal comma, or a name with a comma, in quotes")
            );
        }
        Ok(())
    }

    fn pair(&self, row: &SheetRow, marks: Marks) -> Result<PairRow> {
        let mut numbers = Vec::new();
        for &(heading, column) in &self.numbers {
            let number = plain_number(row.setting(heading, column), marks)
                .and_then(|number| number.rational());
            numbers.push(number.map_err(|error| error.within(row.name()))?);
        }
        numbers.resize(COORDINATES.len() + HEIGHTS.len(), 0.into());
        let [ax, ay, bx, by, az, bz] = numbers.try_into().expect("there are six");
        let beta = self.beta.map(|column| row.setting("beta", column));
        let beta = beta
            .filter(|cell| !cell.text.is_empty())
            .map(|cell| plain_number(cell, marks));
        Ok(PairRow {
            beta: beta.transpose().map_err(|error| error.within(row.name()))?,
            name: self.name.map(|column| row.setting("name", column)),
            placement: Placement([[ax, ay, az], [bx, by, bz]]),
            place: row.place.clone(),
            row_name: row.name(),
        })
    }

    fn notes(&self, source: &Source) -> Vec<String> {
        let mut notes = Vec::new();
        for cell in &self.row.cells {
            let heading = cell
                .split(['(', '['])
                .next()
                .unwrap_or(cell)
                .trim()
                .to_lowercase();
            if Symbol::named(&heading).is_some_and(|symbol| symbol != Symbol::Beta) {
                notes.push(format!(
                    "{}: the column `{cell}` is ignored; all pairs share one alpha, theta and \
                     snr, which flags or keys set",
                    source.name
                ));
            }
        }
        notes
    }
}

fn lacks(header: &SheetRow, heading: &str) -> Error {
    let lists_nodes = ["x", "y"]
        .iter()
        .all(|heading| !header.columns(heading).is_empty());
    if lists_nodes && header.headings_found() == 0 {
        let error = header
            .place
            .error("the file lists single nodes, but a layout lists pairs");
        return error.help("give each pair one row, with A at ax and ay, and B at bx and by");
    }
    let error = header
        .place
        .error(format!("no column is headed `{heading}`"));
    error.help(
        "a layout is a CSV file with the columns ax, ay, bx and by, and optionally name, beta, az and bz",
    )
}

/// The delimiter that gives the best header, with the rows from that header on.
fn from_header_on(source: &Arc<Source>) -> Option<(u8, Vec<SheetRow>)> {
    let readings = DELIMITERS.into_iter().filter_map(|delimiter| {
        let mut rows = rows(source, delimiter);
        let index = rows
            .iter()
            .position_min_by_key(|row| Reverse(row.headings_found()))?;
        Some((delimiter, rows.split_off(index)))
    });
    readings.min_by_key(|(_, rows)| {
        let has_axes = !rows[0].columns("x").is_empty();
        Reverse((rows[0].headings_found(), has_axes))
    })
}

/// A comment with as many numbers as a pair has may be a pair whose name starts with `#`.
fn commented_pairs(source: &Source, delimiter: u8) -> Option<String> {
    let is_pair = |line: &str| {
        let cells = line.trim_start_matches('#').split(char::from(delimiter));
        let numbers = cells.filter(|cell| cell.trim().replace(',', ".").parse::<f64>().is_ok());
        is_comment(line) && numbers.count() >= COORDINATES.len()
    };
    let first = source.text.lines().position(is_pair)? + 1;
    Some(format!(
        "{}:{first} starts with `#`, so it is a comment and no pair; to keep such a name, put it in quotes",
        source.name
    ))
}

pub fn read_sheet(source: &Arc<Source>) -> Result<PairFile> {
    let Some((delimiter, mut body)) = from_header_on(source) else {
        return Err(Place::new(source, 0..0).error("the file is empty"));
    };
    if let Some(row) = body.iter().find(|row| row.has_open_quote) {
        let message = format!(
            "{} opens a quote that is not closed on its line",
            row.name()
        );
        return Err(row
            .place
            .error(message)
            .help("close it, since it would swallow the rows below"));
    }
    let header = Header::new(body.remove(0))?;
    body.retain(|row| row.cells != header.row.cells);
    let Some(last) = body.last() else {
        return Err(header.row.place.error("no pair follows the header"));
    };
    if TOTALS.contains(&last.cells[0].to_lowercase().trim_end_matches(':')) {
        let error = last
            .place
            .error("the last row looks like a spreadsheet's totals, and not like a pair");
        return Err(error.help("remove the row, or give the pair another name"));
    }

    let columns = header
        .numbers
        .iter()
        .map(|(_, column)| column)
        .chain(&header.beta);
    let numbers = body
        .iter()
        .cartesian_product(columns)
        .filter_map(|(row, column)| row.cells.get(*column))
        .collect_vec();
    let marks = Marks::of(&numbers, delimiter);
    let is_padded = body.iter().map(|row| row.cells.len()).all_equal()
        && numbers.iter().any(|cell| cell.contains('.'));
    let mut pairs = Vec::new();
    for row in body.iter().take(MAX_PAIRS + 1) {
        header.check_length(row, delimiter, is_padded)?;
        pairs.push(header.pair(row, marks)?);
    }
    let mut notes = header.notes(source);
    notes.extend(commented_pairs(source, delimiter));
    Ok(PairFile { pairs, notes })
}
