//! Writes a derived expression as claim-file text or as LaTeX.

use itertools::Itertools;

use super::{Derived, Expression, Sign};
use crate::algebra::{Polynomial, RationalFunction, Style, Tidier};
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

struct EquationPrinter {
    style: Style,
    names: Vec<String>,
    tidier: Tidier,
}

impl EquationPrinter {
    fn new(style: Style) -> Self {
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

    fn pick<'a>(&self, text: &'a str, latex: &'a str) -> &'a str {
        if self.style == Style::Text {
            text
        } else {
            latex
        }
    }

    fn fraction(&self, fraction: &RationalFunction) -> String {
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

    fn expression(&self, expression: &Expression) -> String {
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
            signs
                .iter()
                .map(|sign| self.comparison(sign))
                .join(self.pick(" and ", r" \;\land\; "))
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
    fn comparison(&self, (value, signs): &Sign) -> String {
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
        let relation = match (signs, self.style) {
            (Signs::NON_POSITIVE, Style::Latex) => r"\le",
            (Signs::ZERO, Style::Latex) => "=",
            (Signs::NON_ZERO, Style::Latex) => r"\ne",
            _ => signs.symbol(),
        };
        self.list(&sides, &format!(" {relation} "))
    }
}
