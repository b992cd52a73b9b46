//! Turns a file, however an editor saved it, into one form of text.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, Source};

const MAX_MEGABYTES: u64 = 2;

pub fn source(name: &str, bytes: &[u8]) -> Arc<Source> {
    // Text pasted from a page or a PDF brings these along, unseen.
    let text = decode(bytes)
        .replace(['\u{a0}', '\u{2009}', '\u{202f}'], " ")
        .replace(['\u{feff}', '\u{200b}'], "");
    let lines = text
        .trim_end_matches('\u{1a}')
        .split('\n')
        .map(without_idle_tabs);
    let text = Vec::from_iter(lines).join("\n");
    let notes = legacy_note(name, bytes)
        .into_iter()
        .chain(escape_note(name, &text));
    Arc::new(Source {
        name: name.to_owned(),
        notes: notes.collect(),
        text,
    })
}

/// A code page is not marked in a file, so the guess is told.
fn legacy_note(name: &str, bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = encoding_of(bytes);
    let fault = str::from_utf8(&bytes[mark..])
        .err()
        .filter(|_| encoding == UTF_8)?;
    let before = &bytes[..mark + fault.valid_up_to()];
    let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
    Some(format!(
        "{name}:{line} is not UTF-8, and was read as Windows-1252"
    ))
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

/// What a file is and what to do about it, if its first bytes show that it is no text.
fn binary_format(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    const AS_CSV: &str = "in the spreadsheet, use Save As and choose CSV";
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some((
            "a spreadsheet such as .xlsx or .ods, or another ZIP file",
            AS_CSV,
        )),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some(("an .xls spreadsheet", AS_CSV)),
        [b'P', b'A', b'R', b'1', ..] => Some((
            "a Parquet table",
            "save it as CSV, as with pandas' `to_csv`",
        )),
        [0x93, b'N', b'U', b'M', ..] => {
            Some(("a NumPy array", "save it with `numpy.savetxt` and a header"))
        }
        [0x1f, 0x8b, ..] => Some(("compressed by gzip", "unpack it first")),
        [b'%', b'P', b'D', b'F', ..] => Some(("a PDF", "give the file that it was made from")),
        _ => None,
    }
}

pub fn read_source(path: &Path) -> Result<Arc<Source>> {
    let limit = MAX_MEGABYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(Error::io("read", path))?;
    let name = path.display().to_string();
    if let Some((what, remedy)) = binary_format(&bytes) {
        return Err(Error::new(format!("{name} is {what}, and not text")).help(remedy));
    }
    if bytes.len() as u64 > limit {
        return Err(Error::new(format!(
            "{name} is larger than the limit of {MAX_MEGABYTES} MB"
        )));
    }
    let source = source(&name, &bytes);
    match version_control_debris(source.text.as_bytes()) {
        Some(debris) => Err(Error::new(format!("cannot read {name}: {debris}"))),
        None => Ok(source),
    }
}

/// The encoding, and the length of its byte-order mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// Reads UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = encoding_of(bytes);
    let body = &bytes[mark..];
    let text = if encoding == UTF_8 {
        decode_mixed(body)
    } else {
        encoding.decode_without_bom_handling(body).0.into_owned()
    };
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Byte by byte, since a Latin-1 comment may sit in a file that is otherwise UTF-8.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}
