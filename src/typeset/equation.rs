//! Lays a value out for a paper: tidied, case by case, and on lines that fit a column.

use itertools::Itertools;

use super::symbols::{symbol_in, symbol_in_latex, symbol_of_model};
use crate::algebra::{Kind, Polynomial, RationalFunction, Variable};
use crate::environment::Names;
use crate::kernel::Lowering;
use crate::language::{Dialect, Joint, Operation, Printed, Printer, Term, Tidier, Value, glyphs};
use crate::model::{Border, Links, OPTIMUM_BY_REGIME, Symbol};
use crate::number::Signs;
use crate::paper::derive::typical_point;
use crate::paper::{best, by_rules};

/// For `s = ι_c + ι_f` and `q = ι_c·ι_f`.
const S: Variable = Kind::Placeholder.variable(0);
const Q: Variable = Kind::Placeholder.variable(1);
const SHORTHANDS: &str = r"\\ & (s = \iota_c + \iota_f,\; q = \iota_c \iota_f)";
const SHORTHANDS_WITH_D: &str =
    r"\\ & (s = \iota_c + \iota_f,\; q = \iota_c \iota_f, \\ & \;\, D = 1 - q - \beta (2 - s))";
/// The tests of one case share a line if they have no more glyphs.
const GLYPHS_OF_TESTS: usize = 14;

/// About this many glyphs fill a column of a two-column paper.
const COLUMN_GLYPHS: usize = 40;

fn aligned(lines: &[String]) -> String {
    format!(
        r"\begin{{aligned}} & {} \end{{aligned}}",
        lines.join(r" \\ & ")
    )
}

/// The parts joined by "and", on as many lines as a column needs.
fn conjunction(parts: Vec<Printed>) -> Printed {
    let mut lines: Vec<Printed> = Vec::new();
    for part in parts {
        let has_room =
            |line: &mut Printed| glyphs(&line.text) + glyphs(&part.text) + 3 <= COLUMN_GLYPHS;
        let line = match lines.pop_if(has_room) {
            Some(line) => line.then(Some(Joint::Connective), r" \;\land\; ", &part),
            None if lines.is_empty() => part,
            None => part.between(r"\land\; ", ""),
        };
        lines.push(line);
    }
    match &lines[..] {
        [only] => only.clone(),
        _ => Printed::atom(aligned(
            &lines.into_iter().map(|line| line.text).collect_vec(),
        )),
    }
}

/// It writes each factor so that it is positive in a typical network.
pub fn tidier() -> Tidier {
    Tidier {
        typical: typical_point(),
        inner: [Symbol::IotaC, Symbol::IotaF].map(Symbol::variable).into(),
    }
}

pub struct EquationPrinter<'a> {
    dialect: Dialect,
    /// It names the user's variables.
    names: Option<&'a Names>,
    tidier: Tidier,
}

impl Printer for EquationPrinter<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn print(&mut self, term: &Term) -> Printed {
        let name = match (term.as_variable(), term.label(), self.names) {
            (Some(S), ..) => return Printed::atom("s"),
            (Some(Q), ..) => return Printed::atom("q"),
            (Some(variable), ..) if let Some(symbol) = Symbol::of(variable) => symbol.name(),
            (Some(variable), _, Some(names)) => names.name_of(variable),
            (_, Some(label), _) => label,
            _ => return self.spelled_out(term),
        };
        let is_of_model = term
            .as_variable()
            .is_none_or(|variable| Symbol::of(variable).is_some());
        match (self.dialect, self.names) {
            (Dialect::Latex, Some(names)) if !is_of_model => {
                Printed::symbol(symbol_in(names, name))
            }
            (Dialect::Latex, Some(names)) => Printed::symbol(symbol_of_model(names, name)),
            (Dialect::Latex, None) => Printed::symbol(symbol_in_latex(name)),
            _ => Printed::atom(name),
        }
    }
}

impl<'a> EquationPrinter<'a> {
    pub fn new(dialect: Dialect, names: Option<&'a Names>) -> Self {
        let mut tidier = tidier();
        // Any values serve, so long as s is above 2q, as in every network.
        let shorthands = [(S, (1, 3).into()), (Q, (1, 9).into())];
        tidier.typical.extend(shorthands);
        Self {
            dialect,
            names,
            tidier,
        }
    }

