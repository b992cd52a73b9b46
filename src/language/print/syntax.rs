//! Prints a formula in LaTeX, just as it was written.

use itertools::Itertools;

use super::Dialect::Latex;
use super::{Binding, Printed, number_in_latex};
use crate::language::lexer::Operator;
use crate::language::parser::{Syntax, SyntaxKind, parse};
use crate::number::exact_text;

/// `symbol` typesets a name. `None` if the formula does not parse.
pub fn as_latex(formula: &str, symbol: &dyn Fn(&str) -> String) -> Option<String> {
    Some(Typesetter { symbol }.set(&parse(formula).ok()?).text)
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
                let (matrix, indices) = (self.set(matrix).text, self.joined(indices, ","));
                Printed::atom(format!(r"\left[{matrix}\right]_{{{indices}}}"))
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
        let mut all = Vec::from_iter([first].into_iter().chain(later));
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
        let arguments = arguments
            .iter()
            .map(|argument| self.set(argument))
            .collect_vec();
        let each = arguments
            .iter()
            .map(|argument| &argument.text)
            .collect_vec();
        let of = Latex.at_least(Binding::Product, &arguments[0]);
        let (text, binding) = match (name, &each[..]) {
            ("diff", [_, by]) => {
                let text = format!(r"\frac{{\partial}}{{\partial {by}}} {of}");
                (text, Binding::Operator)
            }
            ("at", [_, by, value]) => {
                let text = format!(r"\left. {of} \right|_{{{by} = {value}}}");
                (text, Binding::Operator)
            }
            ("average", [of, over]) => {
                let text = format!(r"\mathrm{{E}}_{{{over}}}\left[{of}\right]");
                (text, Binding::Product)
            }
            ("root", [of, by, from, to]) => {
                let is_condition = arguments[0].binding < Binding::Sum;
                let (word, zero) = if is_condition {
                    ("threshold", "")
                } else {
                    ("root", " = 0")
                };
                let text = format!(
                    r"\underset{{{from} \le {by} \le {to}}}{{\mathrm{{{word}}}}} \left[{of}{zero}\right]"
                );
                (text, Binding::Product)
            }
            ("argmax" | "argmin", [_, by, from, to]) => {
                let word = if name == "argmax" { "max" } else { "min" };
                let text = format!(
                    r"\underset{{{from} \le {by} \le {to}}}{{\mathrm{{arg\,{word}}}}}\, {of}"
                );
                (text, Binding::Sum)
            }
            _ => return Latex.call(name, &arguments),
        };
        Printed::new(text, binding)
    }
}
