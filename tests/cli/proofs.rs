//! What the prover decides without hints, and what Coq makes of its proofs.

use serde_json::json;

use crate::support::{Folder, Ran};

#[test]
fn the_models_own_questions_need_no_hints() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "claims:
  - { id: a, claim: throughput <= best_throughput }
  - { id: b, claim: poa >= 1, assume: [pi_fd > 0] }
  - { id: c, claim: 'diff(iota_c, kappa) > 0' }
  - { id: d, claim: 'diff(throughput, kappa) >= 0' }
  - { id: e, claim: 'diff(phi, theta) < 0' }
  - { id: f, claim: throughput < best_throughput, expect: refuted }
  - { id: g, claim: poa >= 2, assume: [pi_fd > 0], expect: refuted }
  - { id: h, claim: 'diff(phi, snr) < 0', expect: refuted }
  - { id: i, claim: 2*worst_throughput <= 2*best_throughput, using: [worst-below-best] }",
    );
    folder.run("audit own.yaml").expect(0);
}

#[test]
fn functions_and_irrational_points_are_decided() {
    let cases = [
        ("[0, inf)", "0 == 0", "x*exp(-x) <= exp(-1)", "proved"),
        ("[0, inf)", "0 == 0", "x*exp(-x) < exp(-1)", "refuted"),
        ("(0, inf)", "0 == 0", "ln(x*y) == ln(x) + ln(y)", "proved"),
        ("(0, inf)", "0 == 0", "sqrt(x*y) <= (x + y)/2", "proved"),
        (
            "(0, inf)",
            "x < y",
            "x^(1/3) < y^(1/3) and exp(x) < exp(y)",
            "proved",
        ),
        ("[0, inf)", "0 == 0", "ln(x) < x", "refuted"),
        ("(-inf, inf)", "0 == 0", "sqrt(x)^2 == x", "refuted"),
        ("(-inf, inf)", "0 == 0", "sqrt(x^2) == x", "refuted"),
        ("(-inf, inf)", "0 == 0", "2.718 < exp(1) < 2.719", "proved"),
        (
            "(-inf, inf)",
            "x^2 + y^2 + z^2 == 1",
            "(x + y + z)^2 < 3",
            "refuted",
        ),
        (
            "(-inf, inf)",
            "x^2 + y^2 == 1",
            "(x + 2*y)^2 < 5",
            "refuted",
        ),
        ("(-inf, inf)", "x^2 == 2", "x^4 == 4", "proved"),
    ];
    let folder = Folder::new();
    for (range, assume, claim, expect) in cases {
        let file = json!({
        "variables": { "x": range, "y": range, "z": range },
        "claims": [{ "id": "it", "assume": [assume], "claim": claim, "expect": expect }],
        });
        folder.write("own.yaml", file.to_string());
        assert_eq!(folder.run("audit own.yaml").code, Some(0), "{claim}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_a_proof_and_rejects_it_with_a_changed_constant() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "variables: { x: '[0, 1]', fun: '(0, inf)' }
claims:
  - { id: parabola, claim: x*(1 - x)/(fun + 1) <= 17/68 }
  - { id: strictly, claim: x*(1 - x) < 1/4, expect: refuted }
  - { id: lemma, claim: 'max(x*(1 - x)/(fun + 1), 0) <= 1/4', using: [parabola] }
  - { id: root, claim: sqrt(fun) <= (1 + fun)/2 }
  - { id: growth, claim: exp(x) >= 1 + x }",
    );
    let notes = folder.run("audit own.yaml --coq out").expect(0).stderr;
    assert!(
        notes.contains("growth") && !folder.path("out/growth.v").exists(),
        "{notes}"
    );
    let coqc = |name: &str| Ran::of(folder.program("coqc").arg(format!("out/{name}.v"))).code;
    for name in ["parabola", "strictly", "lemma", "root"] {
        let proof = folder.read(&format!("out/{name}.v"));
        assert!(
            ["Admitted", "admit", "Axiom"]
                .iter()
                .all(|word| !proof.contains(word))
        );
        assert_eq!(coqc(name), Some(0), "{name}");
    }
    let proof = folder.read("out/parabola.v");
    assert!(proof.contains("68"));
    folder.write("out/changed.v", proof.replace("68", "69"));
    assert_eq!(coqc("changed"), Some(1));
}

#[test]
#[ignore = "needs Coq"]
fn an_id_or_a_name_cannot_break_a_coq_file() {
    let folder = Folder::new();
    let claims =
        ["Reals", "Lra", "Coq", "other"].map(|id| format!("{{id: {id}, claim: Δ*ж*é₁ <= 1}}"));
    let variables = "{Δ: '[0, 1]', ж: '[0, 1]', é₁: '[0, 1]'}";
    folder.write(
        "own.yaml",
        format!("variables: {variables}\nclaims: [{}]", claims.join(", ")),
    );
    folder.run("audit own.yaml --coq .").expect(0);
    assert!(folder.read("other.v").contains("Δ * ж * é₁"));
    folder
        .shell("for file in *.v; do coqc $file || exit 1; done")
        .expect(0);
}

#[test]
fn a_claim_is_left_out_of_an_export_for_its_true_reason() {
    let folder = Folder::new();
    folder.write("own.yaml", "claims: [{id: it, claim: phi^0.001 <= 1}]");
    let stderr = folder.run("audit own.yaml --smt2 out").stderr;
    assert!(
        stderr.contains("the exponent 1/1000 is past the limit of 255"),
        "{stderr}"
    );
}

#[test]
fn the_laws_of_exponents_are_used_inside_exponents_too() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "variables: { x: '(0, inf)', y: '(0, inf)', a: '(0, inf)' }
claims:
  - { id: a, claim: exp(-(x + y)/y^-a) == exp(-x*y^a)*exp(-y^(a + 1)) }
  - { id: b, claim: (x^2*y^2 + y^2)^(-a/2)*y^a == (1 + x^2)^(-a/2) }
  - { id: c, claim: exp(-theta*(1 + eta*snr*r^alpha)/snr) == phi*beta }
  - { id: d, claim: exp(-(x + y)/y^-a) == exp(-x*y^a)*exp(-y^a), expect: refuted }",
    );
    folder.run("audit own.yaml").expect(0);
}