    pub fn plain(&mut self, term: &Term) -> String {
        self.print(term).text
    }

    /// `None` unless the term is a fraction.
    pub fn tidied(&mut self, term: &Term) -> Option<Term> {
        for variable in term.variables() {
            self.tidier.typical.entry(variable).or_insert((1, 3).into());
        }
        Some(self.tidier.fraction(&fraction(term)?))
    }

    /// What a name stands for.
    pub fn value(&mut self, value: &Value) -> Printed {
        let Value::Matrix(matrix) = value else {
            return self.term(value.terms()[0]);
        };
        let is_latex = self.dialect == Dialect::Latex;
        let mut rows = matrix.rows().iter().map(|row| {
            let mut entries = row.iter().map(|entry| self.term(entry).text);
            match row.len() {
                _ if is_latex => entries.join(" & "),
                1 => entries.join(""),
                _ => format!("[{}]", entries.join(", ")),
            }
        });
        Printed::atom(if is_latex {
            format!(r"\begin{{pmatrix}} {} \end{{pmatrix}}", rows.join(r" \\ "))
        } else {
            format!("[{}]", rows.join(", "))
        })
    }

    fn term(&mut self, term: &Term) -> Printed {
        if term.is_truth() {
            return self.condition(term);
        }
        if let Some(tidy) = self.tidied(term) {
            return self.print(&tidy);
        }
        if let Some(cases) = self.cases(term, true) {
            return Printed::atom(cases);
        }
        let operands = term.operands().iter().map(|operand| {
            let tidy = operand.label().is_none().then(|| self.tidied(operand));
            tidy.flatten().unwrap_or_else(|| operand.clone())
        });
        let operands = operands.collect_vec();
        match (term.operation(), &operands[..]) {
            (Operation::Min, [a, b]) if self.dialect == Dialect::Latex => {
                let lines = [format!("{},", self.plain(a)), self.plain(b)];
                Printed::atom(aligned(&lines)).between(r"\min\left\{", r"\right\}")
            }
            (operation, _) => self.print(&Term::new(operation.clone(), operands)),
        }
    }

    /// For options that are each a conjunction of comparisons.
    fn condition(&mut self, truth: &Term) -> Printed {
        let mut options = Vec::new();
        for option in parts(truth, &Operation::Any) {
            let comparisons = parts(option, &Operation::All).iter();
            let comparisons = comparisons.map(|part| self.comparison(part, Some));
            let Some(comparisons) = comparisons.collect::<Option<Vec<_>>>() else {
                return self.spelled_out(truth);
            };
            options.push(comparisons);
        }
        if self.dialect != Dialect::Latex {
            let options = options.into_iter().map(|parts| self.dialect.all(parts));
            return self.dialect.any(options.collect());
        }
        let rows = options.into_iter().map(conjunction).collect_vec();
        if let [only] = &rows[..] {
            return only.clone();
        }
        let rows = rows.iter().map(|row| &row.text).join(r" \text{, or} \\ ");
        Printed::atom(format!(r"\begin{{cases}} {rows} \end{{cases}}"))
    }

    /// With the negative terms moved to the other side, and the smaller side first.
    fn comparison(&mut self, comparison: &Term, rewritten: Rewriting) -> Option<Printed> {
        let (&Operation::Compare(mut signs), [left, right]) =
            (comparison.operation(), comparison.operands())
        else {
            return None;
        };
        let value = rewritten(fraction(&(left.clone() - right))?)?;
        let terms = value.numerator().terms();
        let negative: Polynomial = terms
            .filter(|(_, coefficient)| coefficient.is_negative())
            .map(|(monomial, coefficient)| (monomial.clone(), -coefficient.clone()))
            .collect();
        let right =
            RationalFunction::from(negative) / RationalFunction::from(value.denominator().clone());
        let mut sides = [value + &right, right];
        if signs.is_within(Signs::NON_NEGATIVE) {
            sides.reverse();
            signs = signs.negated();
        }
        let [left, right] = sides.map(|side| self.print(&self.tidier.fraction(&side)));
        Some(self.dialect.comparison(left, &[(signs, right)]))
    }

