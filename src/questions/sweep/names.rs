//! What a sweep's picture and its table call a column or an axis. Each name is written as a user
//! would write a label, with TeX between `$`.

use std::collections::BTreeMap;

use crate::error::{Result, suggestion};
use crate::grid::Sweep;
use crate::input::Setting;
use crate::language::is_name;
use crate::model::{Optimum, Symbol};
use crate::number::Real;
use crate::questions::illustrated::short_text;
use crate::typeset::{name_as_label, symbol_in_latex};

/// The derived names that are often drawn, in words.
const MEANINGS: [(&str, &str); 8] = [
    ("throughput", "throughput"),
    ("best_throughput", "optimal throughput"),
    ("best_hd_throughput", "optimal half-duplex throughput"),
    ("fd_gain", "full-duplex gain"),
    ("poa", "price of anarchy"),
    ("best_nash_throughput", "best equilibrium"),
    ("worst_nash_throughput", "worst equilibrium"),
    ("fair_nash_throughput", "fair symmetric equilibrium"),
];

#[derive(Debug, Clone)]
pub struct ColumnNames {
    labels: BTreeMap<String, String>,
    /// Each column that holds what one name of the language means, with that name.
    synonyms: BTreeMap<String, String>,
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
        let own = sweep.formula_texts.iter().filter_map(|(key, formula)| {
            let column = key.strip_prefix("columns.").filter(|_| is_name(formula))?;
            Some((column.to_owned(), formula.clone()))
        });
        let label =
            |(column, text): &(Setting, Setting)| Ok((column.text.clone(), short_text(text)?));
        Ok(Self {
            labels: labels.iter().map(label).collect::<Result<_>>()?,
            synonyms: of_optimum.into_iter().chain(own).collect(),
        })
    }

    pub fn label(&self, column: &str) -> Option<String> {
        self.labels.get(column).cloned()
    }

    /// In a legend, or beside an axis.
    pub fn in_full(&self, column: &str) -> String {
        let known = self.meaning(column).map(|(words, symbol)| match words {
            Some(words) => format!("{words}, {symbol}"),
            None => symbol,
        });
        self.label(column)
            .or(known)
            .unwrap_or_else(|| name_as_label(column))
    }

    /// Before a value, as in "β = 0.7", or over a table's column.
    pub fn in_short(&self, column: &str) -> String {
        let known = self.meaning(column).map(|(_, symbol)| symbol);
        self.label(column)
            .or(known)
            .unwrap_or_else(|| name_as_label(column))
    }

    pub fn is_throughput(&self, column: &str) -> bool {
        let name = self.synonyms.get(column);
        name.is_some_and(|name| name.ends_with("throughput"))
    }

    /// The words, if they add to the symbol, and the symbol.
    fn meaning(&self, column: &str) -> Option<(Option<String>, String)> {
        let name = self.synonyms.get(column).map_or(column, String::as_str);
        let optimal = name.strip_prefix("best_");
        let words = match MEANINGS.into_iter().find(|(known, _)| *known == name) {
            Some((_, words)) => Some(words.to_owned()),
            None => match Symbol::named(optimal.unwrap_or(name))? {
                variable if optimal.is_some() => Some(format!("optimal {}", variable.meaning())),
                Symbol::Kappa => Some("distance between the pairs".to_owned()),
                Symbol::Snr => None,
                variable => Some(variable.meaning().to_owned()),
            },
        };
        Some((words, format!("${}$", symbol_in_latex(name))))
    }
}
