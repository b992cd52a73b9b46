//! Expressions laid out for reading, as claim-file text or as LaTeX.

use itertools::Itertools;
use rug::Rational;

use super::Variable;

/// Gives each variable's name.
pub type Names<'a> = &'a dyn Fn(Variable) -> String;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Text,
    Latex,
}

#[derive(Debug, Clone)]
pub enum Notation {
    Variable(Variable),
    /// A coefficient times powers. A negative power goes below the line.
    Product(Rational, Vec<(Notation, i32)>),
    Sum(Vec<Notation>),
}

impl Notation {
    pub(super) fn is_negative(&self) -> bool {
        matches!(self, Self::Product(coefficient, _) if coefficient.is_negative())
    }

    /// The count of symbols, by which two layouts are compared.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Variable(_) => 2,
            Self::Sum(terms) => terms.iter().map(Self::size).sum(),
            Self::Product(coefficient, factors) => {
                let is_shown = *coefficient.as_abs() != 1 || factors.is_empty();
                usize::from(is_shown)
                    + factors
                        .iter()
                        .map(|(factor, _)| factor.size())
                        .sum::<usize>()
            }
        }
    }

    pub fn render(&self, style: Style, names: Names) -> String {
        match self {
            Self::Variable(variable) => names(*variable),
            Self::Sum(terms) if terms.is_empty() => "0".to_owned(),
            Self::Sum(terms) => {
                let mut text = terms[0].render(style, names);
                for term in terms[1..].iter().map(|term| term.render(style, names)) {
                    text += &match term.strip_prefix('-') {
                        Some(magnitude) => format!(" - {magnitude}"),
                        None => format!(" + {term}"),
                    };
                }
                text
            }
            Self::Product(coefficient, factors) => {
                render_product(coefficient, factors, style, names)
            }
        }
    }
}

fn render_product(
    coefficient: &Rational,
    factors: &[(Notation, i32)],
    style: Style,
    names: Names,
) -> String {
    let sign = if coefficient.is_negative() { "-" } else { "" };
    let is_quotient = *coefficient.denom() != 1 || factors.iter().any(|(_, power)| *power < 0);
    let line = |number: String, side: i32| {
        let powers = factors
            .iter()
            .filter(|(_, power)| power.signum() == side)
            .collect_vec();
        let stands_alone = powers.len() == 1 && number == "1";
        let is_bare = if is_quotient {
            style == Style::Latex
        } else {
            sign.is_empty()
        };
        let mut parts = Vec::from_iter((number != "1" || powers.is_empty()).then_some(number));
        for (base, power) in powers {
            let mut text = base.render(style, names);
            let power = power.abs();
            let is_whole_line = stands_alone && is_bare && power == 1;
            if !is_whole_line && !matches!(base, Notation::Variable(_)) {
                text = if style == Style::Latex && text.contains('(') {
                    format!("\\left[{text}\\right]")
                } else {
                    format!("({text})")
                };
            }
            parts.push(match (power, style) {
                (1, _) => text,
                (_, Style::Text) => format!("{text}^{power}"),
                (_, Style::Latex) => format!("{text}^{{{power}}}"),
            });
        }
        (
            parts.join(if style == Style::Text { "*" } else { " " }),
            parts.len(),
        )
    };
    let (top, _) = line(coefficient.numer().as_abs().to_string(), 1);
    let (bottom, count) = line(coefficient.denom().to_string(), -1);
    match style {
        _ if !is_quotient => format!("{sign}{top}"),
        Style::Latex => format!("{sign}\\frac{{{top}}}{{{bottom}}}"),
        Style::Text if count == 1 => format!("{sign}{top}/{bottom}"),
        Style::Text => format!("{sign}{top}/({bottom})"),
    }
}
