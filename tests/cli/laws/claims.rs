//! The laws of moves in claims, where a setting gives the variable one value.

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use super::{MOVING, PLAIN, VARIABLES, assert_holds, background_of, first_value, formulas_for};
use crate::differential::run;
use crate::support::Folder;

#[derive(Debug, Clone)]
struct Scene {
    name: &'static str,
    /// The key that sets it.
    way: &'static str,
    formula: String,
}

fn scenes() -> Vec<Scene> {
    let mut scenes = Vec::new();
    for (name, value, _) in VARIABLES {
        let mut add = |way, formula| scenes.push(Scene { name, way, formula });
        add("variables", format!("[{value}, {value}]"));
        for (way, formula) in iproduct!(["define", "with"], formulas_for(name)) {
            add(way, formula);
        }
        add("with", format!("{name}*0.99"));
    }
    scenes
}

impl Scene {
    /// The background's probabilities are an operating point, and all else is defined.
    fn file(&self, claims: &[String]) -> Value {
        let mut file = json!({"variables": {}, "define": {}});
        let mut shared = json!({"with": {}, "using": [], "expect": "refuted"});
        for (other, value) in background_of(self.name) {
            if super::is_probability(other) {
                shared["with"][other] = json!(value);
            } else {
                file["define"][other] = json!(value);
            }
        }
        if self.name != "c_fd" {
            file["define"]["c_fd"] = json!(first_value("c_fd"));
        }
        if self.way == "with" {
            shared["with"][self.name] = json!(self.formula);
        } else {
            file[self.way][self.name] = json!(self.formula);
        }
        if self.way == "with" && self.name == "gift" {
            file["variables"]["gift"] = json!("[1, 2]");
        }
        let claims = claims.iter().enumerate().map(|(index, claim)| {
            let mut entry = shared.clone();
            entry["id"] = json!(index.to_string());
            entry["claim"] = json!(claim);
            entry
        });
        file["claims"] = claims.collect();
        file
    }

    /// A definition of π_w leaves open which probability gives way.
    fn movers(&self) -> Vec<&'static str> {
        let is_unclear = self.way == "define" && self.name == "pi_w";
        let is_clear = |x: &&str| {
            let moves_waiting = ["pi_a", "pi_b"].contains(x) || self.formula.contains(x);
            *x != "pi_w" && !(is_unclear && moves_waiting)
        };
        VARIABLES
            .map(|(x, ..)| x)
            .into_iter()
            .filter(is_clear)
            .collect()
    }
}

/// What is wrong with a refuted claim's replay, if anything.
pub fn replay_fault(folder: &Folder, claim: &Value) -> Option<String> {
    let command = claim["replay"].as_str()?;
    let ran = run(folder, command.strip_prefix("fdnash ").unwrap());
    let lacks_value = claim["reason"].is_string() && ran.stderr.contains("has no value");
    let is_right = ran.stdout.ends_with(" is false\n") || lacks_value;
    (!is_right).then(|| format!("{command} gives {}{}", ran.stdout, ran.stderr))
}

/// Each claim says that some law fails, and must be refuted at a point that `eval` replays.
fn breaches(scene: &Scene, denials: &[String]) -> Vec<String> {
    let folder = Folder::new();
    folder.write("own.yaml", scene.file(denials).to_string());
    let ran = run(&folder, "audit own.yaml --json");
    if ran.code >= Some(2) {
        return vec![format!("{scene:?}: {}", ran.stderr)];
    }
    let mut breaches = Vec::new();
    for claim in ran.json()["claims"].as_array().unwrap() {
        let fault = if claim["verdict"] == "refuted" && claim["reason"].is_null() {
            replay_fault(&folder, claim)
        } else {
            Some(format!(
                "{} is {}: {}",
                claim["claim"], claim["verdict"], claim["reason"]
            ))
        };
        breaches.extend(fault.map(|fault| format!("{scene:?}: {fault}")));
    }
    breaches
}

fn differ(a: &str, b: &str) -> String {
    format!("not -1e-9 < {a} - {b} < 1e-9")
}

#[test]
fn standing_still_changes_nothing() {
    assert_holds(&scenes(), |scene| {
        let movers = scene.movers();
        let formulas = if movers.contains(&"theta") {
            &[PLAIN, MOVING][..]
        } else {
            &[PLAIN]
        };
        let denials = iproduct!(formulas, &movers)
            .map(|(formula, x)| differ(formula, &format!("at({formula}, {x}, {x})")));
        breaches(scene, &denials.collect_vec())
    });
}

#[test]
fn diff_is_the_limit_of_the_difference_quotient_of_at() {
    assert_holds(&scenes(), |scene| {
        let mut movers = scene.movers();
        // `diff` is refused where the formula also names what its variable is computed from.
        if scene.name == "gift" && scene.way == "define" {
            movers.retain(|x| super::BACKGROUND.contains(x));
        }
        let denials = movers.iter().map(|x| {
            let quotient = format!("(at({PLAIN}, {x}, {x} + 1e-15) - {PLAIN})/1e-15");
            differ(&format!("diff({PLAIN}, {x})"), &quotient)
        });
        breaches(scene, &denials.collect_vec())
    });
}
