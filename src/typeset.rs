//! Any formula, worked out as far as algebra goes and written as text or LaTeX.

use itertools::Itertools;

use crate::algebra::{Kind, Polynomial, RationalFunction, Style, Variable};
use crate::environment::Environment;
use crate::error::Result;
use crate::kernel::Lowering;
use crate::language::{Operation, Substitution, Term, Text, Value, as_latex, is_name};
use crate::model::{Symbol, typed_spellings};
use crate::paper::derive::{EquationPrinter, Expression, aligned, named};

/// The names that the derivation does not list.
const SYMBOLS: [(&str, &str); 5] = [
    ("best_throughput", r"T^\ast"),
    ("best_hd_throughput", r"T^\ast_{\mathrm{hd}}"),
    ("worst_throughput", r"T_{\min}"),
    ("fd_gain", "G"),
    ("poa", r"\mathrm{PoA}"),
];

const SHORTHANDS: &str = r"\\ & (s = \iota_c + \iota_f,\; q = \iota_c \iota_f)";

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     pi rho sigma tau upsilon phi chi psi omega";

/// A name as the paper sets it. A user's name keeps its letters.
pub fn symbol_in_latex(name: &str) -> String {
    let spellings = typed_spellings(name);
    let mut typed = spellings.iter().map(String::as_str).chain([name]);
    typed
        .find_map(known_symbol)
        .unwrap_or_else(|| letters_in_latex(name))
}

/// A name by its letters alone, whatever the paper means by it.
fn letters_in_latex(name: &str) -> String {
    let word = |word: &str| match word {
        _ if GREEK.split(' ').any(|own| own == word) => format!(r"\{word}"),
        _ if word.len() == 1 => word.to_owned(),
        _ => format!(r"\mathrm{{{}}}", word.replace('_', r"\_")),
    };
    let typed = typed_spellings(name);
    let name = typed.first().map_or(name, String::as_str);
    match name.split_once('_') {
        Some((head, low)) if !word(head).contains('{') => {
            format!("{}_{{{}}}", word(head), word(low))
        }
        _ => word(name),
    }
}

fn known_symbol(name: &str) -> Option<String> {
    if let Some((_, symbol)) = SYMBOLS.into_iter().find(|(own, _)| *own == name) {
        return Some(symbol.to_owned());
    }
    if let Some(variable) = name.strip_prefix("best_").and_then(Symbol::named) {
        return Some(format!(r"{}^\ast", variable.latex()));
    }
    let variable = Symbol::named(name).map(|own| own.latex().to_owned());
    variable.or_else(|| Some(format!("{{{}}}", named(name)?.symbol)))
}

/// A formula and its meaning.
pub struct WorkedFormula {
    text: Text,
    environment: Environment,
    /// `None` unless it is a number. Its variables are the model's, then the user's, then s and q.
    number: Option<Term>,
    /// The names of the user's variables.
    names: Vec<String>,
}

impl WorkedFormula {
    pub fn read(text: &Text, mut environment: Environment) -> Result<Self> {
        let value = environment.value(text)?;
        Ok(Self::new(text, environment, Some(value)))
    }

    /// The right side of a value's equation. With a name for a matrix's index, it stays as written.
    pub fn latex_of(text: &Text, mut environment: Environment) -> String {
        let value = environment.value(text).ok();
        Self::new(text, environment, value).latex()
    }

    fn new(text: &Text, environment: Environment, value: Option<Value>) -> Self {
        let mut names = Vec::new();
        let mut number = None;
        if let Some(Value::Number(term)) = value {
            let mut numbered = Substitution::new();
            for variable in term.variables() {
                if Symbol::of(variable).is_none() {
                    numbered.insert(variable, Term::variable(added_variable(names.len())));
                    names.push(environment.name_of(variable).to_owned());
                }
            }
            number = Some(term.substitute(&numbered));
        }
        Self {
            text: text.clone(),
            environment,
            number,
            names,
        }
    }

    /// The variables for `s = ι_c + ι_f` and `q = ι_c·ι_f`.
    fn shorthands(&self) -> [Variable; 2] {
        [0, 1].map(|index| added_variable(self.names.len() + index))
    }

    /// A name of the user's own never gets the symbol of a derived one.
    fn symbol(&self, name: &str) -> String {
        if self.environment.is_users(name) {
            letters_in_latex(name)
        } else {
            symbol_in_latex(name)
        }
    }

    /// An equation, or the formula alone if algebra makes nothing else of it.
    pub fn equation(&self, style: Style) -> String {
        let written = match style {
            Style::Text => self.text.whole().line(),
            Style::Latex => self.as_written(),
        };
        match self.worked_out(style) {
            Some(worked) if worked != written => format!("{written} = {worked}"),
            _ => written,
        }
    }

    /// One of the optimum's values, for a page that has said what s and q are.
    pub fn cases_in_latex(term: &Term) -> String {
        let empty = Environment::of_model_alone("")
            .and_then(|model| Self::read(&Text::new("0", None), model))
            .expect("0 is a formula");
        let cases = empty.cases(term, Style::Latex, "");
        cases.expect("the optimum's cases are fractions in s and q")
    }

    fn latex(&self) -> String {
        let text = self.text.as_str().trim();
        match named(text).filter(|_| !self.environment.is_users(text)) {
            Some(derived) => self.printer(Style::Latex).expression(&derived.expression),
            None => self
                .worked_out(Style::Latex)
                .unwrap_or_else(|| self.as_written()),
        }
    }

