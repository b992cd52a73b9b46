//! Tells whether a formula is a measure times a factor, so that it can be simulated.
//!
//! The formula is read again with a placeholder for each measure. So a measure is found by its name
//! and behind any definition, and is never taken for another with the same value. Under `at`, `diff`
//! or a search it is one of another network or strategy, and gets no placeholder.

use super::Formulas;
use crate::algebra::Variable;
use crate::environment::Environment;
use crate::environment::contents::BASE;
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Operation, Part, Term, Value};
use crate::model::spellings;
use crate::paper::Measure;

/// A column that is `factor` times a count of packets. The factor is in the links and the inputs.
#[derive(Debug, Clone)]
pub struct ScaledMeasure {
    pub measure: Measure,
    pub factor: Term,
}

impl Environment {
    pub(in crate::environment) fn placeholder_for_measure(&mut self, name: &str) -> Option<Value> {
        let met = self
            .measures
            .as_mut()
            .filter(|_| self.reader.sheet == BASE)?;
        let measure = spellings(name)
            .iter()
            .find_map(|typed| Measure::named(typed))?;
        let placeholder = self.names.new_bound_variable();
        met.push((measure, placeholder));
        Some(Value::Number(Term::variable(placeholder)))
    }
}

impl Formulas {
    /// For a formula that has been read, and has no name yet. `None` if it is of another form.
    pub fn scaled_measure(&self, formula: &Setting) -> Result<Option<ScaledMeasure>> {
        let mut environment = self.environment.afresh();
        environment.measures = Some(Vec::new());
        let Ok(Value::Number(term)) = environment.read(&formula.formula()).map(|read| read.value)
        else {
            return Ok(None);
        };
        let variables = term.variables();
        let mut met = environment.measures.take().unwrap_or_default();
        met.retain(|(_, placeholder)| variables.contains(placeholder));
        let [(measure, placeholder)] = met[..] else {
            return Ok(None);
        };
        let scaled = cofactor(&term, placeholder).map(|factor| self.scaled(measure, factor));
        scaled.transpose()
    }

    /// The measure with the user's values in its strategies.
    pub fn scaled(&self, measure: &Measure, factor: Term) -> Result<ScaledMeasure> {
        let mut environment = self.environment.clone();
        let part = Part::called(&measure.name);
        let mut measure = measure.clone();
        for probability in measure.strategies.iter_mut().flatten() {
            *probability = environment
                .of_model(BASE, probability, &part)?
                .term()
                .clone();
        }
        Ok(ScaledMeasure { measure, factor })
    }
}

/// The term with 1 for the variable, if that occurs once and as a factor.
fn cofactor(term: &Term, variable: Variable) -> Option<Term> {
    match term.operation() {
        Operation::Variable(_) => Some(Term::constant(1)),
        Operation::Product | Operation::Negation => {
            let has_it = |operand: &Term| operand.variables().contains(&variable);
            let mut operands = term.operands().to_vec();
            let mut holders = operands.iter_mut().filter(|operand| has_it(operand));
            let (Some(holder), None) = (holders.next(), holders.next()) else {
                return None;
            };
            *holder = cofactor(holder, variable)?;
            Some(Term::new(term.operation().clone(), operands))
        }
        _ => None,
    }
}
