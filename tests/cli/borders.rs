//! Values on a border, searches that end beside one, and the budget of a formula.

use crate::searches::value;
use crate::support::Folder;

/// It is 0, by a denesting that the exact forms do not know.
const HIDDEN_ZERO: &str = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))";

#[test]
fn branches_that_agree_give_their_digits() {
    for (formula, expected) in [
        ("abs(Z) + exp(1)", "2.71828"),
        ("max(ln(2) + Z, ln(2)) + min(Z, 0)", "0.693147"),
        ("if(Z > 0, 1/3, 1/3 + 1e-30)", "0.333333"),
        ("if(Z > 0, 1, 0) + if(Z > 0, 0, 1)", "1"),
        ("if(Z > 0 or 2 > 1, 5, 7)", "5"),
    ] {
        assert_eq!(
            value(&formula.replace('Z', HIDDEN_ZERO), "--digits 6"),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn a_jump_and_a_zero_that_cannot_be_shown_are_named() {
    for (formula, words) in [
        ("if(Z > 0, 1, 2)", "side of a jump"),
        ("if(Z > 0, 1, 1 + 1e-20)", "side of a jump"),
        ("abs(Z)", "exactly 0"),
        ("1 + 0*(1/Z)", "the sign of a quantity"),
    ] {
        Folder::new().refuses(
            &format!("eval '{}'", formula.replace('Z', HIDDEN_ZERO)),
            words,
        );
    }
}

#[test]
fn one_search_that_is_written_twice_has_one_answer() {
    let twice = "root(exp(x) - 3*x, x, 0, 1) - root(exp(y) - 3*y, y, 0, 1)";
    assert_eq!(value(twice, ""), "0");
}

#[test]
fn work_past_the_budget_is_given_up() {
    let long = Vec::from_iter((1..300).map(|n| format!("({n}/1009)^20000")));
    Folder::new().refuses(
        &format!("eval '{}'", long.join(" + ")),
        "more steps than the limit",
    );
}
