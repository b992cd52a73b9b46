//! The commands and their flags. Numbers stay text here, to be read exactly.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::network::NetworkFlags;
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
  fdnash solve --kappa 1.7    the best policy for one network

Exit codes: 0 success; 1 drift or an unexpected verdict; 2 bad input or a failed write"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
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
pub enum Command {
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
  fdnash check --json")]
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
    /// Print expressions derived from the model
    #[command(after_help = "\
Examples:
  fdnash derive
  fdnash derive throughput c1 c2 --latex")]
    Derive(Derive),
    /// Prove or refute the paper's claims, or those in FILE
    #[command(after_help = "\
Examples:
  fdnash audit
  fdnash audit --id slip-13-r3-value --json
  fdnash audit --smt2 for-z3")]
    Audit(Audit),
    /// Link terms, the best policy and its prices, for one network
    #[command(after_help = "\
Examples:
  fdnash solve --theta 6dB --kappa 1.7
  fdnash solve --iota-c 0.6 --iota-f 0.7 --beta 0.9 --c-hd optimal --json
  fdnash solve --pi-fd 1/2 --digits 12")]
    Solve(Solve),
    /// Every equilibrium of the game at given prices, exactly
    #[command(after_help = "\
Examples:
  fdnash equilibria --iota-c 1/5 --iota-f 4/5 --c-hd 1/2
  fdnash equilibria --iota-c 1/5 --iota-f 4/5 --c-hd 1/2 --c-fd 13/20 --nfg game.nfg")]
    Equilibria(Equilibria),
    /// The value of any formula at a network, with every digit correct
    #[command(after_help = "\
Examples:
  fdnash eval best_throughput 'diff(best_throughput, kappa)' --kappa 1.7 --digits 12
  fdnash eval throughput 'utility_a > 0' --at pi_hd=1/4 --at pi_fd=1/3 --at c_hd=0.3")]
    Eval(Eval),
    /// The fair policies and prices of any number of pairs, from a CSV file of positions
    #[command(after_help = "\
FILE has the columns ax, ay, bx and by, and optionally name.

Examples:
  fdnash layout pairs.csv --plot map.svg
  fdnash layout pairs.csv --c-hd 0.3 --json")]
    Layout(Layout),
    /// Where two pairs that learn end up, under a flat price or one that rises with use
    #[command(after_help = "\
Examples:
  fdnash learn --digits 6
  fdnash learn --pricing usage --start 0.7,0.1,0.1,0.1 --plot learning.svg")]
    Learn(Learn),
    /// Solve a grid of networks, with columns of your own, to a table or a picture
    #[command(after_help = "\
Examples:
  fdnash sweep --vary theta=1:10:40 --vary kappa=0.5:4:40 -o sweep.parquet
  fdnash sweep --beta 0.9 --vary snr=0dB:30dB:31:log --digits 12 -o sweep.csv
  fdnash sweep --vary G=0:4:81 --column 'aloha=G*exp(-G)' --y aloha --plot aloha.pdf")]
    Sweep(Sweep),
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

