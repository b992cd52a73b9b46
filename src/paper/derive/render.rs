//! Writes a derived expression as claim-file text or as LaTeX.

use itertools::Itertools;
use rug::Rational;

use super::{Derived, Expression, Sign};
use crate::algebra::{Polynomial, RationalFunction, Style, Tidier, Variable};
use crate::language::relation_in_latex;
use crate::model::Symbol;
use crate::number::Signs;

impl Derived {
    /// The right side alone, which a claim file accepts.
    pub fn text(&self) -> String {
        EquationPrinter::new(Style::Text).expression(&self.expression)
    }

    /// A whole equation.
    pub fn latex(&self) -> String {
        let relation = if matches!(self.expression, Expression::Condition(_)) {
            r"\iff"
        } else {
            "="
        };
        format!(
            "{} {relation} {}",
            self.symbol,
            EquationPrinter::new(Style::Latex).expression(&self.expression)
        )
    }
}

/// About this many glyphs fill a column of a two-column paper.
const COLUMN_GLYPHS: usize = 40;

/// A rough count, in which an operator with its spaces is two.
fn glyphs(latex: &str) -> usize {
    const UNSEEN: [&str; 5] = ["left", "right", "mathrm", "frac", "text"];
    let mut count = 0;
    for (index, piece) in latex.split('\\').enumerate() {
        let rest = match index {
            0 => piece,
            _ => piece.trim_start_matches(|c: char| c.is_ascii_alphabetic()),
        };
        let command = &piece[..piece.len() - rest.len()];
        count += usize::from(!command.is_empty() && !UNSEEN.contains(&command));
        count += rest.chars().filter(|c| !" {}_^;".contains(*c)).count();
        count += rest.chars().filter(|c| "+-<>=".contains(*c)).count();
    }
    count
}

pub fn aligned(lines: &[String]) -> String {
    format!(
        r"\begin{{aligned}} & {} \end{{aligned}}",
        lines.join(r" \\ & ")
    )
}

/// The parts joined by "and", on as many lines as a column needs.
fn conjunction(parts: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if glyphs(line) + glyphs(&part) + 3 <= COLUMN_GLYPHS => {
                *line += &format!(r" \;\land\; {part}");
            }
            Some(_) => lines.push(format!(r"\land\; {part}")),
            None => lines.push(part),
        }
    }
    match &lines[..] {
        [only] => only.clone(),
        _ => aligned(&lines),
    }
}

pub struct EquationPrinter {
    style: Style,
    names: Vec<String>,
    tidier: Tidier,
}

impl EquationPrinter {
    pub fn new(style: Style) -> Self {
        let name = |symbol: Symbol| {
            if style == Style::Text {
                symbol.name()
            } else {
                symbol.latex()
            }
        };
        let names = Symbol::all()
            .map(|symbol| name(symbol).to_owned())
            .collect();
        Self {
            style,
            names,
            tidier: Tidier {
                typical: super::typical_point(),
                inner: [Symbol::IotaC, Symbol::IotaF].map(Symbol::variable).into(),
            },
        }
    }

    /// Names the next variable. A factor is written so that it is positive at the typical values.
    pub fn add_variable(&mut self, name: String, typical: Rational) {
        self.tidier
            .typical
            .insert(Variable(self.names.len() as u32), typical);
        self.names.push(name);
    }

    fn pick<'a>(&self, text: &'a str, latex: &'a str) -> &'a str {
        if self.style == Style::Text {
            text
        } else {
            latex
        }
    }

    pub fn fraction(&self, fraction: &RationalFunction) -> String {
        self.tidier
            .fraction(fraction)
            .render(self.style, &|variable| {
                self.names[variable.0 as usize].clone()
            })
    }

    fn list(&self, fractions: &[RationalFunction], separator: &str) -> String {
        fractions
            .iter()
            .map(|fraction| self.fraction(fraction))
            .join(separator)
    }

    pub fn expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Number(fraction) => self.fraction(fraction),
            Expression::Max(fractions) => {
                format!(
                    "{}{}{}",
                    self.pick("max(", r"\max\left("),
                    self.list(fractions, ", "),
                    self.pick(")", r"\right)")
                )
            }
            Expression::Matrix(matrix) if self.style == Style::Latex => {
                let rows = matrix
                    .rows()
                    .iter()
                    .map(|row| self.list(row, " & "))
                    .join(r" \\ ");
                format!(r"\begin{{pmatrix}} {rows} \end{{pmatrix}}")
            }
            Expression::Matrix(matrix) => {
                let mut rows = matrix.rows().iter().map(|row| match &row[..] {
                    [only] => self.fraction(only),
                    _ => format!("[{}]", self.list(row, ", ")),
                });
                format!("[{}]", rows.join(", "))
            }
            Expression::Condition(options) => self.condition(options),
        }
    }

    fn condition(&self, options: &[Vec<Sign>]) -> String {
        let option = |signs: &Vec<Sign>| {
            let mut comparisons = signs.iter().map(|sign| self.comparison(sign));
            match self.style {
                Style::Text => comparisons.join(" and "),
                Style::Latex => conjunction(comparisons),
            }
        };
        match options {
            [only] => option(only),
            _ if self.style == Style::Text => options
                .iter()
                .map(|signs| format!("({})", option(signs)))
                .join(" or "),
            _ => format!(
                r"\begin{{cases}} {} \end{{cases}}",
                options.iter().map(option).join(r" \text{, or} \\ ")
            ),
        }
    }

    /// With the negative terms moved to the other side, and the smaller side first.
    pub fn comparison(&self, (value, signs): &Sign) -> String {
        let terms = value
            .numerator()
            .terms()
            .filter(|(_, coefficient)| coefficient.is_negative());
        let negative: Polynomial = terms
            .map(|(monomial, value)| (monomial.clone(), -value.clone()))
            .collect();
        let right =
            RationalFunction::from(negative) / RationalFunction::from(value.denominator().clone());
        let mut sides = [value.clone() + &right, right];
        let mut signs = *signs;
        if signs.is_within(Signs::NON_NEGATIVE) {
            sides.reverse();
            signs = signs.negated();
        }
        let relation = self.pick(signs.symbol(), relation_in_latex(signs));
        self.list(&sides, &format!(" {relation} "))
    }
}
