//! Writes a statement for an SMT solver, from its terms and not from the prover's polynomials.

use itertools::Itertools;
use rug::Rational;

use super::exported_statement;
use crate::algebra::Variable;
use crate::audit::claim::{ClaimSet, Entry};
use crate::audit::read::problem::Problem;
use crate::audit::verdict::Decision;
use crate::language::{Condition, Operation, Term};
use crate::number::Signs;

const PRELUDE: &str = "(set-logic QF_NRA)
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun greatest ((a Real) (b Real)) Real (ite (>= a b) a b))";

type Written = Result<String, String>;

impl ClaimSet {
    /// A model of the script is a counterexample.
    pub(super) fn smt2(&self, claim: &Entry, problem: &Problem, decision: &Decision) -> Written {
        let statement = &exported_statement(problem, decision);
        let mut writer = SmtWriter {
            set: self,
            roots: Vec::new(),
        };
        let mut assertions: Vec<_> = statement
            .conditions()
            .map(|premise| writer.with_value_and_true(premise))
            .try_collect()?;
        assertions.push(format!(
            "(not {})",
            writer.with_value_and_true(&statement.conclusion)?
        ));
        let mut lines = vec![
            format!("; claim: {}", claim.wording.id),
            format!("; verdict: {}", decision.verdict().name()),
            "; unsat confirms the claim; a model is a counterexample.".to_owned(),
        ];
        lines.extend(
            self.done_before(claim, problem, decision)
                .iter()
                .map(|line| format!("; {line}")),
        );
        lines.push(PRELUDE.to_owned());
        lines.extend(
            statement
                .variables
                .iter()
                .map(|&variable| format!("(declare-const {} Real)", writer.name(variable))),
        );
        for (index, (radicand, degree)) in writer.roots.iter().enumerate() {
            let (root, power) = (
                format!("root{index}"),
                power(&format!("root{index}"), *degree),
            );
            lines.push(format!("(declare-const {root} Real)"));
            lines.push(format!(
                "(assert (=> (>= {radicand} 0.0) (and (>= {root} 0.0) (= {power} {radicand}))))"
            ));
        }
        lines.extend(
            assertions
                .iter()
                .map(|assertion| format!("(assert {assertion})")),
        );
        lines.push("(check-sat)\n".to_owned());
        Ok(lines.join("\n"))
    }
}

struct SmtWriter<'a> {
    set: &'a ClaimSet,
    /// Each root's radicand and index.
    roots: Vec<(String, u32)>,
}

impl SmtWriter<'_> {
    /// The prefix keeps a user's name apart from the solver's own.
    fn name(&self, variable: Variable) -> String {
        match self.set.name(variable) {
            name if name.is_ascii() => format!("v_{name}"),
            _ => format!("v{}", variable.0),
        }
    }

    /// SMT-LIB leaves division by zero unspecified, so every requirement is stated.
    fn with_value_and_true(&mut self, condition: &Condition) -> Written {
        let requirements = condition
            .term()
            .requirements()
            .into_iter()
            .map(|requirement| requirement.holds);
        let parts: Vec<_> = requirements
            .chain([condition.clone()])
            .map(|part| self.term(part.term()))
            .try_collect()?;
        Ok(apply("and", "true", parts.into_iter().unique().collect()))
    }

    fn term(&mut self, term: &Term) -> Written {
        let operands: Vec<_> = term
            .operands()
            .iter()
            .map(|operand| self.term(operand))
            .try_collect()?;
        let call = |function: &str| format!("({function} {})", operands.join(" "));
        let lacks = |what: &str| Err(format!("it has {what}, which SMT-LIB's reals lack"));
        Ok(match term.operation() {
            Operation::Constant(value) => constant(value),
            Operation::Variable(variable) => self.name(*variable),
            Operation::Sum => apply("+", "0.0", operands),
            Operation::Negation => call("-"),
            Operation::Product => apply("*", "1.0", operands),
            Operation::Power(exponent) => power(&operands[0], *exponent),
            Operation::Reciprocal(_) => call("/ 1.0"),
            Operation::Root(exponent, _) => {
                let small = |whole: &rug::Integer| {
                    let past_limit = || {
                        format!(
                            "the exponent {exponent} is past the limit of {} for its numerator and its denominator",
                            u8::MAX
                        )
                    };
                    whole.to_u8().map(u32::from).ok_or_else(past_limit)
                };
                let root = (operands[0].clone(), small(exponent.denom())?);
                if !self.roots.contains(&root) {
                    self.roots.push(root.clone());
                }
                let index = self
                    .roots
                    .iter()
                    .position(|known| *known == root)
                    .expect("the root was just added");
                power(&format!("root{index}"), small(exponent.numer())?)
            }
            Operation::Min => call("least"),
            Operation::Max => call("greatest"),
            Operation::Choice => call("ite"),
            Operation::Compare(Signs::ZERO) => call("="),
            Operation::Compare(Signs::NON_ZERO) => call("distinct"),
            Operation::Compare(signs) => call(signs.symbol()),
            Operation::All => apply("and", "true", operands),
            Operation::Any => apply("or", "false", operands),
            Operation::Not => call("not"),
            Operation::Exp(_) => return lacks("exp"),
            Operation::Ln(_) => return lacks("a logarithm"),
            Operation::RealPower(_) => return lacks("a power whose exponent is no fraction"),
            Operation::Unclear(_) => return lacks("a derivative that has no value at some points"),
            Operation::Locate(_) => return lacks("a search"),
            Operation::Algebraic(_) => return lacks("an irrational constant"),
        })
    }
}

fn constant(value: &Rational) -> String {
    let magnitude = if value.is_integer() {
        format!("{}.0", *value.numer().as_abs())
    } else {
        format!("(/ {}.0 {}.0)", *value.numer().as_abs(), value.denom())
    };
    if value.is_negative() {
        format!("(- {magnitude})")
    } else {
        magnitude
    }
}

fn power(base: &str, exponent: u32) -> String {
    format!(
        "(let ((base {base})) {})",
        apply("*", "1.0", vec!["base".to_owned(); exponent as usize])
    )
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
