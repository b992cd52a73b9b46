//! A formula's text, and the parts of it that messages point at.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use crate::error::{Error, Place, abridged};

#[derive(Debug, Clone)]
pub struct Text {
    text: Arc<str>,
    place: Option<Place>,
}

impl Text {
    pub fn new(text: &str, place: Option<Place>) -> Self {
        Self {
            text: text.into(),
            place,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn part(&self, span: Range<usize>) -> Part {
        Part {
            whole: self.clone(),
            span,
            saying: None,
        }
    }

    pub fn whole(&self) -> Part {
        self.part(0..self.text.len())
    }
}

/// Only names a subterm, so all parts count as equal when terms are compared.
#[derive(Debug, Clone)]
pub struct Part {
    whole: Text,
    span: Range<usize>,
    /// What to say in place of the text.
    saying: Option<Arc<str>>,
}

impl Part {
    /// For a subterm that nobody typed.
    pub fn called(words: &str) -> Self {
        Text::new(words, None).whole()
    }

    /// The same place, with these words.
    pub fn saying(&self, words: &str) -> Self {
        Self {
            saying: Some(words.into()),
            ..self.clone()
        }
    }

    /// On one line, and the same however the minus signs were typed.
    pub fn line(&self) -> String {
        let written = self.saying.as_deref();
        let written = written.unwrap_or(&self.whole.text[self.span.clone()]);
        written
            .split_whitespace()
            .join(" ")
            .replace(['−', '–'], "-")
    }

    pub fn words(&self) -> String {
        abridged(&self.line())
    }

    pub fn place(&self) -> Option<Place> {
        Some(
            self.whole
                .place
                .as_ref()?
                .of_part(&self.whole.text, self.span.clone()),
        )
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.place().as_ref())
    }
}

impl PartialEq for Part {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Part {}

impl Hash for Part {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
