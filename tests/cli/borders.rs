//! Values on a border, searches that end beside one, and the budget of a formula.

use crate::searches::value;
use crate::support::Folder;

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
