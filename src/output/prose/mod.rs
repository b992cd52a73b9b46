//! The one reader of users' text: a title, a label, a heading or the reason for a step.
//!
//! It is plain text, with a little TeX between two `$`. A symbol such as `π_fd` has its subscript
//! lowered. `label` writes it for a figure, and `latex` for a paper.

mod commands;
mod label;
mod latex;
mod mathematics;
#[cfg(test)]
mod tests;

pub use self::mathematics::MathPart;

#[derive(Debug, Clone)]
pub struct Prose(pub Vec<Span>);

#[derive(Debug, Clone)]
pub enum Span {
    Text(String),
    /// The `fd` of `π_fd`.
    Subscript(String),
    Mathematics(MathPart),
}

/// Why a text cannot be typeset.
#[derive(Debug, thiserror::Error)]
#[error("cannot typeset {0}")]
pub struct Unsettable(String);

impl Prose {
    pub fn read(text: &str) -> Result<Self, Unsettable> {
        let mut spans = Vec::new();
        let mut rest = text;
        while let Some((before, mathematics, after)) = first_formula(rest) {
            spans.extend(words(before));
            spans.push(Span::Mathematics(MathPart::read(mathematics)?));
            rest = after;
        }
        spans.extend(words(rest));
        Ok(Self(spans))
    }

    /// A text whose mathematics cannot be read stays as it was typed.
    pub fn or_as_typed(text: &str) -> Self {
        Self::read(text).unwrap_or_else(|_| Self(words(text)))
    }
}

fn words(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut plain = String::new();
    for word in text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
        let Some([letter, subscript, after]) = subscripted(word) else {
            plain += word;
            continue;
        };
        spans.extend([
            Span::Text(plain + letter),
            Span::Subscript(subscript.to_owned()),
        ]);
        plain = after.to_owned();
    }
    spans.push(Span::Text(plain));
    spans
}

/// One letter with any number before it, at most two after a `_`, and the mark that ends the word.
fn subscripted(word: &str) -> Option<[&str; 3]> {
    let name = word.trim_end_matches(|c: char| !c.is_alphanumeric());
    let (letter, subscript) = name.split_once('_')?;
    let letters = letter.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_symbol = letters.chars().count() == 1 && (1..=2).contains(&subscript.len());
    is_symbol.then_some([letter, subscript, &word[name.len()..]])
}

/// The text before, in and after the first `$…$`. By Pandoc's rule, no space lies just inside a
/// `$` and no digit follows the second, which leaves "from $5 to $10" alone.
fn first_formula(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices('$').find_map(|(start, _)| {
        let (inside, after) = text[start + 1..].split_once('$')?;
        let is_formula = !inside.is_empty()
            && inside.trim() == inside
            && !closes_an_outer_bracket(inside)
            && !after.starts_with(|next: char| next.is_ascii_digit());
        is_formula.then_some((&text[..start], inside, after))
    })
}

/// As the text between the dollars of "price ($) over cost ($)" does. No formula would.
fn closes_an_outer_bracket(text: &str) -> bool {
    let mut open = 0;
    text.chars().any(|character| {
        open += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        open < 0
    })
}
