//! A formula's text, and the parts of it that messages point at.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::{Cause, NoValue};
use crate::error::{Error, Place, abridged};

#[derive(Debug, Clone)]
pub struct Text {
    text: Arc<str>,
    place: Option<Place>,
    /// How many bytes at the start are not written at that place.
    unwritten: usize,
}

impl Text {
    pub fn new(text: &str, place: Option<Place>) -> Self {
        Self {
            text: text.into(),
            place,
            unwritten: 0,
        }
    }

    /// A formula that follows from what is written at the place.
    pub fn implied(text: &str, place: Option<Place>) -> Self {
        Self {
            unwritten: text.len(),
            ..Self::new(text, place)
        }
    }

    /// With a beginning that is written elsewhere.
    pub fn after(&self, start: &str) -> Self {
        Self {
            unwritten: start.len() + 1 + self.unwritten,
            ..Self::new(&format!("{start} {}", self.text), self.place.clone())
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
            cause: None,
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
    /// Why it may have no value, if that is not what its operation would say.
    cause: Option<Cause>,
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

    pub fn blamed_for(&self, cause: Cause) -> Self {
        Self {
            cause: Some(cause),
            ..self.clone()
        }
    }

    /// That it has no value, for the cause that its operation gives.
    pub fn without_value(&self, cause: Cause) -> NoValue {
        NoValue {
            cause: self.cause.unwrap_or(cause),
            part: self.clone(),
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
        let Text {
            text,
            place,
            unwritten,
        } = &self.whole;
        let place = place.as_ref()?;
        if *unwritten > 0 && self.span.end <= *unwritten {
            return Some(place.clone());
        }
        let span = self.span.start.saturating_sub(*unwritten)..self.span.end - unwritten;
        Some(place.of_part(&text[*unwritten..], span))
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
