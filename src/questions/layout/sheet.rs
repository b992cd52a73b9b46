//! Reads the positions of pairs from a CSV file, however a spreadsheet saved it.

use std::sync::Arc;

use csv::{ReaderBuilder, StringRecord};
use itertools::Itertools;

use super::pairs::PairRow;
use crate::error::{Place, Result, Source, abridged};
use crate::input::Setting;

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
const COORDINATES: [&str; 4] = ["ax", "ay", "bx", "by"];
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// A row's cells, trimmed, and where it stands.
struct SheetRow {
    cells: Vec<String>,
    place: Place,
}

fn rows(source: &Arc<Source>, delimiter: u8) -> impl Iterator<Item = SheetRow> {
    let reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let row = move |record: StringRecord| {
        // The reader counts the empty lines before a row as part of it.
        let rest = &source.text[record
            .position()
            .map_or(0, |position| position.byte() as usize)..];
        let start = source.text.len() - rest.trim_start_matches('\n').len();
        let length = source.text[start..]
            .find('\n')
            .unwrap_or(source.text.len() - start);
        // After a space the reader no longer takes a quote for one.
        let unquoted = |cell: &str| {
            cell.strip_prefix('"')
                .and_then(|inner| inner.strip_suffix('"'))
                .map(str::to_owned)
        };
        let cell = |cell: &str| {
            unquoted(cell.trim())
                .filter(|_| cell.starts_with(' '))
                .unwrap_or_else(|| cell.trim().to_owned())
        };
        SheetRow {
            cells: record.iter().map(cell).collect(),
            place: Place::new(source, start..start + length),
        }
    };
    reader
        .into_records()
        .flatten()
        .map(row)
        .filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

impl SheetRow {
    /// The columns with this heading, in any case and with any spaces or `_` inside.
    fn columns(&self, heading: &str) -> Vec<usize> {
        self.cells
            .iter()
            .positions(|cell| {
                cell.replace([' ', '_', '#'], "")
                    .eq_ignore_ascii_case(heading)
            })
            .collect()
    }

    fn headings_found(&self) -> usize {
        COORDINATES
            .iter()
            .filter(|heading| !self.columns(heading).is_empty())
            .count()
    }

    fn column(&self, heading: &str) -> Result<Option<usize>> {
        self.columns(heading)
            .into_iter()
            .at_most_one()
            .map_err(|_| {
                self.place
                    .error(format!("two columns are headed `{heading}`"))
            })
    }
}

pub fn read_sheet(source: &Arc<Source>) -> Result<Vec<PairRow>> {
    let likeliest_header = |delimiter| {
        let (index, header) = rows(source, delimiter)
            .enumerate()
            .min_by_key(|(_, row)| std::cmp::Reverse(row.headings_found()))?;
        Some((header, index, delimiter))
    };
    let found = DELIMITERS
        .into_iter()
        .filter_map(likeliest_header)
        .min_by_key(|(header, ..)| std::cmp::Reverse(header.headings_found()));
    let Some((header, index, delimiter)) = found else {
        return Err(Place::new(source, 0..0).error("the file is empty"));
    };
    let required = |heading: &str| {
        header.column(heading)?.ok_or_else(|| {
            header
                .place
                .error(format!("no column is headed `{heading}`"))
                .help(
                    "a layout is a CSV file with the columns ax, ay, bx and by, and optionally \
                     name",
                )
        })
    };
    let (columns, name): (Vec<usize>, _) = (
        COORDINATES.into_iter().map(required).try_collect()?,
        header.column("name")?,
    );
    let body = rows(source, delimiter)
        .skip(index + 1)
        .filter(|row| row.cells != header.cells)
        .collect_vec();
    if body.is_empty() {
        return Err(header.place.error("no pair follows the header"));
    }
    let is_total = |cell: &String| TOTALS.contains(&cell.to_lowercase().trim_end_matches(':'));
    if let Some(last) = body
        .last()
        .filter(|row| row.cells.first().is_some_and(is_total))
    {
        let error = last
            .place
            .error("the last row looks like a spreadsheet's totals, and not like a pair");
        return Err(error.help("remove the row, or give the pair another name"));
    }
    let numbers = body
        .iter()
        .flat_map(|row| columns.iter().filter_map(|&column| row.cells.get(column)));
    let has_decimal_commas = delimiter != b',' && numbers.clone().any(|cell| cell.contains(','))
        || numbers
            .clone()
            .any(|cell| cell.contains(',') && !may_be_grouped(cell, ','));
    let has_decimal_points = numbers
        .clone()
        .any(|cell| !cell.contains(',') && cell.contains('.') && !may_be_grouped(cell, '.'));
    let pair = |row: &SheetRow| {
        let row_name = format!("row {}", row.place.line());
        if row
            .cells
            .iter()
            .skip(header.cells.len())
            .any(|cell| !cell.is_empty())
        {
            return Err(row
                .place
                .error(format!("{row_name} has more cells than the header"))
                .help("put a number with a decimal comma, or a name with a comma, in quotes"));
        }
        let cell = |name: &str, column: usize| Setting {
            name: name.to_owned(),
            text: row.cells.get(column).cloned().unwrap_or_default(),
            place: Some(row.place.clone()),
        };
        let number = |(name, &column): (&&str, &usize)| {
            plain_number(cell(name, column), has_decimal_commas, has_decimal_points)?.rational()
        };
        let coordinates = COORDINATES
            .iter()
            .zip(&columns)
            .map(number)
            .collect::<Result<Vec<_>>>()
            .map_err(|error| error.within(&row_name))?;
        Ok(PairRow {
            name: name.map(|column| cell("name", column)),
            coordinates: std::array::from_fn(|index| coordinates[index].clone()),
            place: row.place.clone(),
            row_name,
        })
    };
    body.iter()
        .take(crate::questions::layout::solver::MAX_PAIRS + 1)
        .map(pair)
        .collect()
}

/// Whether the mark could be grouping thousands, as in `1,234`.
fn may_be_grouped(cell: &str, mark: char) -> bool {
    let mut groups = cell.trim_start_matches(['-', '+', '−']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    cell.contains(mark)
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// With a decimal point and no grouping. A number that could be read in two ways is refused.
fn plain_number(
    mut cell: Setting,
    has_decimal_commas: bool,
    has_decimal_points: bool,
) -> Result<Setting> {
    let ambiguous = |cell: &Setting| {
        cell.error(format!(
            "`{}`: the mark in `{}` may be a decimal mark or group thousands",
            cell.name,
            abridged(&cell.text)
        ))
        .help("save the numbers without grouping, and with one kind of decimal mark")
    };
    let text = cell.text.trim_start_matches('\'');
    let whole = text.split(['.', ',']).next().unwrap_or_default();
    let text = match [' ', '\'']
        .into_iter()
        .find(|&mark| may_be_grouped(whole, mark))
    {
        Some(mark) => text.replace(mark, ""),
        None => text.to_owned(),
    };
    cell.text = match (text.rfind('.'), text.rfind(',')) {
        (Some(point), Some(comma)) if point > comma && may_be_grouped(&text[..point], ',') => {
            text.replace(',', "")
        }
        (Some(point), Some(comma)) if point < comma && may_be_grouped(&text[..comma], '.') => {
            text.replace('.', "").replace(',', ".")
        }
        (None, Some(_))
            if may_be_grouped(&text, ',') && (has_decimal_points || !has_decimal_commas) =>
        {
            return Err(ambiguous(&cell));
        }
        (Some(_), None) if may_be_grouped(&text, '.') && has_decimal_commas => {
            return Err(ambiguous(&cell));
        }
        (None, Some(_)) => text.replace(',', "."),
        _ => text,
    };
    Ok(cell)
}
