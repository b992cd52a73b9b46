//! YAML as a tree whose scalars are still text and whose nodes know their place.

mod fields;
mod outline;
mod second_opinion;

use std::sync::Arc;

pub use self::fields::Fields;
use super::{Setting, source};
use crate::error::{Error, Place, Result, Source, abridged, suggestion};

const MERGE_KEY: &str = "<<";

#[derive(Debug, Clone)]
pub struct Node {
    value: NodeValue,
    /// Of the value, or of its key if it is a collection or empty.
    pub place: Place,
    /// Dotted, from the top of the file.
    path: String,
    /// Whether the file has `*name` here.
    is_alias: bool,
}

#[derive(Debug, Clone)]
enum NodeValue {
    Empty,
    Scalar(String),
    List(Vec<Node>),
    Map(Vec<(Setting, Node)>),
}

impl Node {
    pub fn parse(source: &Arc<Source>) -> Result<Self> {
        let mut root = outline::read(source)?;
        second_opinion::confirm(&root, source)?;
        root.merge()?;
        root.label("");
        Ok(root)
    }

    /// Expands `<<: *anchor`. A mapping's own keys win, then those merged first.
    fn merge(&mut self) -> Result<()> {
        self.children_mut()
            .try_for_each(|(_, child)| child.merge())?;
        let NodeValue::Map(entries) = &mut self.value else {
            return Ok(());
        };
        let merges: Vec<_> = entries
            .extract_if(.., |(key, _)| key.text == MERGE_KEY)
            .collect();
        for (key, merged) in &merges {
            for part in merged.items() {
                let NodeValue::Map(inherited) = &part.value else {
                    return Err(key.error("`<<` merges mappings only"));
                };
                let is_new = |(key, _): &&(Setting, Node)| {
                    entries.iter().all(|(earlier, _)| earlier.text != key.text)
                };
                let new: Vec<_> = inherited.iter().filter(is_new).cloned().collect();
                entries.extend(new);
            }
        }
        Ok(())
    }

    fn label(&mut self, path: &str) {
        self.path = path.to_owned();
        for (name, child) in self.children_mut() {
            child.label(format!("{path}.{}", abridged(&name)).trim_start_matches('.'));
        }
    }

