//! Writes a statement for an SMT solver, from its terms and not from the prover's polynomials.

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Exporter, exported_statement};
use crate::algebra::Variable;
use crate::audit::claim::{ClaimSet, Entry};
use crate::audit::decision::Decision;
use crate::audit::problem::Problem;
use crate::language::{Condition, Dialect, Operation, Printed, Printer, Term};

const PRELUDE: &str = "(set-logic QF_NRA)
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun greatest ((a Real) (b Real)) Real (ite (>= a b) a b))";

type SmtText = Result<String, String>;

impl Exporter<'_> {
    /// A model of the script is a counterexample.
    pub(super) fn smt2(&self, claim: &Entry, problem: &Problem, decision: &Decision) -> SmtText {
        let statement = &exported_statement(problem, decision);
        let mut writer = SmtWriter {
            set: self.set,
            roots: IndexSet::new(),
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
            let root = format!("root{index}");
            let power = Dialect::Smt
                .whole_power(&Printed::atom(&root), *degree)
                .text;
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
    roots: IndexSet<(String, u32)>,
}

impl SmtWriter<'_> {
    /// The prefix keeps a user's name apart from the solver's own.
    fn name(&self, variable: Variable) -> String {
        match self.set.name(variable) {
            name if name.is_ascii() => format!("v_{name}"),
            _ => format!("v{}", variable.0),
        }
    }

    /// SMT-LIB leaves division by zero unspecified, so every side condition is stated.
    fn with_value_and_true(&mut self, condition: &Condition) -> SmtText {
        let side_conditions = condition
            .term()
            .side_conditions()
            .into_iter()
            .map(|side_condition| side_condition.holds);
        if let Some(reason) = condition.term().subterms().into_iter().find_map(obstacle) {
            return Err(reason);
        }
        let parts = side_conditions
            .chain([condition.clone()])
            .map(|part| self.print(part.term()));
        Ok(Dialect::Smt
            .all(parts.unique_by(|part| part.text.clone()).collect())
            .text)
    }
}

impl Printer for SmtWriter<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Smt
    }

    fn print(&mut self, term: &Term) -> Printed {
        match term.operation() {
            Operation::Variable(variable) => Printed::atom(self.name(*variable)),
            Operation::Root(exponent, _) => {
                let radicand = self.print(&term.operands()[0]).text;
                let (index, _) =
                    (self.roots).insert_full((radicand, exponent.denom().to_u32_wrapping()));
                let root = Printed::atom(format!("root{index}"));
                Dialect::Smt.whole_power(&root, exponent.numer().to_u32_wrapping())
            }
            _ => self.spelled_out(term),
        }
    }
}

/// Why this operation has no place in a script, if it has none.
fn obstacle(term: &Term) -> Option<String> {
    let lacking = match term.operation() {
        Operation::Root(exponent, _) if *exponent.numer().max(exponent.denom()) > u8::MAX => {
            return Some(format!(
                "the exponent {exponent} is past the limit of {} for its numerator and its denominator",
                u8::MAX
            ));
        }
        Operation::Exp(_) => "exp",
        Operation::Ln(_) => "a logarithm",
        Operation::RealPower(_) => "a power whose exponent is no fraction",
        Operation::Unclear(_) => "a derivative that has no value at some points",
        _ => return None,
    };
    Some(format!("it has {lacking}, which SMT-LIB's reals lack"))
}
