//! `eval`.

use itertools::Itertools;
use serde::Serialize;

use crate::answer::{Evaluated, Formulas, Given};
use crate::cli::arguments::Eval;
use crate::cli::console::Console;
use crate::cli::{Outcome, assignments, declarations, flags, json};
use crate::error::Result;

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
    let given = Given {
        network: arguments.network.0.clone(),
        file: declarations(arguments.file.as_deref(), console)?,
        at: assignments("--at", &arguments.at)?,
    };
    let network = given.settings().network()?;
    let digits = arguments.digits.or_default()?;
    let mut formulas = Formulas::new(&given, &network, &[])?;
    let read: Vec<_> = flags("formula", &arguments.formulas)
        .iter()
        .map(|formula| formulas.read(formula))
        .try_collect()?;

    let mut values = Vec::new();
    for (formula, value) in arguments.formulas.iter().zip(read) {
        values.push(Line {
            formula,
            value: Evaluated::of(&formulas.at_network(&value), digits)?,
        });
    }
    for note in [
        formulas.notes(&given),
        formulas.range_notes(&network.given_terms()),
    ]
    .concat()
    {
        console.remark(&note);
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
