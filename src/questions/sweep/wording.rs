//! What a sweep's picture calls its axes and its columns, and how it scales their values.

use itertools::Itertools;

use super::marks::{Mark, read_marks};
use super::names::{ColumnNames, check_labels, markup};
use crate::error::{Result, too_many};
use crate::grid::Sweep;
use crate::input::{Arity, Key, Need, Options, Setting};
use crate::number::nearest_double;
use crate::output::figure::heat::Fit;
use crate::questions::illustrated::short_text;

const MAX_CONTOURS: usize = 40;
/// A level is its own label.
const MAX_LEVEL_CHARACTERS: usize = 24;

#[derive(Debug, Clone)]
pub struct Lettering {
    /// These two are in markup.
    x_label: Option<String>,
    y_label: Option<String>,
    names: ColumnNames,
    pub is_logarithmic: bool,
    /// The values that are shown, and how they were written.
    pub range: Option<([f64; 2], Setting)>,
    /// Each level, and how it was written.
    pub contours: Vec<(f64, Setting)>,
    pub marks: Vec<Mark>,
    pub notes: Vec<String>,
}

impl Lettering {
    pub fn keys() -> Vec<Key> {
        let labels = Key::new(
            "plot.labels",
            "COLUMN=TEXT",
            "A column's name in the legend, or its heading in a .tex table",
        );
        let of_plot = [
            Key::new(
                "plot.x_label",
                "TEXT",
                "The x axis's title; $…$ takes Greek letters, _ and ^",
            ),
            Key::new("plot.y_label", "TEXT", "The y axis's title"),
            Key::new("plot.y_scale", "SCALE", "linear or log [default: linear]"),
            Key::new("plot.y_range", "FROM:TO", "The values that are shown").signed(),
            Key::new(
                "plot.contours",
                "A,B,…",
                "Draw and label these level lines on a map",
            )
            .shaped(Arity::Many)
            .signed(),
        ];
        let of_plot = of_plot.map(|key| key.needing(Need::Beside("plot")));
        let labels = labels.shaped(Arity::Assignments).called("label");
        of_plot.into_iter().chain([labels]).collect()
    }

    /// `named` has all that may get a label: the columns that are drawn, and the axes.
    pub fn read(options: &Options, sweep: &Sweep, named: &[&str]) -> Result<Self> {
        let x_label = options
            .read("plot.x_label", short_text)?
            .map(|text| markup(&text));
        let y_label = options
            .read("plot.y_label", short_text)?
            .map(|text| markup(&text));
        let labels = options.texts("plot.labels", "COLUMN=TEXT")?;
        check_labels(&labels, named, "a column that is drawn")?;
        let names = ColumnNames::new(sweep, &labels)?;
        let scales = [("linear", false), ("log", true)];
        let is_logarithmic = options.read("plot.y_scale", |scale| scale.choice(&scales))?;
        let is_logarithmic = is_logarithmic.unwrap_or(false);
        Ok(Self {
            range: range(&options.settings("plot.y_range")?, is_logarithmic)?,
            contours: contours(options.names("plot.contours")?)?,
            marks: read_marks(options, sweep)?,
            x_label,
            y_label,
            names,
            is_logarithmic,
            notes: Vec::new(),
        })
    }

    /// In a legend, or on a colour bar.
    pub fn name(&self, column: &str) -> String {
        markup(&self.names.in_full(column))
    }

    pub fn short_name(&self, axis: &str) -> String {
        markup(&self.names.in_short(axis))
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
            _ if names.iter().all(|name| self.names.is_throughput(name)) => "throughput".to_owned(),
            _ if all_start("pi_") => "probability".to_owned(),
            _ if all_start("c_") => "price".to_owned(),
            _ => names.iter().map(|name| self.name(name)).join(", "),
        }
    }

    pub fn fit(&self, values: impl Iterator<Item = f64>) -> Fit {
        let range = self.range.as_ref().map(|(ends, _)| *ends);
        Fit::asked(values, self.is_logarithmic, range)
    }

    pub fn has_range(&self) -> bool {
        self.range.is_some()
    }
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
fn range(settings: &[Setting], is_logarithmic: bool) -> Result<Option<([f64; 2], Setting)>> {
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
        [from, to] if from < to && from.abs().max(to.abs()) < 1e300 => {
            Ok(Some(([from, to], first.clone())))
        }
        _ => wrong("two numbers, the lower one first"),
    }
}
