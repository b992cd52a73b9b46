//! A formula in LaTeX, just as it was written.

use itertools::Itertools;

use super::lexer::Operator;
use super::parser::{Syntax, SyntaxKind, parse};
use super::print::Binding;
use crate::number::{Signs, exact_text};

/// `symbol` typesets a name. `None` if the formula does not parse.
pub fn as_latex(formula: &str, symbol: &dyn Fn(&str) -> String) -> Option<String> {
    Some(Typesetter { symbol }.plain(&parse(formula).ok()?))
}

pub fn relation_in_latex(signs: Signs) -> &'static str {
    match signs {
        Signs::NON_POSITIVE => r"\le",
        Signs::NON_NEGATIVE => r"\ge",
        Signs::ZERO => "=",
        Signs::NON_ZERO => r"\ne",
        _ => signs.symbol(),
    }
}

/// A decimal such as `1.5e-7`, with a power of ten in place of its `e`.
pub fn number_in_latex(decimal: &str) -> String {
    match decimal.split_once('e') {
        Some((digits, power)) => {
            format!(r"{digits} \times 10^{{{}}}", power.trim_start_matches('+'))
        }
        None => decimal.to_owned(),
    }
}

struct Typesetter<'a> {
    symbol: &'a dyn Fn(&str) -> String,
}

/// Brackets grow only around what is tall, since growing ones also add space.
fn bracketed(inside: &str) -> String {
    if inside.contains(r"\frac") || inside.contains(r"\begin") {
        format!(r"\left({inside}\right)")
    } else {
        format!("({inside})")
    }
}

