//! The keys under `table`: which columns a sweep writes, and how it sets them for LaTeX.

use itertools::Itertools;

use super::names::{ColumnNames, check_labels};
use crate::error::{Error, Result, suggestion};
use crate::grid::{Estimates, Sweep};
use crate::input::{Arity, Key, Need, Options, Setting};
use crate::number::{Decimal, Digits, parse_rational, rounded_to_places};
use crate::output::prose::Prose;
use crate::output::table::{Batch, Cell, Entry, Head, Parameters, TabularColumn, Type, tabular};
use crate::simulator::Estimate;

const MAX_ROWS: usize = 10_000;
const MAX_ROWS_TIMES_DIGITS: usize = 1_000_000;
const MAX_DECIMALS: usize = 100;
/// Forty digits would fit no page.
const USUAL_DIGITS: Digits = Digits::fixed(4);
/// Beyond the places that are asked for. They nearly always decide the rounding.
const SPARE_DIGITS: u32 = 25;
/// No try starts from more.
const MOST_DIGITS: u32 = 1000;

pub fn keys() -> [Key; 3] {
    [
        Key::new(
            "table.columns",
            "A,B,…",
            "Write just these columns, in this order",
        )
        .shaped(Arity::Many)
        .called("only")
        .needing(Need::Beside("output")),
        Key::count("table.decimals", "Places after the point, in a .tex table")
            .needing(Need::Beside("output")),
        Key::of_stage("table.labels"),
    ]
}

/// `None` if the user has chosen none.
pub fn chosen_columns(options: &Options, sweep: &Sweep) -> Result<Option<Vec<String>>> {
    let head = sweep.head(&Parameters::new());
    let names = options.names("table.columns")?;
    if let Some(stray) = names
        .iter()
        .find(|name| head.position(&name.text).is_none())
    {
        let known = head.columns.iter().map(|(name, _)| name.as_str());
        let error = stray.out_of_range("a column of the sweep");
        return Err(error.suggest(suggestion(&stray.text, known)));
    }
    Ok((!names.is_empty()).then(|| names.into_iter().map(|name| name.text).collect()))
}

#[derive(Debug, Clone, Copy)]
enum Rounding {
    Digits(Digits),
    Places(u32),
}

pub struct LatexTable {
    pub columns: Vec<String>,
    rounding: Rounding,
    /// In LaTeX, for each column.
    headings: Vec<String>,
}

impl LatexTable {
    /// `asked` is blamed if the table would be too long.
    pub fn read(
        options: &Options,
        (sweep, digits): (&Sweep, Digits),
        labels: &[(Setting, Setting)],
        asked: &Setting,
    ) -> Result<Self> {
        if sweep.point_count() > MAX_ROWS {
            return Err(asked.error(format!(
                "a table for LaTeX may have {MAX_ROWS} rows, but this sweep has {}",
                sweep.point_count()
            )));
        }
        let places = options.read("table.decimals", |count| count.count(0..=MAX_DECIMALS))?;
        let rounding = match places {
            Some(places) => Rounding::Places(places as u32),
            None if digits == Digits::DEFAULT && !options.has("digits") => {
                Rounding::Digits(USUAL_DIGITS)
            }
            None => Rounding::Digits(digits),
        };
        if let Rounding::Digits(digits) = rounding
            && sweep.point_count() * digits.count() as usize > MAX_ROWS_TIMES_DIGITS
        {
            return Err(asked.error(format!(
                "in a table for LaTeX, {} rows times {} digits are past the limit of \
                 {MAX_ROWS_TIMES_DIGITS}",
                sweep.point_count(),
                digits.count()
            )));
        }
        let columns = chosen_columns(options, sweep)?.unwrap_or_else(|| usual_columns(sweep));
        let names = ColumnNames::new(sweep, labels)?;
        let mut headings = Vec::new();
        for column in &columns {
            let label = labels.iter().find(|(labelled, _)| labelled.text == *column);
            let place = label.map_or(asked, |(_, text)| text);
            let latex = Prose::or_as_typed(&heading(column, sweep, &names)).latex();
            let help = format!("give `{column}` another label");
            headings.push(latex.map_err(|cause| place.error(cause.to_string()).help(help))?);
        }
        Ok(Self {
            columns,
            rounding,
            headings,
        })
    }

    /// For labels that no picture shares.
    pub fn check_labels(&self, labels: &[(Setting, Setting)]) -> Result<()> {
        let columns = Vec::from_iter(self.columns.iter().map(String::as_str));
        check_labels(labels, &columns, "a column of the table")
    }

    pub fn parameters(&self) -> Parameters {
        let rounding = match self.rounding {
            Rounding::Digits(digits) => ("table.digits", digits.count()),
            Rounding::Places(places) => ("table.decimals", places),
        };
        Parameters::from([
            ("table.columns".to_owned(), self.columns.join(", ")),
            (rounding.0.to_owned(), rounding.1.to_string()),
        ])
    }

