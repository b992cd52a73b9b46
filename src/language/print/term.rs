//! Prints a term in any dialect.

use super::{Binding, Dialect, Printed};
use crate::algebra::Variable;
use crate::language::{Operation, Term};

/// Gives each variable's name.
pub type NameOf<'a> = &'a dyn Fn(Variable) -> String;

pub trait Printer {
    fn dialect(&self) -> Dialect;

    /// It says how to print a variable, and whatever else it has a way of its own for. For the
    /// rest it calls [`Printer::spelled_out`].
    fn print(&mut self, term: &Term) -> Printed;

    /// The term's operation, on its operands as [`Printer::print`] has them.
    fn spelled_out(&mut self, term: &Term) -> Printed {
        let dialect = self.dialect();
        let mut operands: Vec<_> = term
            .operands()
            .iter()
            .map(|part| self.print(part))
            .collect();
        match term.operation() {
            Operation::Constant(value) => dialect.number(value),
            Operation::Algebraic(number) => {
                let polynomial = Term::expanded(&number.polynomial_in(Variable(0)));
                let polynomial = polynomial.text(&|_| "t".to_owned());
                let [lower, upper] = number.narrowed(0);
                let words = format!("the root of {polynomial} between {lower} and {upper}");
                Printed::new(words, Binding::Either)
            }
            Operation::Variable(_) => unreachable!("a printer names its variables"),
            Operation::Sum => dialect.sum(operands),
            Operation::Negation => dialect.negation(operands.remove(0)),
            Operation::Product => dialect.product(operands),
            Operation::Reciprocal(_) => dialect.reciprocal(operands.remove(0)),
            Operation::Power(exponent) => dialect.whole_power(&operands[0], *exponent),
            Operation::Root(exponent, _) if *exponent == 0.5 => dialect.call("sqrt", &operands),
            Operation::Root(exponent, _) => dialect.power(&operands[0], &dialect.number(exponent)),
            Operation::RealPower(_) => dialect.power(&operands[0], &operands[1]),
            Operation::Exp(_) => dialect.call("exp", &operands),
            Operation::Ln(_) => dialect.call("ln", &operands),
            Operation::Min => dialect.call("min", &operands),
            Operation::Max => dialect.call("max", &operands),
            Operation::Choice => dialect.call("if", &operands),
            Operation::Unclear(_) => dialect.call("cases", &operands),
            Operation::Opaque(_) | Operation::Isolated(_) => dialect.call("search", &operands),
            Operation::Nash(nash) => dialect.call(nash.name(), &[Printed::atom("…")]),
            Operation::Compare(signs) => {
                let right = operands.remove(1);
                dialect.comparison(operands.remove(0), &[(*signs, right)])
            }
            Operation::All => dialect.all(operands),
            Operation::Any => dialect.any(operands),
            Operation::Not => dialect.not(operands.remove(0)),
        }
    }
}

/// For people, with the names that the term was written with.
struct TextPrinter<'a>(NameOf<'a>);

impl Printer for TextPrinter<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Text
    }

    fn print(&mut self, term: &Term) -> Printed {
        match (term.label(), term.as_variable()) {
            (Some(label), _) => Printed::atom(label),
            (None, Some(variable)) => Printed::atom(self.0(variable)),
            (None, None) => self.spelled_out(term),
        }
    }
}

impl Term {
    pub fn text(&self, names: NameOf) -> String {
        TextPrinter(names).print(self).text
    }
}
