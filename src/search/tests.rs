//! Each tactic has a claim that is decided with it, and left undecided without it.

use std::cell::Cell;

use serde_json::{Value, json};

use crate::audit::{Verdict, read_claims};
use crate::input::source;
use crate::observer::Silent;
use crate::threads::on_threads;

thread_local! {
    static SWITCHED_OFF: Cell<&'static str> = const { Cell::new("") };
}

pub fn is_on(tactic: &str) -> bool {
    SWITCHED_OFF.get() != tactic
}

/// The verdict of the file's last claim. All the work is done on the one thread that has the switch.
fn verdict(file: &Value, without: &'static str) -> Verdict {
    let decided = on_threads(Some(1), || {
        SWITCHED_OFF.set(without);
        let sources = [source("own.yaml", &file.to_string())];
        let set = read_claims(&sources, &Default::default(), &Silent)?;
        let last = *set.own().last().unwrap();
        Ok(set.decide(&[last], &Silent)?[&last].verdict())
    });
    decided.unwrap()
}

/// x, y and z have this range.
fn file(range: &str, assume: &[&str], claim: &str) -> Value {
    let variables = json!({ "x": range, "y": range, "z": range });
    json!({ "variables": variables, "claims": [{ "id": "it", "assume": assume, "claim": claim }] })
}

fn defining(mut file: Value, definitions: Value) -> Value {
    file["define"] = definitions;
    file
}

fn assert_needed(expected: Verdict, cases: Vec<(&'static str, Value)>) {
    let verdicts = cases
        .iter()
        .map(|(tactic, file)| (*tactic, verdict(file, ""), verdict(file, tactic)));
    let idle =
        verdicts.filter(|(_, with, without)| (*with, *without) != (expected, Verdict::Undecided));
    assert_eq!(idle.collect::<Vec<_>>(), []);
}

const LINE: &str = "(-inf, inf)";
const POSITIVE: &str = "(0, inf)";

#[test]
fn each_tactic_for_polynomials_is_needed() {
    let radicand = "(4*x + 4*x^2)^2 + 2*(4*x + 4*x^2)*(3*x^2*y^2 + 4*x^3*y^2)";
    let with_root = format!("sqrt({radicand}) < 4*x + 4*x^2 + 3*x^2*y^2 + 4*x^3*y^2");
    let quadratic = "(x - (y + z)^5)^2 + x*(y + z)^5 + x^2*y^2 >= 0";
    let quartic = "2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 + z^4 >= x*y*z^2";
    let written = "(x - y)*(x^3 - y*z + 1)^4 + (y^3 - x*z - 2)^2 + (z^3 - x*y)^4 >= 0";
    assert_needed(
        Verdict::Proved,
        vec![
            ("conjugates", file(POSITIVE, &[], &with_root)),
            ("completed squares", file(LINE, &["x > 0"], quadratic)),
            ("many products", file(LINE, &[], "fd_gain < 2*beta")),
            (
                "products with squares",
                file(POSITIVE, &[], "exp(x) >= 2.71828*x"),
            ),
            ("sums of squares", file(LINE, &[], quartic)),
            ("written sums", file(LINE, &["x > y"], written)),
            ("slacks", file(LINE, &[], "flow_to_b1 >= 0")),
        ],
    );
}

#[test]
fn each_tactic_for_functions_is_needed() {
    let laws = "exp(-z*(x*y)^z/(y^z))*exp(z*x^z) == 1";
    let weighted = "2*ln(x) + 5*ln(y) <= 7*ln((2*x + 5*y)/7)";
    assert_needed(
        Verdict::Proved,
        vec![
            (
                "related logarithms",
                file(POSITIVE, &[], "ln(x) <= 2*(sqrt(x) - 1)"),
            ),
            (
                "perfect powers",
                file(LINE, &["x >= 1"], "ln(x^2) <= x - 1/x"),
            ),
            ("laws of exponents", file(POSITIVE, &[], laws)),
            ("anchored bounds", file(POSITIVE, &[], "ln(x) <= 0.36788*x")),
            ("suggested combinations", file(POSITIVE, &[], weighted)),
            (
                "projection",
                file(LINE, &["x >= 0"], "ln(1 + x) <= x/sqrt(1 + x)"),
            ),
            ("isolation", file(LINE, &["x == sqrt(2)"], "x > 1")),
            ("irrational points", file(LINE, &["x^2 == 2"], "x^4 == 4")),
        ],
    );
}

#[test]
fn each_tactic_for_networks_is_needed() {
    let close = ["kappa <= 1", "alpha >= 2", "theta >= 4"];
    let farther = "best_throughput <= at(best_throughput, kappa, x)";
    let product = "iota_c*iota_f <= at(iota_c*iota_f, kappa, x)";
    let nakagami = |m: &str| json!({ "m": m, "iota_c": "(1 + theta*gain_near/m)^-m", "iota_f": "(1 + theta*gain_far/m)^-m" });
    let usual = json!({ "alpha": 3.5, "theta": 4, "snr": 10, "beta": 0.7 });
    let chained = json!({ "claims": [
        { "id": "a", "claim": "best_throughput >= 4*beta*phi*iota_c*iota_f" },
        { "id": "b", "claim": "iota_c*iota_f >= 1 - 2*theta*gain_near" },
        { "id": "it", "using": ["a", "b"], "claim": "best_throughput >= 4*beta*phi*(1 - 2*theta*gain_near)" },
    ] });
    let mut peak = file(LINE, &["0 <= x <= 1"], "0 <= throughput <= best_throughput");
    peak["claims"][0]["with"] = json!({ "pi_fd": "x" });
    assert_needed(
        Verdict::Proved,
        vec![
            ("bounds", file(LINE, &close, "throughput <= 1.3*phi")),
            ("bearing facts", file(LINE, &close, "throughput <= 1.3*phi")),
            (
                "boxes",
                file(LINE, &["2*theta == sqrt(2)", "phi == 1/2"], "snr > 1"),
            ),
            ("near equations", chained.clone()),
            ("polynomial facts", chained),
            ("closed sketch", peak),
            ("open sketch", file(POSITIVE, &["kappa <= x"], product)),
            (
                "regimes",
                defining(file(LINE, &["kappa >= 1.55"], "fd_gain > 1"), usual),
            ),
            (
                "order of roots",
                defining(file(POSITIVE, &["kappa <= x"], farther), nakagami("1.5")),
            ),
            (
                "plain rules",
                defining(file(LINE, &[], "0 < iota_c < iota_f < 1"), nakagami("0.5")),
            ),
            (
                "solving backward",
                defining(
                    file(LINE, &["phi == 0.9"], "theta > 1"),
                    json!({ "snr": 10 }),
                ),
            ),
        ],
    );
}

#[test]
fn each_tactic_for_counterexamples_is_needed() {
    let lens = ["x^2 + y^2 <= 3", "x^3 - y^2 >= 1"];
    assert_needed(
        Verdict::Refuted,
        vec![
            (
                "numerical hints",
                file(LINE, &["x^2 + y^2 + z^2 == 1"], "(x + y + z)^2 < 3"),
            ),
            (
                "contacts",
                file(LINE, &lens, "x^2 + y^2 < 3 or x^3 - y^2 > 1"),
            ),
            ("true auxiliaries", file(POSITIVE, &[], "exp(x) > x^2.8")),
            (
                "whole exponents",
                file(LINE, &[], "kappa^alpha != 3*kappa + 4"),
            ),
            (
                "trial networks",
                file(LINE, &["theta >= 1"], "best_throughput*ln(1 + theta) < 5"),
            ),
        ],
    );
}
