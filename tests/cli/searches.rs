//! `at`, `if`, `root`, `argmax` and `argmin`, and the claims that they make possible.

use crate::support::{Folder, texts};

pub fn value(formula: &str, flags: &str) -> String {
    let answer = Folder::new().run(&format!("eval '{formula}' {flags} --json"));
    let value = &answer.expect(0).json()["values"][0]["value"];
    value.as_str().unwrap().to_owned()
}

/// The values are mpmath's, from the model's formulas.
#[test]
fn the_models_thresholds_and_optima_have_their_digits() {
    let rate = "best_throughput*log2(1 + theta)";
    for (formula, flags, expected) in [
        (
            "root(best_pi_fd > 0, kappa, 1.2, 4)",
            "",
            "1.5495197857794003694",
        ),
        ("root(fd_gain > 1, κ, 1.2, 4)", "", "1.5495197857794003694"),
        (
            "root(best_pi_fd > 0, kappa, 0.5, 1.2)",
            "",
            "1.0939757539409602664",
        ),
        (
            &format!("argmax({rate}, theta, 0.1, 100)"),
            "--kappa 2",
            "2.5338868500277424763",
        ),
        (
            &format!("argmin(-{rate}, theta, 0.1, 100)"),
            "--at kappa=2",
            "2.5338868500277424763",
        ),
    ] {
        assert_eq!(
            value(formula, &format!("{flags} --digits 20")),
            expected,
            "{formula}"
        );
    }
    assert_eq!(value("fd_gain", "--kappa 0.3 --digits 3"), "1.24");
    assert_eq!(value("at(iota_c, kappa, 2*kappa)", "--alpha 4"), "0.8");
    assert_eq!(value("if(kappa > 2, 1, at(x^2, x, 3))", ""), "9");
}

#[test]
fn a_search_finds_what_a_grid_would_miss() {
    for (formula, expected) in [
        (
            "argmax(x + 2*exp(-1e12*(x - 0.3)^2), x, 0, 1)",
            "0.300000000000250",
        ),
        ("argmax(p*(1 - p)^9, p, 0, 1)", "0.1"),
        ("argmax(p*(1 - p)^2.5, p, 0, 1)", "0.285714285714286"),
        ("argmax(x, x, 0, 1)", "1"),
        ("argmin(abs(x^2 - 2), x, 0, 2)", "1.41421356237310"),
        ("argmax(if(x <= 1, x, 1.9 - x), x, 0, 1.5)", "1"),
        ("root(1/x + 1, x, -2, 1)", "-1"),
        ("root(x^3, x, -1, 2)", "0"),
        ("root((x^2 - 2)^2, x, 0, 2)", "1.41421356237310"),
        ("root(x^2 - 2, x, 0, sqrt(2))", "1.41421356237310"),
        ("root(ln(x), x, -1, 2)", "1"),
        ("root(x > 1/8, x, 0, 1)", "0.125"),
        ("root(x - root(y^2 - 9, y, 0, 5), x, 0, 5)", "3"),
    ] {
        assert_eq!(value(formula, "--digits 15"), expected, "{formula}");
    }
}

#[test]
fn a_search_without_one_answer_says_why() {
    for (formula, words) in [
        (
            "root(best_pi_fd > 0, kappa, 0.5, 4)",
            "kappa = 1.0939757539409602664 and 1.5495197857794003694",
        ),
        (
            "root(best_pi_fd, kappa, 1.2, 4)",
            "from kappa = 1.2 to 1.5495197857794003694",
        ),
        ("root((x - 1)*(x - 1 - 1e-100), x, 0, 3)", "several answers"),
        ("root(1/x, x, -1, 1)", "never 0"),
        ("root(if(x < 1, -1, 1), x, 0, 2)", "never 0"),
        ("argmax(x^2, x, -1, 1)", "x = -1 and 1"),
        ("argmax(1/x, x, -1, 1)", "a pole"),
        ("argmax(if(x < 1, x, 1.9 - x), x, 0, 1.5)", "a jump"),
        ("root(x, x, 1, -1)", "lower end first"),
        ("root(root(x - y, y, 0, 1), x, 0, 1)", "inside another"),
        ("root(kappa, 2, 0, 1)", "must be a variable"),
        ("at(x, x)", "three arguments"),
        ("if(1 > 0, 1, 1/0)", "zero denominator"),
    ] {
        Folder::new().refuses(&format!("eval '{formula}'"), words);
    }
}

#[test]
fn a_sweep_searches_in_each_row_and_leaves_a_gap_where_there_is_no_answer() {
    let folder = Folder::new();
    let columns = "--column 'x=root(y^2 - a, y, 0, 2)' --column 'back=at(y^2, y, x)'";
    folder
        .run(&format!(
            "sweep --vary a=1,2,9 {columns} --digits 6 -o t.parquet"
        ))
        .expect(0);
    let table = folder.table("t.parquet");
    assert_eq!(table.column("x").unwrap().null_count(), 1);
    assert_eq!(texts(&table.head(Some(2)), "x_digits"), ["1", "1.41421"]);
    assert_eq!(texts(&table.head(Some(2)), "back_digits"), ["1", "2.00000"]);
}

#[test]
#[ignore = "needs mpmath"]
fn roots_and_maxima_of_random_formulas_agree_with_mpmath() {
    Folder::new().peer("same_roots.py", &["40"]);
}

