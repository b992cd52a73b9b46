//! Runs the program as a user does. One test binary, so that polars is linked once.
//!
//! Tests marked `#[ignore]` need pyarrow or Chromium. `make test` sets those up and runs them.

mod audit;
mod bad_input;
mod check;
mod docs;
mod equilibria;
mod habits;
mod outputs;
mod report;
mod run;
mod safety;
mod saved_files;
mod solve;
mod support;
mod sweep;
