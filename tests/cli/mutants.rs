//! The built-in claims must be able to fail.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Folder, repository};

/// The model's defining equations, each with a slip in it.
const WRONG_LAWS: [(&str, &str); 6] = [
    ("gain_far", "(kappa + 1)^2"),
    ("gain_near", "kappa^alpha"),
    ("iota_c", "1/(1 + gain_near)"),
    ("iota_f", "1/(1 + gain_far)"),
    ("phi", "exp(-theta*snr)"),
    ("beta", "exp(-theta*eta)"),
];

/// The built-in claim files whose names start with these numbers.
fn claim_files(numbers: std::ops::RangeInclusive<u32>) -> Vec<Value> {
    let entries = std::fs::read_dir(repository("paper-checks")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path()).sorted();
    let wanted = paths.filter(|path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        name[..2]
            .parse::<u32>()
            .is_ok_and(|number| numbers.contains(&number))
    });
    let read = |path| serde_yaml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    wanted.map(read).collect()
}

/// Those of these claims that are refuted, in place of the file's own. None may be refused.
fn refuted(file: &Value, claims: Vec<Value>) -> BTreeSet<String> {
    let mut mutant = json!({ "claims": claims });
    for key in ["variables", "define"] {
        mutant[key] = file.get(key).cloned().unwrap_or(json!({}));
    }
    let folder = Folder::new();
    folder.write("mutant.yaml", mutant.to_string());
    let ran = folder.run("audit mutant.yaml --json");
    assert!(ran.code < Some(2), "{}", ran.stderr);
    let audit = ran.json();
    let claims = audit["claims"].as_array().unwrap().iter();
    let refuted = claims.filter(|claim| claim["verdict"] == "refuted");
    refuted
        .map(|claim| claim["id"].as_str().unwrap().to_owned())
        .collect()
}

/// Another condition, in the claim's setting.
fn restated(claim: &Value, id: &str, condition: &str) -> Value {
    let mut restated = json!({ "id": id, "claim": condition });
    for key in ["assume", "with", "using"] {
        if let Some(value) = claim.get(key) {
            restated[key] = value.clone();
        }
    }
    restated
}

/// The line with each of its signs and inequalities turned in its turn.
fn with_a_sign_changed(line: &str) -> impl Iterator<Item = String> {
    line.char_indices().filter_map(move |(place, sign)| {
        let pairs = [('+', '-'), ('-', '+'), ('<', '>'), ('>', '<')];
        let (_, other) = pairs.into_iter().find(|(own, _)| *own == sign)?;
        Some(format!("{}{other}{}", &line[..place], &line[place + 1..]))
    })
}

#[test]
fn a_sign_changed_in_any_line_of_a_derivation_refutes_that_line() {
    let audit = Folder::new().run("audit --json").expect(0).json();
    let mut survivors = Vec::new();
    for file in claim_files(12..=16) {
        let mut mutants = Vec::new();
        for claim in file["claims"].as_array().unwrap() {
            let mut all = audit["claims"].as_array().unwrap().iter();
            let decided = all.find(|decided| decided["id"] == claim["id"]).unwrap();
            for (index, step) in claim["steps"].as_array().into_iter().flatten().enumerate() {
                let line = step.get("step").unwrap_or(step).as_str().unwrap();
                let whole = decided["steps"][index]["step"].as_str().unwrap();
                let left = whole.strip_suffix(line).unwrap();
                for changed in with_a_sign_changed(line) {
                    let id = format!("{} {index}: {changed}", claim["id"].as_str().unwrap());
                    let mut mutant = restated(claim, &id, &format!("{left}{changed}"));
                    // Alone, a line may not reach η, and only beside that is r the model's.
                    if file["define"].to_string().contains("eta*P") {
                        mutant["assume"] = json!(["eta >= 0"]);
                    }
                    mutants.push(mutant);
                }
            }
        }
        assert!(mutants.len() > 10);
        let refuted = refuted(&file, mutants.clone());
        let ids = mutants
            .iter()
            .map(|mutant| mutant["id"].as_str().unwrap().to_owned());
        survivors.extend(ids.filter(|id| !refuted.contains(id)));
    }
    assert!(survivors.is_empty(), "{survivors:#?}");
}

