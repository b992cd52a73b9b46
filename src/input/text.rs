//! Turns a file, however an editor saved it, into one form of text.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::UTF_8;

use crate::error::{Error, Result, Source};

const MAX_MEGABYTES: u64 = 2;

pub fn source(name: &str, text: &str) -> Arc<Source> {
    // Text pasted from a page or a PDF brings these along, unseen.
    let text = with_plain_line_ends(text)
        .replace(['\u{a0}', '\u{2009}', '\u{202f}'], " ")
        .replace(['\u{feff}', '\u{200b}'], "");
    let lines = text
        .trim_end_matches('\u{1a}')
        .split('\n')
        .map(without_idle_tabs);
    let text = Vec::from_iter(lines).join("\n");
    Arc::new(Source {
        name: name.to_owned(),
        notes: escape_note(name, &text).into_iter().collect(),
        text,
    })
}

/// In YAML's double quotes the `\b` of `\beta` is a backspace.
fn escape_note(name: &str, text: &str) -> Option<String> {
    const STARTS: [&str; 11] = [
        r"\a", r"\b", r"\e", r"\f", r"\r", r"\v", r"\theta", r"\tau", r"\text", r"\times", r"\nu",
    ];
    text.lines().enumerate().find_map(|(index, line)| {
        let before_quote = line.split('"').next()?;
        let opens_value = before_quote.trim_end().ends_with([':', '-', '[', ',']);
        let quoted = line
            .split('"')
            .nth(1)
            .filter(|_| opens_value && !before_quote.contains('#'))?
            .replace(r"\\", "");
        let escape = &STARTS.iter().find(|start| quoted.contains(**start))?[..2];
        Some(format!(
            "{name}:{}: in double quotes YAML reads `{escape}` as a control character, which is \
             dropped; use single quotes, or type the symbol itself, as in β",
            index + 1
        ))
    })
}

/// What Git left in place of a file's content, if it did, and what to do about it.
pub fn version_control_debris(bytes: &[u8]) -> Option<String> {
    if bytes.starts_with(b"version https://git-lfs.github.com/spec/") {
        return Some(
            "it is a Git LFS pointer, not the file itself; `git lfs pull` fetches that".to_owned(),
        );
    }
    let mut lines = bytes.split(|&byte| byte == b'\n');
    let start = lines.position(|line| line.starts_with(b"<<<<<<< "))?;
    let is_closed = lines.any(|line| line.starts_with(b">>>>>>> "));
    is_closed.then(|| {
        format!(
            "it has an unresolved merge conflict, from line {}",
            start + 1
        )
    })
}

/// YAML refuses a tab even where it indents nothing.
fn without_idle_tabs(line: &str) -> String {
    match line.trim_start().chars().next() {
        None | Some('#') => line.replace('\t', " "),
        Some(_) => line.to_owned(),
    }
}

pub fn read_source(path: &Path) -> Result<Arc<Source>> {
    let limit = MAX_MEGABYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(Error::io("read", path))?;
    let name = path.display().to_string();
    if bytes.len() as u64 > limit {
        return Err(Error::new(format!(
            "{name} is larger than the limit of {MAX_MEGABYTES} MB"
        )));
    }
    let text = decode(&bytes).map_err(|error| error.within(&name))?;
    let source = source(&name, &text);
    match version_control_debris(source.text.as_bytes()) {
        Some(debris) => Err(Error::new(format!("cannot read {name}: {debris}"))),
        None => Ok(source),
    }
}

/// Reads UTF-8, or UTF-16 with its byte-order mark, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, _, is_malformed) = UTF_8.decode(bytes);
    let text = with_plain_line_ends(&text);
    let is_fault = |c| c == '\0' || (is_malformed && c == char::REPLACEMENT_CHARACTER);
    match text.lines().position(|line| line.contains(is_fault)) {
        None => Ok(text),
        Some(index) => Err(Error::new(format!("line {} is not UTF-8 text", index + 1))
            .help("save the file as UTF-8; in a spreadsheet, choose CSV UTF-8")),
    }
}

fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}
