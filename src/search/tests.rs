//! Each tactic has a claim that is decided with it, and left undecided without it.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use serde_json::Value;

use crate::audit::{Verdict, read_claims};
use crate::input::source;
use crate::observer::Silent;
use crate::threads::on_threads;

thread_local! {
    static SWITCHED_OFF: Cell<&'static str> = const { Cell::new("") };
}

/// Each tactic that any search has asked about.
static ASKED: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

pub fn is_on(tactic: &'static str) -> bool {
    ASKED.lock().unwrap().insert(tactic);
    SWITCHED_OFF.get() != tactic
}

/// Whether the file's last claim gets the verdict that it expects. All the work is done on the one
/// thread that has the switch.
fn is_decided(file: &Value, without: &'static str) -> bool {
    let decided = on_threads(Some(1), || {
        SWITCHED_OFF.set(without);
        let sources = [source("own.yaml", &file.to_string())];
        let set = read_claims(&sources, &Default::default(), &Silent)?;
        let last = *set.own().last().unwrap();
        let verdict = set.decide(&[last], &Silent)?[&last].verdict();
        assert!([Verdict::Undecided, set.wording(last).expect].contains(&verdict));
        Ok(verdict != Verdict::Undecided)
    });
    decided.unwrap()
}

#[test]
fn each_tactic_decides_a_claim_that_is_lost_without_it() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tactics.yaml");
    let text = std::fs::read_to_string(path).unwrap().leak();
    let files: BTreeMap<&str, Value> = serde_yaml::from_str(text).unwrap();
    let mut faults = Vec::new();
    for (&tactic, file) in &files {
        let outcomes = ["", tactic].map(|without| is_decided(file, without));
        if outcomes != [true, false] {
            faults.push(format!("with and without {tactic}: {outcomes:?}"));
        }
    }
    for tactic in ASKED.lock().unwrap().iter() {
        if !files.contains_key(tactic) {
            faults.push(format!("{tactic} has no claim"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
