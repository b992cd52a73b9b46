//! What a name means on a sheet, and what a move changes there.

use super::{Declarations, Environment, Evaluated, Formulas, Given, Usage};
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Parsed, Text};
use crate::model::Symbol;
use crate::number::Digits;
use crate::paper::VariableNames;

/// The default network, with these `name=formula` settings.
fn sheet(settings: &[&str]) -> Result<Formulas> {
    let mut given = Given::default();
    for (name, formula) in settings.iter().filter_map(|each| each.split_once('=')) {
        given.set(Setting::flag("at", name), Setting::flag("at", formula));
    }
    Formulas::new(&given, &given.settings().network()?)
}

fn value_after(settings: &[&str], moves: &[[&str; 2]], formula: &str) -> Result<String> {
    let parsed = |text: &str| Parsed::new(&Text::new(text, None)).unwrap();
    let moves: Vec<_> = moves.iter().map(|pair| pair.map(parsed)).collect();
    let mut formulas = sheet(settings)?;
    let reading = formulas.read_after(&moves, &Text::new(formula, None))?;
    Ok(Evaluated::within_model(&reading, &formulas.point(), Digits::fixed(6))?.to_string())
}

fn value(settings: &[&str], formula: &str) -> String {
    value_after(settings, &[], formula).unwrap_or_else(|error| error.message)
}

#[test]
fn a_cell_follows_what_it_is_computed_from() {
    // ι_c = 1/(1 + θ·κ^−α), and θ is 4.
    assert_eq!(value(&["alpha=2", "kappa=2"], "iota_c"), "0.5");
    assert_eq!(
        value(&["alpha=2", "kappa=2"], "at(iota_c, kappa, 4)"),
        "0.8"
    );
    assert_eq!(value(&["y=3*x", "x=2"], "at(y, x, 5) - y"), "9");
}

#[test]
fn a_setting_takes_the_place_of_the_defining_equation() {
    assert_eq!(value(&["iota_c=1/8"], "at(iota_c, kappa, 4)"), "0.125");
    assert_eq!(value(&["iota_c=1/8"], "diff(iota_c, theta)"), "0");
}

#[test]
fn waiting_takes_what_the_other_probabilities_leave() {
    let strategy = ["pi_hd=1/4", "pi_fd=1/8"];
    assert_eq!(value(&strategy, "pi_w"), "0.375");
    assert_eq!(value(&strategy, "diff(pi_w, pi_hd)"), "-2");
    assert_eq!(value(&["pi_w=1/2", "pi_fd=1/4"], "pi_a"), "0.125");
    assert!(value(&strategy, "at(pi_w, pi_fd, 0.6)").contains("no strategy"));
}

#[test]
fn each_move_sees_those_before_it() {
    let settings = ["x=1", "y=10"];
    let moves = [["x", "x + 1"], ["y", "x*y"]];
    assert_eq!(value_after(&settings, &moves, "x + y").unwrap(), "22");
    assert_eq!(value(&settings, "at(at(x + y, y, x*y), x, x + 1)"), "22");
}

#[test]
fn a_sheet_without_one_meaning_is_refused() {
    assert!(value(&["x=y", "y=x + 1"], "x").contains("in a circle: x -> y -> x"));
    assert!(value(&["phi=1/2", "φ=1/3"], "phi").contains("set twice"));
    assert!(
        value(&["pi_hd=best_pi_hd", "pi_fd=0"], "at(throughput, kappa, 3)")
            .contains("stay or follow")
    );
}

#[test]
fn a_claim_computes_the_link_terms_only_if_it_speaks_of_a_physical_network() {
    for (claim, is_computed) in [("iota_c < phi", false), ("iota_c < kappa", true)] {
        let (file, formulas) = (Declarations::default(), [Text::new(claim, None)]);
        let sheet = Environment::of_claim(&file, &[], &formulas, &mut VariableNames::default());
        let domain = sheet.unwrap().domain(&file, &mut Usage::default()).unwrap();
        let iota = Symbol::IotaC.variable();
        assert_eq!(domain.equations.contains_key(&iota), is_computed);
        assert_eq!(domain.ranges.contains_key(&iota), !is_computed);
    }
}
