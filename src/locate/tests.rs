//! Searches in x, with answers that are known in closed form.

use super::Search;
use super::cell::{Cell, IsolatingInterval};
use crate::algebra::Variable;
use crate::error::Error;
use crate::language::tests::term;
use crate::language::{Aim, Part};
use crate::number::Digits;
use crate::number::testing::exact;

/// The answer to 12 digits, or else why there is none.
fn answer(aim: Aim, formula: &str, ends: [&str; 2]) -> String {
    let search = Search {
        aim,
        formula: term(formula),
        unknown: Variable(0),
        name: "x".to_owned(),
        ends: ends.map(term),
        call: Part::called("it"),
    };
    let found = search
        .within(Vec::new())
        .unwrap()
        .decimal(Digits::fixed(12));
    found.map_or_else(|cause| Error::from(cause).message, |decimal| decimal.text)
}

#[test]
fn a_root_is_found_where_it_crosses_touches_or_turns() {
    assert_eq!(answer(Aim::Root, "x^2 - 2", ["0", "2"]), "1.41421356237");
    assert_eq!(
        answer(Aim::Root, "exp(x) - 2", ["0", "sqrt(2)"]),
        "0.693147180560"
    );
    assert_eq!(answer(Aim::Root, "(4*x - 1)^2", ["0", "1"]), "0.25");
    assert_eq!(
        answer(Aim::Root, "min(x, 2*x - 1) > 0.5", ["0", "1"]),
        "0.75"
    );
}

#[test]
fn a_pole_or_a_jump_is_no_root() {
    for formula in ["1/(x - 0.5)", "if(x < 0.5, -1, 1)"] {
        assert!(answer(Aim::Root, formula, ["0", "1"]).contains("is never 0"));
    }
}

#[test]
fn a_peak_is_found_inside_at_a_corner_and_at_an_end() {
    assert_eq!(
        answer(Aim::Greatest, "ln(x)/x", ["1", "9"]),
        "2.71828182846"
    );
    assert_eq!(answer(Aim::Least, "abs(x - 0.3)", ["0", "1"]), "0.3");
    assert_eq!(answer(Aim::Greatest, "x^3 - x", ["-1", "2"]), "2");
}

#[test]
fn a_spike_that_no_sampling_would_see_wins() {
    let spiked = "max(x, 2 - 1e30*abs(x - 0.123))";
    assert_eq!(answer(Aim::Greatest, spiked, ["0", "1"]), "0.123");
}

#[test]
fn several_answers_or_none_are_refused() {
    let unit = ["-1", "1"];
    assert!(answer(Aim::Root, "4*x^2 - 1", unit).contains("x = -0.5 and 0.5"));
    assert!(answer(Aim::Greatest, "x^2", unit).contains("x = -1 and 1"));
    assert!(answer(Aim::Greatest, "min(x, 0)", unit).contains("all the way from x = 0 to 1"));
    assert!(answer(Aim::Greatest, "if(x < 0, x, -2)", unit).contains("no greatest value"));
}

#[test]
fn isolating_intervals_are_joined_when_their_gap_is_no_wider_than_they_are() {
    let cell = |[lower, upper]: [&str; 2]| Cell::new(exact(lower), exact(upper));
    let intervals = [["9", "10"], ["0", "1"], ["2", "3"]].map(|ends| IsolatingInterval {
        cell: cell(ends),
        points: Vec::new(),
    });
    let joined = IsolatingInterval::joined(intervals.into());
    let cells: Vec<_> = joined.into_iter().map(|interval| interval.cell).collect();
    assert_eq!(cells, [["0", "3"], ["9", "10"]].map(cell));
}
