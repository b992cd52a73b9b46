//! The fair strategies and prices of any number of pairs, anywhere.
//!
//! `sheet` and `pairs` read the positions, `solver` finds the strategies, and `table` and `figure`
//! show them. `command` and `stage` put those together.

mod command;
mod figure;
mod pairs;
mod sheet;
mod simulation;
mod solver;
mod stage;
mod table;
mod text;

use super::illustrated::read_stage;
use super::{Command, Question, StageKind};
use crate::input::{Key, Need};
use crate::model::Symbol;
use crate::output::Files;
use crate::simulator;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "layout",
        about: "Proportionally fair strategies and their prices, for a CSV file of any number of pairs",
        examples: "\
FILE has the columns ax, ay, bx and by, and optionally name.

Examples:
  fdnash layout pairs.csv --plot map.svg
  fdnash layout pairs.csv --c-hd 0.3 --json",
        run: command::run,
    }),
    stage: Some(StageKind {
        name: "layout",
        read: read_stage::<stage::LayoutStage>,
    }),
};

fn keys() -> Vec<Key> {
    let own = [
        Key::of_stage("title"),
        Key::path("file", "FILE", "A CSV file with a row for each pair")
            .positional()
            .needing(Need::Required)
            .in_stage_too(),
        Key::of_stage("pairs"),
        Key::parameter(Symbol::Alpha),
        Key::parameter(Symbol::Theta),
        Key::number(
            "snr",
            "Signal-to-noise ratio at a distance of 1; also in dB [default: 10]",
        ),
        Key::parameter(Symbol::Beta),
        Key::number(
            "c_hd",
            "Also list the pure equilibria at this price of half duplex, for up to 8 pairs",
        ),
        Key::number("c_fd", "The price of full duplex [default: 2*beta*c_hd]")
            .needing(Need::Beside("c_hd")),
        Key::json(),
        Files::table_key("A table of the pairs"),
        Key::path(
            "nfg",
            "FILE",
            "Also write the game at the given prices for Gambit",
        )
        .needing(Need::Beside("c_hd")),
        Key::digits(),
    ];
    let simulation = simulator::Settings::keys(
        "`throughput` adds each pair's Monte Carlo mean, and its 95% confidence interval",
        "Give the simulated values of every Nth pair [default: 1]",
    );
    itertools::chain!(own, Files::picture_keys(), simulation).collect()
}
