//! A verdict is about the claim as the user meant it.

use serde_json::Value;

use crate::support::{Folder, replay_fault, repository};

fn audit(text: &str) -> Vec<Value> {
    let folder = Folder::new();
    folder.write("own.yaml", text);
    let ran = folder.run("audit own.yaml --json");
    assert!(ran.code < Some(2), "{}", ran.stderr);
    ran.json()["claims"].as_array().unwrap().clone()
}

#[test]
fn the_model_is_the_same_whichever_names_a_claim_mentions() {
    let cases = [
        (
            "define: {pi_hd: iota_c, pi_fd: iota_f}",
            "claim: iota_c < 1/3",
            "refuted",
        ),
        (
            "",
            "claim: iota_c < 1/3, with: {pi_hd: iota_c, pi_fd: iota_f}",
            "refuted",
        ),
        (
            "variables: {x: '(-inf, inf)'}\ndefine: {pi_w: x}",
            "claim: x <= 1",
            "refuted",
        ),
        (
            "variables: {iota_f: '(0, 1/2)'}",
            "claim: iota_c < 1/2",
            "proved",
        ),
        ("", "claim: iota_c < 1/2, with: {iota_f: 1/2}", "proved"),
        ("", "claim: 'diff(throughput, kappa) <= 0'", "refuted"),
        (
            "",
            "claim: iota_c > 1/2, assume: [kappa >= 10, theta == 1]",
            "proved",
        ),
        ("", "claim: 'diff(kappa, iota_c) == 0'", "undecided"),
        ("", "claim: β > 1/2 and ι_c² < ι_f and π_fd ≤ 1", "proved"),
    ];
    for (head, claim, verdict) in cases {
        let claims = audit(&format!("{head}\nclaims: [{{id: it, {claim}}}]"));
        assert_eq!(claims[0]["verdict"], verdict, "{head} {claim}");
    }
}

/// Each line has a file's head, the keys of its one claim, and the verdict or words of the refusal.
const ONE_MEANING: &str = "
variables: {alpha: '[2, 6]'} | claim: 'diff(throughput, alpha) == 0' | refuted
variables: {snr: '[10, 100]'} | claim: 'diff(throughput, snr) <= 0' | refuted
define: {alpha: 4, theta: 4, kappa: 2} | claim: iota_c == 4/5 | proved
variables: {κ: '[2, 3]'} | claim: 'diff(throughput, κ) == 0' | refuted
variables: {phi1: '[0.9, 1]'} | claim: 'diff(tau1_a, phi1) == 0' | refuted
variables: {eta: '(0, 0.01)'} | claim: 'diff(throughput, eta) == 0' | refuted
 | assume: [snr == 10, phi >= 0.9], claim: iota_f > 0.4 | proved
 | claim: 'diff(2*pi_hd*tau_a + pi_fd*tau_fd, pi_fd) > 0' | refuted
variables: {x: '(-inf, inf)', n: '[0, 9]'} | with: {n: 2}, claim: 'diff(x^n, x) == n*x^(n-1)' | proved
 | assume: [eta == 0], claim: beta == 1 | proved
