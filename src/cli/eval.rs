//! `eval`.

use itertools::Itertools;
use serde::Serialize;

use super::arguments::Eval;
use super::console::Console;
use super::{Outcome, assignments, flags, json};
use crate::answer::{Evaluated, Formulas};
use crate::error::Result;
use crate::input::{beta_remark, read_source};
use crate::pipeline::Observer;

#[derive(Serialize)]
struct Answer<'a> {
    values: Vec<Line<'a>>,
}

#[derive(Serialize)]
struct Line<'a> {
    formula: &'a str,
    value: Evaluated,
}

pub fn eval(arguments: &Eval, console: &Console) -> Result<Outcome> {
    let (network, digits) = (
        arguments.network.0.network()?,
        arguments.digits.or_default()?,
    );
    let file = arguments.file.as_deref().map(read_source).transpose()?;
    file.iter().for_each(|source| console.has_read(source));
    let mut formulas = Formulas::new(&network, file.as_ref())?;
    for (name, formula) in assignments("--at", &arguments.at)? {
        formulas.assign(&name, &formula)?;
    }
    let read: Vec<_> = flags("formula", &arguments.formulas)
        .iter()
        .map(|formula| formulas.read(formula))
        .try_collect()?;
    let point = network.terms();
    let mut values = Vec::new();
    for (formula, value) in arguments.formulas.iter().zip(read) {
        values.push(Line {
            formula,
            value: Evaluated::of(&value.map(|term| term.substitute(&point)), digits)?,
        });
    }
    beta_remark(&network)?.inspect(|remark| console.remark(remark));
    for name in formulas.out_of_range(&point) {
        console.remark(&format!("{name} is outside its range in the paper"));
    }
    let line = |Line { formula, value }: &Line| {
        let formula = formula.split_whitespace().join(" ");
        if let Evaluated::Truth(_) = value {
            format!("{formula} is {value}\n")
        } else {
            format!("{formula} = {value}\n")
        }
    };
    Ok(if arguments.json {
        json(&Answer { values })
    } else {
        values.iter().map(line).collect()
    }
    .into())
}
