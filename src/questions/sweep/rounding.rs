//! How a table for LaTeX rounds each column: to significant digits, or to places after the point.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::names::check_labels;
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::input::{Options, Setting};
use crate::number::{Decimal, Digits, parse_rational, rounded_to_places};
use crate::output::table::Parameters;

const KEY: &str = "table.decimals";
const MAX_DECIMALS: usize = 100;
/// Forty digits would fit no page.
const USUAL_DIGITS: Digits = Digits::fixed(4);
/// Beyond the places that are asked for. They nearly always decide the rounding.
const SPARE_DIGITS: u32 = 25;
/// No try starts from more.
const MOST_DIGITS: u32 = 1000;

#[derive(Debug, Clone, Copy)]
pub enum Rounding {
    Digits(Digits),
    Places(u32),
}

pub struct Roundings {
    pub usual: Rounding,
    /// The columns that have their own places, each with how those were written.
    own: BTreeMap<String, (u32, Setting)>,
}

impl Roundings {
    pub fn read(options: &Options, digits: Digits, columns: &[String]) -> Result<Self> {
        let is_given = digits != Digits::DEFAULT || options.has("digits");
        let mut usual = Rounding::Digits(if is_given { digits } else { USUAL_DIGITS });
        let mut assigned = Vec::new();
        if options.node(KEY).is_some_and(|node| node.is_map()) {
            assigned = options.texts(KEY, "COLUMN=N")?;
        } else {
            for setting in options.settings(KEY)? {
                if setting.text.contains('=') {
                    assigned.push(setting.assignment("COLUMN=N")?);
                } else {
                    usual = Rounding::Places(setting.count(0..=MAX_DECIMALS)? as u32);
                }
            }
        }
        let columns = columns.iter().map(String::as_str).collect_vec();
        check_labels(&assigned, &columns, "a column of the table")?;
        let mut own = BTreeMap::new();
        for (column, places) in assigned {
            own.insert(
                column.text,
                (places.count(0..=MAX_DECIMALS)? as u32, places),
            );
        }
        Ok(Self { usual, own })
    }

    pub fn of(&self, column: &str) -> Rounding {
        let own = self.own.get(column);
        own.map_or(self.usual, |(places, _)| Rounding::Places(*places))
    }

    pub fn parameters(&self) -> Parameters {
        let usual = match self.usual {
            Rounding::Digits(digits) => ("table.digits".to_owned(), digits.count()),
            Rounding::Places(places) => (KEY.to_owned(), places),
        };
        let own = self
            .own
            .iter()
            .map(|(column, (places, _))| (format!("{KEY}.{column}"), *places));
        own.chain([usual])
            .map(|(key, count)| (key, count.to_string()))
            .collect()
    }

    /// Each value of an axis. Where two would read alike, all get the digits that keep them apart.
    pub fn of_axis(&self, axis: &Axis, column: &str) -> Result<Vec<String>> {
        let asked = self.of(column).of_axis(axis)?;
        if asked.iter().all_unique() {
            return Ok(asked);
        }
        if let Some((_, places)) = self.own.get(column) {
            return Err(
                places.out_of_range(&format!("enough to keep the values of `{column}` apart"))
            );
        }
        for count in USUAL_DIGITS.count()..=MAX_DECIMALS as u32 {
            let texts = Rounding::Digits(Digits::fixed(count)).of_axis(axis)?;
            if texts.iter().all_unique() {
                return Ok(texts);
            }
        }
        Err(axis.start.error(format!(
            "{MAX_DECIMALS} digits do not keep the values of `{column}` apart"
        )))
    }
}

impl Rounding {
    /// Calls `round` with ever more digits, until they decide how each value of the column rounds.
    pub fn with_enough_digits<T>(
        self,
        column: &str,
        mut round: impl FnMut(Digits) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut digits = match self {
            Self::Digits(digits) => digits,
            Self::Places(places) => Digits::fixed(places + SPARE_DIGITS),
        };
        loop {
            match round(digits)? {
                Some(rounded) => return Ok(rounded),
                None if digits.count() < MOST_DIGITS => digits = Digits::fixed(4 * digits.count()),
                None => break,
            }
        }
        let message = format!(
            "{} digits do not decide how a value of `{column}` rounds: it is huge, or lies on a tie",
            digits.count()
        );
        Err(Error::new(message).help("ask for other `decimals`, or for `digits`"))
    }

    /// `decimal` has been rounded to `digits`. `None` if that does not decide the result.
    pub fn of_decimal(self, decimal: &str, digits: Digits) -> Option<String> {
        match self {
            Self::Digits(_) => Some(decimal.to_owned()),
            Self::Places(places) => rounded_to_places(decimal, digits, places),
        }
    }

    /// From the shortest decimal of the double. For a mean of counts that is the mean itself.
    pub fn of_double(self, value: f64) -> Option<String> {
        let shortest = format!("{value:e}");
        match self {
            Self::Places(places) => rounded_to_places(&shortest, Digits::DEFAULT, places),
            Self::Digits(digits) => {
                Some(Decimal::of_rational(&parse_rational(&shortest).ok()?, digits).text)
            }
        }
    }

    /// In decibels, if the axis was given so.
    fn of_axis(self, axis: &Axis) -> Result<Vec<String>> {
        self.with_enough_digits(&axis.name.text, |digits| {
            let mut texts = Vec::new();
            for value in (0..axis.points).map(|index| axis.value(index)) {
                let decimal = if axis.is_in_decibels {
                    value.decibels(digits)?
                } else {
                    value.decimal(digits)?
                };
                texts.push(self.of_decimal(&decimal.text, digits));
            }
            Ok(texts.into_iter().collect())
        })
    }
}
