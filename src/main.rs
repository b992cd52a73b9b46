//! Reproduces, audits and extends arXiv:1709.07771. `docs/architecture.md` is the map.
//!
//! Imports point one way: from each module here to those in the groups below it.

mod cli;

mod pipeline;

mod report;
mod sweep;

mod figure;
mod store;
mod table;

mod audit;

mod error;
mod input;

mod game;
mod model;

mod algebra;

mod number;

fn main() -> std::process::ExitCode {
    cli::main()
}