    /// A chain of choices, of which the first that holds applies. LaTeX gets it in s and q, which
    /// makes it fit a column.
    pub fn cases(&mut self, term: &Term, explains_shorthands: bool) -> Option<String> {
        let dialect = self.dialect;
        let column = best().iter().position(|value| value.is_same_as(term));
        let by_regime = column
            .filter(|_| dialect == Dialect::Latex)
            .map(|column| by_rules(OPTIMUM_BY_REGIME)[column].clone());
        let term = by_regime.as_ref().unwrap_or(term);
        let rewritten: Rewriting = if dialect == Dialect::Latex {
            in_shorthands
        } else {
            Some
        };
        let mut rows = Vec::new();
        let mut rest = term;
        while let (Operation::Choice, [test, value, otherwise]) =
            (rest.operation(), rest.operands())
        {
            let tests = parts(test, &Operation::All).iter().map(|part| {
                in_d(part)
                    .filter(|_| by_regime.is_some())
                    .or_else(|| self.comparison(part, rewritten))
            });
            let tests = tests.collect::<Option<Vec<_>>>()?;
            rows.push((
                tests,
                self.print(&self.tidier.fraction(&rewritten(fraction(value)?)?)),
            ));
            rest = otherwise;
        }
        let last = self.print(&self.tidier.fraction(&rewritten(fraction(rest)?)?));
        if dialect != Dialect::Latex {
            let nested = rows.into_iter().rfold(last, |otherwise, (tests, value)| {
                dialect.call("if", &[dialect.all(tests), value, otherwise])
            });
            return Some(nested.text);
        }
        let rows = rows.iter().enumerate().map(|(index, (tests, value))| {
            let word = if index == 0 || by_regime.is_some() {
                "if"
            } else {
                "else if"
            };
            let mut lines: Vec<String> = Vec::new();
            for Printed { text: test, .. } in tests {
                match lines.last_mut() {
                    Some(line) if glyphs(line) + glyphs(test) <= GLYPHS_OF_TESTS => {
                        *line += &format!(r",\; {test}")
                    }
                    _ => lines.push(test.clone()),
                }
            }
            let tests = lines.join(r" \\ & \text{and } ");
            format!(r"{} & \text{{{word} }} {tests} \\", value.text)
        });
        let last_row = match (explains_shorthands, &by_regime) {
            (false, _) => "",
            (true, None) => SHORTHANDS,
            (true, Some(_)) => SHORTHANDS_WITH_D,
        };
        let (rows, last) = (rows.format(" "), last.text);
        Some(format!(
            r"\begin{{cases}} {rows} {last} & \text{{otherwise}} {last_row} \end{{cases}}"
        ))
    }
}

/// A test of the optimum as a sign of D, if it is one.
fn in_d(test: &Term) -> Option<Printed> {
    let d = Border::WaitFdToWaitHd.value(&Links::from_fn(Symbol::term));
    let Operation::Compare(signs) = test.operation() else {
        return None;
    };
    let of_d = Dialect::Latex.comparison(Printed::atom("D"), &[(*signs, Printed::atom("0"))]);
    test.operands()[0].is_same_as(&d).then_some(of_d)
}

type Rewriting = fn(RationalFunction) -> Option<RationalFunction>;

/// The operands if the term joins them in this way, and else the term alone.
fn parts<'t>(term: &'t Term, joint: &Operation) -> &'t [Term] {
    if term.operation() == joint {
        term.operands()
    } else {
        std::slice::from_ref(term)
    }
}

/// `None` if the term has cases, roots or logarithms, or is too large.
fn fraction(term: &Term) -> Option<RationalFunction> {
    term.within_limits_of_algebra().ok()?;
    let fraction = Lowering::default().fraction(term).ok()??;
    let is_plain =
        !(fraction.variables().into_iter()).any(|variable| Kind::Auxiliary.has(variable));
    is_plain.then_some(fraction)
}

/// `None` unless the fraction is symmetric in the two ι. They are the roots of x² − sx + q.
fn in_shorthands(fraction: RationalFunction) -> Option<RationalFunction> {
    let [near, far] = [Symbol::IotaC, Symbol::IotaF].map(Symbol::variable);
    let [s, q] = [S, Q].map(Polynomial::variable);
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
        is_symmetric.then(|| RationalFunction::from(powers.into_iter().next().unwrap_or_default()))
    };
    Some(rewritten(fraction.numerator())? / rewritten(fraction.denominator())?)
}