    fn as_written(&self) -> String {
        let latex = as_latex(self.text.as_str(), &|name| self.symbol(name));
        latex.expect("the formula has been read")
    }

    fn printer(&self, style: Style) -> EquationPrinter {
        let mut printer = EquationPrinter::new(style);
        for name in &self.names {
            let shown = match style {
                Style::Text => name.clone(),
                Style::Latex => letters_in_latex(name),
            };
            printer.add_variable(shown, (1, 3).into());
        }
        // Any typical values serve, so long as s is above 2q, as in every network.
        printer.add_variable("s".to_owned(), (1, 3).into());
        printer.add_variable("q".to_owned(), (1, 9).into());
        printer
    }

    fn worked_out(&self, style: Style) -> Option<String> {
        let term = self.number.as_ref()?;
        let printer = self.printer(style);
        if let Some(whole) = fraction(term) {
            return Some(printer.fraction(&whole));
        }
        let is_one_name = is_name(self.text.as_str().trim());
        match (term.operation(), term.operands()) {
            _ if !is_one_name => None,
            (Operation::Choice, _) => self.cases(term, style, SHORTHANDS),
            (Operation::Min, [a, b]) => {
                let parts = [fraction(a)?, fraction(b)?].map(|own| printer.fraction(&own));
                Some(match style {
                    Style::Text => format!("min({})", parts.join(", ")),
                    Style::Latex => format!(
                        r"\min\left\{{{}\right\}}",
                        aligned(&[format!("{},", parts[0]), parts[1].clone()])
                    ),
                })
            }
            (operation, operands) => {
                let unnamed = Term::new(operation.clone(), operands.to_vec());
                let text = unnamed.text(&|variable| self.environment.name_of(variable).to_owned());
                match style {
                    Style::Text => Some(text),
                    Style::Latex => as_latex(&text, &symbol_in_latex),
                }
            }
        }
    }

    /// A chain of choices, of which the first that holds applies. LaTeX gets it in s and q, which
    /// makes it fit a column.
    fn cases(&self, term: &Term, style: Style, last_row: &str) -> Option<String> {
        let printer = self.printer(style);
        let short = |term: &Term| match style {
            Style::Text => fraction(term),
            Style::Latex => self.in_shorthands(&fraction(term)?),
        };
        let mut rows = Vec::new();
        let mut rest = term;
        while let (Operation::Choice, [test, value, otherwise]) =
            (rest.operation(), rest.operands())
        {
            let mut signs = Vec::new();
            for part in test.subterms() {
                if let (Operation::Compare(own), [left, right]) =
                    (part.operation(), part.operands())
                {
                    signs.push((short(&(left.clone() - right))?, *own));
                }
            }
            rows.push((printer.fraction(&short(value)?), signs));
            rest = otherwise;
        }
        let last = printer.fraction(&short(rest)?);
        if style == Style::Text {
            return Some(rows.into_iter().rfold(last, |otherwise, (value, signs)| {
                let test = printer.expression(&Expression::Condition(vec![signs]));
                format!("if({test}, {value}, {otherwise})")
            }));
        }
        let rows = rows.iter().enumerate().map(|(index, (value, signs))| {
            let word = if index == 0 { "if" } else { "else if" };
            let mut tests = signs.iter().map(|sign| printer.comparison(sign));
            let tests = tests.join(r" \\ & \text{and } ");
            format!(r"{value} & \text{{{word} }} {tests} \\")
        });
        Some(format!(
            r"\begin{{cases}} {} {last} & \text{{otherwise}} {last_row} \end{{cases}}",
            rows.format(" ")
        ))
    }

    /// `None` unless the fraction is symmetric in the two ι. They are the roots of x² − sx + q.
    fn in_shorthands(&self, fraction: &RationalFunction) -> Option<RationalFunction> {
        let [near, far] = [Symbol::IotaC, Symbol::IotaF].map(Symbol::variable);
        let [s, q] = self.shorthands().map(Polynomial::variable);
        let rewritten = |part: &Polynomial| {
            let other = s.clone() - &Polynomial::variable(near);
            let mut powers = part
                .at_ratio(far, &other, &Polynomial::constant(1))
                .coefficients(near);
            while powers.len() > 2 {
                let top = powers.pop()?;
                let count = powers.len();
                powers[count - 1] = powers[count - 1].clone() + &(&top * &s);
                powers[count - 2] = powers[count - 2].clone() - &(&top * &q);
            }
            let is_symmetric = powers.get(1).is_none_or(Polynomial::is_zero);
            is_symmetric
                .then(|| RationalFunction::from(powers.into_iter().next().unwrap_or_default()))
        };
        Some(rewritten(fraction.numerator())? / rewritten(fraction.denominator())?)
    }
}

/// The variables that a printer adds come after the model's.
fn added_variable(index: usize) -> Variable {
    Variable((Symbol::all().len() + index) as u32)
}

/// `None` if the term has cases, roots or logarithms, or is too large.
fn fraction(term: &Term) -> Option<RationalFunction> {
    term.within_limits_of_algebra().ok()?;
    let fraction = Lowering::default().fraction(term).ok()??;
    let is_plain = |own: Variable| !Kind::StandIn.has(own);
    fraction
        .variables()
        .into_iter()
        .all(is_plain)
        .then_some(fraction)
}
