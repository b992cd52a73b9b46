//! Claims that are worked line by line.

use serde_json::{Value, json};

use crate::support::Folder;

const SQUARE: &str = "define: { s: iota_c + iota_f, q: iota_c*iota_f }
claims:
  - id: no-half-duplex
    with: { pi_hd: 0 }
    steps:
      - throughput == 4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd)
      - step: == beta*phi/(1 - q) - 4*beta*phi*(1 - q)*(pi_fd - 1/(2*(1 - q)))^2
        why: Complete the square.
      - <= beta*phi/(1 - q)
";

/// The first claim of the file, as `--json` gives it.
#[track_caller]
fn audited(file: &str, code: i32) -> Value {
    let folder = Folder::new();
    folder.write("own.yaml", file);
    folder.run("audit own.yaml --json").expect(code).json()["claims"][0].take()
}

fn verdicts(parts: &Value) -> Vec<&str> {
    let parts = parts.as_array().unwrap().iter();
    parts
        .map(|part| part["verdict"].as_str().unwrap())
        .collect()
}

fn in_x_and_y(claim: Value) -> String {
    let range = "(0, inf)";
    json!({ "variables": { "x": range, "y": range }, "claims": [claim] }).to_string()
}

#[test]
fn a_claim_that_is_left_out_is_the_two_ends_of_the_last_chain() {
    let claim = audited(SQUARE, 0);
    assert_eq!(claim["claim"], "throughput <= beta*phi/(1 - q)");
    assert_eq!(claim["verdict"], "proved");
    assert_eq!(verdicts(&claim["steps"]), ["proved"; 3]);
    assert_eq!(claim["steps"][1]["why"], "Complete the square.");
    let second = claim["steps"][1]["step"].as_str().unwrap();
    assert!(second.starts_with("4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd) == beta*phi/(1 - q) - "));

    for (steps, conclusion) in [
        (
            json!(["x < 2*x", "y <= y", "< y + 1 == 1 + y"]),
            "y < 1 + y",
        ),
        (json!(["x < 2*x", "x > 0 and y > 0"]), "x > 0 and y > 0"),
        (json!(["x + 1", "≥ x"].join(" ")), "x + 1 >= x"),
    ] {
        let claim = audited(&in_x_and_y(json!({ "id": "it", "steps": steps })), 0);
        assert_eq!(claim["claim"], conclusion);
    }
}

#[test]
fn every_wrong_step_is_named_and_the_later_ones_are_decided() {
    let steps = ["(x + y)^2 == x^2 + y^2", "> 2*x*y", "<= 2*x*y + 1"];
    let file = in_x_and_y(json!({ "id": "it", "steps": steps, "claim": "x + y > 0" }));
    let claim = audited(&file, 1);
    assert_eq!(claim["verdict"], "proved");
    assert_eq!(verdicts(&claim["steps"]), ["refuted", "refuted", "proved"]);
    let point = &claim["steps"][1]["counterexample"];
    assert_eq!(point["x"], point["y"]);

    let folder = Folder::new();
    folder.write("own.yaml", file);
    let text = folder.run("audit own.yaml").expect(1).stdout;
    assert!(
        text.contains("step 2 is refuted: x^2 + y^2 > 2*x*y"),
        "{text}"
    );
    assert!(text.contains("step 1 of claim `it` is refuted, but proved was expected"));
    assert!(!text.contains("step 3"), "{text}");
}

#[test]
fn a_step_that_is_not_proved_is_no_lemma() {
    let steps = json!([
        { "step": "x < 1", "expect": "refuted" },
        { "step": "x < 2", "expect": "refuted" },
    ]);
    let claim = json!({ "id": "it", "steps": steps, "claim": "x < 3", "expect": "refuted" });
    audited(&in_x_and_y(claim), 0);
}

#[test]
fn steps_never_change_what_their_claim_is_about() {
    // Only a physical network has φ < 1, and only one with a leak has β = 1 at η = 0.
    for (step, claim) in [
        ("phi == exp(-theta/snr)", "phi < 1"),
        ("at(beta, eta, 0) == 1", "beta == 1"),
    ] {
        let claim = json!({ "id": "it", "steps": [step], "claim": claim, "expect": "refuted" });
        audited(&in_x_and_y(claim), 0);
    }
    let steps = ["exp(-theta/snr) == phi", "< 1"];
    audited(&in_x_and_y(json!({ "id": "it", "steps": steps })), 0);
}

