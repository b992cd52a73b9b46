//! The laws of what a formula means, on every combination of a setting and a move.
//!
//! They need no second model. Random claims miss their faults, since each takes two settings that
//! meet. `FDNASH_UNDER_TEST` names another binary to test, such as an older release.

mod claims;
mod premises;
mod typeset;
mod values;

use rayon::prelude::*;
use rug::Rational;

pub use self::claims::replay_fault;
use crate::differential::run;
use crate::support::{Folder, exact};

/// Each variable with two values, at either of which the others make a network and a strategy.
const VARIABLES: [(&str, &str, &str); 20] = [
    ("alpha", "3", "2.5"),
    ("theta", "2", "1.9"),
    ("kappa", "1.25", "1.5"),
    ("snr", "12", "8"),
    ("eta", "0.02", "0.01"),
    ("r", "1.5", "1.25"),
    ("gain_near", "0.75", "0.5"),
    ("gain_far", "0.125", "0.2"),
    ("phi", "0.85", "0.6"),
    ("beta", "0.8", "0.9"),
    ("iota_c", "0.3", "0.25"),
    ("iota_f", "0.9", "0.85"),
    ("pi_hd", "0.15", "0.2"),
    ("pi_fd", "0.35", "0.25"),
    ("pi_a", "0.1", "0.2"),
    ("pi_b", "0.25", "0.125"),
    ("pi_w", "0.3", "0.4"),
    ("c_hd", "0.25", "0.3"),
    ("c_fd", "0.5", "0.45"),
    ("gift", "1.75", "1.7"),
];

/// Between them, the values of these give every other variable one.
const BACKGROUND: [&str; 10] = [
    "alpha", "theta", "kappa", "snr", "eta", "r", "pi_hd", "pi_fd", "c_hd", "gift",
];

/// It depends on every variable.
const PLAIN: &str = "(throughput + 2*tau_a + 3*gift*utility_fd + utility_b/5)";
/// It has moves of its own.
const MOVING: &str =
    "(diff(gift*throughput, theta) + at(tau_b, kappa, 2) + diff(tau_a*utility_fd, pi_fd))";

fn first_value(name: &str) -> &'static str {
    let mut variables = VARIABLES.into_iter();
    variables.find(|(known, ..)| *known == name).unwrap().1
}

fn is_probability(name: &str) -> bool {
    name.starts_with("pi_")
}

/// Formulas that give the variable its first value in the background: the number, and two that
/// follow other variables.
fn formulas_for(name: &str) -> [String; 3] {
    let value = first_value(name);
    let source = if name == "theta" { "snr" } else { "theta" };
    let own = if name == "gift" { "kappa" } else { "gift" };
    let scaled = |other: &str| format!("{value}*({other}/{})^2", first_value(other));
    [value.to_owned(), scaled(source), scaled(own)]
}

/// The background without this variable, and without a probability that must give way to it.
fn background_of(name: &str) -> Vec<(&'static str, &'static str)> {
    let is_kept = |other: &&str| *other != name && (name, *other) != ("pi_w", "pi_hd");
    let kept = BACKGROUND.into_iter().filter(is_kept);
    kept.map(|other| (other, first_value(other))).collect()
}

/// The value of each formula, at 30 digits.
fn evaluate(folder: &Folder, formulas: &[String], settings: &str) -> Result<Vec<Rational>, String> {
    let quoted = Vec::from_iter(formulas.iter().map(|formula| format!("'{formula}'")));
    let command = format!("eval {} {settings} --digits 30", quoted.join(" "));
    let ran = run(folder, &command);
    if ran.code != Some(0) {
        return Err(format!("eval … {settings}: {}", ran.stderr));
    }
    let values = ran
        .stdout
        .lines()
        .filter_map(|line| line.rsplit(' ').next());
    Ok(values.map(exact).collect())
}

fn is_close(a: &Rational, b: &Rational) -> bool {
    Rational::from(a - b).abs() < exact("1e-12")
}

/// Runs a law on every case, and lists each that breaks it.
fn assert_holds<T: Sync>(cases: &[T], breaches: impl Fn(&T) -> Vec<String> + Sync + Send) {
    let found: Vec<String> = cases.par_iter().flat_map(breaches).collect();
    let shown = found[..found.len().min(12)].join("\n");
    assert!(found.is_empty(), "{} breaches:\n{shown}", found.len());
}
