//! Prints a formula in LaTeX, just as it was written.

use itertools::Itertools;

use super::Dialect::Latex;
use super::{Binding, Printed, SQUARE, number_in_latex};
use crate::language::lexer::Operator;
use crate::language::parser::{Syntax, SyntaxKind, parse};
use crate::number::exact_text;

/// `symbol` typesets a name. `None` if the formula does not parse.
pub fn as_latex(formula: &str, symbol: &dyn Fn(&str) -> String) -> Option<Printed> {
    Some(Typesetter { symbol }.set(&parse(formula).ok()?))
}

struct Typesetter<'a> {
    symbol: &'a dyn Fn(&str) -> String,
}

impl Typesetter<'_> {
    fn joined(&self, items: &[Syntax], separator: &str) -> String {
        items.iter().map(|item| self.set(item).text).join(separator)
    }

    fn set(&self, syntax: &Syntax) -> Printed {
        match &syntax.kind {
            SyntaxKind::Number(value) => match exact_text(value) {
                text if text.contains('/') || value.is_negative() => Latex.number(value),
                text if text.contains('e') => {
                    Printed::new(number_in_latex(&text), Binding::Product)
                }
                text => Printed::atom(text),
            },
            SyntaxKind::Name(name) => Printed::symbol((self.symbol)(name)),
            SyntaxKind::Call(name, arguments) => self.call(name, arguments),
            SyntaxKind::List(rows) => {
                let mut rows = rows.iter().map(|row| match &row.kind {
                    SyntaxKind::List(entries) => self.joined(entries, " & "),
                    _ => self.set(row).text,
                });
                let rows = rows.join(r" \\ ");
                Printed::atom(format!(r"\begin{{pmatrix}} {rows} \end{{pmatrix}}"))
            }
            SyntaxKind::Index(matrix, indices) => {
                let lowered = format!("_{{{}}}", self.joined(indices, ","));
                self.set(matrix)
                    .enclosed(SQUARE, true)
                    .between("", &lowered)
            }
            SyntaxKind::Prefix(operator, operand) => self.operand(*operator, operand),
            SyntaxKind::Chain(first, rest) => self.chain(self.set(first), rest),
        }
    }

    /// A prefix applied, or what to add or multiply in place of subtracting or dividing.
    fn operand(&self, operator: Operator, operand: &Syntax) -> Printed {
        let operand = self.set(operand);
        match operator {
            Operator::Radical => Latex.call("sqrt", &[operand]),
            Operator::Not => Latex.not(operand),
            Operator::Minus => Latex.negation(operand),
            Operator::Over => Latex.reciprocal(operand),
            _ => operand,
        }
    }

    fn chain(&self, first: Printed, rest: &[(Operator, Syntax)]) -> Printed {
        let later = rest
            .iter()
            .map(|(operator, operand)| self.operand(*operator, operand));
        let mut all: Vec<_> = [first].into_iter().chain(later).collect();
        match rest[0].0 {
            Operator::Times | Operator::Over => Latex.product(all),
            Operator::Caret => Latex.power(&all[0], &all[1]),
            Operator::Or => Latex.any(all),
            Operator::And => Latex.all(all),
            Operator::Relation(_) => {
                let relations = rest.iter().filter_map(|(operator, _)| match operator {
                    Operator::Relation(signs) => Some(*signs),
                    _ => None,
                });
                let first = all.remove(0);
                Latex.comparison(first, &relations.zip(all).collect_vec())
            }
            _ => Latex.sum(all),
        }
    }

    fn call(&self, name: &str, arguments: &[Syntax]) -> Printed {
        let arguments = arguments.iter().map(|part| self.set(part)).collect_vec();
        let texts = arguments.iter().map(|part| &part.text).collect_vec();
        let (first, of) = (
            &arguments[0],
            Latex.at_least(Binding::Product, &arguments[0]),
        );
        match (name, &texts[1..]) {
            ("diff", [by]) => {
                let slope = format!(r"\frac{{\partial}}{{\partial {by}}} ");
                of.between(&slope, "").bound(Binding::Operator)
            }
            ("at", [by, value]) => {
                let barred = of.between(" ", " ").enclosed([".", "|"], true);
                barred
                    .between("", &format!("_{{{by} = {value}}}"))
                    .bound(Binding::Operator)
            }
            ("average", [over]) => {
                let mean = format!(r"\mathrm{{E}}_{{{over}}}");
                first
                    .enclosed(SQUARE, true)
                    .between(&mean, "")
                    .bound(Binding::Product)
            }
            ("root" | "argmax" | "argmin", [by, from, to]) => {
                let operator = |word: &str| {
                    format!(r"\underset{{{from} \le {by} \le {to}}}{{\mathrm{{{word}}}}}")
                };
                let (word, zero) = match name {
                    "root" if first.binding < Binding::Sum => ("threshold", ""),
                    "root" => ("root", " = 0"),
                    _ => {
                        let extreme = operator(&name.replace("arg", r"arg\,")) + r"\, ";
                        return of.between(&extreme, "").bound(Binding::Sum);
                    }
                };
                let equation = first.between("", zero).enclosed(SQUARE, true);
                equation
                    .between(&(operator(word) + " "), "")
                    .bound(Binding::Product)
            }
            _ => Latex.call(name, &arguments),
        }
    }
}
