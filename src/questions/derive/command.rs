//! `fdnash derive`.

use crate::environment::Environment;
use crate::error::{Result, did_you_mean};
use crate::input::{Options, Setting};
use crate::language::{Dialect, is_name, words};
use crate::output::Observer;
use crate::paper::VariableNames;
use crate::paper::derive::{self, Derived};
use crate::typeset::{WorkedFormula, equation_in_latex, right_side};

pub fn run(options: &Options, _: &dyn Observer) -> Result<String> {
    let is_latex = options.has("latex");
    let names = options.settings("name")?;
    if !names.is_empty() {
        return names
            .iter()
            .map(|name| of_formula(name, is_latex))
            .collect();
    }
    let comment = if is_latex { '%' } else { '#' };
    let mut chapters = Vec::new();
    for steps in derive::all().chunk_by(|a, b| a.section == b.section) {
        let mut chapter = format!("{comment}{comment} {}\n", steps[0].section);
        for step in steps {
            chapter += &format!("{comment} {}\n{}", step.meaning, equation(step, is_latex));
        }
        chapters.push(chapter);
    }
    Ok(chapters.join("\n"))
}

fn equation(derived: &Derived, is_latex: bool) -> String {
    if is_latex {
        format!("{}\n", equation_in_latex(derived))
    } else {
        format!("{} = {}\n", derived.name, right_side(derived))
    }
}

fn of_formula(formula: &Setting, is_latex: bool) -> Result<String> {
    if let Some(derived) = derive::named(&formula.text) {
        return Ok(equation(derived, is_latex));
    }
    // A name alone, or a long one close to a known one, is more likely a slip than a variable.
    let mut environment = Environment::of_model_alone("`fdnash derive` lists the derived names")?;
    let mut names = VariableNames::default();
    for word in words(&formula.text) {
        let is_slip = word.len() > 3 && did_you_mean(&word, environment.known_names()).is_some();
        if !environment.knows(&word) && !is_name(formula.text.trim()) && !is_slip {
            environment.add_free(&word, &mut names);
        }
    }
    let dialect = if is_latex {
        Dialect::Latex
    } else {
        Dialect::Text
    };
    let worked = WorkedFormula::read(&formula.formula(), environment)?;
    Ok(worked.equation(dialect) + "\n")
}
