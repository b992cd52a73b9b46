//! The commands that are no question, and their flags. Numbers stay text here, to be read exactly.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::error::Result;
use crate::input::Setting;
use crate::number::Digits;

/// Reproduces, audits and extends arXiv:1709.07771: mixed Nash equilibria in full-duplex Aloha
#[derive(Parser)]
#[command(
    name = "fdnash",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  fdnash run                  regenerate every table, figure and report
  fdnash check                fail if a recorded result has drifted
  fdnash audit                prove or refute the paper's claims
  fdnash solve --kappa 1.7    the throughput-optimal strategy of one network

Exit codes: 0 success; 1 drift or an unexpected verdict; 2 bad input or a failed write"
)]
pub struct Cli {
    /// `None` for the command of a question.
    #[command(subcommand)]
    pub command: Option<ProjectCommand>,
    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(
        long,
        short,
        global = true,
        value_name = "N",
        allow_hyphen_values = true
    )]
    pub jobs: Option<String>,
    /// Print only results and errors
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum ProjectCommand {
    /// Run the pipeline: data/, figures/ and the reports in paper-checks/
    #[command(after_help = "\
Examples:
  fdnash run
  fdnash run fig2 --set stages.fig2.kappa=2
  fdnash run --dry-run")]
    Run(Run),
    /// Recompute everything and compare it with what is recorded; writes nothing
    #[command(after_help = "\
Examples:
  fdnash check
  fdnash check --numbers --json")]
    Check(Check),
    /// Write the built-in pipeline.yaml and claims for editing; overwrites nothing
    #[command(after_help = "\
Examples:
  fdnash init my-study")]
    Init {
        /// The folder to write to
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Prove or refute the paper's claims, or those in FILE
    #[command(after_help = "\
Examples:
  fdnash audit
  fdnash audit --id slip-13-r3-value --json
  fdnash audit --smt2 for-z3")]
    Audit(Audit),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  fdnash completions bash")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct DigitsFlag {
    /// Significant digits, from 1 to 10000 [default: 40]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    digits: Option<String>,
}

impl DigitsFlag {
    pub fn given(&self) -> Result<Option<Digits>> {
        self.digits
            .as_deref()
            .map(|text| Setting::flag("--digits", text).digits())
            .transpose()
    }
}

#[derive(Args)]
pub struct ProjectFlags {
    /// The config [default: pipeline.yaml, or else the built-in one]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Where the outputs are [default: beside the config]
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    #[command(flatten)]
    pub digits: DigitsFlag,
}

#[derive(Args)]
pub struct Run {
    /// Only these stages, and those they need
    #[arg(value_name = "STAGE")]
    pub stages: Vec<String>,
    /// List each stage, what it needs and what it would change
    #[arg(long)]
    pub dry_run: bool,
    /// Override a key of the config for this run
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    #[command(flatten)]
    pub project: ProjectFlags,
}

#[derive(Args)]
pub struct Check {
    /// Compare only parameters, tables, values and verdicts; let pictures and reports differ
    #[arg(long)]
    pub numbers: bool,
    /// List the differences within each file too
    #[arg(long, short)]
    pub verbose: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub project: ProjectFlags,
}

#[derive(Args)]
pub struct Audit {
    /// Claim files [default: paper-checks/*.yaml beside the config, or else the built-in set]
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Only the claim with this id; may be repeated
    #[arg(long)]
    pub id: Vec<String>,
    /// Print JSON, with certificates
    #[arg(long)]
    pub json: bool,
    /// Also write each algebraic claim to this folder, for an SMT solver such as z3
    #[arg(long, value_name = "DIR")]
    pub smt2: Option<PathBuf>,
    /// Also write each proof and refutation to this folder, for Coq to check
    #[arg(long, value_name = "DIR")]
    pub coq: Option<PathBuf>,
    /// Look for the claims beside this config
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}
