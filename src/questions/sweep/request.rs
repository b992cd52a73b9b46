//! Turns the keys into a request to the grid.

use itertools::Itertools;

use super::marks::WrittenMark;
use crate::environment::Given;
use crate::error::Result;
use crate::grid::{Request, Sweep};
use crate::input::Options;
use crate::simulator;

/// The keys that may name a column which the table does not have yet.
const NAMING_KEYS: [&str; 4] = ["plot.y", "plot.x", "table.columns", "simulate.columns"];

pub fn read_sweep(options: &Options, given: Given) -> Result<Sweep> {
    let named = NAMING_KEYS.into_iter().map(|key| options.names(key));
    let marks = WrittenMark::all(options)?.into_iter();
    Sweep::new(&Request {
        given,
        named: named.flatten_ok().try_collect()?,
        axes: options.settings("vary")?,
        columns: options.formulas("columns")?,
        simulate: simulator::Settings::read(options)?,
        constants: marks.map(|mark| mark.formula).collect(),
    })
}
