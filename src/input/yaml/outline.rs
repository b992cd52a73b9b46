//! Reads a file's shape, its scalars as text and the place of each node, within the stated limits.

use std::collections::BTreeMap;
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle, Span, StrInput, Tag};

use super::{Node, NodeValue};
use crate::error::{Error, Place, Result, Source, abridged};
use crate::input::Setting;

const MAX_DEPTH: usize = 32;
/// With every alias expanded.
const MAX_NODES: usize = 200_000;
const MAX_TEXT_BYTES: usize = 16 << 20;

pub fn read(source: &Arc<Source>) -> Result<Node> {
    let starts = source.text.char_indices().map(|(start, _)| start);
    let mut reader = OutlineReader {
        source,
        parser: Parser::new_from_str(&source.text),
        byte_offsets: starts.collect(),
        anchors: BTreeMap::new(),
        nodes: 0,
        text_bytes: 0,
    };
    let root = reader
        .node(0)?
        .filter(|root| !matches!(root.value, NodeValue::Empty));
    let root = root.ok_or_else(|| Place::new(source, 0..0).error("the file is empty"))?;
    let mut later = std::iter::from_fn(|| reader.node(0).transpose());
    let is_empty = |document: &Result<Node>| {
        matches!(
            document,
            Ok(Node {
                value: NodeValue::Empty,
                ..
            })
        )
    };
    match later.find(|document| !is_empty(document)).transpose()? {
        Some(second) => Err(second
            .place
            .error("the file has a second YAML document")
            .help("remove the `---` above")),
        None => Ok(root),
    }
}

/// Explains the faults that people make most, which a parser notices a line early or late.
pub fn syntax_error(place: &Place, cause: &str) -> Error {
    let source = &place.source;
    let line_with = |is_faulty: fn(&str) -> bool| {
        let mut start = 0;
        source.text.split_inclusive('\n').find_map(|line| {
            start += line.len();
            is_faulty(line).then(|| Place::new(source, start - line.len()..start))
        })
    };
    let is_near = |line: &Place| line.line() <= place.line() || cause.contains("tab");
    if let Some(line) =
        line_with(|line| line.trim_start_matches(' ').starts_with('\t')).filter(is_near)
    {
        return line
            .error("a tab indents this line")
            .help("YAML indents with spaces only");
    }
    if let Some(line) = line_with(has_bare_range).filter(is_near) {
        return line
            .error("YAML reads this `[` as the start of a list")
            .help("put a range in quotes, as in \"[0, 1)\"");
    }
    let is_beside = |line: &Place| line.line().abs_diff(place.line()) <= 1;
    if let Some(line) = line_with(|line| missing_space(line).is_some()).filter(is_beside) {
        return line
            .error("YAML reads no key on this line")
            .suggest(missing_space(&source.text[line.span.clone()]));
    }
    let own_line = &source.text[place.line_span()];
    if let Some(error) = bare_relation(place) {
        return error;
    }
    if cause.contains("escape") {
        return place
            .error("in double quotes YAML reads `\\` as the start of an escape")
            .help("use single quotes, or type the symbol itself, as in β");
    }
    if cause.contains("mapping values") && own_line.matches(": ").count() > 1 {
        return place
            .error("YAML reads this `: ` as the end of a second key")
            .help("put a text that has `: ` in quotes, as in title: \"Fig. 1: my pairs\"");
    }
    if own_line.contains(": !") {
        return tagged(place);
    }
    if cause.contains("recursion limit") {
        too_deep(place)
    } else {
        place.error(format!("not valid YAML: {cause}"))
    }
}

/// The hint for `kappa:2`, which YAML reads as one word.
pub fn missing_space(text: &str) -> Option<String> {
    let (key, value) = text.trim().trim_start_matches("- ").split_once(':')?;
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let first_word = value
        .split(' ')
        .next()
        .filter(|word| is_key && !word.is_empty())?;
    Some(format!(
        "a space must follow the colon, as in `{key}: {}`",
        abridged(first_word)
    ))
}

/// A step may start with `>=`, `>` or `!=`, of which YAML makes something else.
fn bare_relation(place: &Place) -> Option<Error> {
    let line = &place.source.text[place.line_span()];
    let starts = ["- ", "step: ", "[", ", "].into_iter();
    let mut values = starts.flat_map(|start| line.split(start).skip(1));
    let (relation, meaning) = values.find_map(|value| {
        let value = value.trim();
        let is_header = |rest: &str| {
            let header = rest.split(" #").next().unwrap_or_default();
            header.chars().all(|c| "+-123456789".contains(c))
        };
        match value.strip_prefix('>') {
            Some(rest) if rest.starts_with('=') => Some((">=", "the start of a block of text")),
            Some(rest) if !is_header(rest) => Some((">", "the start of a block of text")),
            _ => value.starts_with("!=").then_some(("!=", "a tag")),
        }
    })?;
    let error = place.error(format!("YAML reads a leading `{relation}` as {meaning}"));
    Some(error.help(format!("put the step in quotes, as in \"{relation} 0\"")))
}

