//! Any columns over a grid of networks, as a table or a picture.
//!
//! The room `grid` computes the rows, `plot` picks what a picture shows, and `figure` draws it.
//! `table` picks columns, and sets them for LaTeX.

mod breaks;
mod command;
mod figure;
mod marks;
mod names;
mod plot;
mod request;
mod rounding;
mod stage;
mod table;
mod thinning;
mod wording;

use super::{Command, Question, StageKind};
use crate::environment::Given;
use crate::input::{Arity, Key, Need};
use crate::output::Files;
use crate::simulator;

pub const QUESTION: Question = Question {
    keys,
    command: Some(Command {
        name: "sweep",
        about: "Solve a grid of networks, with columns of your own, to a table or a picture",
        examples: "\
Examples:
  fdnash sweep --vary theta=1:10:40 --vary kappa=0.5:4:40 -o sweep.parquet
  fdnash sweep --beta 0.9 --vary snr=0dB:30dB:31:log --digits 12 -o sweep.csv
  fdnash sweep --vary kappa=0.3:6:100 --column gain=fd_gain --y gain --plot gain.pdf --width column
  fdnash sweep --vary kappa=0.5:4:100 --simulate throughput --plot validation.svg
  fdnash sweep --vary kappa=1,2,4 --only kappa,regime,throughput --decimals 3 -o table.tex
  fdnash sweep --vary G=0:4:81 --column 'aloha=G*exp(-G)' --y aloha --plot aloha.pdf",
        run: command::run,
    }),
    stage: Some(StageKind {
        name: "sweep",
        read: stage::read,
    }),
};

fn keys() -> Vec<Key> {
    let own = [
        Key::new(
            "vary",
            "NAME=FROM:TO:POINTS[:log]",
            "An axis with both ends, or a list such as beta=0.6,0.7; the last runs fastest",
        )
        .shaped(Arity::Many)
        .needing(Need::Required),
        Given::at_key(),
        Given::file_key(),
        Key::new("columns", "NAME=FORMULA", "Add a column")
            .shaped(Arity::Assignments)
            .called("column"),
        Key::path(
            "output",
            "FILE",
            "The table to write: CSV for .csv, or - for stdout; LaTeX for .tex; and else Parquet",
        )
        .short('o')
        .needing(Need::Unless("plot")),
        Key::digits(),
        Key::new(
            "plot.y",
            "COLUMN",
            "A column to plot, which may be regime [default: those simulated, or throughput]",
        )
        .shaped(Arity::Many)
        .needing(Need::Beside("plot")),
        Key::new(
            "plot.x",
            "COLUMN",
            "Draw curves against this column, in place of their axis",
        )
        .needing(Need::Beside("plot")),
        Key::new(
            "plot.marks",
            "x=FORMULA[:LABEL]",
            "A thin line at this value of x, or of y",
        )
        .shaped(Arity::Many)
        .called("mark")
        .needing(Need::Beside("plot")),
        Key::of_stage("plot.title"),
        Key::of_stage("plot.height"),
        Key::of_stage("plot.font"),
        Key::of_stage("plot.legend"),
    ];
    itertools::chain!(
        own,
        table::keys(),
        Files::picture_keys(),
        wording::Lettering::keys(),
        simulator::Settings::keys(
            "Add COLUMN_sim, the Monte Carlo mean of a column, and its 95% confidence interval",
            "Simulate every Nth row of each curve [default: about a dozen rows]",
        ),
        Key::network()
    )
    .collect()
}
