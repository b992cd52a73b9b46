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
    /// otherwise.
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
        let record = |(&index, decision): (&usize, &Decision)| {
            let entry = &set.claims[index];
            Self {
                id: entry.wording.id.clone(),
                claim: in_full(entry),
                verdict: decision.verdict().name().to_owned(),
                built_in: entry.is_unchanged,
            }
        };
        decisions.iter().map(record).collect()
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
