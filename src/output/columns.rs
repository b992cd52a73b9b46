//! Columns of text.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

/// A heading over indented columns. Rows may differ in length.
pub fn block<Row>(heading: &str, rows: impl IntoIterator<Item = Row>) -> String
where
    Row: IntoIterator<Item: ToString>,
{
    let texts = |row: Row| row.into_iter().map(|cell| cell.to_string()).collect_vec();
    let rows = rows.into_iter().map(texts).collect_vec();
    let width = |column: usize| {
        let followed = rows.iter().filter(|row| row.len() > column + 1);
        followed.map(|row| row[column].width()).max().unwrap_or(0)
    };
    let widths = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(width)
        .collect_vec();
    let line = |row: &Vec<String>| {
        let mut cells = row.iter().zip(&widths).map(|(cell, width)| {
            format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width())))
        });
        format!("  {}\n", cells.join("  ").trim_end())
    };
    format!("{heading}\n{}", rows.iter().map(line).join(""))
}
