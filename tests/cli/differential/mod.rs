//! Holds verdicts, `eval` and sweeps against an evaluator that shares no code with them.
//!
//! `FDNASH_UNDER_TEST` names another binary to test, such as an older release.
//! `DIFFERENTIAL_CLAIMS` and `DIFFERENTIAL_SEED` say how many random claims are made, and which.

mod every_way;
mod oracle;
mod random_claims;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{Folder, Ran};

/// Each start of a name that has a Greek letter, with the letters that a PDF may give.
const LETTERS: [(&str, &[&str]); 9] = [
    ("alpha", &["α", "𝛼"]),
    ("beta", &["β"]),
    ("theta", &["θ", "ϑ"]),
    ("kappa", &["κ", "ϰ"]),
    ("snr", &["SNR"]),
    ("phi", &["φ", "ϕ"]),
    ("iota", &["ι"]),
    ("eta", &["η"]),
    ("pi", &["π"]),
];

pub fn spellings(name: &str) -> Vec<String> {
    let mut all = vec![name.to_owned()];
    for (word, letters) in LETTERS {
        if let Some(rest) = name.strip_prefix(word) {
            all.extend(letters.iter().map(|letter| format!("{letter}{rest}")));
        }
    }
    all
}

pub fn run(folder: &Folder, arguments: &str) -> Ran {
    match std::env::var("FDNASH_UNDER_TEST") {
        Ok(program) => Ran::of(
            folder
                .program(program)
                .args(shlex::split(arguments).unwrap()),
        ),
        Err(_) => folder.run(arguments),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Way {
    Variables,
    Define,
    With,
    Assume,
}

const WAYS: [Way; 4] = [Way::Variables, Way::Define, Way::With, Way::Assume];

/// What a claim file sets.
#[derive(Debug, Clone, Default)]
struct Setup {
    variables: BTreeMap<String, String>,
    define: BTreeMap<String, String>,
    with: BTreeMap<String, String>,
    assume: Vec<String>,
}

impl Setup {
    fn set(&mut self, way: Way, name: &str, value: f64) {
        let name = name.to_owned();
        match way {
            Way::Variables => self
                .variables
                .extend([(name, format!("[{value}, {value}]"))]),
            Way::Define => self.define.extend([(name, value.to_string())]),
            Way::With => self.with.extend([(name, value.to_string())]),
            Way::Assume => self.assume.push(format!("{name} == {value}")),
        }
    }

    /// Every claim is expected to be proved, as in a file whose author believes it.
    fn file(&self, claims: &[(String, bool)]) -> String {
        let claims = claims.iter().enumerate().map(|(index, (claim, _))| {
            json!({ "id": index.to_string(), "claim": claim, "with": self.with, "assume": self.assume })
        });
        let claims = Vec::from_iter(claims);
        json!({ "variables": self.variables, "define": self.define, "claims": claims }).to_string()
    }
}

#[derive(Debug, Default)]
struct Score {
    claims: usize,
    undecided: Vec<String>,
    wrong: Vec<String>,
}

impl Score {
    /// Audits claims, each with its truth, and replays each counterexample.
    fn audit(&mut self, setup: &Setup, claims: &[(String, bool)]) {
        let folder = Folder::new();
        let file = setup.file(claims);
        folder.write("own.yaml", &file);
        self.claims += claims.len();
        let ran = run(&folder, "audit own.yaml --json");
        let Ok(answer) = serde_json::from_str::<Value>(&ran.stdout) else {
            return self.wrong.push(format!("{file}: {}", ran.stderr));
        };
        for ((claim, truth), decision) in claims.iter().zip(answer["claims"].as_array().unwrap()) {
            let verdict = decision["verdict"].as_str().unwrap();
            let case = format!("`{claim}` is {truth}, but {verdict} in {file}");
            match (verdict, truth) {
                ("undecided", _) => self.undecided.push(case),
                ("proved", true) => {}
                ("refuted", false) => {
                    let Some(command) = decision["replay"].as_str() else {
                        continue;
                    };
                    let ran = run(&folder, command.strip_prefix("fdnash ").unwrap());
                    if !ran.stdout.ends_with(" is false\n") {
                        self.wrong.push(format!(
                            "{command} gives {}{} for {file}",
                            ran.stdout, ran.stderr
                        ));
                    }
                }
                _ => self.wrong.push(case),
            }
        }
    }

    fn assert_right(&self, least_share_decided: f64) {
        let Self {
            claims,
            undecided,
            wrong,
        } = self;
        println!(
            "{claims} claims: {} wrong, {} undecided",
            wrong.len(),
            undecided.len()
        );
        println!("{}", undecided.join("\n"));
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
        assert!((claims - undecided.len()) as f64 >= least_share_decided * *claims as f64);
    }
}
