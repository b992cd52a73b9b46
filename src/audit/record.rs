//! A claim and its verdict, as a study's manifest keeps them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::claim::{ClaimSet, Entry};
use super::verdict::Decision;
use super::wording::lines;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ClaimRecord {
    pub id: String,
    /// All that gives it its meaning, in its author's words, so that no release prints it
    /// otherwise. Its steps follow, each with its verdict.
    pub claim: String,
    pub verdict: String,
    /// Whether it was one of the built-in claims, unchanged.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub built_in: bool,
}

impl ClaimRecord {
    /// Spaces do not count, and a release may reword the claims that it brings.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|record| record.claim.replace(' ', ""));
        own == others || (self.built_in && other.built_in)
    }

    pub fn all(set: &ClaimSet, decisions: &BTreeMap<usize, Decision>) -> Vec<Self> {
        let record = |index: usize| {
            let entry = &set.claims[index];
            let mut claim = in_full(entry);
            for (step, number) in entry.steps.iter().zip(1..) {
                let verdict = decisions[step].verdict().name();
                claim += &format!(
                    "; step {number}, {verdict}: {}",
                    in_full(&set.claims[*step])
                );
            }
            Self {
                id: entry.wording.id.clone(),
                claim,
                verdict: decisions[&index].verdict().name().to_owned(),
                built_in: entry.is_unchanged,
            }
        };
        set.own().into_iter().map(record).collect()
    }
}

fn in_full(entry: &Entry) -> String {
    let wording = &entry.wording;
    let mut parts = vec![wording.claim.clone()];
    for (key, mut items) in [
        ("assume", wording.assume.clone()),
        ("with", lines(&wording.with)),
        ("define", lines(&wording.define)),
        ("variables", wording.variables.clone()),
        ("simulate", lines(&wording.simulate)),
    ] {
        // Their order says nothing.
        items.sort_by_key(|item| item.replace(' ', ""));
        parts.extend((!items.is_empty()).then(|| format!("{key}: {}", items.join(", "))));
    }
    parts.join("; ")
}
