use itertools::Itertools;

use super::vocabulary;
use crate::typeset::{equation_in_latex, right_side};

/// `tests/peers/derived_values.py` reads the names off this snapshot, and holds each against a
/// second derivation.
#[test]
fn every_derived_name_matches_its_snapshot() {
    let mut entries = vocabulary().map(|derived| {
        let (text, latex) = (right_side(derived), equation_in_latex(derived).text);
        format!("{}:\n  {text}\n  {latex}\n", derived.name)
    });
    insta::assert_snapshot!("vocabulary", entries.join(""));
}

#[test]
fn no_two_derived_names_are_the_same() {
    assert!(vocabulary().map(|derived| &derived.name).all_unique());
}
