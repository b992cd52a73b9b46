//! Reproduces, audits and extends Munari, Douros and Mähönen's mixed Nash equilibria for
//! full-duplex Aloha networks (arXiv:1709.07771). Every digit is correctly rounded, every
//! "proved" has a checked certificate, and every run gives the same bytes.
//!
//! | to | call |
//! |---|---|
//! | find a [`Network`]'s optimal strategy and its prices | [`solve`] |
//! | evaluate any formula there | [`eval`] |
//! | list its equilibria at given prices | [`equilibria`] |
//! | prove or refute claims | [`audit()`] |
//! | regenerate a project's outputs, or test them for drift | [`run`], [`check`] |
//!
//! Numbers go in and come out as text, so nothing is rounded on the way. Each function fails with
//! an [`Error`], whose [`kind`](Error::kind) can be matched.
//!
//! ```
//! let network = fdnash::Network::new(&[("iota_c", "0.1"), ("iota_f", "0.2")])?;
//! let optimum = fdnash::solve(&network, 6)?;
//! assert_eq!(optimum.throughput.as_str(), "0.714286");
//! # Ok::<(), fdnash::Error>(())
//! ```

#![warn(missing_docs)]

// Imports point from each group to those below it. `docs/architecture.md` is the map.
mod api;
mod cli;

mod pipeline;

mod questions;

mod game;
mod grid;
mod report;

mod audit;
mod typeset;

mod environment;
mod simulator;

mod input;
mod output;

mod paper;

mod search;

mod elaborate;

mod model;

mod kernel;
mod locate;

mod language;
mod threads;

mod error;
mod observer;

mod algebra;

mod number;

pub use api::{
    Claim, Equilibrium, Network, Number, Optimum, Outcome, Value, audit, check, equilibria, eval,
    run, solve,
};
pub use audit::Verdict;
pub use cli::main as command_line;
pub use error::{Error, ErrorKind};
