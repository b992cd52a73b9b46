//! The values of a question's keys, whether they came as flags or from a config.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::{Fields, Key, NetworkSettings, Node, Setting};
use crate::error::{Error, Place, Result};
use crate::model::Symbol;
use crate::number::Digits;

/// What the command line has for one key.
pub enum FlagValue {
    Texts(Vec<Setting>),
    Path(PathBuf),
    On,
}

pub enum Options<'a> {
    Flags(BTreeMap<&'static str, FlagValue>),
    /// The stage's own mapping under the empty name, and each mapping inside it under its key.
    Stage(BTreeMap<&'static str, Fields<'a>>),
}

/// The name of the mapping that holds a key, and the key's name there.
fn split(key: &str) -> (&str, &str) {
    key.split_once('.').unwrap_or(("", key))
}

impl<'a> Options<'a> {
    /// Refuses any key that is neither `kind` nor one of these.
    pub fn of_stage(node: &'a Node, keys: &[Key]) -> Result<Self> {
        let names = keys
            .iter()
            .filter(|key| key.is_in_stage)
            .map(|key| key.name)
            .collect_vec();
        let outermost = names.iter().filter_map(|name| name.split('.').next());
        let fields = node.fields(&["kind"].into_iter().chain(outermost).unique().collect_vec())?;

        let mut mappings = BTreeMap::new();
        let nested = names.iter().filter_map(|name| name.split_once('.'));
        for (outer, inner) in nested.into_group_map().into_iter().sorted() {
            if let Some(node) = fields.get(outer) {
                mappings.insert(outer, node.fields(&inner)?);
            }
        }
        mappings.insert("", fields);
        Ok(Self::Stage(mappings))
    }

    /// A stage's own mapping. `None` for flags.
    fn fields(&self) -> Option<&Fields<'a>> {
        self.holder("").map(|(fields, _)| fields)
    }

    fn holder<'k>(&self, key: &'k str) -> Option<(&Fields<'a>, &'k str)> {
        let Self::Stage(mappings) = self else {
            return None;
        };
        let (outer, inner) = split(key);
        Some((mappings.get(outer)?, inner))
    }

    fn flag(&self, key: &str) -> Option<&FlagValue> {
        match self {
            Self::Flags(values) => values.get(key),
            Self::Stage(_) => None,
        }
    }

    pub fn node(&self, key: &str) -> Option<&'a Node> {
        let (fields, inner) = self.holder(key)?;
        fields.get(inner)
    }

    /// For a stage, since the command line sees to its own required flags.
    pub fn require(&self, key: &str) -> Result<&'a Node> {
        self.fields()
            .expect("these are a stage's options")
            .require(key)
    }

    /// An error about the keys as a whole.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.place())
    }

    /// Where a stage stands in its config.
    pub fn place(&self) -> Option<&Place> {
        self.fields().map(Fields::place)
    }

    pub fn has(&self, key: &str) -> bool {
        self.flag(key).is_some() || self.node(key).is_some()
    }

    pub fn path(&self, key: &str) -> Option<&Path> {
        match self.flag(key)? {
            FlagValue::Path(path) => Some(path),
            _ => None,
        }
    }

    /// The values of a repeated flag or a list. One value alone is a list of one.
    pub fn settings(&self, key: &str) -> Result<Vec<Setting>> {
        match (self.flag(key), self.holder(key)) {
            (Some(FlagValue::Texts(settings)), _) => Ok(settings.clone()),
            (_, Some((fields, inner))) => fields.settings(inner),
            _ => Ok(Vec::new()),
        }
    }

    /// The same for a list in which commas separate too, without its repeats.
    pub fn names(&self, key: &str) -> Result<Vec<Setting>> {
        let settings = self.settings(key)?;
        let names = settings.iter().flat_map(|setting| {
            let parts = setting.text.split(',');
            parts.map(|name| setting.with_text(name.trim()))
        });
        Ok(names.unique_by(|name| name.text.clone()).collect())
    }

    pub fn setting(&self, key: &str) -> Result<Option<Setting>> {
        match self.holder(key) {
            Some((fields, inner)) => fields.setting(inner),
            None => Ok(self.settings(key)?.pop()),
        }
    }

    /// The value of a key, as `read` understands it.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Setting) -> Result<T>,
    ) -> Result<Option<T>> {
        self.setting(key)?.as_ref().map(read).transpose()
    }

    /// Each name with its formula.
    pub fn formulas(&self, key: &str) -> Result<Vec<(Setting, Setting)>> {
        if let Some((fields, inner)) = self.holder(key) {
            return fields.formulas(inner);
        }
        let flags = self.settings(key)?;
        flags
            .iter()
            .map(|flag| flag.assignment("NAME=FORMULA"))
            .collect()
    }

    /// Each name with its text. `form` shows how a flag joins the two.
    pub fn texts(&self, key: &str, form: &str) -> Result<Vec<(Setting, Setting)>> {
        let Some((fields, inner)) = self.holder(key) else {
            let flags = self.settings(key)?;
            return flags.iter().map(|flag| flag.assignment(form)).collect();
        };
        let entries = fields.entries(inner)?.iter();
        entries
            .map(|(name, node)| Ok((name.clone(), node.setting()?)))
            .collect()
    }

    /// For a command. A stage's digits come from its plan, since the config may set them all.
    pub fn digits(&self) -> Result<Digits> {
        Ok(self
            .read("digits", Setting::digits)?
            .unwrap_or(Digits::DEFAULT))
    }

    pub fn network(&self) -> Result<NetworkSettings> {
        if let Some(fields) = self.fields() {
            return NetworkSettings::of_fields(fields);
        }
        let mut settings = NetworkSettings::default();
        for parameter in Symbol::PARAMETERS {
            let setting = self.setting(parameter.name())?;
            settings
                .given
                .extend(setting.map(|setting| (parameter, setting)));
        }
        Ok(settings)
    }
}
