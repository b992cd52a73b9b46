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
use crate::paper::derive::{self, Derived};
use crate::questions::stage::{Job, Made, StagePlan};
use crate::report::Appendix;

/// For the report. The table has them all.
const SHOWN_DIGITS: Digits = Digits::fixed(6);

struct DeriveStage {
    /// Each expression at the point, unless one of its variables has no value there.
    values: Option<Vec<Option<Reading>>>,
    point: Substitution,
    digits: Digits,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let given = Given::read(options)?;
    let digits = plan.around.digits;
    plan.paths.push(DERIVATION.to_owned());
    if given.network.given.is_empty() && given.at.is_empty() {
        return Ok(Box::new(DeriveStage {
            values: None,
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
        values: Some(values),
        point: formulas.point(),
        digits,
    }))
}

impl Job for DeriveStage {
    fn make(&self, parameters: &Parameters, _: &dyn Observer) -> Result<Made> {
        let shown = self
            .evaluated(SHOWN_DIGITS.min(self.digits))?
            .into_iter()
            .map(|value| value.map(|value| value.to_string()));
        let appendix = Appendix::new(&shown.collect::<Vec<_>>(), parameters);
        let mut contents = Vec::new();
        if self.values.is_some() {
            contents.push(Content::Table(Box::new(table(
                &self.evaluated(self.digits)?,
                parameters,
            ))));
        }
        Ok(Made {
            contents,
            appendix: Some(appendix),
            ..Made::default()
        })
    }
}

impl DeriveStage {
    fn evaluated(&self, digits: Digits) -> Result<Vec<Option<Evaluated>>> {
        let evaluate = |(value, derived): (&Option<Reading>, &&Derived)| match value
            .as_ref()
            .map(|value| Evaluated::within_model(value, &self.point, digits))
        {
            Some(Err(cause @ (Unanswered::Precision(_) | Unanswered::Limit(_)))) => {
                Err(Error::from(cause).within(&derived.name))
            }
            outcome => Ok(outcome.and_then(std::result::Result::ok)),
        };
        let outcomes: Vec<_> = self
            .values
            .as_deref()
            .unwrap_or_default()
            .par_iter()
            .zip(derive::all())
            .map(evaluate)
            .collect();
        outcomes.into_iter().collect()
    }
}

/// A row for each number or truth. A matrix's entries are named as a formula would pick them.
fn table(values: &[Option<Evaluated>], parameters: &Parameters) -> Table {
    fn add(table: &mut Table, name: &str, indices: &[String], value: Option<&Evaluated>) {
        if let Some(Evaluated::List(items)) = value {
            for (item, index) in items.iter().zip(1..) {
                add(
                    table,
                    name,
                    &[indices, &[format!("{index}")]].concat(),
                    Some(item),
                );
            }
            return;
        }
        let number = value.and_then(Evaluated::as_number);
        let truth = value.and_then(Evaluated::as_truth);
        let entry = if indices.is_empty() {
            name.to_owned()
        } else {
            format!("{name}[{}]", indices.join(", "))
        };
        table.row(|row| row.text(&entry).maybe_decimal(number).maybe_flag(truth));
    }
    let head = Head::new(parameters)
        .column("name", Type::Text)
        .ending_coordinates();
    let mut table =
        Table::new(head.with_nulls(|head| head.reals(["value"]).column("holds", Type::Flag)));
    for (derived, value) in derive::all().iter().zip(values) {
        add(&mut table, &derived.name, &[], value.as_ref());
    }
    table
}