    /// Each child with its key, or with its index from 0.
    pub fn children_mut(&mut self) -> Box<dyn Iterator<Item = (String, &mut Self)> + '_> {
        match &mut self.value {
            NodeValue::Map(entries) => Box::new(
                entries
                    .iter_mut()
                    .map(|(key, node)| (key.text.clone(), node)),
            ),
            NodeValue::List(items) => Box::new(
                items
                    .iter_mut()
                    .enumerate()
                    .map(|(index, node)| (index.to_string(), node)),
            ),
            NodeValue::Empty | NodeValue::Scalar(_) => Box::new(std::iter::empty()),
        }
    }

    pub fn child_mut(&mut self, key: &str) -> Option<&mut Self> {
        Some(self.children_mut().find(|(name, _)| name == key)?.1)
    }

    /// Changes old names to new ones: the keys of a mapping, or the items of a list.
    pub fn rename(&mut self, renamings: &[(String, String)]) {
        let renamed = |names: &str| {
            let new = names.split(',').map(|name| {
                let found = renamings.iter().find(|(old, _)| old == name.trim());
                found.map_or(name, |(_, new)| new)
            });
            new.collect::<Vec<_>>().join(",")
        };
        match &mut self.value {
            NodeValue::Empty => {}
            NodeValue::Scalar(names) => *names = renamed(names),
            NodeValue::List(items) => items.iter_mut().for_each(|item| item.rename(renamings)),
            NodeValue::Map(entries) => entries
                .iter_mut()
                .for_each(|(key, _)| key.text = renamed(&key.text)),
        }
    }

    /// Applies `--set PATH=VALUE`. Only the path's last key may be new.
    pub fn set(&mut self, assignment: &str) -> Result<()> {
        let Some((path, text)) = assignment.split_once('=') else {
            let flag = Setting::flag("--set", assignment);
            return Err(flag.out_of_range("KEY=VALUE, as in stages.fig2.kappa=2"));
        };
        let given = source("--set", assignment);
        let value = if text.trim_start().starts_with(['[', '{']) {
            Self::parse(&source("--set", text))?
        } else {
            Self {
                value: NodeValue::Scalar(text.trim().to_owned()),
                place: Place::new(&given, path.len() + 1..assignment.len()),
                path: String::new(),
                is_alias: false,
            }
        };
        let keys: Vec<&str> = path.trim().split('.').collect();
        if keys[0] == "anchors" {
            let error = Place::new(&given, 0..path.len()).error(
                "`--set` cannot change `anchors`, whose values are already copied to their aliases",
            );
            return Err(error.help("set the key where it is used, as in stages.fig2.kappa=2"));
        }
        self.replace(&keys, value, &Place::new(&given, 0..path.len()))?;
        self.label("");
        Ok(())
    }

    fn replace(&mut self, keys: &[&str], value: Self, place: &Place) -> Result<()> {
        let [key, rest @ ..] = keys else {
            *self = value;
            return Ok(());
        };
        if let Some(child) = self.child_mut(key) {
            return child.replace(rest, value, place);
        }
        if let (NodeValue::Map(entries), []) = (&mut self.value, rest) {
            let place = Some(place.clone());
            entries.push((
                Setting {
                    place,
                    ..Setting::flag("--set", key)
                },
                value,
            ));
            return Ok(());
        }
        let message = format!("{} has no `{}`", self.described(), abridged(key));
        let known: Vec<String> = self.children_mut().map(|(name, _)| name).collect();
        Err(place
            .error(message)
            .suggest(suggestion(key, known.iter().map(String::as_str))))
    }

    fn described(&self) -> String {
        if self.path.is_empty() {
            "the file".to_owned()
        } else {
            format!("`{}`", self.path)
        }
    }

    /// `expected` follows the words "must be".
    pub fn mismatch(&self, expected: &str) -> Error {
        let found = match &self.value {
            NodeValue::Empty => "empty".to_owned(),
            NodeValue::Scalar(text) => format!("`{}`", abridged(text)),
            NodeValue::List(items) => format!("a list of {}", items.len()),
            NodeValue::Map(entries) => format!("a mapping of {}", entries.len()),
        };
        let message = format!("{} must be {expected}, but is {found}", self.described());
        let help = match &self.value {
            NodeValue::Scalar(text) => outline::missing_space(text),
            _ => None,
        };
        self.place.error(message).suggest(help)
    }

    pub fn setting(&self) -> Result<Setting> {
        let NodeValue::Scalar(text) = &self.value else {
            return Err(self.mismatch("a single value"));
        };
        Ok(Setting {
            name: self.path.clone(),
            text: text.clone(),
            place: Some(self.place.clone()),
        })
    }

    /// Without quotes, YAML reads a vector or a matrix as a list. This gives its text back.
    pub fn expression(&self) -> Result<Setting> {
        let NodeValue::List(items) = &self.value else {
            return self.setting();
        };
        let items = items.iter().map(|item| Ok(item.expression()?.text));
        let text = format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(", "));
        Ok(Setting {
            name: self.path.clone(),
            text,
            place: Some(self.place.clone()),
        })
    }

    /// A list of expressions.
    pub fn expressions(&self) -> Result<Vec<Setting>> {
        Self::rejoined(self.items())
    }

    /// In brackets YAML splits `min(x, y)` at its comma, and this rejoins it.
    pub fn rejoined(items: &[Self]) -> Result<Vec<Setting>> {
        let mut expressions: Vec<Setting> = Vec::new();
        let is_open =
            |last: &&mut Setting| last.text.matches('(').count() > last.text.matches(')').count();
        for item in items {
            let next = item.expression()?;
            let is_same_line = |last: &&mut Setting| {
                last.place
                    .as_ref()
                    .is_some_and(|place| place.line() == item.place.line())
            };
            match expressions.last_mut().filter(is_open).filter(is_same_line) {
                Some(last) => {
                    last.text += &format!(", {}", next.text);
                    last.place
                        .iter_mut()
                        .for_each(|place| place.span.end = place.span.end.max(item.place.span.end));
                }
                None => expressions.push(next),
            }
        }
        Ok(expressions)
    }

    /// A list of values as one text, with commas between them.
    pub fn joined(&self) -> Result<Setting> {
        let list = self.expression()?;
        Ok(list.with_text(list.text.trim_matches(['[', ']'])))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value, NodeValue::List(_))
    }

    pub fn is_map(&self) -> bool {
        matches!(self.value, NodeValue::Map(_))
    }

    /// A lone value stands for a list of one.
    pub fn items(&self) -> &[Self] {
        match &self.value {
            NodeValue::List(items) => items,
            NodeValue::Empty => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The entries of a mapping whose keys the user chooses.
    pub fn entries(&self) -> Result<&[(Setting, Self)]> {
        match &self.value {
            NodeValue::Map(entries) => Ok(entries),
            NodeValue::Empty => Ok(&[]),
            _ => Err(self.mismatch("a mapping of `key: value` lines")),
        }
    }

    /// Comes first, since a later format may have keys that this one does not.
    pub fn check_version(&self, known: usize) -> Result<()> {
        let Some(version) = self.peek("version")? else {
            return Ok(());
        };
        version
            .newer_version(known)
            .map_or(version.count(1..=known).map(drop), Err)
    }

    /// A value that must be read before the other keys can be judged, such as a stage's kind.
    pub fn peek(&self, key: &str) -> Result<Option<Setting>> {
        let entry = self.entries()?.iter().find(|(name, _)| name.text == key);
        entry.map(|(_, node)| node.setting()).transpose()
    }
}