define: {eta: -20dB, r: 1, theta: 4} | claim: beta == exp(-1/25) | proved
variables: {r: '[-1, 1]'} | claim: r > 0 or beta > 1 | refuted
variables: {theta: '[0, 4]'} | claim: iota_c < 1 | refuted
variables: {theta: '[0, 4]'} | claim: throughput >= 0 | proved
variables: {kappa: '[0, 2]'} | claim: kappa > 0 | refuted
variables: {kappa: '[0, 2]'} | claim: iota_c == iota_c | undecided
variables: {alpha: '[-1, 1]'} | claim: iota_c < iota_f | refuted
define: {phi: 1, theta: 4} | claim: tau_a > phi*iota_c*iota_f - 1e-9 and phi == 1 | proved
define: {snr: 10} | with: {phi: 0.9}, claim: theta > 1 | refuted
define: {snr: 10} | assume: [phi == 0.9], claim: theta > 1 | proved
define: {alpha: 4} | with: {iota_c: 1/5, iota_f: 1/2}, claim: theta < 1/100 | refuted
define: {theta: 4} | claim: phi != 1/2 | refuted
define: {theta: 4} | claim: iota_c != 1/5 or iota_f != 1/2 | refuted
variables: {phi: '[0.5, 1]', theta: '[1, 2]', snr: '[10, 20]'} | claim: phi > 0.8 | no range of its own
define: {iota_f: 1/2, theta: 4} | claim: iota_c < 1/2 | refuted
define: {iota_f: 0.1, theta: 4, kappa: 1, alpha: 4} | claim: iota_c < iota_f | refuted
define: {alpha: [1, 2]} | claim: 'alpha[2] == 2' | proved
variables: {beta: '[0, 1]', β: '[2, 3]'} | claim: β > beta | set twice
 | with: {phi: 1}, claim: 'phi > at(phi, theta, theta)' | refuted
 | with: {phi: 1}, claim: 'best_throughput <= at(best_throughput, snr, 2*snr)' | proved
 | with: {iota_c: (1 + theta*gain_near/2)^-2, kappa: 1}, assume: [theta == 4], claim: 'diff(iota_c, theta) == -1/27' | proved
 | with: {iota_c: (1 + theta*gain_near/2)^-2, kappa: 1, theta: 4}, claim: 'diff(iota_c, theta) == -1/81' | refuted
 | with: {iota_c: (1 + theta*gain_near/2)^-2}, claim: 'at(iota_c, kappa, kappa) == iota_c' | proved
 | with: {phi: phi/2}, claim: phi < 1 | in a circle
 | with: {kappa: iota_c}, claim: phi < 1 | in a circle
 | claim: 'at(phi, phi, phi/2) == exp(-theta/snr)/2' | proved
 | claim: 'at(tau_a, pi_hd, pi_hd) == tau_a' | proved
 | claim: 'at(tau_a - tau_b, pi_hd, pi_hd) == 0' | refuted
variables: {h: '[0, 1/2]'} | claim: 'at(tau_a, pi_hd, pi_hd + h) <= tau_a' | proved
variables: {h: '[0, 1/2]'} | claim: 'at(tau_a, pi_hd, pi_hd + h) == tau_a + h*diff(tau_a, pi_hd)' | proved
variables: {phi_2: '(1, 2)'} | claim: φ_2 <= 1 | refuted
variables: {phi_2: '(1, 2)'} | claim: φ_2 == phi_2 | proved
define: {φ_2: 1/2} | claim: phi_2 == phi2 | proved
define: {τ_a: 3} | claim: tau_a <= 1 | refuted
define: {τ_a: 3} | claim: τ_a == τ_A | proved
define: {theta: snr} | claim: 'at(phi, theta, 2) == exp(-1)' | refuted
define: {c_fd: c_hd} | claim: 'at(c_hd, c_fd, 0) == 0' | refuted
define: {theta_2: 3} | claim: θ_2 == 2 | refuted
define: {r: 2} | assume: [eta > 0], claim: beta > 0.9 | refuted
variables: {x: '(-inf, inf)'} | claim: 'diff(x^(0*x + 2), x) == 2*x' | proved
define: {alpha: -2} | with: {kappa: 0}, claim: 'diff(gain_near, kappa) == 0' | proved
variables: {theta: '[1, 10]'}, define: {alpha: 2, eta: 1/(10*r^2)} | claim: beta > 1/2 | refuted
variables: {theta: '[1, 10]'}, define: {alpha: 2, eta: 1/(10*r^2)} | claim: tau_fd >= (tau_a + tau_b)/2 | refuted
variables: {theta: '[1, 10]'}, define: {alpha: 2} | assume: [eta > 0], claim: beta > 1/2 | refuted
 | claim: pi_w >= 0, with: {pi_hd: 0.4, pi_fd: 0.5} | refuted
 | claim: throughput == best_throughput, with: {beta: 0.9, pi_hd: best_pi_hd, pi_fd: best_pi_fd} | proved
 | claim: utility_a == utility_b, with: {pi_hd: 1/4} | proved
variables: {iota_c: '(0, 1/2)'} | claim: 'diff(iota_c, kappa) == 0' | assume: [0 < iota_c and iota_c < 1/2]
define: {unused: 2*eta} | claim: 'diff(beta, theta) == 0' | proved
 | claim: 'best_throughput >= at(best_throughput, kapa, 2*kappa)' | `kapa` is a new name
