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
    Arc::new(Source {
        name: name.to_owned(),
        text: Vec::from_iter(lines).join("\n"),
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
    Ok(source(&name, &bytes))
}

/// Reads UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark..];
    let text = match encoding == UTF_8 {
        true => decode_mixed(body),
        false => encoding.decode_without_bom_handling(body).0.into_owned(),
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
