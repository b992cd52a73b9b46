//! The stage `values`: named formulas at one network.

use rayon::prelude::*;

use super::macros;
use crate::environment::{Evaluated, Formulas, Given, Reading};
use crate::error::{Error, Place, Result, abridged};
use crate::input::{Options, Setting};
use crate::language::Substitution;
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::{Content, is_plain_name, macros_path, table_path};
use crate::output::table::{Head, Parameters, Table, Type};
use crate::paper::plain_spelling;
use crate::questions::stage::{Job, Made, StagePlan};
use crate::typeset::WorkedFormula;

const MAX_VALUES: usize = 200;

struct NamedValue {
    name: String,
    formula: String,
    place: Option<Place>,
    latex: String,
    value: Reading,
}

struct ValuesStage {
    name: String,
    values: Vec<NamedValue>,
    point: Substitution,
    digits: Digits,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let node = options.require("values")?;
    let named = options.formulas("values")?;
    if !(1..=MAX_VALUES).contains(&named.len()) {
        return Err(node.mismatch(&format!("a mapping of 1 to {MAX_VALUES} formulas")));
    }
    let given = Given::of_stage(options, plan)?;
    let network = plan.network(&given.settings())?;
    let mut formulas = Formulas::new(&given, &network)?;
    plan.record_point(&network, &given);

    let mut values = Vec::new();
    for (name, formula) in &named {
        let value = read_value(name, formula, &mut formulas)?;
        plan.record(
            format!("values.{}", value.name),
            plain_spelling(&value.formula),
        );
        values.push(value);
    }
    plan.remarks.extend(formulas.remarks(&given));
    plan.paths
        .extend([table_path(&plan.stem), macros_path(&plan.stem)]);
    Ok(Box::new(ValuesStage {
        name: plan.name.clone(),
        values,
        point: formulas.point(),
        digits: plan.around.digits,
    }))
}

/// Later formulas may use the name.
fn read_value(name: &Setting, formula: &Setting, formulas: &mut Formulas) -> Result<NamedValue> {
    if !is_plain_name(&name.text) {
        let error = name.error(format!(
            "`{}` cannot be the name of a value",
            abridged(&name.text)
        ));
        return Err(
            error.help("start with an ASCII letter or a digit, and go on with those, `_` and `-`")
        );
    }
    let text = formula.formula();
    let value = formulas.read(formula)?;
    value
        .value
        .scalar(&text.whole(), "a value is a number or a truth")?;
    let latex = WorkedFormula::latex_of(&text, formulas.environment.for_typesetting());
    if let Ok(name) = name.formula_name() {
        formulas.name_result(name, formula);
    }
    Ok(NamedValue {
        name: name.text.clone(),
        formula: text.whole().line(),
        place: text.whole().place(),
        latex,
        value,
    })
}

impl Job for ValuesStage {
    fn make(&self, parameters: &Parameters, observer: &dyn Observer) -> Result<Made> {
        let evaluate = |named: &NamedValue| {
            let what = format!("value `{}`", named.name);
            let value = observer.during(&what, || {
                Evaluated::within_model(&named.value, &self.point, self.digits)
            });
            value.map_err(|cause| Error::from(cause).at(named.place.as_ref()).within(what))
        };
        let outcomes: Vec<_> = self.values.par_iter().map(evaluate).collect();
        let evaluated = outcomes.into_iter().collect::<Result<Vec<_>>>()?;

        let head = Head::new(parameters)
            .column("name", Type::Text)
            .ending_coordinates();
        let head = head.column("formula", Type::Text);
        let mut table =
            Table::new(head.with_nulls(|head| head.reals(["value"]).column("holds", Type::Flag)));
        for (named, value) in self.values.iter().zip(&evaluated) {
            table.row(|row| {
                row.text(&named.name)
                    .text(&named.formula)
                    .maybe_decimal(value.as_number())
                    .maybe_flag(value.as_truth())
            });
        }
        let entries = self.values.iter().zip(&evaluated).map(|(named, value)| {
            (
                format!("{}.{}", self.name, named.name),
                value,
                named.latex.as_str(),
            )
        });
        Ok(Made {
            contents: vec![
                Content::Table(Box::new(table)),
                Content::Text(macros::file(entries)),
            ],
            ..Made::default()
        })
    }
}