define: {theta: 3dB} | claim: 'exp(-10^0.3/10)', simulate: {measure: link, beta: 1, first: [0, 1, 0, 0], second: [1, 0, 0, 0]} | checked
define: {snr: sqrt(2)} | claim: 'exp(-4/sqrt(2))', simulate: {measure: link, beta: 1, first: [0, 1, 0, 0], second: [1, 0, 0, 0]} | checked
variables: {t: '(0, 1)'}, define: {theta: t} | claim: 'phi', simulate: {measure: link, beta: 1, first: [0, 1, 0, 0], second: [1, 0, 0, 0]} | needs `t`
define: {s: 1} | claim: s == 2, with: {s: 2} | proved
variables: {x: '(0, 1)', y: '(0, 1)'} | claim: x < 1, with: {x: y, y: x} | in a circle
variables: {x: '(-inf, inf)'} | with: {pi_fd: x}, claim: throughput < 5 | refuted
variables: {x: '(-inf, inf)'} | with: {pi_fd: x}, assume: [0 <= x <= 1], claim: 0 <= throughput <= best_throughput | proved
 | with: {pi_a: 0.92, pi_b: 0, pi_fd: 0}, claim: throughput < 1 | refuted
 | with: {pi_a: pi_hd, pi_b: 0.2}, claim: pi_hd == 0.2 | proved
 | with: {pi_a: pi_hd}, claim: tau_a == tau_b | proved
 | with: {pi_w: 0.2, pi_hd: 0.2, pi_fd: 0.2}, claim: throughput > 0 | refuted
 | with: {pi_w: 0}, claim: 'diff(throughput, pi_fd) < 9' | you have set pi_w
 | with: {pi_hd: (1 - pi_fd)/2}, claim: 'diff(throughput, pi_fd) < 9' | could stay or follow
define: {pi_hd: (1 - pi_fd)/2} | claim: 'diff(pi_w, pi_fd) == 0' | proved
 | claim: 'diff(throughput, pi_w) < 9' | undecided
 | assume: [eta > 0, beta > 1/2], claim: throughput <= best_throughput | proved
variables: {x: '(-inf, inf)'} | assume: [x == sqrt(2)], claim: x > 1 | proved
variables: {x: '(-inf, inf)'} | assume: [2*x + 1 == exp(1)], claim: x > 0.8 | proved
variables: {x: '(-inf, inf)', y: '(0, 1)'} | assume: [x*y == sqrt(2)], claim: x > 2 | refuted
variables: {x: '(-inf, 0)'} | assume: [x^2 == sqrt(2)], claim: x < -1 | proved
variables: {x: '(-inf, inf)'} | assume: [exp(x) == 2], claim: x > 0 | proved
 | assume: [2*theta == sqrt(2), phi == 1/2], claim: snr > 1 | proved
";

#[test]
fn a_variable_of_the_model_is_the_models_however_it_is_set() {
    for line in ONE_MEANING.lines().skip(1) {
        let [head, claim, verdict] = Vec::from_iter(line.split('|').map(str::trim))[..] else {
            panic!("{line}");
        };

        let comma = if head.is_empty() { "" } else { "," };
        let folder = Folder::new();
        folder.write(
            "own.yaml",
            format!("{{{head}{comma} claims: [{{id: it, {claim}}}]}}"),
        );
        let ran = folder.run("audit own.yaml --json");
        if ran.code == Some(2) {
            assert!(ran.stderr.contains(verdict), "{line}: {}", ran.stderr);
            continue;
        }
        let decided = ran.json()["claims"][0].take();
        assert_eq!(decided["verdict"], verdict, "{line}: {decided}");
        assert_eq!(replay_fault(&folder, &decided), None, "{line}");
    }
}

