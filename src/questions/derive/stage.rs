//! The derived expressions, and their values if the stage names a network or a point.

use rayon::prelude::*;

use crate::environment::{Evaluated, Formulas, Given, Reading};
use crate::error::{Error, Result};
use crate::input::Options;
use crate::language::{Substitution, Unanswered};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::{Content, DERIVATION, table_path};
use crate::output::table::{Head, Parameters, Table, Type};
use crate::paper::derive;
use crate::questions::stage::{Job, Made, StagePlan};
use crate::report::Appendix;

/// For the report. The table has them all.
const SHOWN_DIGITS: Digits = Digits::fixed(6);

struct DeriveStage {
    /// Each expression, unless the stage gives one of its variables no value. It is empty if the
    /// stage names no point.
    values: Vec<Option<Reading>>,
    point: Substitution,
    digits: Digits,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let given = Given::read(options)?;
    let digits = plan.around.digits;
    plan.paths.push(DERIVATION.to_owned());
    if given.network.given.is_empty() && given.at.is_empty() {
        return Ok(Box::new(DeriveStage {
            values: Vec::new(),
            point: Substitution::new(),
            digits,
        }));
    }
    let network = given.settings().network()?;
    let mut formulas = Formulas::new(&given, &network)?;
    plan.record_point(&network, &given);
    plan.paths.push(table_path(&plan.stem));
    let mut values = Vec::new();
    for derived in derive::all() {
        values.push(formulas.read_derived(&derived.value, &derived.name).ok());
    }
    plan.remarks.extend(formulas.remarks(&given));
    Ok(Box::new(DeriveStage {
        values,
        point: formulas.point(),
        digits,
    }))
}

impl Job for DeriveStage {
    fn make(&self, parameters: &Parameters, _: &dyn Observer) -> Result<Made> {
        let shown = self.evaluated(SHOWN_DIGITS.min(self.digits))?.into_iter();
        let shown: Vec<_> = shown.map(|value| Some(value?.to_string())).collect();
        let mut made = Made {
            appendix: Some(Appendix::new(&shown, parameters)),
            ..Made::default()
        };
        if !self.values.is_empty() {
            let table = table(&self.evaluated(self.digits)?, parameters);
            made.contents.push(Content::Table(Box::new(table)));
        }
        Ok(made)
    }
}

impl DeriveStage {
    /// `None` for an expression that has no value at the point.
    fn evaluated(&self, digits: Digits) -> Result<Vec<Option<Evaluated>>> {
        let outcomes: Vec<_> = (self.values.par_iter())
            .map(|value| {
                Some(Evaluated::within_model(
                    value.as_ref()?,
                    &self.point,
                    digits,
                ))
            })
            .collect();
        let mut values = Vec::new();
        for (outcome, derived) in outcomes.into_iter().zip(derive::all()) {
            values.push(match outcome.transpose() {
                Err(Unanswered::NoValue(_)) => None,
                outcome => outcome.map_err(|cause| Error::from(cause).within(&derived.name))?,
            });
        }
        Ok(values)
    }
}

fn table(values: &[Option<Evaluated>], parameters: &Parameters) -> Table {
    let head = Head::new(parameters).column("name", Type::Text);
    let head = head.ending_coordinates();
    let mut table =
        Table::new(head.with_nulls(|head| head.reals(["value"]).column("holds", Type::Flag)));
    for (derived, value) in derive::all().iter().zip(values) {
        add_rows(&mut table, &derived.name, &[], value.as_ref());
    }
    table
}

/// A row for each number or truth. A matrix's entries are named as a formula would pick them.
fn add_rows(table: &mut Table, name: &str, indices: &[String], value: Option<&Evaluated>) {
    if let Some(Evaluated::List(items)) = value {
        for (item, index) in items.iter().zip(1..) {
            let indices = [indices, &[format!("{index}")]].concat();
            add_rows(table, name, &indices, Some(item));
        }
        return;
    }
    let number = value.and_then(Evaluated::as_number);
    let truth = value.and_then(Evaluated::as_truth);
    let entry = match indices {
        [] => name.to_owned(),
        _ => format!("{name}[{}]", indices.join(", ")),
    };
    table.row(|row| row.text(&entry).maybe_decimal(number).maybe_flag(truth));
}
