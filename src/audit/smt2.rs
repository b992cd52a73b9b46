//! Writes claims for an SMT solver, from their text and not from the prover's polynomials.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::claim::{ClaimSet, Task};
use super::language::{Condition, Operation, Term};
use super::verdict::Verdict;
use crate::algebra::Variable;
use crate::number::Signs;

const MAX_STEM: usize = 100;
const PRELUDE: &str = "(set-logic QF_NRA)
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun greatest ((a Real) (b Real)) Real (ite (>= a b) a b))";

impl ClaimSet {
    /// A file name and a script for each algebraic claim. A model of the script is
    /// a counterexample.
    pub fn smt2(
        &self,
        verdicts: impl IntoIterator<Item = (usize, Verdict)>,
    ) -> Vec<(String, String)> {
        let mut taken = BTreeSet::new();
        let mut scripts = Vec::new();
        for (index, verdict) in verdicts {
            let claim = &self.claims[index];
            let Task::Algebra(problem) = &claim.task else {
                continue;
            };
            let mut lines = vec![
                format!("; claim: {}", claim.wording.id),
                format!("; verdict: {}", verdict.name()),
                "; unsat confirms the claim; a model is a counterexample.".to_owned(),
                PRELUDE.to_owned(),
            ];
            let declare =
                |&variable: &Variable| format!("(declare-const {} Real)", self.smt_name(variable));
            lines.extend(problem.variables.iter().map(declare));
            lines.extend(
                problem
                    .premises
                    .iter()
                    .map(|premise| format!("(assert {})", self.defined_and_true(premise))),
            );
            lines.push(format!(
                "(assert (not {}))",
                self.defined_and_true(&problem.conclusion)
            ));
            lines.push("(check-sat)\n".to_owned());
            scripts.push((file_name(&claim.wording.id, &mut taken), lines.join("\n")));
        }
        scripts
    }

    /// The prefix keeps a user's name apart from the solver's own.
    fn smt_name(&self, variable: Variable) -> String {
        match &self.names[variable.0 as usize] {
            name if name.is_ascii() => format!("v_{name}"),
            _ => format!("v{}", variable.0),
        }
    }

    /// SMT-LIB leaves division by zero unspecified, so every divisor is guarded.
    fn defined_and_true(&self, condition: &Condition) -> String {
        let mut parts = Vec::new();
        condition.term().visit(&mut |term| {
            if let Operation::Reciprocal(_) = term.operation() {
                parts.push(format!("(distinct {} 0.0)", self.smt(&term.operands()[0])));
            }
        });
        parts.push(self.smt(condition.term()));
        apply("and", "true", parts.into_iter().unique().collect())
    }

    fn smt(&self, term: &Term) -> String {
        let mut operands = term
            .operands()
            .iter()
            .map(|operand| self.smt(operand))
            .collect_vec();
        let nested = |function: &str, operands: Vec<String>| {
            let opening = format!("({function} ").repeat(operands.len() - 1);
            let mut rest = operands[1..].iter().map(|operand| format!(" {operand})"));
            format!("{opening}{}{}", operands[0], rest.join(""))
        };
        match term.operation() {
            Operation::Constant(value) => {
                let magnitude = match value.is_integer() {
                    true => format!("{}.0", *value.numer().as_abs()),
                    false => format!("(/ {}.0 {}.0)", *value.numer().as_abs(), value.denom()),
                };
                if value.is_negative() {
                    format!("(- {magnitude})")
                } else {
                    magnitude
                }
            }
            Operation::Variable(variable) => self.smt_name(*variable),
            Operation::Sum => apply("+", "0.0", operands),
            Operation::Product => apply("*", "1.0", operands),
            Operation::Power(0) => "1.0".to_owned(),
            Operation::Power(exponent) => {
                let factors = vec!["base".to_owned(); *exponent as usize];
                format!(
                    "(let ((base {})) {})",
                    operands[0],
                    apply("*", "1.0", factors)
                )
            }
            Operation::Reciprocal(_) => format!("(/ 1.0 {})", operands[0]),
            Operation::Min => nested("least", operands),
            Operation::Max => nested("greatest", operands),
            Operation::Rank(rank) => {
                let lower = operands.pop().unwrap_or_default();
                let minors = operands
                    .iter()
                    .map(|minor| format!("(distinct {minor} 0.0)"));
                format!(
                    "(ite {} {rank}.0 {lower})",
                    apply("or", "false", minors.collect())
                )
            }
            Operation::Sign(Signs::ZERO) => format!("(= {} 0.0)", operands[0]),
            Operation::Sign(Signs::NON_ZERO) => format!("(distinct {} 0.0)", operands[0]),
            Operation::Sign(signs) => format!("({} {} 0.0)", signs.symbol(), operands[0]),
            Operation::All => apply("and", "true", operands),
            Operation::Any => apply("or", "false", operands),
            Operation::Not => format!("(not {})", operands[0]),
        }
    }
}

/// The standard's operators take at least two operands.
fn apply(operator: &str, neutral: &str, mut operands: Vec<String>) -> String {
    operands.retain(|operand| operand != neutral);
    match &operands[..] {
        [] => neutral.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

/// Stays inside the folder whatever the id, and apart from others even if case is ignored.
fn file_name(id: &str, taken: &mut BTreeSet<String>) -> String {
    let safe = |(index, c): (usize, char)| match c.is_ascii_alphanumeric()
        || (index > 0 && "-.".contains(c))
    {
        true => c,
        false => '_',
    };
    let stem: String = id.chars().take(MAX_STEM).enumerate().map(safe).collect();
    let mut names = std::iter::once(format!("{stem}.smt2"))
        .chain((2..).map(|count: u32| format!("{stem}-{count}.smt2")));
    names
        .find(|name| taken.insert(name.to_lowercase()))
        .unwrap_or_default()
}
