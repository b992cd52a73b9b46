//! `fdnash eval`.

use itertools::Itertools;
use serde::Serialize;

use crate::environment::{Evaluated, Formulas, Given};
use crate::error::{Error, Result};
use crate::input::{Options, Setting};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::json;

#[derive(Serialize)]
struct Answer {
    values: Vec<Valued>,
}

#[derive(Serialize)]
struct Valued {
    formula: String,
    value: Evaluated,
}

impl Valued {
    fn text(&self) -> String {
        let formula = self.formula.split_whitespace().join(" ");
        match &self.value {
            Evaluated::Truth(truth) => format!("{formula} is {truth}\n"),
            value => format!("{formula} = {value}\n"),
        }
    }
}

/// Reads every formula before it evaluates any, so that a slip is reported at once.
pub fn evaluate(
    given: &Given,
    texts: &[Setting],
    digits: Digits,
    observer: &dyn Observer,
) -> Result<Vec<Evaluated>> {
    let network = given.settings().network()?;
    let mut formulas = Formulas::new(given, &network)?;
    let read: Vec<_> = texts.iter().map(|text| formulas.read(text)).try_collect()?;
    let mut values = Vec::new();
    for (value, text) in read.iter().zip(texts) {
        let formula = text.formula().whole();
        let evaluate = || Evaluated::within_model(value, &formulas.point(), digits);
        let value = observer.during(&format!("evaluating `{}`", formula.words()), evaluate);
        values.push(value.map_err(|cause| Error::from(cause).at(formula.place().as_ref()))?);
    }
    for note in formulas.remarks(given) {
        observer.remark(&note);
    }
    Ok(values)
}

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let given = Given::of_command(options, observer)?;
    let texts = options.settings("formula")?;
    let values = evaluate(&given, &texts, options.digits()?, observer)?;
    let lines = texts.into_iter().zip(values).map(|(text, value)| Valued {
        formula: text.text,
        value,
    });
    Ok(if options.has("json") {
        json(&Answer {
            values: lines.collect(),
        })
    } else {
        lines.map(|line| line.text()).collect()
    })
}
