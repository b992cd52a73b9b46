//! The one printer. It alone knows what binds how tightly, and so where brackets go.
//!
//! A [`Dialect`] puts parts that are already printed together. `term` walks a term with it, and
//! `syntax` a formula as it was written.

mod breaks;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use rug::Rational;

use self::breaks::SQUARE;
pub use self::breaks::{Joint, Piece, glyphs};
pub use self::syntax::as_latex;
pub use self::term::{NameOf, Printer};
use crate::number::Signs;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// The formula language itself.
    Text,
    Latex,
    /// It keeps a term's grouping exactly, since a proof takes the term apart again.
    Coq,
    Smt,
}

/// How tightly a text holds together, from the loosest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Either,
    Both,
    Comparison,
    Sum,
    /// A derivative or an evaluation bar, which would seem to take the factors beside it.
    Operator,
    Product,
    /// Coq's `- x` and `/ x`.
    Prefix,
    Power,
    /// Coq's `f x`.
    Call,
    Atom,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Printed {
    pub text: String,
    pub binding: Binding,
    /// What a sum subtracts, if this is a negation.
    negated: Option<Box<Printed>>,
    /// What a product divides by, if this is a reciprocal.
    inverted: Option<Box<Printed>>,
    /// The same LaTeX in a form that can be broken. It is empty if the text has no break.
    broken: Vec<Piece>,
}

impl Printed {
    pub fn new(text: impl Into<String>, binding: Binding) -> Self {
        Self {
            text: text.into(),
            binding,
            negated: None,
            inverted: None,
            broken: Vec::new(),
        }
    }

