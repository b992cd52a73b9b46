//! Writes a term for people to read, with the names that it was written with.

use itertools::Itertools;

use super::{Operation, Term};
use crate::algebra::Variable;

/// How tightly a text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Either,
    Both,
    Comparison,
    Sum,
    /// A derivative or an evaluation bar, which would seem to take the factors beside it.
    Operator,
    Product,
    Power,
    Atom,
}

struct Printer<'a> {
    name: &'a dyn Fn(Variable) -> String,
}

impl Term {
    pub fn text(&self, name: &dyn Fn(Variable) -> String) -> String {
        Printer { name }.written(self).0
    }
}

impl Printer<'_> {
    fn at_least(&self, needed: Binding, term: &Term) -> String {
        match self.written(term) {
            (text, binding) if binding >= needed => text,
            (text, _) => format!("({text})"),
        }
    }

    fn written(&self, term: &Term) -> (String, Binding) {
        if let Some(label) = term.label() {
            return (label.to_owned(), Binding::Atom);
        }
        let operands = term.operands();
        let joined = |word, needed| {
            operands
                .iter()
                .map(|operand| self.at_least(needed, operand))
                .join(word)
        };
        let call = |function| {
            (
                format!("{function}({})", joined(", ", Binding::Either)),
                Binding::Atom,
            )
        };
        let power = |exponent: String| {
            (
                format!("{}^{exponent}", self.at_least(Binding::Atom, &operands[0])),
                Binding::Power,
            )
        };
        match term.operation() {
            Operation::Constant(value) if value.is_negative() => (value.to_string(), Binding::Sum),
            Operation::Constant(value) if value.is_integer() => (value.to_string(), Binding::Atom),
            Operation::Constant(value) => (value.to_string(), Binding::Product),
            Operation::Algebraic(number) => (number.to_string(), Binding::Either),
            Operation::Variable(variable) => ((self.name)(*variable), Binding::Atom),
            Operation::Sum => (
                joined(" + ", Binding::Sum).replace("+ -", "- "),
                Binding::Sum,
            ),
            Operation::Negation => (
                format!("-{}", self.at_least(Binding::Product, &operands[0])),
                Binding::Sum,
            ),
            Operation::Product => (
                joined("*", Binding::Product).replace("*1/", "/"),
                Binding::Product,
            ),
            Operation::Reciprocal(_) => (
                format!("1/{}", self.at_least(Binding::Power, &operands[0])),
                Binding::Product,
            ),
            Operation::Power(exponent) => power(exponent.to_string()),
            Operation::Root(exponent, _) if *exponent == 0.5 => call("sqrt"),
            Operation::Root(exponent, _) => power(format!("({exponent})")),
            Operation::RealPower(_) => power(self.at_least(Binding::Atom, &operands[1])),
            Operation::Exp(_) => call("exp"),
            Operation::Ln(_) => call("ln"),
            Operation::Min => call("min"),
            Operation::Max => call("max"),
            Operation::Choice => call("if"),
            Operation::Unclear(_) => call("cases"),
            Operation::Locate(_) => call("search"),
            Operation::Compare(signs) => (
                joined(&format!(" {} ", signs.symbol()), Binding::Sum),
                Binding::Comparison,
            ),
            Operation::All => (joined(" and ", Binding::Both), Binding::Both),
            Operation::Any => (joined(" or ", Binding::Comparison), Binding::Either),
            Operation::Not => (
                format!("not {}", self.at_least(Binding::Atom, &operands[0])),
                Binding::Comparison,
            ),
        }
    }
}