/// Each line has a verdict, an assumption and a claim.
const EXPECTED: &str = "\
proved  | kappa <= k | best_throughput <= at(best_throughput, kappa, k)
proved  | kappa < k | best_throughput < at(best_throughput, kappa, k)
refuted | kappa <= k | best_throughput < at(best_throughput, kappa, k)
proved  | theta < k | best_throughput > at(best_throughput, theta, k)
proved  | snr < k and pi_fd > 0 | throughput < at(throughput, snr, k)
refuted | beta < k <= 1 | best_throughput < at(best_throughput, beta, k)
refuted | kappa <= k | best_throughput >= at(best_throughput, kappa, k)
refuted | kappa <= k | fd_gain <= at(fd_gain, kappa, k)
proved  | beta <= k <= 1 | best_throughput <= at(best_throughput, beta, k)
proved  | theta <= k | at(best_throughput, theta, k) - best_throughput <= 0
proved  | kappa <= k | best_hd_throughput <= at(best_hd_throughput, kappa, k)
proved  | k > 0 | throughput <= at(throughput, kappa, 2*kappa)
proved  | k > 0 | diff(throughput, theta) <= 0
proved  | kappa >= 1 | diff(throughput, alpha) >= 0
refuted | k > 0 | diff(throughput, alpha) >= 0
proved  | kappa >= 3 and alpha >= 3 and theta <= 4 and beta >= 0.7 | best_pi_fd == 1
proved  | k > 0 | phi*log2(1 + theta) <= log2(1 + snr)
proved  | x >= 1 | ln(x) <= 2*(sqrt(x) - 1)
proved  | x >= 1 | ln(x^2) <= x - 1/x
refuted | x > 0 | ln(x^2) <= x - 1/x
proved  | x >= 0 | ln(1 + x) <= x/sqrt(1 + x)
proved  | x > 0 | ln(x) <= 3*(x^(1/3) - 1)
proved  | k == 2 | x^k >= 0
refuted | k == 3 | x^k >= 0
proved  | x == 2 and k == x + 2 | (1 - phi*3)^k >= 0
proved  | 4 == k and x != 0 | x^-k > 0
proved  | k > 0 | if(x < 0, -x, x) == abs(x)";

#[test]
fn what_a_researcher_expects_of_the_model_is_decided() {
    let mut file = "variables: { k: '(0, inf)', x: '(-inf, inf)' }\nclaims:\n".to_owned();
    for (index, line) in EXPECTED.lines().enumerate() {
        let [verdict, assumed, claim] = line.split('|').collect::<Vec<_>>()[..] else {
            panic!("{line} has three parts");
        };
        file += &format!(
            "  - {{ id: c{index}, expect: {verdict}, assume: ['{assumed}'], claim: '{claim}' }}\n"
        );
    }
    let folder = Folder::new();
    folder.write("own.yaml", file);
    folder.run("audit own.yaml").expect(0);
}

#[test]
fn a_claim_gets_a_hint_at_a_search_and_at_a_corner() {
    let folder = Folder::new();
    let claim =
        |text: &str| folder.write("own.yaml", format!("claims: [{{id: a, claim: '{text}'}}]"));
    claim("root(best_pi_fd > 0, kappa, 1.2, 4) < 2");
    folder.refuses("audit own.yaml", "find the number with `fdnash eval`");
    claim("diff(best_throughput, kappa) >= 0");
    let printed = folder.run("audit own.yaml").expect(1).stdout;
    assert!(printed.contains("f <= at(f, x, y)"), "{printed}");
}

/// Each claim of the file is as it expects.
fn audit(file: &str) {
    let folder = Folder::new();
    folder.write("own.yaml", file);
    folder.run("audit own.yaml").expect(0);
}

#[test]
fn what_holds_of_abstract_networks_serves_link_terms_of_ones_own() {
    for iota in ["(1 + theta*G/2)^-2", "exp(-theta*G)", "1/(1 + 3*theta*G)^3"] {
        let [near, far] = ["gain_near", "gain_far"].map(|gain| iota.replace('G', gain));
        audit(&format!(
            "define: {{ iota_c: '{near}', iota_f: '{far}' }}
claims:
  - {{ id: best, claim: throughput <= best_throughput }}
  - {{ id: gain, claim: fd_gain >= 1 }}
  - {{ id: more, claim: fd_gain >= 1.01, expect: refuted }}"
        ));
    }
}

#[test]
fn a_lemma_of_ones_own_may_show_that_the_link_terms_are_in_range() {
    audit(
        "define:
  iota_c: (1 + theta*gain_near/3.5)^-3.5
  iota_f: (1 + theta*gain_far/3.5)^-3.5
claims:
  - { id: in-range, claim: 0 < iota_c < iota_f < 1 }
  - { id: best, using: [in-range, best-throughput], claim: throughput <= best_throughput }",
    );
}

/// Full duplex begins to pay at κ = 1.54952.
#[test]
fn a_claim_holds_right_up_to_the_border_of_its_regime() {
    audit(
        "define: { alpha: 3.5, theta: 4, snr: 10, beta: 0.7 }
claims:
  - { id: beyond, assume: [kappa >= 1.55], claim: fd_gain > 1 }
  - { id: close, assume: [kappa >= 1.54952], claim: fd_gain > 1 }
  - { id: before, assume: [kappa >= 1.5495], claim: fd_gain > 1, expect: refuted }",
    );
}

#[test]
fn a_lemma_about_abstract_networks_and_one_about_physical_ones_chain() {
    audit(
        "claims:
  - { id: always-fd, claim: best_throughput >= 4*beta*phi*iota_c*iota_f }
  - { id: product, claim: iota_c*iota_f >= 1 - 2*theta*gain_near }
  - id: chained
    using: [always-fd, product]
    claim: best_throughput >= 4*beta*phi*(1 - 2*theta*gain_near)
  - id: too-much
    using: [always-fd, product]
    claim: best_throughput >= 4*beta*phi*(1 - theta*gain_near)
    expect: refuted",
    );
}