    pub fn or_default(&self) -> Result<Digits> {
        Ok(self.given()?.unwrap_or(Digits::DEFAULT))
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
pub struct Derive {
    /// Only these expressions
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    /// Print LaTeX, not the text of a claim file
    #[arg(long)]
    pub latex: bool,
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

#[derive(Args)]
pub struct Solve {
    /// Also give the family of equilibria at this price: a number, optimal, min or max
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_hd: Option<String>,
    /// Also give the prices at which this pi_fd is an equilibrium
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub pi_fd: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub digits: DigitsFlag,
    #[command(flatten)]
    pub network: NetworkFlags,
}

#[derive(Args)]
pub struct Equilibria {
    /// The price of half duplex: a number, optimal, min or max
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_hd: String,
    /// The price of full duplex, likewise [default: 2*beta*c_hd]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_fd: Option<String>,
    /// Print JSON, with exact fractions
    #[arg(long)]
    pub json: bool,
    /// Also write the game for Gambit
    #[arg(long, value_name = "FILE")]
    pub nfg: Option<PathBuf>,
    /// Significant digits to which irrational link terms are rounded, up to 2000 [default: 40]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub digits: Option<String>,
    #[command(flatten)]
    pub network: NetworkFlags,
}

#[derive(Args)]
pub struct Sweep {
    /// An axis, with both ends; the last one runs fastest
    #[arg(long, required = true, value_name = "NAME=FROM:TO:POINTS[:log]")]
    pub vary: Vec<String>,
    /// Give a variable a value; a later one may use an earlier one
    #[arg(long, value_name = "NAME=FORMULA")]
    pub at: Vec<String>,
    /// Add a column
    #[arg(long, value_name = "NAME=FORMULA")]
    pub column: Vec<String>,
    /// The table to write: CSV if it ends in .csv or is - for stdout, and else Parquet
    #[arg(long, short, value_name = "FILE", required_unless_present = "plot")]
    pub output: Option<PathBuf>,
    /// A picture to draw, as .svg or .pdf
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// A column to plot, which may be regime [default: throughput]
    #[arg(long, value_name = "COLUMN", requires = "plot")]
    pub y: Vec<String>,
    /// Leave the picture's title and footnotes to a caption
    #[arg(long, requires = "plot")]
    pub no_titles: bool,
    #[command(flatten)]
    pub digits: DigitsFlag,
    #[command(flatten)]
    pub network: NetworkFlags,
}

#[derive(Args)]
pub struct Eval {
    /// Formulas in the network's parameters, the derived names and your own
    #[arg(value_name = "FORMULA", required = true)]
    pub formulas: Vec<String>,
    /// Give a variable a value; a later one may use an earlier one
    #[arg(long, value_name = "NAME=FORMULA")]
    pub at: Vec<String>,
    /// Bring in the definitions of this claim file
    #[arg(long, value_name = "CLAIMS")]
    pub file: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub digits: DigitsFlag,
    #[command(flatten)]
    pub network: NetworkFlags,
}

#[derive(Args)]
pub struct Layout {
    /// A CSV file with a row for each pair
    #[arg(value_name = "FILE")]
    pub file: PathBuf,
    /// Path-loss exponent [default: 3.5]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub alpha: Option<String>,
    /// Decoding threshold; also as 6dB [default: 4]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub theta: Option<String>,
    /// Signal-to-noise ratio at a distance of 1; also as 10dB [default: 10]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub snr: Option<String>,
    /// Chance to survive self-interference [default: 0.7]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub beta: Option<String>,
    /// Also list the pure equilibria at this price of half duplex, for up to 8 pairs
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_hd: Option<String>,
    /// The price of full duplex [default: 2*beta*c_hd]
    #[arg(long, value_name = "X", allow_hyphen_values = true, requires = "c_hd")]
    pub c_fd: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// A table of the pairs: CSV if it ends in .csv or is - for stdout, and else Parquet
    #[arg(long, short, value_name = "TABLE")]
    pub output: Option<PathBuf>,
    /// A map to draw, as .svg or .pdf
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// Leave the map's title and footnotes to a caption
    #[arg(long, requires = "plot")]
    pub no_titles: bool,
    /// Also write the game at the given prices for Gambit
    #[arg(long, value_name = "FILE", requires = "c_hd")]
    pub nfg: Option<PathBuf>,
    #[command(flatten)]
    pub digits: DigitsFlag,
}

#[derive(Args)]
pub struct Learn {
    /// flat, or usage for a price that rises with a pair's own use [default: flat]
    #[arg(long, value_name = "KIND")]
    pub pricing: Option<String>,
    /// The price of half duplex: a number, optimal, min or max [default: optimal]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_hd: Option<String>,
    /// The price of full duplex, likewise [default: 2*beta*c_hd]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub c_fd: Option<String>,
    /// How steeply the usage price rises [default: 5*phi]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub slope: Option<String>,
    /// The first strategy of both pairs, or if given twice, of each
    #[arg(long, value_name = "W,A,B,FD", allow_hyphen_values = true)]
    pub start: Vec<String>,
    /// The rate of learning [default: 0.1]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub rate: Option<String>,
    /// How many steps [default: 2000]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub steps: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// A table of every step: CSV if it ends in .csv or is - for stdout, and else Parquet
    #[arg(long, short, value_name = "TABLE")]
    pub output: Option<PathBuf>,
    /// A picture to draw, as .svg or .pdf
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// Leave the picture's title and footnotes to a caption
    #[arg(long, requires = "plot")]
    pub no_titles: bool,
    #[command(flatten)]
    pub digits: DigitsFlag,
    #[command(flatten)]
    pub network: NetworkFlags,
}
