//! The one error type: a cause, the place in the user's text, and a hint.

mod suggest;

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term;

pub use self::suggest::{did_you_mean, suggestion};
use crate::number::{PrecisionExhausted, Undecided};

pub type Result<T> = std::result::Result<T, Error>;

/// A text that the user wrote, decoded and with `\n` for line ends.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// What the user should hear about how the text was read.
    pub notes: Vec<String>,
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

    /// Where `part` of `value` stands. This place holds `value`, but may have quoted or folded it.
    pub fn of_part(&self, value: &str, part: Range<usize>) -> Self {
        let mut saved = self.source.text[self.span.clone()].char_indices();
        let mut start = None;
        let mut end = self.span.start;
        for (index, wanted) in value.char_indices().filter(|(_, c)| !c.is_whitespace()) {
            if index >= part.end && start.is_some() {
                break;
            }
            let Some((found, _)) = saved.find(|&(_, character)| character == wanted) else {
                return self.clone();
            };
            if index >= part.start {
                start = start.or(Some(self.span.start + found));
            }
            end = self.span.start + found + wanted.len_utf8();
        }
        Self::new(&self.source, start.unwrap_or(end)..end)
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(Some(self))
    }
}

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value, formula or file is malformed, out of range, or past a stated limit.
    Input,
    /// A file could not be read or written.
    Io,
    /// A digit or a sign is still undecided at the limit of precision.
    Precision,
    /// A file has a format version that only a later release reads.
    NewerFormat,
    /// A bug in fdnash.
    Internal,
}

/// Why a call failed. It displays as the command line shows it: the cause, the place and a hint.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) message: String,
    place: Option<Place>,
    help: Option<String>,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.render().trim_end())
    }
}

impl std::error::Error for Error {}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        Self::new(format!("internal fault: {cause}"))
            .of_kind(ErrorKind::Internal)
            .help("this is a bug in fdnash; please report it")
    }

    /// Puts words before the message, such as the row that it is about.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.message = format!("{context}: {}", self.message);
        self
    }

    /// An error in the input.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Input,
            message: message.into(),
            place: None,
            help: None,
        }
    }

    /// For `map_err`: "cannot `action` `path`: cause".
    pub(crate) fn io(action: &str, path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| {
            Self::new(format!("cannot {action} {}: {cause}", path.display())).of_kind(ErrorKind::Io)
        }
    }

    /// Keeps a place that the error already has, which is the more precise one.
    pub(crate) fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn has_help(&self) -> bool {
        self.help.is_some()
    }

    pub(crate) fn or_help(mut self, help: &str) -> Self {
        self.help.get_or_insert_with(|| help.to_owned());
        self
    }

    pub(crate) fn suggest(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }

    /// The message without the leading word "error", then the marked line and the hint.
    pub(crate) fn render(&self) -> String {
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
        let help = match cause.question() {
            Undecided::JUMP => {
                "it lies on a border between two values, or very near it; ask a little to either side"
            }
            Undecided::ZERO => {
                "it is 0 or very near it, and no algebra shows which; compare its size with a bound"
            }
            _ => {
                "the input is too extreme, or exactly on a border that involves irrational numbers"
            }
        };
        Self::new(cause.to_string())
            .of_kind(ErrorKind::Precision)
            .help(help)
    }
}

/// Users' text must not steer a terminal. The length in bytes is kept.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && character != '\t' {
            shown += &" ".repeat(character.len_utf8())
        } else {
            shown.push(character)
        }
    }
    shown
}

pub fn too_many(limit: usize, things: &str) -> String {
    format!("there are more than the limit of {limit} {things}")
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
    let text = &place.source.text;
    let line = place.line_span();
    let span = &place.span;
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
