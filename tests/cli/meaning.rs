//! A verdict is about the claim as the user meant it.

use serde_json::Value;

use crate::support::{Folder, repository};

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
    assert_eq!(report["unexpected"], serde_json::json!([]));
    for drift in report["drift"].as_array().unwrap() {
        assert!(
            !drift["file"].as_str().unwrap().starts_with("data/"),
            "{drift}"
        );
    }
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
