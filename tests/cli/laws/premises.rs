//! The laws of the premises that the model adds, on each pair of settings.
//!
//! A claim that stays undecided takes seconds, so only every thirteenth pair is tried by default.
//! `make laws` sets `LAWS_EVERY` to 1, and tries them all.

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use super::claims::replay_fault;
use super::{VARIABLES, assert_holds};
use crate::differential::run;
use crate::support::Folder;

/// It depends on every variable of the network, and is at most 1.
const SUCCESS: &str = "phi*beta*iota_c*iota_f";
/// Each implies those before it.
const LADDER: [&str; 3] = ["1/100", "1/5", "1/2"];

/// Each variable of the network, with a wide range that the paper allows.
const RANGES: [(&str, [&str; 2]); 12] = [
    ("alpha", ["2", "6"]),
    ("theta", ["1/10", "10"]),
    ("kappa", ["1/4", "4"]),
    ("snr", ["1", "100"]),
    ("eta", ["1/100", "1/2"]),
    ("r", ["1/2", "4"]),
    ("gain_near", ["1/100", "4"]),
    ("gain_far", ["1/100", "9/10"]),
    ("phi", ["1/10", "9/10"]),
    ("beta", ["3/5", "9/10"]),
    ("iota_c", ["1/10", "9/10"]),
    ("iota_f", ["1/10", "9/10"]),
];

/// One variable is declared, and another is set.
#[derive(Debug)]
struct Pair {
    declared: (&'static str, [&'static str; 2]),
    other: (&'static str, [&'static str; 2]),
    way: &'static str,
    /// Whether all other parameters but θ are defined, so that the two must share it.
    is_tight: bool,
}

fn pairs() -> Vec<Pair> {
    let all = iproduct!(
        RANGES,
        RANGES,
        ["variables", "define", "with"],
        [false, true]
    );
    let pairs = all.map(|(declared, other, way, is_tight)| Pair {
        declared,
        other,
        way,
        is_tight,
    });
    // To declare both is the same in either order.
    let is_new = |pair: &Pair| match pair.way {
        "variables" => pair.declared.0 < pair.other.0,
        _ => pair.declared.0 != pair.other.0,
    };
    let every = std::env::var("LAWS_EVERY").map_or(13, |text| text.parse().unwrap());
    pairs.filter(is_new).step_by(every).collect()
}

impl Pair {
    fn audit(&self, folder: &Folder, claims: &[String]) -> Result<Vec<Value>, String> {
        let range = |[lower, upper]: [&str; 2]| json!(format!("[{lower}, {upper}]"));
        let (declared, other) = (self.declared.0, self.other.0);
        let mut file = json!({"variables": {declared: range(self.declared.1)}, "define": {}});
        let mut with = json!({});
        match self.way {
            "variables" => file["variables"][other] = range(self.other.1),
            "define" => file["define"][other] = json!(self.other.1[1]),
            _ => with[other] = json!(self.other.1[1]),
        }
        for (name, value, _) in &VARIABLES[..6] {
            if self.is_tight && ![declared, other, "theta"].contains(name) {
                file["define"][*name] = json!(value);
            }
        }
        let assume = ["eta >= 0"];
        let claims = claims.iter().enumerate().map(|(index, claim)| {
            json!({"id": index.to_string(), "claim": claim, "with": with, "assume": assume})
        });
        file["claims"] = claims.collect();
        folder.write("own.yaml", file.to_string());
        let ran = run(folder, "audit own.yaml --json");
        if ran.code >= Some(2) {
            return Err(format!("{self:?}: {}", ran.stderr));
        }
        Ok(ran.json()["claims"].as_array().unwrap().clone())
    }
}

#[test]
fn what_is_declared_stays() {
    assert_holds(&pairs(), |pair| {
        let (name, ends) = pair.declared;
        let claims = ends.map(|end| format!("{name} != {end} or {SUCCESS} > 2"));
        match pair.audit(&Folder::new(), &claims) {
            Ok(decided) => (decided.iter().filter(|claim| claim["verdict"] == "proved"))
                .map(|claim| format!("{pair:?}: {} is proved", claim["claim"]))
                .collect(),
            Err(refusal) => vec![refusal],
        }
    });
}

#[test]
fn what_follows_from_a_proved_claim_is_never_refuted_and_each_refutation_replays() {
    assert_holds(&pairs(), |pair| {
        let folder = Folder::new();
        // A factor is at least the product, so each of these follows from that rung too.
        let weaker = ["phi", "iota_f"].map(|factor| format!("{factor} > {}", LADDER[1]));
        let rungs = LADDER.map(|bound| format!("{SUCCESS} > {bound}"));
        let decided = match pair.audit(&folder, &[&rungs[..], &weaker].concat()) {
            Ok(decided) => decided,
            Err(refusal) => return vec![refusal],
        };
        let implications = [(1, 0), (2, 0), (2, 1), (1, 3), (1, 4), (2, 3), (2, 4)];
        let contradictions = implications.into_iter().filter(|&(strong, weak)| {
            decided[strong]["verdict"] == "proved" && decided[weak]["verdict"] == "refuted"
        });
        let contradictions = contradictions.map(|(strong, weak)| {
            format!(
                "{} is proved, and {} refuted",
                decided[strong]["claim"], decided[weak]["claim"]
            )
        });
        let replays = decided
            .iter()
            .filter_map(|claim| replay_fault(&folder, claim));
        let faults = contradictions.chain(replays);
        faults
            .map(|fault| format!("{pair:?}: {fault}"))
            .collect_vec()
    });
}
