//! What is shown stands alone, and what `derive` prints has the value that `eval` gives.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use super::{agree, evaluate};
use crate::support::{Folder, repository};

/// Claims that each rest on something that their formula does not say.
const OWN: &str = "variables: {x: '(0, 1)', beta: '(0, 1/2]', b: '(-inf, inf)', u: '[0, 1]'}
define: {y: 2*x, is_small: y < 2, poa: 3}
claims:
  - {id: range, claim: x^2 < x}
  - {id: definition, claim: is_small and poa == 3 and b - b == 0}
  - {id: declared, claim: 2*beta <= 1}
  - {id: set, with: {u: 5}, claim: u > 4}
  - {id: physical, steps: [phi == exp(-theta/snr), < 1]}
";
const SETTING: &str = "define: {alpha: 4}
claims:
  - {id: fixed, claim: gain_near == 1/kappa^4}
  - {id: leak, steps: ['diff(beta, theta) == -eta*r^4*beta', <= 0, 'diff(beta, theta)*eta <= 0', 'diff(beta, r) <= 0']}
";

/// The claim and its steps, in a file that has nothing but the conditions that are printed with them.
fn alone(claim: &Value, written: &Value, declared: &BTreeSet<String>) -> Value {
    let listed = |key: &str| {
        claim["conditions"][key]
            .as_array()
            .unwrap()
            .iter()
            .map(|text| text.as_str().unwrap())
    };
    let [define, with] = ["where", "at"].map(|key| {
        let equations = listed(key).map(|text| text.split_once(" = ").unwrap());
        equations.collect::<Value>()
    });
    let assume = listed("if")
        .filter(|text| !text.ends_with("inf)"))
        .collect_vec();
    let statement = claim.get("shows").unwrap_or(&claim["claim"]);
    let mut restated = json!({"id": "it", "claim": statement, "assume": assume, "with": with});
    for key in ["steps", "using"]
        .into_iter()
        .filter(|key| written.get(key).is_some())
    {
        restated[key] = written[key].clone();
    }
    let new = declared.iter().filter(|name| define.get(name).is_none());
    let variables: Value = new.map(|name| (name.as_str(), "(-inf, inf)")).collect();
    json!({"variables": variables, "define": define, "claims": [restated]})
}

