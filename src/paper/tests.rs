use itertools::Itertools;

use super::derive::Derived;
use super::vocabulary;
use crate::environment::Evaluated;
use crate::language::Term;
use crate::model::Symbol::{self, Beta, CFd, CHd, IotaC, IotaF, Phi};
use crate::number::Digits;
use crate::number::testing::exact;
use crate::typeset::{equation_in_latex, right_side};

/// An extreme over a game's equilibria has no closed form, so its values at a few prices stand in.
fn samples(derived: &Derived) -> String {
    let term = derived.value.terms()[0];
    let prices = [
        ["0.1", "0.1"],
        ["0.5", "0.7"],
        ["0.5", "0.4"],
        ["0.3", "0.9"],
    ];
    let mut lines = String::new();
    for [c_hd, c_fd] in prices.into_iter().filter(|_| term.has_game()) {
        let values = ["0.9", "0.7", "0.2", "0.8", c_hd, c_fd]
            .map(exact)
            .map(Term::constant);
        let variables = [Phi, Beta, IotaC, IotaF, CHd, CFd].map(Symbol::variable);
        let point = variables.into_iter().zip(values).collect();
        let value = Evaluated::of(&derived.value, &point, Digits::fixed(12)).unwrap();
        lines += &format!("  {value} at c_hd = {c_hd} and c_fd = {c_fd}\n");
    }
    lines
}

/// `tests/peers/derived_values.py` reads the names off this snapshot, and holds each against a
/// second derivation.
#[test]
fn every_derived_name_matches_its_snapshot() {
    let mut entries = vocabulary().map(|derived| {
        let (text, latex) = (right_side(derived), equation_in_latex(derived).text);
        format!(
            "{}:\n  {text}\n  {latex}\n{}",
            derived.name,
            samples(derived)
        )
    });
    insta::assert_snapshot!("vocabulary", entries.join(""));
}

#[test]
fn no_two_derived_names_are_the_same() {
    assert!(vocabulary().map(|derived| &derived.name).all_unique());
}