/// Each formula in it, with the name replaced.
fn with_name_changed(value: &Value, name: &str, changed: &str) -> Value {
    let within = |value| with_name_changed(value, name, changed);
    match value {
        Value::String(formula) => {
            let runs = formula
                .chars()
                .chunk_by(|c| c.is_alphanumeric() || *c == '_');
            let words = runs.into_iter().map(|(_, run)| String::from_iter(run));
            let words = words.map(|word| {
                if word == name {
                    changed.to_owned()
                } else {
                    word
                }
            });
            words.collect::<String>().into()
        }
        Value::Array(items) => items.iter().map(within).collect(),
        Value::Object(entries) => {
            let entries = entries.iter().map(|(key, value)| match key.as_str() {
                "id" | "using" => (key.clone(), value.clone()),
                _ => (key.clone(), within(value)),
            });
            Value::Object(entries.collect())
        }
        other => other.clone(),
    }
}

/// The file with the model changed in each of several ways. Each name changes by its own amount.
fn with_the_model_changed(file: &Value, listing: &str) -> Vec<Value> {
    let listed = listing.lines().filter(|line| !line.starts_with('#'));
    let listed = listed.filter_map(|line| line.split_once(" = "));
    let unlisted = [
        "best_throughput",
        "best_pi_w",
        "best_pi_hd",
        "best_pi_fd",
        "worst_throughput",
        "poa",
    ]
    .map(|name| (name, ""));
    let names = listed
        .chain(unlisted)
        .unique_by(|(name, _)| *name)
        .collect_vec();
    let mut mutants = Vec::new();
    for [number, matrix, condition] in [
        ["(K*N)", "(K*N)", "N"],
        [
            "(-N)",
            "(N + [[1, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]])",
            "N",
        ],
        ["(N + pi_fd/K + 1/K)", "N", "N"],
        ["(1 - N)", "N", "N"],
        ["N", "N", "(not N)"],
    ] {
        let mut mutant = file.clone();
        for ((name, formula), factor) in names.iter().zip(2..) {
            let change = match formula {
                _ if formula.starts_with("[[") => matrix,
                _ if formula.starts_with('[') => "N",
                _ if formula.contains(['<', '>']) && !formula.starts_with("if(") => condition,
                _ => number,
            };
            let changed = change.replace('K', &factor.to_string()).replace('N', name);
            mutant = with_name_changed(&mutant, name, &changed);
        }
        mutants.push(mutant);
    }
    for (name, law) in WRONG_LAWS {
        mutants.push_mut(file.clone())["define"][name] = law.into();
    }
    mutants
}

#[test]
fn each_claim_about_the_paper_fails_when_some_formula_of_the_model_is_changed() {
    let listing = Folder::new().run("derive").expect(0).stdout;
    let mut survivors = Vec::new();
    for file in claim_files(1..=6) {
        let is_about_the_paper = |claim: &&Value| {
            let group = claim.get("group");
            claim.get("expect").is_none() && group.is_none_or(|group| group == "corrections")
        };
        let claims = file["claims"]
            .as_array()
            .unwrap()
            .iter()
            .filter(is_about_the_paper);
        let text = |claim: &Value, key: &str| claim[key].as_str().unwrap().to_owned();
        let claims = claims.map(|claim| restated(claim, &text(claim, "id"), &text(claim, "claim")));
        let claims = claims.collect_vec();
        let mut alive = BTreeSet::from_iter(claims.iter().map(|claim| text(claim, "id")));
        let mut bare = json!({ "claims": claims, "define": file["define"] });
        bare["variables"] = file.get("variables").cloned().unwrap_or(json!({}));
        for mutant in with_the_model_changed(&bare, &listing) {
            let is_alive = |claim: &&Value| alive.contains(&text(claim, "id"));
            let is_changed =
                |claim: &&Value| mutant["define"] != bare["define"] || !claims.contains(claim);
            let all = mutant["claims"].as_array().unwrap().iter();
            let changed = all
                .filter(is_alive)
                .filter(is_changed)
                .cloned()
                .collect_vec();
            if !changed.is_empty() {
                alive = &alive - &refuted(&mutant, changed);
            }
        }
        survivors.extend(alive);
    }
    assert!(survivors.is_empty(), "{survivors:#?}");
}
