//! The keys under `table`: which columns a sweep writes, and how it sets them for LaTeX.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::names::{ColumnNames, check_labels};
use super::rounding::{Rounding, Roundings};
use crate::error::{Result, suggestion};
use crate::grid::{Estimates, Sweep};
use crate::input::{Arity, Key, Need, Options, Setting};
use crate::number::Digits;
use crate::output::figure::axes::in_decibels;
use crate::output::prose::Prose;
use crate::output::table::{Batch, Cell, Parameters, TabularColumn, Type, Typeset, tabular};
use crate::simulator::Estimate;

const MAX_ROWS: usize = 10_000;
const MAX_ROWS_TIMES_DIGITS: usize = 1_000_000;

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
        Key::new(
            "table.decimals",
            "[COLUMN=]N",
            "Places after the point in a .tex table, for all columns or for one",
        )
        .shaped(Arity::Many)
        .signed()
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

pub struct LatexTable {
    pub columns: Vec<String>,
    roundings: Roundings,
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
        let rows = sweep.point_count();
        if rows > MAX_ROWS {
            return Err(asked.error(format!(
                "a table for LaTeX may have {MAX_ROWS} rows, but this sweep has {rows}"
            )));
        }
        let columns = chosen_columns(options, sweep)?.unwrap_or_else(|| usual_columns(sweep));
        let roundings = Roundings::read(options, digits, &columns)?;
        if let Rounding::Digits(digits) = roundings.usual
            && rows * digits.count() as usize > MAX_ROWS_TIMES_DIGITS
        {
            return Err(asked.error(format!(
                "in a table for LaTeX, {rows} rows times {} digits are past the limit of \
                 {MAX_ROWS_TIMES_DIGITS}",
                digits.count()
            )));
        }
        let names = ColumnNames::new(sweep, labels)?;
        let mut headings = Vec::new();
        for column in &columns {
            let label = labels.iter().find(|(labelled, _)| labelled.text == *column);
            let place = label.map_or(asked, |(_, text)| text);
            let mut heading = heading(column, sweep, &names);
            if axis_of(column, sweep).is_some_and(|axis| sweep.axes[axis].is_in_decibels) {
                heading = in_decibels(&heading);
            }
            let latex = Prose::or_as_typed(&heading).latex();
            let help = format!("give `{column}` another label");
            headings.push(latex.map_err(|cause| place.error(cause.to_string()).help(help))?);
        }
        Ok(Self {
            columns,
            roundings,
            headings,
        })
    }

    /// For labels that no picture shares.
    pub fn check_labels(&self, labels: &[(Setting, Setting)]) -> Result<()> {
        let columns: Vec<_> = self.columns.iter().map(String::as_str).collect();
        check_labels(labels, &columns, "a column of the table")
    }

    pub fn parameters(&self) -> Parameters {
        let mut parameters = self.roundings.parameters();
        parameters.insert("table.columns".to_owned(), self.columns.join(", "));
        parameters
    }

    pub fn typeset(&self, sweep: &Sweep, estimates: &Estimates) -> Result<LatexFile> {
        let positions = sweep.positions_of_rows()?;
        let mut cells = RoundedRows {
            sweep,
            estimates,
            by_digits: BTreeMap::new(),
            remarks: Vec::new(),
        };
        let mut columns = Vec::new();
        for (name, heading) in self.columns.iter().zip(&self.headings) {
            let entries = match axis_of(name, sweep) {
                Some(axis) => {
                    let texts = self.roundings.of_axis(&sweep.axes[axis], name)?;
                    let rows = positions.iter();
                    rows.map(|position| Typeset::Number(texts[position[axis]].clone()))
                        .collect()
                }
                None => {
                    let rounding = self.roundings.of(name);
                    rounding
                        .with_enough_digits(name, |digits| cells.entries(name, rounding, digits))?
                }
            };
            columns.push(TabularColumn {
                heading: heading.clone(),
                entries,
            });
        }
        Ok(LatexFile {
            text: tabular(&columns),
            rows: positions.len(),
            remarks: cells.remarks,
        })
    }
}

/// The sweep's rows, computed once for each number of digits that a column asks for.
struct RoundedRows<'a> {
    sweep: &'a Sweep,
    estimates: &'a Estimates,
    by_digits: BTreeMap<Digits, Vec<Batch>>,
    remarks: Vec<String>,
}

impl RoundedRows<'_> {
    /// `None` if these digits are too few to decide the rounding.
    fn entries(
        &mut self,
        name: &str,
        rounding: Rounding,
        digits: Digits,
    ) -> Result<Option<Vec<Typeset>>> {
        if !self.by_digits.contains_key(&digits) {
            let rows = self
                .sweep
                .rows_with(self.estimates, digits, &Parameters::new());
            let batches = (0..rows.batch_count()).map(|index| rows.batch(index));
            self.by_digits.insert(digits, batches.try_collect()?);
            self.remarks = rows.remarks();
        }
        let head = self.sweep.head(&Parameters::new());
        let of_digits = head.position(&format!("{name}_digits"));
        let column = of_digits
            .or(head.position(name))
            .expect("the name was checked");
        let is_number =
            head.columns[column].0.ends_with("_digits") && head.columns[column].1 == Type::Text;
        let batches = self.by_digits[&digits].iter();
        let cells =
            batches.flat_map(|batch| (0..batch.row_count()).map(|row| batch.cell(column, row)));
        let entries = cells.map(|cell| match cell {
            Cell::Null => Some(Typeset::Empty),
            Cell::Double(bits) => Some(
                rounding
                    .of_double(f64::from_bits(bits))
                    .map_or(Typeset::Empty, Typeset::Number),
            ),
            _ if is_number => rounding
                .of_decimal(&cell.to_string(), digits)
                .map(Typeset::Number),
            _ => Some(Typeset::Word(cell.to_string())),
        });
        Ok(entries.collect())
    }
}

/// The index of the axis that the column holds.
fn axis_of(column: &str, sweep: &Sweep) -> Option<usize> {
    let names = [Some(column), column.strip_suffix("_digits")];
    let mut axes = sweep.axes.iter();
    axes.position(|axis| names.contains(&Some(&axis.name.text)))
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
