//! What a sweep's picture and its table call a column or an axis. Each name is written as a user
//! would write a label, with TeX between `$`.

use std::collections::BTreeMap;

use crate::environment::Names;
use crate::error::{Result, suggestion};
use crate::grid::Sweep;
use crate::input::Setting;
use crate::model::{Optimum, Symbol};
use crate::number::Real;
use crate::output::prose::Prose;
use crate::paper::vocabulary;
use crate::questions::illustrated::short_text;
use crate::typeset::{chosen_symbol, name_as_label, symbol_of_model};

#[derive(Debug, Clone)]
pub struct ColumnNames {
    labels: BTreeMap<String, String>,
    /// Each column that holds what one name of the language means, with that name.
    synonyms: BTreeMap<String, String>,
    names: Names,
}

/// Refuses a label for anything but these, which `what` describes.
pub fn check_labels(labels: &[(Setting, Setting)], named: &[&str], what: &str) -> Result<()> {
    let mut columns = labels.iter().map(|(column, _)| column);
    let Some(stray) = columns.find(|column| !named.contains(&column.text.as_str())) else {
        return Ok(());
    };
    let help = suggestion(&stray.text, named.iter().copied());
    Err(stray.out_of_range(what).suggest(help))
}

impl ColumnNames {
    pub fn new(sweep: &Sweep, labels: &[(Setting, Setting)]) -> Result<Self> {
        let of_optimum = Optimum::<Real>::COLUMNS
            .map(|name| (sweep.column_of_optimum(name), format!("best_{name}")));
        let own = sweep.columns.iter();
        let own = own.filter_map(|column| Some((column.name.clone(), column.synonym.clone()?)));
        let label =
            |(column, text): &(Setting, Setting)| Ok((column.text.clone(), short_text(text)?));
        Ok(Self {
            labels: labels.iter().map(label).collect::<Result<_>>()?,
            synonyms: of_optimum.into_iter().chain(own).collect(),
            names: sweep.names.clone(),
        })
    }

    pub fn label(&self, column: &str) -> Option<String> {
        self.labels.get(column).cloned()
    }

    /// In a legend, or beside an axis.
    pub fn in_full(&self, column: &str) -> String {
        match self.model_name(column).and_then(in_words) {
            Some(words) if !self.labels.contains_key(column) => {
                format!("{words}, {}", self.in_short(column))
            }
            _ => self.in_short(column),
        }
    }

    /// Before a value, as in "β = 0.7", or over a table's column.
    pub fn in_short(&self, column: &str) -> String {
        let of_model = self
            .model_name(column)
            .map(|name| symbol_of_model(&self.names, name));
        let symbol = chosen_symbol(&self.names, column).cloned().or(of_model);
        self.label(column)
            .or(symbol.map(|symbol| format!("${symbol}$")))
            .unwrap_or_else(|| name_as_label(column))
    }

    pub fn is_throughput(&self, column: &str) -> bool {
        let name = self.synonyms.get(column);
        name.is_some_and(|name| name.ends_with("throughput"))
    }

    /// The variable or the derived name that the column holds.
    fn model_name<'a>(&'a self, column: &'a str) -> Option<&'a str> {
        let synonym = self.synonyms.get(column).map(String::as_str);
        synonym.or(Symbol::named(column).map(Symbol::name))
    }
}

/// A few words for a name of the model, if they add to its symbol. The derivation's are too long.
fn in_words(name: &str) -> Option<&str> {
    match Symbol::named(name) {
        Some(Symbol::Kappa) => Some("distance between the pairs"),
        Some(Symbol::Snr) => None,
        Some(variable) => Some(variable.meaning()),
        None if name == "throughput" => Some(name),
        None => {
            let derived = vocabulary().find(|derived| derived.name == name)?;
            derived.section.is_empty().then_some(&derived.meaning)
        }
    }
}

pub fn markup(text: &str) -> String {
    Prose::or_as_typed(text).label().as_markup()
}