impl Typesetter<'_> {
    fn plain(&self, syntax: &Syntax) -> String {
        self.set(syntax).0
    }

    fn at_least(&self, needed: Binding, syntax: &Syntax) -> String {
        match self.set(syntax) {
            (text, own) if own >= needed => text,
            (text, _) => bracketed(&text),
        }
    }

    fn joined(&self, items: &[Syntax], separator: &str) -> String {
        items.iter().map(|item| self.plain(item)).join(separator)
    }

    fn set(&self, syntax: &Syntax) -> (String, Binding) {
        match &syntax.kind {
            SyntaxKind::Number(value) => match exact_text(value) {
                text if text.contains('e') => (number_in_latex(&text), Binding::Product),
                text if text.contains('/') => (text, Binding::Sum),
                text => (text, Binding::Atom),
            },
            SyntaxKind::Name(name) => match (self.symbol)(name) {
                text if text.contains('^') => (text, Binding::Power),
                text => (text, Binding::Atom),
            },
            SyntaxKind::Call(name, arguments) => self.call(name, arguments),
            SyntaxKind::List(rows) => {
                let mut rows = rows.iter().map(|row| match &row.kind {
                    SyntaxKind::List(entries) => self.joined(entries, " & "),
                    _ => self.plain(row),
                });
                let rows = rows.join(r" \\ ");
                (
                    format!(r"\begin{{pmatrix}} {rows} \end{{pmatrix}}"),
                    Binding::Atom,
                )
            }
            SyntaxKind::Index(matrix, indices) => {
                let (matrix, indices) = (self.plain(matrix), self.joined(indices, ","));
                (
                    format!(r"\left[{matrix}\right]_{{{indices}}}"),
                    Binding::Atom,
                )
            }
            SyntaxKind::Prefix(operator, operand) => match operator {
                Operator::Radical => (format!(r"\sqrt{{{}}}", self.plain(operand)), Binding::Power),
                Operator::Not => (
                    format!(r"\lnot {}", self.at_least(Binding::Atom, operand)),
                    Binding::Comparison,
                ),
                Operator::Minus => (
                    format!("-{}", self.at_least(Binding::Product, operand)),
                    Binding::Sum,
                ),
                _ => self.set(operand),
            },
            SyntaxKind::Chain(first, rest) => self.chain(first, rest),
        }
    }

    fn chain(&self, first: &Syntax, rest: &[(Operator, Syntax)]) -> (String, Binding) {
        let (own, needed) = match rest[0].0 {
            Operator::Times | Operator::Over => {
                return (self.product(first, rest), Binding::Product);
            }
            Operator::Caret => {
                let base = self.at_least(Binding::Atom, first);
                return (
                    format!("{base}^{{{}}}", self.plain(&rest[0].1)),
                    Binding::Power,
                );
            }
            Operator::Or => (Binding::Either, Binding::Comparison),
            Operator::And => (Binding::Both, Binding::Comparison),
            Operator::Relation(_) => (Binding::Comparison, Binding::Sum),
            _ => (Binding::Sum, Binding::Operator),
        };
        let mut text = self.at_least(if own == Binding::Sum { own } else { needed }, first);
        for (operator, operand) in rest {
            let word = match operator {
                Operator::Or => r"\lor",
                Operator::And => r"\land",
                Operator::Relation(signs) => relation_in_latex(*signs),
                Operator::Minus => "-",
                _ => "+",
            };
            text += &format!(" {word} {}", self.at_least(needed, operand));
        }
        (text, own)
    }

    fn product(&self, first: &Syntax, rest: &[(Operator, Syntax)]) -> String {
        let side = |wanted| {
            rest.iter()
                .filter(move |(own, _)| *own == wanted)
                .map(|(_, own)| own)
        };
        let top = [first]
            .into_iter()
            .chain(side(Operator::Times))
            .collect_vec();
        match &side(Operator::Over).collect_vec()[..] {
            [] => self.factors(&top),
            bottom => format!(
                r"\frac{{{}}}{{{}}}",
                self.factors(&top),
                self.factors(bottom)
            ),
        }
    }

    /// Side by side, with a dot where two would run together.
    fn factors(&self, factors: &[&Syntax]) -> String {
        let [first, rest @ ..] = factors else {
            return String::new();
        };
        if rest.is_empty() {
            return self.plain(first);
        }
        let mut text = self.at_least(Binding::Product, first);
        for factor in rest {
            let next = self.at_least(Binding::Product, factor);
            let needs_dot =
                next.starts_with(|c: char| c.is_ascii_digit()) || next.starts_with(r"\frac");
            text += if needs_dot { r" \cdot " } else { r" \, " };
            text += &next;
        }
        text
    }

    fn call(&self, name: &str, arguments: &[Syntax]) -> (String, Binding) {
        let each = arguments.iter().map(|own| self.plain(own)).collect_vec();
        let applied = |function: &str| format!("{function}{}", bracketed(&each.join(", ")));
        let text = match (name, &each[..]) {
            ("sqrt", [only]) => format!(r"\sqrt{{{only}}}"),
            ("abs", [only]) => return (format!(r"\left|{only}\right|"), Binding::Atom),
            ("log2", _) => applied(r"\log_2"),
            ("log10", _) => applied(r"\log_{10}"),
            ("min" | "max" | "exp" | "ln" | "det", _) => applied(&format!(r"\{name}")),
            ("if", [test, a, b]) => format!(
                r"\begin{{cases}} {a} & \text{{if }} {test} \\ {b} & \text{{otherwise}} \end{{cases}}"
            ),
            ("diff", [_, by]) => {
                let of = self.at_least(Binding::Product, &arguments[0]);
                return (
                    format!(r"\frac{{\partial}}{{\partial {by}}} {of}"),
                    Binding::Operator,
                );
            }
            ("at", [_, by, value]) => {
                let of = self.at_least(Binding::Product, &arguments[0]);
                return (
                    format!(r"\left. {of} \right|_{{{by} = {value}}}"),
                    Binding::Operator,
                );
            }
            ("root", [of, by, from, to]) => {
                let is_condition = self.set(&arguments[0]).1 < Binding::Sum;
                let zero = if is_condition { "" } else { " = 0" };
                let word = if is_condition { "turn" } else { "root" };
                format!(
                    r"\operatorname*{{{word}}}_{{{from} \le {by} \le {to}}} \left[{of}{zero}\right]"
                )
            }
            ("argmax" | "argmin", [_, by, from, to]) => {
                let of = self.at_least(Binding::Product, &arguments[0]);
                let word = name.replace("arg", r"arg\,");
                let text = format!(r"\operatorname*{{{word}}}_{{{from} \le {by} \le {to}}} {of}");
                return (text, Binding::Sum);
            }
            _ => applied(&format!(r"\operatorname{{{name}}}")),
        };
        (text, Binding::Product)
    }
}
