//! Columns of text.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

/// Each cell is padded to its column's width. Rows may differ in length.
pub fn aligned(indent: &str, rows: &[Vec<String>]) -> String {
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
        format!("{indent}{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
