//! Reads a config of version 1 as one of version 2, and knows what its tables were called.
//!
//! In version 1, a sweep's `throughput` was the optimum's even if the stage set a strategy or a
//! price. Now such a stage calls that column `best_throughput`, and `throughput` is its own.

use crate::error::Result;
use crate::input::Node;
use crate::model::{Optimum, Symbol};

/// The keys of a sweep that name its columns.
const NAMING_KEYS: [[&str; 2]; 5] = [
    ["plot", "y"],
    ["plot", "labels"],
    ["table", "columns"],
    ["table", "labels"],
    ["simulate", "columns"],
];
const SUFFIXES: [&str; 5] = ["", "_digits", "_sim", "_sim_low", "_sim_high"];

pub fn from_version_1(config: &mut Node) -> Result<()> {
    let stages = config.child_mut("stages").into_iter();
    for (_, stage) in stages.flat_map(Node::children_mut) {
        if !stage.is_map()
            || stage
                .peek("kind")?
                .is_none_or(|kind| !kind.text.eq_ignore_ascii_case("sweep"))
        {
            continue;
        }
        let renamings = renamings(stage);
        for [outer, inner] in NAMING_KEYS {
            let names = stage
                .child_mut(outer)
                .and_then(|keys| keys.child_mut(inner));
            names.into_iter().for_each(|names| names.rename(&renamings));
        }
    }
    Ok(())
}

/// Each name that has changed its meaning in this stage, with the name that means the same now.
fn renamings(stage: &mut Node) -> Vec<(String, String)> {
    let [axes, set, columns] = ["vary", "at", "columns"].map(|key| names_under(stage, key));
    let is_of_play =
        |name: &String| name == "throughput" || Symbol::named(name).is_some_and(Symbol::is_of_play);
    if !axes.iter().chain(&set).any(is_of_play) {
        return Vec::new();
    }
    let mut renamings = Vec::new();
    for column in Optimum::<f64>::COLUMNS {
        // An axis has always kept its name.
        if axes.iter().any(|axis| {
            Symbol::named(axis).map_or(axis == column, |symbol| symbol.name() == column)
        }) {
            continue;
        }
        let is_taken = [&axes, &set, &columns]
            .into_iter()
            .flatten()
            .any(|name| *name == format!("best_{column}"));
        let prefix = if is_taken { "optimum" } else { "best" };
        renamings.extend(SUFFIXES.map(|suffix| {
            (
                format!("{column}{suffix}"),
                format!("{prefix}_{column}{suffix}"),
            )
        }));
    }
    renamings
}

/// The keys of a mapping, or the names of a list of axes.
fn names_under(stage: &mut Node, key: &str) -> Vec<String> {
    let Some(node) = stage.child_mut(key) else {
        return Vec::new();
    };
    if let Ok(entries) = node.entries() {
        return entries.iter().map(|(name, _)| name.text.clone()).collect();
    }
    let axes = node
        .items()
        .iter()
        .filter_map(|axis| axis.setting().ok()?.assignment("").ok());
    axes.map(|(name, _)| name.text.replace('-', "_")).collect()
}

/// What version 1 called this column, if the optimum's columns have taken their full names.
pub fn name_in_version_1(column: &str) -> Option<&str> {
    let former = column
        .strip_prefix("best_")
        .or(column.strip_prefix("optimum_"))?;
    let mut names = itertools::iproduct!(Optimum::<f64>::COLUMNS, SUFFIXES);
    names
        .any(|(name, suffix)| former == format!("{name}{suffix}"))
        .then_some(former)
}
