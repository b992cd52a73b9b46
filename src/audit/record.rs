//! A claim and its verdict, as a study's manifest keeps them.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::claim::{ClaimSet, Entry};
use super::decision::Decisions;
use super::wording::lines;
use crate::paper::plain_spelling;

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
    /// Spelling does not count, and a release may reword the claims that it brings.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        (self.built_in && other.built_in) || self.parts() == other.parts()
    }

    /// The claim and each step, as their keys with their items, in one spelling and one order. What
    /// the file says of a name under `with` is left out, since the claim does not rest on it.
    fn parts(&self) -> Vec<(&str, Vec<String>)> {
        let mut parts = self.claim.split("; ").map(key_and_items).collect_vec();
        let with = parts.iter().filter(|(key, _)| *key == "with");
        let set = with.flat_map(|(_, items)| items).map(|item| name_of(item));
        let set = set.collect_vec();
        for (key, items) in &mut parts {
            if ["variables", "define"].contains(key) {
                items.retain(|item| !set.contains(&name_of(item)));
            }
        }
        parts.retain(|(_, items)| !items.is_empty());
        parts
    }

    pub fn all(set: &ClaimSet, decisions: &Decisions) -> Vec<Self> {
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

/// Takes apart a text such as `with: x = 1, y = max(x, 2)`.
fn key_and_items(part: &str) -> (&str, Vec<String>) {
    let (key, list) = part.split_once(": ").unwrap_or(("claim", part));
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        c == ',' && depth == 0
    };
    let items = list.split(is_separator);
    let items = items.map(|item| item.split(" = ").map(plain_spelling).join(" = "));
    (key, items.sorted().collect())
}

/// The x of `x = 1` or of `x in (0, 1)`.
fn name_of(item: &str) -> String {
    plain_spelling(item.trim().split(' ').next().unwrap_or_default())
}

fn in_full(entry: &Entry) -> String {
    let wording = &entry.wording;
    let ranges = wording
        .ranges
        .iter()
        .map(|(name, range)| format!("{name} in {range}"));
    let mut parts = vec![wording.claim.clone()];
    for (key, mut items) in [
        ("assume", wording.assume.clone()),
        ("with", lines(&wording.with)),
        ("define", lines(&wording.define)),
        ("variables", ranges.collect()),
        ("simulate", lines(&wording.simulate)),
    ] {
        // Their order says nothing.
        items.sort_by_key(|item| item.replace(' ', ""));
        parts.extend((!items.is_empty()).then(|| format!("{key}: {}", items.join(", "))));
    }
    parts.join("; ")
}
