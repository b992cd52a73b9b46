//! Terms and formulas in Coq's syntax.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::algebra::{Formula, Polynomial, RationalFunction, StandIn, StandIns, Variable};
use crate::language::{Operation, Part, Term};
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

/// Coq's levels: the lower, the tighter.
const ATOM: u8 = 0;
const CALL: u8 = 10;
const POWER: u8 = 30;
const PREFIX: u8 = 35;
const PRODUCT: u8 = 40;
const SUM: u8 = 50;
const RELATION: u8 = 70;
const NOT: u8 = 75;
const AND: u8 = 80;
const OR: u8 = 85;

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
    Term::new(
        Operation::Product,
        vec![Term::of_polynomial(fraction.numerator()), below],
    )
}

pub struct CoqPrinter<'a> {
    pub name: &'a dyn Fn(Variable) -> String,
    pub stand_ins: &'a StandIns,
    /// In a statement, each variable's and each labelled subterm's text with its name.
    /// A proof spells all out.
    pub abbreviations: Option<IndexMap<String, String>>,
}

impl CoqPrinter<'_> {
    pub fn term(&mut self, term: &Term) -> String {
        self.at_most(OR, term)
    }

    /// Fit to be a function's argument.
    pub fn argument(&mut self, term: &Term) -> String {
        self.at_most(ATOM, term)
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

    fn at_most(&mut self, level: u8, term: &Term) -> String {
        let (text, own) = self.written(term);
        let label = term
            .label()
            .filter(|label| own > ATOM && crate::language::is_name(label));
        if let Some((label, known)) = label.zip(self.abbreviations.as_mut()) {
            // One name may have stood for several things, before and after `with`.
            let is_taken = |name: &String| known.values().contains(name);
            let name =
                std::iter::successors(Some(identifier(label)), |name| Some(format!("{name}'")))
                    .find(|name| !is_taken(name));
            return known
                .entry(text)
                .or_insert(name.unwrap_or_default())
                .clone();
        }
        if own <= level {
            text
        } else {
            format!("({text})")
        }
    }

    fn joined(&mut self, operands: &[Term], word: &str, level: u8) -> String {
        operands
            .iter()
            .map(|operand| self.at_most(level, operand))
            .join(word)
    }

    /// A sum or a product. An unlabelled operand of the inverse operation is subtracted or divided
    /// by.
    fn chain(&mut self, operands: &[Term], level: u8, [word, inverse]: [&str; 2]) -> (String, u8) {
        let mut text = self.at_most(level, &operands[0]);
        for operand in &operands[1..] {
            text += &match (operand.operation(), operand.label(), level) {
                (Operation::Negation, None, SUM) | (Operation::Reciprocal(_), None, PRODUCT) => {
                    format!(
                        " {inverse} {}",
                        self.at_most(level - 1, &operand.operands()[0])
                    )
                }
                _ => format!(" {word} {}", self.at_most(level - 1, operand)),
            };
        }
        (text, level)
    }

    fn written(&mut self, term: &Term) -> (String, u8) {
        let operands = term.operands();
        let mut call = |function: &str| {
            (
                format!("{function} {}", self.joined(operands, " ", ATOM)),
                CALL,
            )
        };
        match term.operation() {
            Operation::Min => call("Rmin"),
            Operation::Max => call("Rmax"),
            Operation::Choice => call("choose"),
            Operation::Root(..) => call("sqrt"),
            Operation::Constant(value) if !value.is_integer() => {
                (format!("{} / {}", value.numer(), value.denom()), PRODUCT)
            }
            Operation::Constant(value) => (
                value.to_string(),
                if value.is_negative() { PRODUCT } else { ATOM },
            ),
            Operation::Variable(variable) => match self.stand_ins.get(*variable) {
                Some(StandIn::Root { radicand, .. }) => {
                    (format!("sqrt {}", self.argument(&quotient(radicand))), CALL)
                }
                _ => ((self.name)(*variable), ATOM),
            },
            Operation::Sum => self.chain(operands, SUM, ["+", "-"]),
            Operation::Product => self.chain(operands, PRODUCT, ["*", "/"]),
            Operation::Negation => (format!("- {}", self.at_most(POWER, &operands[0])), PREFIX),
            Operation::Reciprocal(_) => {
                (format!("/ {}", self.at_most(POWER, &operands[0])), PREFIX)
            }
            Operation::Power(exponent) => (
                format!("{} ^ {exponent}", self.at_most(CALL, &operands[0])),
                POWER,
            ),
            Operation::Compare(signs) => {
                let relation = match *signs {
                    Signs::ZERO => "=",
                    Signs::NON_ZERO => "<>",
                    other => other.symbol(),
                };
                (
                    self.joined(operands, &format!(" {relation} "), SUM),
                    RELATION,
                )
            }
            Operation::All if operands.is_empty() => ("True".to_owned(), ATOM),
            Operation::Any if operands.is_empty() => ("False".to_owned(), ATOM),
            Operation::All => (self.joined(operands, r" /\ ", NOT), AND),
            Operation::Any => (self.joined(operands, r" \/ ", NOT), OR),
            Operation::Not => (format!("~ {}", self.at_most(CALL, &operands[0])), NOT),
            other => unreachable!("{other:?} is an obstacle"),
        }
    }
}