#[test]
fn a_counterexample_is_a_whole_network_and_policy_that_eval_replays() {
    let folder = Folder::new();
    let text =
        "define: {kappa: 2, s: iota_c + iota_f}\nclaims: [{id: it, claim: 'diff(s, theta) > 0'}]";
    folder.write("my claims.yaml", text);
    let claim = folder.run("audit 'my claims.yaml' --json").expect(1).json()["claims"][0].take();
    let names = claim["counterexample"].as_object().unwrap().keys();
    assert_eq!(
        Vec::from_iter(names.map(String::as_str)).join(" "),
        "alpha theta kappa snr phi iota_c iota_f beta gain_near gain_far pi_w pi_a pi_b pi_hd pi_fd"
    );
    assert_eq!(
        claim["derivatives"][0],
        "`diff` changes theta; it recomputes iota_c, iota_f, and keeps gain_near, gain_far fixed"
    );
    let command = claim["replay"]
        .as_str()
        .unwrap()
        .strip_prefix("fdnash ")
        .unwrap();
    let replayed = folder.run(command).expect(0);
    assert_eq!(
        [replayed.stdout, replayed.stderr],
        ["diff(s, theta) > 0 is false\n", ""]
    );
}

#[test]
fn a_counterexample_that_is_no_strategy_says_so() {
    for claim in ["pi_w >= 0", "phi > 1"] {
        let with = "{pi_hd: 0.4, pi_fd: 0.5}";
        let decided = &audit(&format!(
            "claims: [{{id: it, claim: {claim}, with: {with}}}]"
        ))[0];
        assert_eq!(decided["counterexample"]["pi_w"], "-3/10");
        assert_eq!(decided["reason"], "this is no strategy: pi_w is below 0");
    }
}

#[test]
fn the_range_and_the_order_of_link_terms_are_proved_for_any_nakagami_fading() {
    for m in ["0.5", "1.5", "2.37", "3", "4.5", "any"] {
        let rises = match m {
            "1.5" | "any" => {
                "- {id: rises, assume: [kappa <= farther], claim: 'best_throughput <= at(best_throughput, kappa, farther)'}"
            }
            _ => "",
        };
        let claims = audit(&format!(
            "variables: {{any: '[0.5, inf)', farther: '(0, inf)'}}
define: {{m: {m}, iota_c: (1 + theta*gain_near/m)^-m, iota_f: (1 + theta*gain_far/m)^-m}}
claims:
  - {{id: order, claim: 0 < iota_c < iota_f < 1}}
  - {{id: best, claim: throughput <= best_throughput}}
  {rises}"
        ));
        for claim in claims {
            assert_eq!(claim["verdict"], "proved", "m = {m}: {}", claim["id"]);
        }
    }
}

#[test]
fn every_built_in_counterexample_replays() {
    let folder = Folder::new();
    let answer = folder.run("audit --json").expect(0).json();
    let claims = answer["claims"].as_array().unwrap();
    for claim in claims.iter().filter(|claim| claim["verdict"] == "refuted") {
        let is_no_strategy = claim["reason"]
            .as_str()
            .is_some_and(|reason| reason.contains("no strategy"));
        assert!(claim["replay"].is_string() || is_no_strategy, "{claim}");
        assert_eq!(replay_fault(&folder, claim), None);
    }
}

#[test]
fn an_export_says_what_was_done_before_it() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "claims: [{id: it, claim: 'diff(beta, theta) == 0'}]",
    );
    for (format, start) in [("coq", "(* "), ("smt2", "; ")] {
        let script = folder
            .run(&format!("audit own.yaml --{format} -"))
            .expect(0)
            .stdout;
        let comment =
            "Before this, fdnash differentiated: `diff` changes theta; it keeps beta fixed.";
        assert!(script.contains(&format!("\n{start}{comment}")), "{script}");
    }
}

#[test]
fn an_alias_is_the_latest_anchor_of_its_name() {
    let claims = ["&c phi > 0", "&c phi > 2", "*c", "&d phi <= 1"]
        .iter()
        .enumerate()
        .map(|(index, claim)| format!("  - id: c{index}\n    claim: {claim}\n"));
    let verdicts = audit(&format!("claims:\n{}", String::from_iter(claims)));
    assert_eq!(
        Vec::from_iter(verdicts.iter().map(|claim| &claim["verdict"])),
        ["proved", "refuted", "refuted", "proved"]
    );
}

#[test]
fn a_yaml_tag_is_refused_and_not_dropped() {
    let folder = Folder::new();
    for claim in ["! (1 < 2)", "!(1 < 2)", "!not 1 < 2"] {
        folder.write(
            "own.yaml",
            format!("claims:\n  - id: it\n    claim: {claim}\n"),
        );
        folder.refuses("audit own.yaml", "`not`");
    }
}

