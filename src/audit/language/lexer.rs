//! Splits an expression into tokens.

use std::ops::Range;

use rug::Rational;

use super::Fault;
use crate::error::abridged;
use crate::number::parse_rational;

const KEYWORDS: [&str; 3] = ["and", "or", "not"];

/// Each spelling with the symbol it stands for. Longer spellings come first.
const SYMBOLS: [(&str, &str); 23] = [
    ("==", "=="),
    ("!=", "!="),
    ("<=", "<="),
    (">=", ">="),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("^", "^"),
    (",", ","),
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    ("−", "-"),
    ("–", "-"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("×", "*"),
    ("·", "*"),
];

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Number(Rational),
    Name(String),
    Symbol(&'static str),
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
    let first = text.chars().next().unwrap_or_default();
    if first.is_ascii_digit() || first == '.' {
        let written = &text[..number_length(text)];
        let number =
            parse_rational(written).map_err(|fault| format!("`{}` {fault}", abridged(written)));
        return (number.map(Token::Number), written.len());
    }
    if first.is_alphabetic() || first == '_' {
        let length = text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len());
        let word = &text[..length];
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == word);
        return (
            Ok(keyword.map_or_else(|| Token::Name(word.to_owned()), Token::Symbol)),
            length,
        );
    }
    if text.starts_with("**") {
        return (Err("a power is written with `^`".to_owned()), 2);
    }
    match SYMBOLS
        .into_iter()
        .find(|(spelling, _)| text.starts_with(spelling))
    {
        Some((spelling, symbol)) => (Ok(Token::Symbol(symbol)), spelling.len()),
        None if first == '=' => (Err("equality is written `==`".to_owned()), 1),
        None => (
            Err(format!("unexpected character `{first}`")),
            first.len_utf8(),
        ),
    }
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
