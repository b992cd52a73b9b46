//! The second pass, and the only use of serde_yaml: it reads each scalar as a string.
//!
//! Left to choose, serde_yaml would make `0.7` a double. The outline tells it what to ask for.

use std::fmt;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::outline::syntax_error;
use super::{Node, Value};
use crate::error::{Place, Result, Source};

pub fn fill(root: &mut Node, source: &Arc<Source>) -> Result<()> {
    let Some(document) = serde_yaml::Deserializer::from_str(&source.text).next() else {
        return Ok(());
    };
    Shape(root).deserialize(document).map_err(|fault| {
        let index = fault.location().map_or(0, |location| location.index());
        syntax_error(&Place::new(source, index..index), &fault.to_string())
    })
}

struct Shape<'a>(&'a mut Node);

type Read<E> = std::result::Result<(), E>;

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Read<D::Error> {
        match &mut self.0.value {
            Value::Empty => IgnoredAny::deserialize(deserializer).map(drop),
            Value::Scalar(text) => String::deserialize(deserializer).map(|read| *text = read),
            Value::List(_) => deserializer.deserialize_seq(self),
            Value::Map(_) => deserializer.deserialize_map(self),
        }
    }
}

impl<'de> Visitor<'de> for Shape<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or a mapping")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Read<A::Error> {
        self.0.children_mut().try_for_each(|(_, child)| {
            let read = items.next_element_seed(Shape(child))?;
            read.ok_or_else(|| de::Error::custom("this list is ambiguous"))
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Read<A::Error> {
        self.0.children_mut().try_for_each(|(_, child)| {
            let read =
                entries.next_entry_seed(std::marker::PhantomData::<IgnoredAny>, Shape(child))?;
            read.map(drop)
                .ok_or_else(|| de::Error::custom("this mapping is ambiguous"))
        })
    }
}
