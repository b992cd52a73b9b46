//! Any formula, worked out as far as algebra goes and written as text or LaTeX.

mod breaks;
mod equation;
mod factored;
mod label;
mod prose;
mod symbols;

pub use self::breaks::{Joint, Piece, pieces};
use self::equation::EquationPrinter;
pub use self::factored::Factoriser;
pub use self::label::label_in_latex;
pub use self::prose::{prose_in_latex, subscripted, words};
use self::symbols::symbol_in;
pub use self::symbols::symbol_in_latex;
use crate::environment::{Environment, Names};
use crate::error::Result;
use crate::language::{Dialect, Term, Text, Value, as_latex, is_name};
use crate::paper::derive::Derived;

/// A formula stays as it was written if working it out makes it this many times as long.
const MAX_GROWTH: usize = 4;

/// As a claim file accepts it.
pub fn right_side(derived: &Derived) -> String {
    EquationPrinter::new(Dialect::Text, None).value(&derived.value)
}

pub fn equation_in_latex(derived: &Derived) -> String {
    let relation = match derived.value {
        Value::Condition(_) => r"\iff",
        _ => "=",
    };
    let right = EquationPrinter::new(Dialect::Latex, None).value(&derived.value);
    format!("{} {relation} {right}", derived.symbol)
}

/// One of the optimum's values, for a page that has said what s and q are.
pub fn cases_in_latex(term: &Term) -> String {
    let cases = EquationPrinter::new(Dialect::Latex, None).cases(term, "");
    cases.expect("the optimum's cases are fractions in s and q")
}

/// A formula just as it was written. A value in decibels is no formula, and is set as text.
pub fn written_in_latex(formula: &str, names: &Names) -> String {
    let latex = as_latex(formula, &|name| symbol_in(names, name));
    latex.unwrap_or_else(|| format!(r"\text{{{}}}", formula.replace('−', "-")))
}

/// A formula and its meaning.
pub struct WorkedFormula {
    text: Text,
    names: Names,
    value: Option<Value>,
}

impl WorkedFormula {
    pub fn read(text: &Text, mut environment: Environment) -> Result<Self> {
        Ok(Self {
            value: Some(environment.read(text)?.value),
            text: text.clone(),
            names: environment.names,
        })
    }

    /// The right side of a value's equation. With a name for a matrix's index, it stays as written.
    pub fn latex_of(text: &Text, mut environment: Environment) -> String {
        let formula = Self {
            value: environment.read(text).ok().map(|reading| reading.value),
            text: text.clone(),
            names: environment.names,
        };
        let worked_out = formula.worked_out(Dialect::Latex);
        worked_out.unwrap_or_else(|| formula.as_written(Dialect::Latex))
    }

    /// An equation, or the formula alone if algebra makes nothing else of it.
    pub fn equation(&self, dialect: Dialect) -> String {
        let written = self.as_written(dialect);
        match self.worked_out(dialect) {
            Some(worked) if worked != written => format!("{written} = {worked}"),
            _ => written,
        }
    }

    fn as_written(&self, dialect: Dialect) -> String {
        if dialect == Dialect::Text {
            return self.text.whole().line();
        }
        written_in_latex(self.text.as_str(), &self.names)
    }

    fn worked_out(&self, dialect: Dialect) -> Option<String> {
        let mut printer = EquationPrinter::new(dialect, Some(&self.names));
        match self.value.as_ref()? {
            value if is_name(self.text.as_str().trim()) => Some(printer.value(value)),
            Value::Number(term) => {
                let tidy = printer.tidied(term)?;
                let is_short = tidy.node_count() <= MAX_GROWTH * term.node_count();
                is_short.then(|| printer.plain(&tidy))
            }
            _ => None,
        }
    }
}
