//! The one error type: a cause, the place in the user's text, and a hint.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term;

use crate::number::PrecisionExhausted;

pub type Result<T> = std::result::Result<T, Error>;

/// A text that the user wrote, decoded and with `\n` for line ends.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

#[derive(Debug, Clone)]
pub struct Place {
    pub source: Arc<Source>,
    /// In bytes.
    pub span: Range<usize>,
}

impl Place {
    pub fn new(source: &Arc<Source>, span: Range<usize>) -> Self {
        let [start, end] =
            [span.start, span.end].map(|index| source.text.floor_char_boundary(index));
        Self {
            source: source.clone(),
            span: start..end.max(start),
        }
    }

    pub fn line(&self) -> usize {
        1 + self.source.text[..self.span.start].matches('\n').count()
    }

    /// The span of the whole line on which this place starts.
    pub fn line_span(&self) -> Range<usize> {
        let (before, after) = self.source.text.split_at(self.span.start);
        let start = before.rfind('\n').map_or(0, |index| index + 1);
        start..before.len() + after.find('\n').unwrap_or(after.len())
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(Some(self))
    }
}

#[derive(Debug, Clone)]
pub struct Error {
    pub message: String,
    place: Option<Place>,
    help: Option<String>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            place: None,
            help: None,
        }
    }

    /// For `map_err`: "cannot `action` `path`: cause".
    pub fn io(action: &str, path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::new(format!("cannot {action} {}: {cause}", path.display()))
    }

    /// Keeps a place that the error already has, which is the more precise one.
    pub fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn or_help(mut self, help: &str) -> Self {
        self.help.get_or_insert_with(|| help.to_owned());
        self
    }

    pub fn suggest(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }

    /// The message without the leading word "error", then the marked line and the hint.
    pub fn render(&self) -> String {
        let message = printable(&self.message);
        let mut text = match self.place.as_ref().and_then(snippet) {
            Some(snippet) => format!("{message}\n{snippet}\n"),
            None => format!("{message}\n"),
        };
        if let Some(help) = &self.help {
            text += &format!("help: {}\n", printable(help));
        }
        text
    }
}

impl From<PrecisionExhausted> for Error {
    fn from(cause: PrecisionExhausted) -> Self {
        Self::new(cause.to_string()).help(
            "the input is too extreme, or exactly on a border that involves irrational numbers",
        )
    }
}

/// Users' text must not steer a terminal. The length in bytes is kept.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() && character != '\t' {
            true => shown += &" ".repeat(character.len_utf8()),
            false => shown.push(character),
        }
    }
    shown
}

/// Shortens a text that is quoted in a message.
pub fn abridged(text: &str) -> String {
    const MAX_CHARACTERS: usize = 80;
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn snippet(place: &Place) -> Option<String> {
    const MAX_CONTEXT: usize = 100;
    let (text, line, span) = (&place.source.text, place.line_span(), &place.span);
    let start = text.floor_char_boundary(span.start.saturating_sub(MAX_CONTEXT).max(line.start));
    let end = text.floor_char_boundary((span.start + MAX_CONTEXT).min(line.end));
    let excerpt = Excerpt {
        name: printable(&place.source.name),
        text: printable(&text[start..end]),
        line: place.line(),
        column: 1 + text[line.start..span.start].chars().count(),
    };
    let label = Label::primary((), span.start - start..span.end.min(end) - start);
    let config = term::Config {
        chars: term::Chars::ascii(),
        ..Default::default()
    };
    let diagnostic = Diagnostic::error().with_label(label);
    let rendered = term::emit_into_string(&config, &excerpt, &diagnostic).ok()?;
    let (_heading, snippet) = rendered.split_once('\n')?;
    Some(snippet.trim_end().to_owned())
}

/// The part of one line that is shown, since a line may be a megabyte long.
struct Excerpt {
    name: String,
    text: String,
    line: usize,
    column: usize,
}

type Lookup<T> = std::result::Result<T, files::Error>;

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Lookup<&'a str> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Lookup<&'a str> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Lookup<usize> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Lookup<usize> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Lookup<usize> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), _: usize) -> Lookup<Range<usize>> {
        Ok(0..self.text.len())
    }
}
