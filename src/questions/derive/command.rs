//! `fdnash derive`.

use itertools::Itertools;

use super::solution::{ClosedForm, Equation, UNKNOWN};
use crate::environment::{Declarations, Environment, Names};
use crate::error::{Result, did_you_mean};
use crate::input::{Options, Setting};
use crate::language::{Dialect, Parsed, Range, Term, is_name};
use crate::model::{Symbol, spellings};
use crate::observer::Observer;
use crate::paper::VariableNames;
use crate::paper::derive::{self, Derived};
use crate::typeset::{WorkedFormula, equation_in_latex, printed, right_side, with_conditions};

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let is_latex = options.has("latex");
    let names = options.settings("name")?;
    if let Some(variable) = options.setting("for")? {
        let [equation] = &names[..] else {
            let error = variable.error("`--for` needs one equation");
            return Err(error.help("put it in quotes, as in `fdnash derive 'c1 == c2' --for c_hd`"));
        };
        return solved(equation, &variable, is_latex, observer);
    }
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
        equation_in_latex(derived).text + "\n"
    } else {
        format!("{} = {}\n", derived.name, right_side(derived))
    }
}

fn of_formula(formula: &Setting, is_latex: bool) -> Result<String> {
    if let Some(derived) = derive::named(&formula.text) {
        return Ok(equation(derived, is_latex));
    }
    let environment = environment_for(formula, None, &mut VariableNames::default())?;
    let worked = WorkedFormula::read(&formula.formula(), environment)?;
    Ok(worked.equation(dialect(is_latex))? + "\n")
}

/// A new name is a variable. But a name alone, or a long one close to a known one, is more likely a
/// slip.
fn environment_for(
    formula: &Setting,
    unknown: Option<&Setting>,
    variables: &mut VariableNames,
) -> Result<Environment> {
    let (text, model) = (formula.formula(), Names::default());
    let mut file = Declarations::default();
    for name in Parsed::new(&text)?
        .names()
        .into_iter()
        .unique_by(|name| spellings(name).remove(0))
    {
        let is_slip = name.len() > 3 && did_you_mean(name, model.all()).is_some();
        if !model.knows(name) && !is_name(formula.text.trim()) && !is_slip {
            let range = Symbol::named(name).map_or_else(Range::default, |r| r.range().clone());
            file.variables.push((formula.with_text(name), range));
        }
    }
    file.variables
        .push((formula.with_text(UNKNOWN), Range::default()));
    let subject: Vec<_> = [text]
        .into_iter()
        .chain(unknown.map(Setting::formula))
        .collect();
    Ok(Environment::of_claim(&file, &[], &subject, variables)?.for_typesetting())
}

fn solved(
    equation: &Setting,
    variable: &Setting,
    is_latex: bool,
    observer: &dyn Observer,
) -> Result<String> {
    let names = &mut VariableNames::default();
    let mut environment = environment_for(equation, Some(variable), names)?;
    let (text, name) = (equation.formula(), variable.formula());
    let mut equation = Equation::read(&text, &name, &mut environment, names)?;
    let solutions = equation.solve()?;
    if solutions.is_empty() {
        observer.remark(&format!("no real {} solves the equation", variable.text));
    } else if let Some(symbol) = Symbol::of(equation.variable) {
        observer.remark(&format!(
            "this needs {} in {}",
            symbol.name(),
            symbol.range()
        ));
    }
    let (dialect, names) = (dialect(is_latex), &environment.names);
    let name = printed(&Term::variable(equation.variable), dialect, names);
    let line = |ClosedForm { value, conditions }: &ClosedForm| {
        let statement = match value {
            Some(value) => format!("{name} = {}", printed(value, dialect, names)),
            None if is_latex => format!(r"{name} \text{{ is any number}}"),
            None => format!("{name} is any number"),
        };
        with_conditions(statement, conditions, dialect, names) + "\n"
    };
    Ok(solutions.iter().map(line).unique().collect())
}

fn dialect(is_latex: bool) -> Dialect {
    if is_latex {
        Dialect::Latex
    } else {
        Dialect::Text
    }
}
