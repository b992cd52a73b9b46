//! Reads a file again with serde_yaml, and refuses it wherever the two parsers disagree.
//!
//! Left to choose, serde_yaml would make `0.7` a double, so the outline tells it what to ask for.
//! It misnumbers an anchor whose name is reused, so it never follows an alias: the anchored
//! value is confirmed where it stands.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::outline::syntax_error;
use super::{Node, NodeValue};
use crate::error::{Place, Result, Source};

pub fn confirm(root: &Node, source: &Arc<Source>) -> Result<()> {
    let Some(document) = serde_yaml::Deserializer::from_str(&source.text).next() else {
        return Ok(());
    };
    Expected(root).deserialize(document).map_err(|fault| {
        let index = fault.location().map_or(0, |location| location.index());
        syntax_error(&Place::new(source, index..index), &fault.to_string())
    })
}

struct Expected<'a>(&'a Node);

type Confirmed<E> = std::result::Result<(), E>;

fn require<E: de::Error>(agrees: bool) -> Confirmed<E> {
    if agrees {
        Ok(())
    } else {
        Err(E::custom(
            "parsers read this in different ways; put it in quotes",
        ))
    }
}

impl<'de> DeserializeSeed<'de> for Expected<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Confirmed<D::Error> {
        match (&self.0.value, self.0.is_alias) {
            (NodeValue::Empty, _) | (_, true) => IgnoredAny::deserialize(deserializer).map(drop),
            // They differ on a block's last line end, which no value depends on.
            (NodeValue::Scalar(text), _) => {
                require(String::deserialize(deserializer)?.trim_end() == text.trim_end())
            }
            (NodeValue::List(_), _) => deserializer.deserialize_seq(self),
            (NodeValue::Map(_), _) => deserializer.deserialize_map(self),
        }
    }
}

impl<'de> Visitor<'de> for Expected<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or a mapping")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Confirmed<A::Error> {
        for item in self.0.items() {
            require(items.next_element_seed(Expected(item))?.is_some())?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Confirmed<A::Error> {
        for (_, value) in self.0.entries().unwrap_or_default() {
            let entry = entries.next_entry_seed(PhantomData::<IgnoredAny>, Expected(value))?;
            require(entry.is_some())?;
        }
        Ok(())
    }
}
