use itertools::Itertools;

use crate::support::{Folder, SMALL_CLAIMS};

#[test]
fn the_papers_claims_have_their_verdicts_in_an_empty_folder() {
    let audit = Folder::new().run("audit --json").expect(0).json();
    assert_eq!(audit["source"], "the built-in set");
    let claims = audit["claims"].as_array().unwrap();
    let with = |verdict: &'static str| {
        claims
            .iter()
            .filter(move |claim| claim["verdict"] == verdict)
    };
    assert!(with("proved").all(|claim| claim["certificate"]["proofs"][0]["steps"][0].is_string()));
    assert_eq!(
        ["proved", "refuted", "checked", "undecided"].map(|verdict| with(verdict).count()),
        [239, 18, 6, 0]
    );
    for slip in with("refuted") {
        assert!(slip["counterexample"].is_object() && slip["effect"].is_string());
        assert!(
            with("proved").any(|claim| claim["id"] == slip["correction"]),
            "{}",
            slip["id"]
        );
    }
}

/// `each_derived_expression_reads_back_as_itself` and the paper's claims vouch for these.
#[test]
fn every_derived_expression_matches_its_snapshot() {
    let folder = Folder::new();
    insta::assert_snapshot!("derived_text", folder.run("derive").expect(0).stdout);
    insta::assert_snapshot!(
        "derived_latex",
        folder.run("derive --latex").expect(0).stdout
    );
    assert_eq!(
        folder.run("derive solvable_c_fd rank_A").stdout,
        "solvable_c_fd = 2*beta*c_hd\nrank_A = 3\n"
    );
}

#[test]
fn one_claim_is_shown_with_its_certificate() {
    let folder = Folder::small_project();
    insta::assert_snapshot!(
        folder
            .run("audit --id parabola --id strictly")
            .expect(0)
            .stdout
    );
}

#[test]
fn a_claim_asked_for_alone_still_gets_its_lemmas() {
    let audit = Folder::new()
        .run("audit --id hd-fd-optimal --json")
        .expect(0)
        .json();
    assert_eq!(
        audit["claims"]
            .as_array()
            .unwrap()
            .iter()
            .map(|claim| &claim["verdict"])
            .collect_vec(),
        ["proved"]
    );
}

#[test]
fn an_unexpected_verdict_exits_1() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        SMALL_CLAIMS.replace("    expect: refuted\n", ""),
    );
    assert!(
        folder
            .run("audit own.yaml")
            .expect(1)
            .stdout
            .contains("`strictly` is refuted, but proved was expected")
    );
}

#[test]
fn smt_lib_guards_denominators_and_keeps_users_text_inert() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "variables: { assert: '(0, 1]', é: '[-1, inf)' }
claims:
  - id: \"../x)\\n(assert false)\"
    assume: [1/assert >= 2]
    claim: min(é, 0)^2/(assert + 1) < 1
  - { id: Twin, claim: 1 < 2 }
  - { id: twin, claim: 1 < 2 }",
    );
    folder.run("audit own.yaml --smt2 out").expect(0);
    assert_eq!(
        folder.names(),
        [
            "out/Twin.smt2",
            "out/_._x___assert_false_.smt2",
            "out/twin-2.smt2",
            "own.yaml"
        ]
    );
    insta::assert_snapshot!(folder.read("out/_._x___assert_false_.smt2"));
}
