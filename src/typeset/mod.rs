//! Any formula, worked out as far as algebra goes and written as text or LaTeX.

mod conditions;
mod equation;
mod factored;
mod symbols;

pub use self::conditions::Conditions;
use self::equation::EquationPrinter;
pub use self::factored::Factoriser;
use self::symbols::symbol_in;
pub use self::symbols::{
    chosen_symbol, name_as_label, read_symbols, symbol_in_latex, symbol_of_model,
};
use crate::environment::{Environment, Names, Reading};
use crate::error::Result;
use crate::language::{
    Condition, Dialect, Joint, Operation, Part, Printed, Term, Text, Value, as_latex, is_name,
};
use crate::paper::derive::Derived;

/// A formula stays as it was written if working it out makes it this many times as long.
const MAX_GROWTH: usize = 4;

/// As a claim file accepts it.
pub fn right_side(derived: &Derived) -> String {
    EquationPrinter::new(Dialect::Text, None)
        .value(&derived.value)
        .text
}

pub fn equation_in_latex(derived: &Derived) -> Printed {
    let relation = match derived.value {
        Value::Condition(_) => r" \iff ",
        _ => " = ",
    };
    let right = EquationPrinter::new(Dialect::Latex, None).value(&derived.value);
    Printed::atom(&derived.symbol).then(Some(Joint::Relation), relation, &right)
}

/// One of the optimum's values, for a page that has said what s, q and D are.
pub fn cases_in_latex(term: &Term) -> String {
    let cases = EquationPrinter::new(Dialect::Latex, None).cases(term, false);
    cases.expect("the optimum's cases are fractions in s and q")
}

/// A formula just as it was written. A value in decibels is no formula, and is set as text.
pub fn written_in_latex(formula: &str, names: &Names) -> Printed {
    let latex = as_latex(formula, &|name| symbol_in(names, name));
    latex.unwrap_or_else(|| Printed::atom(formula.replace('−', "-")).between(r"\text{", "}"))
}

/// What the formula needs beyond the model. One that has a value nowhere is refused.
pub fn conditions_of(reading: &Reading, formula: &Part) -> Result<Vec<Condition>> {
    let requirements = &reading.usage.requirements;
    let mut variables = reading.value.variables();
    variables.extend(
        requirements
            .iter()
            .flat_map(|each| each.holds.term().variables()),
    );
    let mut conditions = Conditions::within_model(&variables);
    let refusal = |cause| formula.error(format!("the formula has a value nowhere: {cause}"));
    for term in reading.value.terms() {
        conditions.require_value_of(term).map_err(refusal)?;
    }
    for requirement in requirements {
        conditions
            .require(&requirement.holds)
            .map_err(|_| refusal(requirement.failure()))?;
    }
    Ok(conditions.open)
}

/// A statement, and after it the conditions that it needs.
pub fn with_conditions(
    statement: String,
    conditions: &[Condition],
    dialect: Dialect,
    names: &Names,
) -> String {
    if conditions.is_empty() {
        return statement;
    }
    let all = Condition::all(conditions.iter().cloned());
    let all = EquationPrinter::new(dialect, Some(names)).plain(all.term());
    match dialect {
        Dialect::Latex => format!(r"{statement} \quad \text{{if }} {all}"),
        _ => format!("{statement} if {all}"),
    }
}

/// A term in the user's names, just as it is built.
pub fn printed(term: &Term, dialect: Dialect, names: &Names) -> String {
    EquationPrinter::new(dialect, Some(names)).plain(term)
}

/// A formula and its meaning.
pub struct WorkedFormula {
    text: Text,
    names: Names,
    reading: Option<Reading>,
}

impl WorkedFormula {
    pub fn read(text: &Text, mut environment: Environment) -> Result<Self> {
        Ok(Self {
            reading: Some(environment.read(text)?),
            text: text.clone(),
            names: environment.names,
        })
    }

    /// The right side of a value's equation. With a name for a matrix's index, it stays as written.
    pub fn latex_of(text: &Text, mut environment: Environment) -> String {
        let formula = Self {
            reading: environment.read(text).ok(),
            text: text.clone(),
            names: environment.names,
        };
        let worked_out = formula.worked_out(Dialect::Latex);
        worked_out.unwrap_or_else(|| formula.as_written(Dialect::Latex))
    }

    /// An equation with its conditions, or the formula alone if algebra makes nothing else of it.
    pub fn equation(&self, dialect: Dialect) -> Result<String> {
        let written = self.as_written(dialect);
        let conditions = match &self.reading {
            Some(reading)
                if !is_name(self.text.as_str().trim()) || unguarded(reading.term()).is_some() =>
            {
                conditions_of(reading, &self.text.whole())?
            }
            _ => Vec::new(),
        };
        Ok(match self.worked_out(dialect) {
            Some(worked) if worked != written => with_conditions(
                format!("{written} = {worked}"),
                &conditions,
                dialect,
                &self.names,
            ),
            _ => written,
        })
    }

    fn as_written(&self, dialect: Dialect) -> String {
        if dialect == Dialect::Text {
            return self.text.whole().line();
        }
        written_in_latex(self.text.as_str(), &self.names).text
    }

    fn worked_out(&self, dialect: Dialect) -> Option<String> {
        let mut printer = EquationPrinter::new(dialect, Some(&self.names));
        let Reading { value, usage } = self.reading.as_ref()?;
        match value {
            _ if value.terms().into_iter().any(Term::has_game) => None,
            value if is_name(self.text.as_str().trim()) => {
                let inner = value.map(|term| unguarded(term).unwrap_or(term).clone());
                Some(printer.value(&inner).text)
            }
            Value::Number(term) => {
                let has_moved = !usage.motions.is_empty();
                let tidy = printer
                    .tidied(term)
                    .or_else(|| with_real_powers(term).filter(|_| has_moved))?;
                let is_short = tidy.node_count() <= MAX_GROWTH * term.node_count();
                is_short.then(|| printer.plain(&tidy))
            }
            _ => None,
        }
    }
}

/// The term as a factored fraction, in which a power may have any exponent.
fn with_real_powers(term: &Term) -> Option<Term> {
    use Operation::{Choice, Exp, Ln, Max, Min, Unclear};
    let is_other_function = |part: &Term| {
        matches!(
            part.operation(),
            Exp(_) | Ln(_) | Min | Max | Choice | Unclear(_)
        )
    };
    if term.subterms().into_iter().any(is_other_function) {
        return None;
    }
    let mut factoriser = Factoriser::default();
    let fraction = factoriser.fraction(term)?;
    Some(factoriser.factored(&fraction))
}

/// The value of a name that has one only under a condition.
fn unguarded(term: &Term) -> Option<&Term> {
    match (term.operation(), term.operands()) {
        (Operation::Product, [guard, value]) if *guard.operation() == Operation::Power(0) => {
            Some(value)
        }
        _ => None,
    }
}