fn tagged(place: &Place) -> Error {
    if let Some(error) = bare_relation(place) {
        return error;
    }
    place
        .error("YAML reads a leading `!` as a tag, and would drop it")
        .help("write a negation with `not`, and put a text that starts with `!` in quotes")
}

/// These tags only repeat what a value is. Any other would be text that the user meant.
fn is_harmless(tag: &Tag) -> bool {
    const TYPES: [&str; 5] = ["str", "int", "float", "seq", "map"];
    tag.handle == "tag:yaml.org,2002:" && TYPES.contains(&tag.suffix.as_str())
}

fn has_bare_range(line: &str) -> bool {
    let value = line.split_once(": [").map_or("", |(_, value)| value);
    value.contains(')') && !value.contains(['(', ']'])
}

fn too_deep(place: &Place) -> Error {
    place.error(format!(
        "the file nests deeper than the limit of {MAX_DEPTH} levels"
    ))
}

struct OutlineReader<'a> {
    source: &'a Arc<Source>,
    parser: Parser<'a, StrInput<'a>>,
    /// The parser counts characters.
    byte_offsets: Vec<usize>,
    anchors: BTreeMap<usize, Node>,
    nodes: usize,
    text_bytes: usize,
}

impl OutlineReader<'_> {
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
        if let Event::Scalar(.., Some(tag))
        | Event::SequenceStart(_, Some(tag))
        | Event::MappingStart(_, Some(tag)) = &event
            && !is_harmless(tag)
        {
            return Err(tagged(&place));
        }
        let (value, anchor) = match event {
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) if matches!(&*text, "" | "~") => {
                (NodeValue::Empty, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (NodeValue::Scalar(text.into_owned()), anchor),
            Event::SequenceStart(anchor, _) => {
                (NodeValue::List(self.children(depth, &place)?), anchor)
            }
            Event::MappingStart(anchor, _) => (mapping(self.children(depth, &place)?)?, anchor),
            Event::Alias(anchor) => {
                let named = self.anchors.get(&anchor).cloned();
                let named = named
                    .ok_or_else(|| place.error("an alias cannot stand inside its own anchor"))?;
                self.count_all(&named, depth, &place)?;
                return Ok(Some(Node {
                    is_alias: true,
                    ..named
                }));
            }
            _ => return Ok(None),
        };
        self.count(&value, depth, &place)?;
        let node = Node {
            value,
            place,
            path: String::new(),
            is_alias: false,
        };
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }

    fn children(&mut self, depth: usize, place: &Place) -> Result<Vec<Node>> {
        self.count(&NodeValue::Empty, depth, place)?;
        std::iter::from_fn(|| self.node(depth + 1).transpose()).collect()
    }

    fn count(&mut self, value: &NodeValue, depth: usize, place: &Place) -> Result<()> {
        self.nodes += 1;
        if let NodeValue::Scalar(text) = value {
            self.text_bytes += text.len();
        }
        if depth > MAX_DEPTH {
            return Err(too_deep(place));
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
            NodeValue::List(items) => items
                .iter()
                .try_for_each(|item| self.count_all(item, depth + 1, alias)),
            NodeValue::Map(entries) => entries.iter().try_for_each(|(key, value)| {
                self.text_bytes += key.text.len();
                self.count_all(value, depth + 1, alias)
            }),
            NodeValue::Empty | NodeValue::Scalar(_) => Ok(()),
        }
    }
}

/// `children` alternate between key and value.
fn mapping(children: Vec<Node>) -> Result<NodeValue> {
    let mut entries = Vec::new();
    let mut seen: BTreeMap<String, Place> = BTreeMap::new();
    for (key, mut value) in itertools::Itertools::tuples(children.into_iter()) {
        let NodeValue::Scalar(text) = key.value else {
            return Err(key.place.error("a key must be a plain word"));
        };
        if let Some(first) = seen.insert(text.clone(), key.place.clone()) {
            let error = key
                .place
                .error(format!("the key `{}` is repeated", abridged(&text)));
            return Err(error.help(format!("it first appears on line {}", first.line())));
        }
        if !matches!(value.value, NodeValue::Scalar(_)) {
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
    Ok(NodeValue::Map(entries))
}
