//! Terms and formulas in Coq's syntax.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::algebra::{Auxiliaries, Auxiliary, Formula, Polynomial, RationalFunction, Variable};
use crate::language::{Binding, Dialect, Operation, Part, Printed, Printer, Term, is_name};
use crate::number::Signs;

/// Coq's keywords, and the names that a statement needs.
const RESERVED: [&str; 46] = [
    "is",
    "of",
    "_",
    "as",
    "at",
    "by",
    "cofix",
    "else",
    "end",
    "exists",
    "exists2",
    "fix",
    "for",
    "forall",
    "fun",
    "if",
    "IF",
    "in",
    "let",
    "match",
    "mod",
    "return",
    "then",
    "using",
    "where",
    "with",
    "Axiom",
    "CoFixpoint",
    "Definition",
    "Fixpoint",
    "Hypothesis",
    "Parameter",
    "Prop",
    "SProp",
    "Set",
    "Theorem",
    "Type",
    "Variable",
    "R",
    "Rmin",
    "Rmax",
    "Rabs",
    "sqrt",
    "choose",
    "True",
    "False",
];

/// The user's name where Coq allows it. No name of the language has a prime.
pub fn identifier(name: &str) -> String {
    if !name.chars().all(is_accepted) {
        format!("x{}'", hex::encode(name))
    } else if RESERVED.contains(&name) {
        format!("{name}'")
    } else {
        name.to_owned()
    }
}

/// Coq takes the letters of an older Unicode, which has all of these: Latin, Greek, Cyrillic, kana
/// and the common Chinese characters.
fn is_accepted(character: char) -> bool {
    let is_long_known = matches!(character, 'À'..='ɏ' | 'Α'..='ϵ' | 'Ѐ'..='ӿ' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥');
    character.is_ascii_alphanumeric()
        || matches!(character, '_' | '₀'..='₉')
        || (is_long_known && character.is_alphabetic())
}

pub fn signs(signs: Signs) -> &'static str {
    match signs {
        Signs::NEGATIVE => "Lt",
        Signs::ZERO => "Eq",
        Signs::NON_POSITIVE => "Le",
        Signs::POSITIVE => "Gt",
        Signs::NON_ZERO => "Ne",
        Signs::NON_NEGATIVE => "Ge",
        Signs::ANY => "Any",
        _ => "None",
    }
}

/// Why a term has no place in a file for Coq, if it has none.
pub fn obstacle(term: &Term) -> Option<&'static str> {
    term.subterms()
        .into_iter()
        .find_map(|subterm| match subterm.operation() {
            Operation::Exp(_) | Operation::Ln(_) | Operation::RealPower(_) => {
                Some("it has exp, ln or a real power")
            }
            Operation::Root(exponent, _) if *exponent != 0.5 => {
                Some("it has a power other than a whole one or a square root")
            }
            Operation::Algebraic(_) => Some("its counterexample is irrational"),
            Operation::Unclear(_) => Some("it has a derivative that has no value at some points"),
            _ => None,
        })
}

/// `n / d`, even where d is 1, as the prelude's lemmas about roots have it.
pub fn quotient(fraction: &RationalFunction) -> Term {
    let below = Term::of_polynomial(fraction.denominator()).reciprocal(&Part::called(""));
    Term::product([Term::of_polynomial(fraction.numerator()), below])
}

pub struct CoqPrinter<'a> {
    pub name: &'a dyn Fn(Variable) -> String,
    pub auxiliaries: &'a Auxiliaries,
    /// In a statement, each variable's and each labelled subterm's text with its name.
    /// A proof spells all out.
    pub abbreviations: Option<IndexMap<String, String>>,
}

impl CoqPrinter<'_> {
    pub fn term(&mut self, term: &Term) -> String {
        self.print(term).text
    }

    /// Fit to be a function's argument.
    pub fn argument(&mut self, term: &Term) -> String {
        Dialect::Coq.at_least(Binding::Atom, &self.print(term)).text
    }

    pub fn polynomial(&mut self, polynomial: &Polynomial) -> String {
        self.argument(&Term::of_polynomial(polynomial))
    }

    pub fn formula(&mut self, formula: &Formula) -> String {
        let (parts, word, neutral) = match formula {
            Formula::Atom(atom) => {
                return format!(
                    "K.has K.{} {}",
                    signs(atom.signs),
                    self.polynomial(&atom.polynomial)
                );
            }
            Formula::All(parts) => (parts, r" /\ ", "True"),
            Formula::Any(parts) => (parts, r" \/ ", "False"),
        };
        if parts.is_empty() {
            neutral.to_owned()
        } else {
            format!(
                "({})",
                parts.iter().map(|part| self.formula(part)).join(word)
            )
        }
    }
}

impl Printer for CoqPrinter<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Coq
    }

    fn print(&mut self, term: &Term) -> Printed {
        let printed = match term
            .as_variable()
            .map(|variable| (variable, self.auxiliaries.get(variable)))
        {
            Some((_, Some(Auxiliary::Root { radicand, .. }))) => {
                Dialect::Coq.call("sqrt", &[self.print(&quotient(radicand))])
            }
            Some((variable, _)) => Printed::atom((self.name)(variable)),
            None => self.spelled_out(term),
        };
        match (term.label(), &mut self.abbreviations) {
            (Some(label), Some(known)) if printed.binding < Binding::Atom && is_name(label) => {
                // One name may have stood for several things, before and after `with`.
                let mut name = identifier(label);
                while known.values().contains(&name) {
                    name.push('\'');
                }
                Printed::atom(known.entry(printed.text).or_insert(name).clone())
            }
            // It is added or multiplied as a whole, as it is under its name.
            (Some(_), _) => Printed::new(printed.text, printed.binding),
            (None, _) => printed,
        }
    }
}