    pub fn typeset(&self, sweep: &Sweep, estimates: &Estimates) -> Result<LatexFile> {
        let mut digits = match self.rounding {
            Rounding::Digits(digits) => digits,
            Rounding::Places(places) => Digits::fixed(places + SPARE_DIGITS),
        };
        loop {
            let rows = sweep.rows_with(estimates, digits, &Parameters::new());
            let batches = (0..rows.batch_count()).map(|index| rows.batch(index));
            let batches: Vec<Batch> = batches.try_collect()?;
            let column = |(name, heading): (&String, &String)| match self.entries(
                name,
                rows.head(),
                &batches,
                digits,
            ) {
                Some(entries) => Ok(TabularColumn {
                    heading: heading.clone(),
                    entries,
                }),
                None => Err(name.clone()),
            };
            match self
                .columns
                .iter()
                .zip(&self.headings)
                .map(column)
                .collect::<std::result::Result<Vec<_>, _>>()
            {
                Ok(columns) => {
                    return Ok(LatexFile {
                        text: tabular(&columns),
                        rows: batches.iter().map(Batch::row_count).sum(),
                        remarks: rows.remarks(),
                    });
                }
                Err(_) if digits.count() < MOST_DIGITS => {
                    digits = Digits::fixed(4 * digits.count())
                }
                Err(name) => return Err(undecided(&name, digits)),
            }
        }
    }

    /// `None` if the batches have too few digits.
    fn entries(
        &self,
        name: &str,
        head: &Head,
        batches: &[Batch],
        digits: Digits,
    ) -> Option<Vec<Entry>> {
        let of_digits = head.position(&format!("{name}_digits"));
        let column = of_digits
            .or(head.position(name))
            .expect("the name was checked");
        let is_number =
            head.columns[column].0.ends_with("_digits") && head.columns[column].1 == Type::Text;
        let entry = |cell: Cell| {
            Some(match (cell, self.rounding) {
                (Cell::Null, _) => Entry::Empty,
                (Cell::Double(bits), _) => self.simulated(f64::from_bits(bits)),
                (_, Rounding::Places(places)) if is_number => {
                    Entry::Number(rounded_to_places(&cell.to_string(), digits, places)?)
                }
                _ if is_number => Entry::Number(cell.to_string()),
                _ => Entry::Word(cell.to_string()),
            })
        };
        let cells = batches
            .iter()
            .flat_map(|batch| (0..batch.row_count()).map(|row| batch.cell(column, row)));
        cells.map(entry).collect()
    }

    /// From the shortest decimal of the double. For a mean of counts that is the mean itself.
    fn simulated(&self, value: f64) -> Entry {
        let shortest = format!("{value:e}");
        let rounded = match self.rounding {
            Rounding::Places(places) => rounded_to_places(&shortest, Digits::DEFAULT, places),
            Rounding::Digits(digits) => {
                let exact = parse_rational(&shortest).ok();
                exact.map(|exact| Decimal::of_rational(&exact, digits).text)
            }
        };
        rounded.map_or(Entry::Empty, Entry::Number)
    }
}

pub struct LatexFile {
    pub text: String,
    pub rows: usize,
    pub remarks: Vec<String>,
}

/// Written as a user would write a label.
fn heading(column: &str, sweep: &Sweep, names: &ColumnNames) -> String {
    const OF_AN_ESTIMATE: [&str; 3] = ["sim.", "low", "high"];
    if let Some(label) = names.label(column) {
        return label;
    }
    for analytical in sweep.simulated_columns() {
        let estimates = Estimate::columns(analytical);
        if let Some(index) = estimates.iter().position(|name| name == column) {
            return format!("{}, {}", names.in_short(analytical), OF_AN_ESTIMATE[index]);
        }
    }
    names.in_short(column.strip_suffix("_digits").unwrap_or(column))
}

/// The axes with the user's own and the simulated columns, or every column if there are none.
fn usual_columns(sweep: &Sweep) -> Vec<String> {
    let own = sweep.columns.iter().map(|column| column.name.as_str());
    let own = own.chain(sweep.simulated_columns()).collect_vec();
    let estimates = sweep
        .simulated_columns()
        .flat_map(Estimate::columns)
        .collect_vec();
    let is_wanted = |name: &String| {
        own.contains(&name.as_str())
            || estimates.contains(name)
            || sweep.axes.iter().any(|axis| axis.name.text == *name)
            || (own.is_empty() && !name.ends_with("_digits"))
    };
    let names = sweep
        .head(&Parameters::new())
        .columns
        .into_iter()
        .map(|(name, _)| name);
    names.filter(is_wanted).collect()
}

fn undecided(column: &str, digits: Digits) -> Error {
    Error::new(format!(
        "{} digits do not decide how a value of `{column}` rounds: it is huge, or lies on a tie",
        digits.count()
    ))
    .help("ask for other `decimals`, or for `digits`")
}