#[test]
fn a_printed_statement_that_was_proved_is_never_refuted_when_it_is_read_alone() {
    let folder = Folder::new();
    let worked = [
        "12-worked-links",
        "13-worked-equilibria",
        "14-worked-throughput",
        "15-worked-optimum",
    ];
    let of_letter = ["01-model", "02-equilibria", "03-throughput"];
    let built_in = of_letter.iter().chain(&worked).map(|name| {
        std::fs::read_to_string(repository(&format!("paper-checks/{name}.yaml"))).unwrap()
    });
    let mut count = 0;
    for text in built_in.chain([OWN, SETTING].map(str::to_owned)) {
        let file: Value = serde_yaml::from_str(&text).unwrap();
        let declared = file["variables"]
            .as_object()
            .into_iter()
            .flat_map(|names| names.keys().cloned());
        let declared = declared.collect();
        folder.write("own.yaml", &text);
        let audit = folder.run("audit own.yaml --json").expect(0).json();
        let [decided, written] = [&audit, &file].map(|all| all["claims"].as_array().unwrap());
        for (claim, written) in decided.iter().zip(written) {
            let is_printed =
                !text.contains("group:") || claim["steps"].is_array() || claim["shows"].is_string();
            if claim["verdict"] != "proved" || !is_printed {
                continue;
            }
            folder.write("alone.yaml", alone(claim, written, &declared).to_string());
            let again = folder.run("audit alone.yaml --json");
            assert!(again.code != Some(2), "{}", again.stderr);
            assert_eq!(
                again.stdout.matches(r#""verdict": "refuted""#).count(),
                0,
                "{}",
                claim["id"]
            );
            count += 1;
        }
    }
    assert!(count > 55, "{count}");
}

#[test]
fn every_printer_has_every_condition() {
    let folder = Folder::new();
    let stages = "{a: {kind: audit, tex: true}, d: {kind: derive}, r: {kind: report}}";
    folder.write("pipeline.yaml", format!("version: 2\nstages: {stages}"));
    folder.write(
        "paper-checks/own.yaml",
        "variables: {x: '(0, 1)'}\ndefine: {alpha: 4}\nclaims: [{id: it, assume: [x != 1/2], with: {kappa: 2}, steps: [x^2 < x]}]",
    );
    folder.run("run").expect(0);
    let in_latex = [
        "0 < x < 1",
        r"x \ne \frac{1}{2}",
        r"\kappa = 2",
        r"\alpha = 4",
    ];
    let macros = folder
        .read("data/a_audit.tex")
        .replace(r"\fdnashbreak{50}", "");
    let quoted = macros
        .lines()
        .filter(|line| line.starts_with(r"\fdnashstate"))
        .collect_vec();
    let derivation = folder.read("paper-checks/derivation.md");
    assert_eq!(quoted.len(), 2);
    for (page, condition) in iproduct!([quoted[0], quoted[1], &derivation], in_latex) {
        assert!(page.contains(condition), "{condition} in {page}");
    }
    for (page, condition) in iproduct!(
        ["audit.md", "report.html"],
        ["0 < x < 1", "x != 1/2", "kappa = 2", "alpha = 4"]
    ) {
        let page = folder
            .read(&format!("paper-checks/{page}"))
            .replace("&lt;", "<");
        assert!(page.contains(condition), "{condition}");
    }
}

const POINTS: [&str; 5] = ["-1", "0", "1/2", "1", "2"];

fn at(x: &str, y: &str) -> super::Sheet {
    [("x", x), ("y", y), ("pi_hd", "0.1"), ("pi_fd", "0.2")]
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .to_vec()
}

/// Whether the conditions after a printed statement hold, each where those before it do.
fn holds(conditions: Option<&str>, sheet: &super::Sheet) -> bool {
    let mut each = conditions.into_iter().flat_map(|all| all.split(" and "));
    each.all(|condition| evaluate(&format!("if({condition}, 1, 0)"), sheet).unwrap() == 1)
}

fn split(line: &str) -> (&str, Option<&str>) {
    line.split_once(" if ")
        .map_or((line, None), |(statement, conditions)| {
            (statement, Some(conditions))
        })
}

#[test]
fn what_derive_works_out_has_a_value_just_where_the_formula_has() {
    for formula in [
        "x/x",
        "(x^2 - y^2)/(x - y)",
        "0*(1/(x*y - 1)) + x",
        "1/(1/x + 1/y)",
        "average(exp(x*z), z)",
        "average(z*exp(-x*z)/y, z)",
        "average(0*exp(y*z) + x*z, z)",
        "diff(x/y + 1/y, x)",
        "at(x, y, 1/x)",
        "at(tau_a + tau_b, pi_fd, x)",
        "at(iota_c*x, iota_c, y)",
        "(1 + x^2)*phi/phi/(1 + x^2)",
    ] {
        let printed = Folder::new()
            .run(&format!("derive '{formula}'"))
            .expect(0)
            .stdout;
        let (equation, conditions) = split(printed.trim());
        let (_, worked) = equation.rsplit_once(" = ").unwrap();
        for (x, y) in iproduct!(POINTS, POINTS) {
            let sheet = at(x, y);
            let shown = if holds(conditions, &sheet) {
                evaluate(worked, &sheet)
            } else {
                Err(String::new())
            };
            assert!(
                agree(&shown, &evaluate(formula, &sheet)),
                "{printed} at {x}, {y}"
            );
        }
    }
}

#[test]
fn the_cases_of_a_solution_are_just_the_points_where_the_equation_holds() {
    for equation in [
        "(x - 1)^2 + (y - 2)^2 == 0",
        "y*x == y",
        "y*x^2 + x == 1",
        "y*x^2 == y^2*x",
        "(x^2 - y^2)/(x - y) == 0",
        "(y - 1)*x^2 + 2*y*x + y == 0",
        "x^2 == y^2*(y - 1)",
        "(x - 1)*y/y == 1",
        "y*(x - 2)/(x - 1) == 0",
        "average(exp(-x*z), z) == y",
    ] {
        let printed = Folder::new()
            .run(&format!("derive '{equation}' --for x"))
            .expect(0)
            .stdout;
        for (x, y) in iproduct!(POINTS, POINTS) {
            let sheet = at(x, y);
            let is_listed = printed.lines().map(split).any(|(statement, conditions)| {
                let is_it = statement
                    .strip_prefix("x = ")
                    .map(|value| format!("x == {value}"));
                holds(conditions, &sheet) && holds(is_it.as_deref(), &sheet)
            });
            let is_solution =
                evaluate(&format!("if({equation}, 1, 0)"), &sheet).is_ok_and(|truth| truth == 1);
            assert_eq!(is_listed, is_solution, "{equation} at {x}, {y}: {printed}");
        }
    }
}
