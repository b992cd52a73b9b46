//! The first pass: the shape of a file and the place of each node, within the stated limits.

use std::collections::BTreeMap;
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle, Span, StrInput};

use super::{Node, Value};
use crate::error::{Error, Place, Result, Source, abridged};
use crate::input::Setting;

const MAX_DEPTH: usize = 32;
/// With every alias expanded.
const MAX_NODES: usize = 200_000;
const MAX_TEXT_BYTES: usize = 16 << 20;

pub fn read(source: &Arc<Source>) -> Result<Node> {
    let starts = source.text.char_indices().map(|(start, _)| start);
    let mut reader = Reader {
        source,
        parser: Parser::new_from_str(&source.text),
        byte_offsets: starts.collect(),
        anchors: BTreeMap::new(),
        nodes: 0,
        text_bytes: 0,
    };
    let root = reader
        .node(0)?
        .filter(|root| !matches!(root.value, Value::Empty));
    let root = root.ok_or_else(|| Place::new(source, 0..0).error("the file is empty"))?;
    match reader.node(0)? {
        Some(second) => Err(second
            .place
            .error("the file has a second YAML document")
            .help("remove the `---` above")),
        None => Ok(root),
    }
}

/// Explains the faults that people make most.
pub fn syntax_error(place: &Place, cause: &str) -> Error {
    let line_span = place.line_span();
    let line = &place.source.text[line_span.clone()];
    let indentation = &line[..line.len() - line.trim_start().len()];
    if let Some(tab) = indentation.find('\t').map(|index| line_span.start + index) {
        let error = Place::new(&place.source, tab..tab + 1).error("a tab indents this line");
        return error.help("YAML indents with spaces only");
    }
    let mut lines_so_far = place.source.text[..line_span.end].lines();
    let has_bare_range =
        lines_so_far.any(|line| line.contains(": [") && line.trim_end().ends_with(')'));
    let help = has_bare_range.then(|| "put a range in quotes, as in \"[0, 1)\"".to_owned());
    place
        .error(format!("not valid YAML: {cause}"))
        .suggest(help)
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    parser: Parser<'a, StrInput<'a>>,
    /// The parser counts characters.
    byte_offsets: Vec<usize>,
    anchors: BTreeMap<usize, Node>,
    nodes: usize,
    text_bytes: usize,
}

impl Reader<'_> {
    fn place(&self, span: Span) -> Place {
        let last = self.source.text.trim_end().len();
        let offset = |index: usize| {
            self.byte_offsets
                .get(index)
                .map_or(last, |&offset| offset.min(last))
        };
        Place::new(
            self.source,
            offset(span.start.index())..offset(span.end.index()),
        )
    }

    /// `None` at the end of a collection or of the file.
    fn node(&mut self, depth: usize) -> Result<Option<Node>> {
        let (event, span) = loop {
            match self.parser.next().transpose() {
                Err(fault) => {
                    return Err(syntax_error(
                        &self.place(Span::empty(*fault.marker())),
                        fault.info(),
                    ));
                }
                Ok(Some((
                    Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd,
                    _,
                ))) => {}
                Ok(Some(next)) => break next,
                Ok(None) => return Ok(None),
            }
        };
        let place = self.place(span);
        let (value, anchor) = match event {
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) if matches!(&*text, "" | "~") => {
                (Value::Empty, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Value::Scalar(text.into_owned()), anchor),
            Event::SequenceStart(anchor, _) => (Value::List(self.children(depth, &place)?), anchor),
            Event::MappingStart(anchor, _) => (mapping(self.children(depth, &place)?)?, anchor),
            Event::Alias(anchor) => {
                let named = self.anchors.get(&anchor).cloned();
                let named = named
                    .ok_or_else(|| place.error("an alias cannot stand inside its own anchor"))?;
                self.count_all(&named, depth, &place)?;
                return Ok(Some(named));
            }
            _ => return Ok(None),
        };
        self.count(&value, depth, &place)?;
        let node = Node {
            value,
            place,
            path: String::new(),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }

    fn children(&mut self, depth: usize, place: &Place) -> Result<Vec<Node>> {
        self.count(&Value::Empty, depth, place)?;
        std::iter::from_fn(|| self.node(depth + 1).transpose()).collect()
    }

    fn count(&mut self, value: &Value, depth: usize, place: &Place) -> Result<()> {
        self.nodes += 1;
        if let Value::Scalar(text) = value {
            self.text_bytes += text.len();
        }
        if depth > MAX_DEPTH {
            return Err(place.error(format!(
                "the file nests deeper than the limit of {MAX_DEPTH} levels"
            )));
        }
        if self.nodes > MAX_NODES || self.text_bytes > MAX_TEXT_BYTES {
            let limit = format!("{MAX_NODES} values or {} MB", MAX_TEXT_BYTES >> 20);
            return Err(place.error(format!("the file expands beyond the limit of {limit}")));
        }
        Ok(())
    }

    fn count_all(&mut self, node: &Node, depth: usize, alias: &Place) -> Result<()> {
        self.count(&node.value, depth, alias)?;
        match &node.value {
            Value::List(items) => items
                .iter()
                .try_for_each(|item| self.count_all(item, depth + 1, alias)),
            Value::Map(entries) => entries.iter().try_for_each(|(key, value)| {
                self.text_bytes += key.text.len();
                self.count_all(value, depth + 1, alias)
            }),
            Value::Empty | Value::Scalar(_) => Ok(()),
        }
    }
}

/// `children` alternate between key and value.
fn mapping(children: Vec<Node>) -> Result<Value> {
    let mut entries = Vec::new();
    let mut seen: BTreeMap<String, Place> = BTreeMap::new();
    for (key, mut value) in itertools::Itertools::tuples(children.into_iter()) {
        let Value::Scalar(text) = key.value else {
            return Err(key.place.error("a key must be a plain word"));
        };
        if let Some(first) = seen.insert(text.clone(), key.place.clone()) {
            let error = key
                .place
                .error(format!("the key `{}` is repeated", abridged(&text)));
            return Err(error.help(format!("it first appears on line {}", first.line())));
        }
        if !matches!(value.value, Value::Scalar(_)) {
            value.place = key.place.clone();
        }
        entries.push((
            Setting {
                name: text.clone(),
                text,
                place: Some(key.place),
            },
            value,
        ));
    }
    Ok(Value::Map(entries))
}
