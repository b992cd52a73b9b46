//! Runs the program as a user does. One test binary, so that polars is linked once.
//!
//! Tests marked `#[ignore]` need Python's packages, Chromium, Coq, LaTeX or Poppler.
//! `make test` sets those up and runs them.

mod audit;
mod average;
mod bad_input;
mod borders;
mod check;
mod differential;
mod docs;
mod equilibria;
mod eval;
mod for_print;
mod latex;
mod laws;
mod layout;
mod learn;
mod limits;
mod meaning;
mod messages;
mod mutants;
mod no_panic;
mod outputs;
mod ownership;
mod pictures;
mod plots;
mod printing;
mod proofs;
mod quoted_claims;
mod report;
mod run;
mod safety;
mod saved_files;
mod searches;
mod setting;
mod simulation;
mod solutions;
mod solve;
mod steps;
mod streams;
mod structure;
mod study;
mod support;
mod sweep;
mod tables;
mod terminal;
