//! What a sweep's picture calls its axes and its columns, and how it scales their values.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::error::{Result, suggestion, too_many};
use crate::input::{Arity, Key, Need, Options, Setting};
use crate::model::Symbol;
use crate::number::nearest_double;
use crate::output::figure::heat::Fit;
use crate::output::figure::{Typeset, symbol};
use crate::questions::illustrated::short_text;

const MAX_CONTOURS: usize = 40;
/// A level is its own label.
const MAX_LEVEL_CHARACTERS: usize = 24;

/// The optimum's own columns and the derived names that are often drawn, in words and as a symbol.
const MEANINGS: [(&str, &str, &str); 5] = [
    ("throughput", "best throughput", "*T*^{∗}"),
    ("best_throughput", "best throughput", "*T*^{∗}"),
    (
        "best_hd_throughput",
        "best throughput without full duplex",
        "*T*^{∗}_{hd}",
    ),
    ("fd_gain", "gain of full duplex", "*G*"),
    ("poa", "price of anarchy", "PoA"),
];

#[derive(Debug, Clone, Default)]
pub struct Wording {
    /// These three are in markup.
    x_label: Option<String>,
    y_label: Option<String>,
    labels: BTreeMap<String, String>,
    /// Each column whose formula is one name, with that name.
    synonyms: BTreeMap<String, String>,
    pub is_logarithmic: bool,
    range: Option<[f64; 2]>,
    /// Each level, and how it was written.
    pub contours: Vec<(f64, Setting)>,
    pub notes: Vec<String>,
}

impl Wording {
    pub fn keys() -> [Key; 6] {
        [
            Key::new(
                "plot.x_label",
                "TEXT",
                "The x axis's title; $…$ takes Greek letters, _ and ^",
            ),
            Key::new("plot.y_label", "TEXT", "The y axis's title"),
            Key::new(
                "plot.labels",
                "COLUMN=TEXT",
                "A column's name in the legend",
            )
            .shaped(Arity::Assignments)
            .called("label"),
            Key::new("plot.y_scale", "SCALE", "linear or log [default: linear]"),
            Key::new("plot.y_range", "FROM:TO", "The values that are shown").signed(),
            Key::new(
                "plot.contours",
                "A,B,…",
                "Draw and label these level lines on a map",
            )
            .shaped(Arity::Many)
            .signed(),
        ]
        .map(|key| key.needing(Need::Beside("plot")))
    }

    /// `named` has all that may get a label: the columns that are drawn, and the axes.
    pub fn read(
        options: &Options,
        named: &[&str],
        synonyms: BTreeMap<String, String>,
    ) -> Result<Self> {
        let mut notes = Vec::new();
        let mut markup = |setting: &Setting| {
            let typeset = Typeset::of(&short_text(setting)?);
            notes.extend(typeset.notes);
            Ok(typeset.label.as_markup())
        };
        let x_label = options.read("plot.x_label", &mut markup)?;
        let y_label = options.read("plot.y_label", &mut markup)?;
        let mut labels = BTreeMap::new();
        for (column, text) in options.texts("plot.labels", "COLUMN=TEXT")? {
            if !named.contains(&column.text.as_str()) {
                let help = suggestion(&column.text, named.iter().copied());
                return Err(column.out_of_range("a column that is drawn").suggest(help));
            }
            labels.insert(column.text, markup(&text)?);
        }
        let scales = [("linear", false), ("log", true)];
        let is_logarithmic = options.read("plot.y_scale", |scale| scale.choice(&scales))?;
        let is_logarithmic = is_logarithmic.unwrap_or(false);
        Ok(Self {
            range: range(&options.settings("plot.y_range")?, is_logarithmic)?,
            contours: contours(options.names("plot.contours")?)?,
            x_label,
            y_label,
            labels,
            synonyms,
            is_logarithmic,
            notes,
        })
    }

    /// In a legend, or on a colour bar.
    pub fn name(&self, column: &str) -> String {
        let known = meaning(self.synonyms.get(column).map_or(column, String::as_str));
        let label = self.labels.get(column).cloned();
        label.or(known).unwrap_or_else(|| symbol(column))
    }

    /// Before a value, as in "β = 0.7".
    pub fn short_name(&self, axis: &str) -> String {
        self.labels
            .get(axis)
            .cloned()
            .unwrap_or_else(|| symbol(axis))
    }

    pub fn x_title(&self, axis: &str) -> String {
        self.x_label.clone().unwrap_or_else(|| self.name(axis))
    }

    /// For an upright axis that shows these.
    pub fn y_title(&self, names: &[&str]) -> String {
        let all_start = |start| {
            names
                .iter()
                .all(|name| name.trim_start_matches("best_").starts_with(start))
        };
        match (&self.y_label, names) {
            (Some(label), _) => label.clone(),
            (None, [only]) => self.name(only),
            _ if all_start("pi_") => "probability".to_owned(),
            _ if all_start("c_") => "price".to_owned(),
            _ => names.iter().map(|name| self.name(name)).join(", "),
        }
    }

    pub fn fit(&self, values: impl Iterator<Item = f64>) -> Fit {
        Fit::asked(values, self.is_logarithmic, self.range)
    }

    pub fn has_range(&self) -> bool {
        self.range.is_some()
    }
}

/// A name of the model in words, with its symbol.
fn meaning(name: &str) -> Option<String> {
    if let Some((_, words, symbol)) = MEANINGS.into_iter().find(|(known, ..)| *known == name) {
        return Some(format!("{words}, {symbol}"));
    }
    let variable = Symbol::named(name.trim_start_matches("best_"))?;
    let words = match variable {
        Symbol::Kappa => "distance between the pairs",
        Symbol::Snr => return Some(symbol("snr")),
        other => other.meaning(),
    };
    Some(format!("{words}, {}", symbol(variable.name())))
}

fn contours(levels: Vec<Setting>) -> Result<Vec<(f64, Setting)>> {
    if let Some(extra) = levels.get(MAX_CONTOURS) {
        return Err(extra.error(too_many(MAX_CONTOURS, "contours")));
    }
    let read = |level: Setting| {
        if level.text.chars().count() > MAX_LEVEL_CHARACTERS {
            return Err(
                level.out_of_range(&format!("at most {MAX_LEVEL_CHARACTERS} characters long"))
            );
        }
        Ok((nearest_double(&level.rational()?), level))
    };
    levels.into_iter().map(read).collect()
}

/// `FROM:TO` as a flag, and a list of two in a config.
fn range(settings: &[Setting], is_logarithmic: bool) -> Result<Option<[f64; 2]>> {
    let Some(first) = settings.first() else {
        return Ok(None);
    };
    let mut ends = Vec::new();
    for setting in settings {
        for text in setting.text.split(':') {
            ends.push(nearest_double(&setting.with_text(text).rational()?));
        }
    }
    let wrong = |what: &str| Err(first.error(format!("`{}` must be {what}", first.name)));
    match ends[..] {
        [from, _] if is_logarithmic && from <= 0.0 => wrong("above 0 on a log scale"),
        [from, to] if from < to && from.abs().max(to.abs()) < 1e300 => Ok(Some([from, to])),
        _ => wrong("two numbers, the lower one first"),
    }
}