#[test]
fn a_simulation_survives_gains_that_underflow() {
    let network = "r: 100, alpha: 200, eta: 0, slots: 10000";
    let simulate =
        format!("{{measure: link, {network}, first: [0, 1, 0, 0], second: [1, 0, 0, 0]}}");
    let verdict = |claim| {
        audit(&format!(
            "claims: [{{id: it, claim: {claim}, simulate: {simulate}}}]"
        ))[0]["verdict"]
            .clone()
    };
    assert_eq!([verdict("0"), verdict("phi")], ["undecided", "checked"]);
}

#[test]
fn a_verdict_shows_its_whole_statement_and_the_size_of_an_error() {
    let claim =
        &audit("claims: [{id: it, claim: iota_f < 2*iota_c, witness: {iota_c: 1/5, iota_f: 1/2}}]")
            [0];
    let statement = claim["statement"].as_str().unwrap();
    assert!(statement.contains("iota_c < iota_f") && statement.ends_with("then iota_f < 2*iota_c"));
    assert_eq!(claim["premises"].as_array().unwrap().len(), 3);
    assert_eq!(
        [&claim["sides"][0]["left"], &claim["sides"][0]["right"]],
        ["0.5", "0.4"]
    );
}

#[test]
#[ignore = "needs mpmath"]
fn random_claim_files_agree_with_plain_sampling() {
    Folder::new().peer("random_claims.py", &[]);
}

#[test]
fn a_project_recorded_in_format_1_keeps_its_values_and_verdicts() {
    let folder = Folder::copy_of(&repository("tests/recorded/v1"));
    let report = folder.run("check --json").expect(1).json();
    // These were wrong: β is `beta`, a computed ι_f is not assumed to be above an ι_c that is set, and
    // a probability moves against `pi_w`.
    let corrected = ["own-snr", "own-poa", "rank"]
        .map(|id| format!("claim `{id}` is refuted, but proved was expected"));
    assert_eq!(report["unexpected"], serde_json::json!(corrected));
    for drift in report["drift"].as_array().unwrap() {
        assert!(
            !drift["file"].as_str().unwrap().starts_with("data/"),
            "{drift}"
        );
    }
    let claims = "paper-checks/own.yaml";
    folder.edit(claims, "β > beta", "β > 1");
    folder.edit(
        claims,
        "claim: poa",
        "assume: [iota_c < iota_f], claim: poa",
    );
    folder.edit(claims, "== phi*iota_c*iota_f", "== phi*(iota_c*iota_f - 1)");
    // The file's SNR is 0 at α = 0, where φ has no value.
    folder.edit(claims, "id: rank,", "id: rank, assume: [alpha > 0],");
    assert!(folder.run("check").stdout.contains("no number moved"));
    let tables = Vec::from_iter(
        folder
            .names()
            .into_iter()
            .filter(|name| name.ends_with(".parquet")),
    );
    let before = Vec::from_iter(tables.iter().map(|name| folder.table(name)));
    folder.run("run").expect(0);
    folder.run("check").expect(0);
    assert!(
        tables
            .iter()
            .zip(before)
            .all(|(name, old)| folder.table(name).equals(&old))
    );
}

#[test]
fn a_built_in_lemma_is_found_by_what_a_term_is() {
    let claims = audit(
        "
variables: {other: '(0, inf)'}
define: {B: best_throughput, T: throughput, W: worst_throughput, poa_again: B/W}
claims:
  - {id: price-of-anarchy, claim: phi > 0}
  - {id: best-throughput, claim: phi > 2}
  - {id: a, assume: [pi_fd > 0], claim: poa >= 1}
  - {id: b, assume: [pi_fd > 0], claim: poa_again >= 1}
  - {id: c, claim: throughput <= B}
  - {id: d, assume: [kappa <= other], claim: 'B <= at(B, kappa, other)'}
  - {id: e, assume: [snr <= other], claim: 'T <= at(T, snr, other)'}
",
    );
    for claim in &claims[2..] {
        assert_eq!(claim["verdict"], "proved", "{}", claim["claim"]);
    }
}
