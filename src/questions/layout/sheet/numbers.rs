//! Numbers as spreadsheets write them, with either decimal mark and with grouping.

use crate::error::{Result, abridged};
use crate::input::Setting;

/// The decimal marks that a file is seen to use.
#[derive(Clone, Copy)]
pub struct Marks {
    has_decimal_commas: bool,
    has_decimal_points: bool,
}

impl Marks {
    pub fn of(numbers: &[&String], delimiter: u8) -> Self {
        let is_decimal_comma = |cell: &&String| {
            cell.contains(',') && (delimiter != b',' || !may_be_grouped(cell, ','))
        };
        let is_decimal_point = |cell: &&String| {
            !cell.contains(',') && cell.contains('.') && !may_be_grouped(cell, '.')
        };
        Self {
            has_decimal_commas: numbers.iter().any(is_decimal_comma),
            has_decimal_points: numbers.iter().any(is_decimal_point),
        }
    }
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
pub fn plain_number(mut cell: Setting, marks: Marks) -> Result<Setting> {
    let Marks {
        has_decimal_commas,
        has_decimal_points,
    } = marks;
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