    /// As a new whole, which binds so tightly.
    pub fn bound(self, binding: Binding) -> Self {
        Self {
            broken: self.broken,
            ..Self::new(self.text, binding)
        }
    }

    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text, Binding::Atom)
    }

    /// A name in LaTeX. One with a superscript cannot take another.
    pub fn symbol(latex: String) -> Self {
        if latex.contains('^') {
            Self::new(latex, Binding::Power)
        } else {
            Self::atom(latex)
        }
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

/// Brackets grow only around what is tall, since growing ones also add space.
fn in_latex_brackets(inside: &Printed) -> Printed {
    inside.enclosed(["(", ")"], inside.is_tall())
}

/// SMT-LIB's operators take at least two operands.
fn applied(operator: &str, neutral: &str, mut operands: Vec<Printed>) -> Printed {
    operands.retain(|operand| operand.text != neutral);
    match operands.len() {
        0 => Printed::atom(neutral),
        1 => operands.remove(0),
        _ => Dialect::Smt.call(operator, &operands),
    }
}

impl Dialect {
    /// The part, in brackets if it binds less tightly than is needed.
    pub fn at_least(self, needed: Binding, part: &Printed) -> Printed {
        match self {
            _ if part.binding >= needed => part.clone(),
            Self::Latex if part.text.contains('(') => part.enclosed(SQUARE, true),
            Self::Latex => in_latex_brackets(part),
            _ => part.between("(", ")"),
        }
    }

    /// Only LaTeX has breaks.
    fn joint(self, joint: Joint) -> Option<Joint> {
        (self == Self::Latex).then_some(joint)
    }

    pub fn number(self, value: &Rational) -> Printed {
        let whole = |value: &rug::Integer| match self {
            Self::Smt => Printed::atom(format!("{value}.0")),
            _ if value.is_negative() => Printed::new(value.to_string(), Binding::Product),
            _ => Printed::atom(value.to_string()),
        };
        let (top, bottom) = (whole(value.numer()), whole(value.denom()));
        match self {
            _ if value.is_negative() && self != Self::Coq => {
                self.negation(self.number(&value.as_abs()))
            }
            _ if value.is_integer() => top,
            Self::Smt => self.call("/", &[top, bottom]),
            Self::Coq => self.product(vec![top, self.reciprocal(bottom)]),
            _ if *value.numer() == 1 => self.reciprocal(bottom),
            _ => self.product(vec![top, self.reciprocal(bottom)]),
        }
    }

    pub fn negation(self, operand: Printed) -> Printed {
        let (sign, needed, binding) = match self {
            Self::Smt => return self.call("-", &[operand]),
            Self::Coq => ("- ", Binding::Power, Binding::Prefix),
            _ => ("-", Binding::Operator, Binding::Sum),
        };
        let whole = self.at_least(needed, &operand).between(sign, "");
        Printed {
            negated: Some(Box::new(operand)),
            ..whole.bound(binding)
        }
    }

    pub fn reciprocal(self, operand: Printed) -> Printed {
        let below = self.at_least(Binding::Power, &operand);
        let whole = match self {
            Self::Smt => return self.call("/ 1.0", &[operand]),
            Self::Coq => below.between("/ ", "").bound(Binding::Prefix),
            Self::Text => below.between("1/", "").bound(Binding::Product),
            Self::Latex => Printed::atom("1").over(&operand),
        };
        Printed {
            inverted: Some(Box::new(operand)),
            ..whole
        }
    }

    pub fn sum(self, mut terms: Vec<Printed>) -> Printed {
        if self == Self::Smt {
            return applied("+", "0.0", terms);
        } else if terms.len() == 1 && self != Self::Coq {
            return terms.remove(0);
        }
        let mut sum = self.at_least(Binding::Sum, &terms[0]);
        for term in &terms[1..] {
            let sign = if term.negated.is_some() { " - " } else { " + " };
            let size = self.at_least(Binding::Operator, term.negated.as_deref().unwrap_or(term));
            sum = sum.then(self.joint(Joint::Sum), sign, &size);
        }
        sum.bound(Binding::Sum)
    }

    pub fn product(self, mut factors: Vec<Printed>) -> Printed {
        let ([times, over], needed) = match self {
            Self::Smt => return applied("*", "1.0", factors),
            Self::Coq => ([" * ", " / "], Binding::Prefix),
            _ if factors.len() == 1 => return factors.remove(0),
            // A sign stands before the whole, and not above a bar or in brackets.
            _ if let Some(magnitude) = factors[0].negated.take() => {
                factors[0] = *magnitude;
                return self.negation(self.product(factors));
            }
            Self::Latex => return fraction_in_latex(factors),
            Self::Text => (["*", "/"], Binding::Product),
        };
        let mut product = self.at_least(Binding::Product, &factors[0]);
        for factor in &factors[1..] {
            product = match &factor.inverted {
                Some(divisor) => product.then(None, over, &self.at_least(Binding::Prefix, divisor)),
                None => product.then(None, times, &self.at_least(needed, factor)),
            };
        }
        product.bound(Binding::Product)
    }

    /// SMT-LIB has whole powers only.
    pub fn power(self, base: &Printed, exponent: &Printed) -> Printed {
        let raised = match self {
            Self::Latex => format!("^{{{}}}", exponent.text),
            Self::Coq => format!(" ^ {}", exponent.text),
            _ => format!("^{}", self.at_least(Binding::Atom, exponent).text),
        };
        let base = self.at_least(Binding::Call, base);
        base.between("", &raised).bound(Binding::Power)
    }

    pub fn whole_power(self, base: &Printed, exponent: u32) -> Printed {
        if self != Self::Smt {
            return self.power(base, &Printed::atom(exponent.to_string()));
        }
        let product = self.product(vec![Printed::atom("base"); exponent as usize]);
        Printed::atom(format!("(let ((base {})) {})", base.text, product.text))
    }

    /// `function` is its name in the formula language.
    pub fn call(self, function: &str, arguments: &[Printed]) -> Printed {
        let listed = |separator| arguments.iter().map(|part| &part.text).join(separator);
        let name = match (self, function) {
            (Self::Coq, "min") => "Rmin",
            (Self::Coq, "max") => "Rmax",
            (Self::Coq, "if") => "choose",
            (Self::Smt, "min") => "least",
            (Self::Smt, "max") => "greatest",
            (Self::Smt, "if") => "ite",
            _ => function,
        };
        match self {
            Self::Text => Printed::atom(format!("{name}({})", listed(", "))),
            Self::Smt => Printed::atom(format!("({name} {})", listed(" "))),
            Self::Latex => call_in_latex(name, arguments),
            Self::Coq => {
                let mut atoms = arguments
                    .iter()
                    .map(|part| self.at_least(Binding::Atom, part).text);
                Printed::new(format!("{name} {}", atoms.join(" ")), Binding::Call)
            }
        }
    }

    /// A chain such as `a < b <= c`. Coq and SMT-LIB get one relation at a time.
    pub fn comparison(self, first: Printed, rest: &[(Signs, Printed)]) -> Printed {
        let symbol = |signs: Signs| match (self, signs) {
            (Self::Text, _) => signs.symbol(),
            (_, Signs::ZERO) => "=",
            (Self::Latex, Signs::NON_POSITIVE) => r"\le",
            (Self::Latex, Signs::NON_NEGATIVE) => r"\ge",
            (Self::Latex, Signs::NON_ZERO) => r"\ne",
            (Self::Coq, Signs::NON_ZERO) => "<>",
            (Self::Smt, Signs::NON_ZERO) => "distinct",
            _ => signs.symbol(),
        };
        if let (Self::Smt, [(signs, second)]) = (self, rest) {
            return self.call(symbol(*signs), &[first, second.clone()]);
        }
        let mut chain = self.at_least(Binding::Sum, &first);
        for (signs, side) in rest {
            let (word, side) = (
                format!(" {} ", symbol(*signs)),
                self.at_least(Binding::Sum, side),
            );
            chain = chain.then(self.joint(Joint::Relation), &word, &side);
        }
        chain.bound(Binding::Comparison)
    }

    pub fn all(self, parts: Vec<Printed>) -> Printed {
        let (word, neutral, needed) = match self {
            Self::Text => (" and ", "0 == 0", Binding::Both),
            Self::Latex => (r" \land ", r"\top", Binding::Both),
            Self::Coq => (r" /\ ", "True", Binding::Comparison),
            Self::Smt => return applied("and", "true", parts),
        };
        self.joined(&parts, [word, neutral], [needed, Binding::Both])
    }

    pub fn any(self, parts: Vec<Printed>) -> Printed {
        let words = match self {
            Self::Text => [" or ", "0 != 0"],
            Self::Latex => [r" \lor ", r"\bot"],
            Self::Coq => [r" \/ ", "False"],
            Self::Smt => return applied("or", "false", parts),
        };
        self.joined(&parts, words, [Binding::Comparison, Binding::Either])
    }

    fn joined(
        self,
        parts: &[Printed],
        [word, neutral]: [&str; 2],
        [needed, binding]: [Binding; 2],
    ) -> Printed {
        match parts {
            [] if self == Self::Text => Printed::new(neutral, Binding::Comparison),
            [] => Printed::atom(neutral),
            [only] if self != Self::Coq => only.clone(),
            [first, rest @ ..] => {
                let mut whole = self.at_least(needed, first);
                for part in rest {
                    whole = whole.then(
                        self.joint(Joint::Connective),
                        word,
                        &self.at_least(needed, part),
                    );
                }
                whole.bound(binding)
            }
        }
    }

    pub fn not(self, operand: Printed) -> Printed {
        let word = match self {
            Self::Text => "not ",
            Self::Latex => r"\lnot ",
            Self::Coq => "~ ",
            Self::Smt => return self.call("not", &[operand]),
        };
        let operand = self.at_least(Binding::Call, &operand);
        operand.between(word, "").bound(Binding::Comparison)
    }
}

fn fraction_in_latex(factors: Vec<Printed>) -> Printed {
    let (top, bottom): (Vec<_>, Vec<_>) = factors
        .into_iter()
        .partition(|factor| factor.inverted.is_none());
    let bottom = bottom
        .into_iter()
        .filter_map(|factor| Some(*factor.inverted?))
        .collect_vec();
    if bottom.is_empty() {
        return side_by_side(&top).bound(Binding::Product);
    }
    side_by_side(&top).over(&side_by_side(&bottom))
}

/// With a dot or a thin space where two would run together.
fn side_by_side(factors: &[Printed]) -> Printed {
    let (first, rest) = match factors {
        [] => return Printed::atom("1"),
        [only] => return only.clone(),
        [first, rest @ ..] => (first, rest),
    };
    let mut product = Dialect::Latex.at_least(Binding::Product, first);
    let mut follows_word = product.text.starts_with(r"\mathrm");
    for factor in rest {
        let next = Dialect::Latex.at_least(Binding::Product, factor);
        let is_word = next.text.starts_with(r"\mathrm");
        let (joint, space) = match &next.text {
            text if text.starts_with(|c: char| c.is_ascii_digit())
                || text.starts_with(r"\frac") =>
            {
                (None, r" \cdot ")
            }
            _ if follows_word || is_word => (None, r" \, "),
            _ => (
                (factor.binding < Binding::Product).then_some(Joint::Product),
                " ",
            ),
        };
        follows_word = is_word;
        product = product.then(joint, space, &next);
    }
    product
}

fn call_in_latex(name: &str, arguments: &[Printed]) -> Printed {
    let listed = arguments[1..]
        .iter()
        .fold(arguments[0].clone(), |listed, next| {
            listed.between("", ", ").then(Some(Joint::Sum), "", next)
        });
    let applied = |function: &str| in_latex_brackets(&listed).between(function, "");
    let whole = match (name, arguments) {
        ("sqrt", [only]) => only.square_root(),
        ("abs", [only]) => return only.enclosed(["|", "|"], true),
        ("det", [matrix])
            if matrix.text.starts_with(r"\begin") && matrix.binding == Binding::Atom =>
        {
            matrix.between(r"\det ", "")
        }
        ("log2", _) => applied(r"\log_2"),
        ("log10", _) => applied(r"\log_{10}"),
        ("min" | "max" | "exp" | "ln" | "det", _) => applied(&format!(r"\{name}")),
        ("if", [test, a, b]) => {
            let [test, a, b] = [test, a, b].map(|part| &part.text);
            let rows = format!(r"{a} & \text{{if }} {test} \\ {b} & \text{{otherwise}}");
            // It has no brace on the right, so a factor after it would seem to be part of it.
            return Printed::new(
                format!(r"\begin{{cases}} {rows} \end{{cases}}"),
                Binding::Sum,
            );
        }
        ("transpose", [matrix]) => {
            return Dialect::Latex.power(matrix, &Printed::atom(r"\mathrm{T}"));
        }
        // GitHub's Markdown refuses `\operatorname`.
        _ => applied(&format!(r"\mathrm{{{}}}", name.replace('_', r"\_"))),
    };
    whole.bound(Binding::Product)
}
