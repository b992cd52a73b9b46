//! Splits an expression into tokens.

use std::ops::Range;

use rug::Rational;

use super::Fault;
use crate::error::abridged;
use crate::number::{Signs, exact_text, parse_rational};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Not,
    Relation(Signs),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Radical,
}

const KEYWORDS: [(&str, Operator); 3] = [
    ("and", Operator::And),
    ("or", Operator::Or),
    ("not", Operator::Not),
];

/// Each operator's spellings, typed or typeset. One that starts with another comes before it.
const OPERATORS: [(&[&str], Operator); 15] = [
    (&["=="], Operator::Relation(Signs::ZERO)),
    (&["!=", "≠"], Operator::Relation(Signs::NON_ZERO)),
    (&["<=", "≤", "⩽"], Operator::Relation(Signs::NON_POSITIVE)),
    (&[">=", "≥", "⩾"], Operator::Relation(Signs::NON_NEGATIVE)),
    (&["<"], Operator::Relation(Signs::NEGATIVE)),
    (&[">"], Operator::Relation(Signs::POSITIVE)),
    (&["+"], Operator::Plus),
    (&["-", "−", "–"], Operator::Minus),
    (&["*", "×", "·", "⋅", "∗"], Operator::Times),
    (&["/", "÷", "∕"], Operator::Over),
    (&["^"], Operator::Caret),
    (&["√"], Operator::Radical),
    (&["∧"], Operator::And),
    (&["∨"], Operator::Or),
    (&["¬"], Operator::Not),
];

const IMPLICATION: &str =
    "there is no implication: put the condition under `assume`, or write `not A or B`";

/// What people type from other languages, and what to type here.
const FOREIGN: [(&[&str], &str); 6] = [
    (&["**"], "a power is written with `^`"),
    (&["==>", "=>", "->", "⇒", "→", "⟹"], IMPLICATION),
    (&["=<"], "this is written `<=`"),
    (&["&&", "&"], "this is written `and`"),
    (&["||"], "this is written `or`"),
    (&["|"], "an absolute value is written `abs(x)`"),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Number(Rational),
    /// A raised whole number, as in `x²`.
    Superscript(Rational),
    Name(String),
    Operator(Operator),
    /// A bracket or a comma.
    Mark(char),
    End,
}

pub fn is_name(text: &str) -> bool {
    matches!(tokens(text).as_deref(), Ok([(Token::Name(name), _), (Token::End, _)]) if name == text)
}

/// The last token is always `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Range<usize>)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let (token, length) = first_token(rest);
        let span = start..start + length;
        match token {
            Ok(token) => tokens.push((token, span)),
            Err(message) => return Err(Fault { message, span }),
        }
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

fn first_token(text: &str) -> (Result<Token, String>, usize) {
    let first = text.chars().next().expect("some text is left");
    if first.is_ascii_digit() || first == '.' {
        let written = &text[..number_length(text)];
        let number =
            parse_rational(written).map_err(|fault| format!("`{}` {fault}", abridged(written)));
        return (number.map(Token::Number), written.len());
    }
    let length_of =
        |belongs: &dyn Fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    if SUPERSCRIPTS.contains(first) {
        let length = length_of(&|c| SUPERSCRIPTS.contains(c));
        return (superscript(&text[..length]), length);
    }
    if first.is_alphabetic() || first == '_' {
        let word =
            &text[..length_of(&|c| (c.is_alphanumeric() || c == '_') && !SUPERSCRIPTS.contains(c))];
        let token = match KEYWORDS.into_iter().find(|(keyword, _)| *keyword == word) {
            Some((_, operator)) => Token::Operator(operator),
            None => Token::Name(word.to_owned()),
        };
        return (Ok(token), word.len());
    }
    if let Some((advice, length)) = spelt(text, &FOREIGN) {
        return (Err(advice.to_owned()), length);
    }
    if let Some((operator, length)) = spelt(text, &OPERATORS) {
        return (Ok(Token::Operator(operator)), length);
    }
    let token = match first {
        '(' | ')' | '[' | ']' | ',' => Ok(Token::Mark(first)),
        '=' => Err("equality is written `==`".to_owned()),
        '!' => Err("a negation is written `not`".to_owned()),
        _ => Err(format!("unexpected character `{first}`")),
    };
    (token, first.len_utf8())
}

/// The entry whose spelling the text starts with, and that spelling's length.
fn spelt<T: Copy>(text: &str, table: &[(&[&str], T)]) -> Option<(T, usize)> {
    table.iter().find_map(|&(spellings, entry)| {
        let spelling = spellings
            .iter()
            .find(|spelling| text.starts_with(**spelling))?;
        Some((entry, spelling.len()))
    })
}

fn superscript(raised: &str) -> Result<Token, String> {
    let lowered = |raised| {
        SUPERSCRIPTS
            .chars()
            .zip("0123456789-".chars())
            .find(|pair| pair.0 == raised)
    };
    let plain: String = raised
        .chars()
        .filter_map(lowered)
        .map(|pair| pair.1)
        .collect();
    parse_rational(&plain)
        .map(Token::Superscript)
        .map_err(|_| "a raised exponent must be a whole number".to_owned())
}

fn number_length(text: &str) -> usize {
    let after_mantissa = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let exponent = (after_mantissa.strip_prefix(['e', 'E']))
        .map(|rest| rest.strip_prefix(['+', '-', '−', '–']).unwrap_or(rest))
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let after = exponent.map_or(after_mantissa, |rest| {
        rest.trim_start_matches(|c: char| c.is_ascii_digit())
    });
    text.len() - after.len()
}

/// The formula with its spaces, signs and numbers in one fixed form, and each name as `rename`
/// gives it. A text that has no tokens stays as it is.
pub fn respelt(formula: &str, rename: impl Fn(&str) -> String) -> String {
    let Ok(tokens) = tokens(formula) else {
        return formula.to_owned();
    };
    let mut text = String::new();
    let mut follows_operand = false;
    for (token, _) in tokens {
        let word = match &token {
            Token::Number(value) if follows_operand => format!(" {}", exact_text(value)),
            Token::Number(value) => exact_text(value),
            Token::Superscript(value) => format!("^{value}"),
            Token::Name(name) if follows_operand && name != "dB" => format!(" {}", rename(name)),
            Token::Name(name) => rename(name),
            Token::Operator(operator) => operator.typed(follows_operand),
            Token::Mark(',') => ", ".to_owned(),
            Token::Mark(mark) => mark.to_string(),
            Token::End => break,
        };
        text += &word;
        follows_operand = !matches!(token, Token::Operator(_) | Token::Mark('(' | '[' | ','));
    }
    text
}

impl Operator {
    /// Its first spelling, with the spaces that are usual around it.
    fn typed(self, follows_operand: bool) -> String {
        let signs = OPERATORS.map(|(spellings, operator)| (spellings[0], operator));
        let mut spellings = KEYWORDS.into_iter().chain(signs);
        let found = spellings.find(|(_, operator)| *operator == self);
        let (sign, _) = found.expect("each operator has a spelling");
        match self {
            Self::Not => format!("{sign} "),
            Self::Times | Self::Over | Self::Caret | Self::Radical => sign.to_owned(),
            _ if follows_operand => format!(" {sign} "),
            _ => sign.to_owned(),
        }
    }
}
