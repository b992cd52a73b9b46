//! A mapping with a fixed set of keys.

use super::Node;
use super::outline::missing_space;
use crate::error::{Error, Place, Result, abridged, suggestion};
use crate::input::Setting;

pub struct Fields<'a> {
    owner: &'a Node,
    entries: &'a [(Setting, Node)],
}

impl Node {
    pub fn lacks(&self, key: &str) -> Error {
        let mut keys = self.entries().into_iter().flatten();
        let help = keys.find_map(|(key, _)| missing_space(&key.text));
        self.place
            .error(format!("{} lacks the key `{key}`", self.described()))
            .suggest(help)
    }

    /// Refuses any key that is not `known`.
    pub fn fields(&self, known: &[&str]) -> Result<Fields<'_>> {
        let entries = self.entries()?;
        let Some((key, _)) = entries
            .iter()
            .find(|(key, _)| !known.contains(&key.text.as_str()))
        else {
            return Ok(Fields {
                owner: self,
                entries,
            });
        };
        if follows_decimal_comma(key) {
            let message = format!("a number in {} has a comma", self.described());
            return Err(key
                .error(message)
                .help("write decimals with a point, as in 0.7"));
        }
        let message = format!(
            "unknown key `{}` in {}",
            abridged(&key.text),
            self.described()
        );
        Err(key.error(message).suggest(
            missing_space(&key.text).or_else(|| suggestion(&key.text, known.iter().copied())),
        ))
    }
}

/// In braces, YAML reads `{beta: 0,7}` as `beta: 0` and a key `7`.
fn follows_decimal_comma(key: &Setting) -> bool {
    let before = key
        .place
        .as_ref()
        .map(|place| &place.source.text[..place.span.start]);
    key.text.starts_with(|c: char| c.is_ascii_digit())
        && before.is_some_and(|text| text.ends_with(','))
}

impl<'a> Fields<'a> {
    pub fn place(&self) -> &Place {
        &self.owner.place
    }

    pub fn get(&self, key: &str) -> Option<&'a Node> {
        let entry = self.entries.iter().find(|(name, _)| name.text == key);
        entry.map(|(_, node)| node)
    }

    pub fn require(&self, key: &str) -> Result<&'a Node> {
        self.get(key).ok_or_else(|| self.owner.lacks(key))
    }

    pub fn setting(&self, key: &str) -> Result<Option<Setting>> {
        self.get(key).map(Node::setting).transpose()
    }

    /// The value under `key`, as `read` understands it.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Setting) -> Result<T>,
    ) -> Result<Option<T>> {
        self.setting(key)?.as_ref().map(read).transpose()
    }

    pub fn items(&self, key: &str) -> &'a [Node] {
        self.get(key).map_or(&[], Node::items)
    }

    pub fn expressions(&self, key: &str) -> Result<Vec<Setting>> {
        self.get(key).map_or(Ok(Vec::new()), Node::expressions)
    }

    /// A mapping from names to formulas.
    pub fn formulas(&self, key: &str) -> Result<Vec<(Setting, Setting)>> {
        self.entries(key)?
            .iter()
            .map(|(name, formula)| Ok((name.clone(), formula.expression()?)))
            .collect()
    }

    /// A list of single values, or one alone.
    pub fn settings(&self, key: &str) -> Result<Vec<Setting>> {
        self.items(key).iter().map(Node::setting).collect()
    }

    pub fn entries(&self, key: &str) -> Result<&'a [(Setting, Node)]> {
        self.get(key).map_or(Ok(&[]), Node::entries)
    }
}
