//! Finds the name that a misspelt one was meant to be.

use itertools::Itertools;

const MAX_LISTED: usize = 20;
const MAX_COMPARED_LENGTH: usize = 100;

/// The closest of `known`, or else all of them if they are few.
pub fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known = known.into_iter().collect_vec();
    let plain = |name: &str| name.to_lowercase().replace(['-', ' '], "_");
    let distance = |name: &str| strsim::damerau_levenshtein(&plain(wrong), &plain(name));
    let candidates = known
        .iter()
        .filter(|name| name.len().max(wrong.len()) <= MAX_COMPARED_LENGTH);
    let closest = candidates.min_by_key(|name| distance(name));
    match closest.filter(|name| distance(name) <= (wrong.len() + 1) / 3) {
        Some(name) => Some(format!("did you mean `{name}`?")),
        None if (1..=MAX_LISTED).contains(&known.len()) => {
            Some(format!("it may be {}", known.join(", ")))
        }
        None => None,
    }
}