#[test]
fn a_faulty_step_is_refused_at_its_place() {
    let folder = Folder::new();
    for (steps, words) in [
        ("[]", "a list of one or more steps"),
        ("[<= 1]", "no step comes before it"),
        ("[phi > 0 and beta > 0, <= 1]", "step 1 is no comparison"),
        (
            "[0 < phi, '> 0']",
            "write what follows from the steps under `claim`",
        ),
        ("[0 < phi, <= bta]", "own.yaml:3:25"),
        ("[0 < phi, <= 1 +]", "the expression ends too early"),
        ("[phi + 1]", "expected a comparison"),
        ("[{ step: phi > 0, wy: it is }]", "did you mean `why`"),
        ("[{ why: it is }]", "`step`"),
        ("[{ step: phi > 0, using: [nothing] }]", "the id `nothing`"),
        (
            &format!("[{}]", "phi > 0, ".repeat(101)),
            "limit of 100 steps",
        ),
    ] {
        folder.write(
            "own.yaml",
            format!("claims:\n  - id: it\n    steps: {steps}"),
        );
        folder.refuses("audit own.yaml", words);
    }
}

#[test]
fn yaml_may_split_a_step_at_its_commas() {
    let file = "claims: [{ id: it, steps: [min(phi, beta) <= phi, <= max(1, phi)] }]";
    assert_eq!(audited(file, 0)["claim"], "min(phi, beta) <= max(1, phi)");
}

#[test]
#[ignore = "needs Coq and z3"]
fn each_step_is_exported_as_a_claim_is() {
    let folder = Folder::new();
    let wrong = "  - { id: wrong, steps: [{ step: q > s, expect: refuted }, s > q] }\n";
    folder.write("own.yaml", [SQUARE, wrong].concat());
    folder.run("audit own.yaml --smt2 z --coq c").expect(0);
    let answers = "for f in z/*-step-*; do z3 $f; done; for f in c/*.v; do coqc $f || exit 1; done";
    let answers = folder.shell(answers).expect(0).stdout;
    assert_eq!(answers, "unsat\nunsat\nunsat\nsat\nunsat\n");
    assert!(
        folder
            .read("c/no_half_duplex_step_2.v")
            .contains("Theorem claim")
    );
}

#[test]
fn a_wrong_equation_has_its_residual_in_factors() {
    for (equation, residual) in [
        ("(x + y)^2 == x^2 + y^2", "2*x*y"),
        ("x^3/(x + y) == x*y^2/(x + y)", "x*(x - y)"),
        ("exp(2*x)*y == exp(x + x)", "exp(2*x)*(y - 1)"),
        ("2*best_throughput == best_throughput", "best_throughput"),
        ("at(2*fd_gain, beta, 1) == x", "at(2*fd_gain, beta, 1) - x"),
    ] {
        let claim = audited(&in_x_and_y(json!({ "id": "it", "steps": [equation] })), 1);
        let found = claim["steps"][0]["residual"].as_str().unwrap();
        let (left, right) = equation.split_once(" == ").unwrap();
        let same = format!("{left} - ({right}) == {found} == {residual}");
        audited(&in_x_and_y(json!({ "id": "it", "claim": same })), 0);
        assert_eq!(found.len(), residual.len(), "{found}");
    }
    let wrong = SQUARE.replace("(pi_fd - 1/", "(pi_fd + 1/");
    assert_eq!(
        audited(&wrong, 1)["steps"][1]["residual"],
        "8*beta*phi*pi_fd"
    );
}

#[test]
fn a_plain_chain_names_each_link_that_fails() {
    // No point fails both the first link and the last.
    let chain = "max(x, 1) == 1 <= 2 <= 2 + x == min(2 + x, 4) + 0*y <= max(x, 1) + x + 1 != 5/2";
    let file = in_x_and_y(json!({ "id": "it", "claim": chain }));
    let links = audited(&file, 1)["links"].take();
    let expected = [
        "refuted", "proved", "proved", "refuted", "proved", "refuted",
    ];
    assert_eq!(verdicts(&links), expected);
    assert_eq!(links[5]["counterexample"]["x"], "1/2");

    let folder = Folder::new();
    folder.write("own.yaml", file);
    let text = folder.run("audit own.yaml").expect(1).stdout;
    assert!(
        text.contains("link 1 is refuted: max(x, 1) == 1\n"),
        "{text}"
    );
    assert_eq!(text.matches("replay: ").count(), 3, "{text}");
}

#[test]
fn a_relation_that_yaml_misreads_gets_a_hint() {
    let folder = Folder::new();
    for relation in [">=", ">", "!="] {
        for steps in [
            format!("\n      - 2 > phi\n      - {relation} 0"),
            format!("\n      - 2 > phi\n      - step: {relation} 0\n        why: so it is"),
            format!("[2 > phi, {relation} 0]"),
        ] {
            folder.write(
                "own.yaml",
                format!("claims:\n  - id: it\n    steps: {steps}\n"),
            );
            let hint = format!("put the step in quotes, as in \"{relation} 0\"");
            folder.refuses("audit own.yaml", &hint);
        }
    }
}
