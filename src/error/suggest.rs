//! Finds the name that a misspelt one was meant to be.

use itertools::Itertools;

const MAX_LISTED: usize = 20;
const MAX_COMPARED_LENGTH: usize = 100;

/// Asks whether the closest of `known` was meant, if one is close.
pub fn did_you_mean<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let plain = |name: &str| name.to_lowercase().replace(['-', ' '], "_");
    let distance = |name: &str| strsim::damerau_levenshtein(&plain(wrong), &plain(name));
    let is_short = |name: &&str| name.len().max(wrong.len()) <= MAX_COMPARED_LENGTH;
    let closest = known
        .into_iter()
        .filter(is_short)
        .min_by_key(|name| distance(name))?;
    (distance(closest) <= (wrong.chars().count() + 1) / 3)
        .then(|| format!("did you mean `{closest}`?"))
}

/// The closest of `known`, or else all of them if they are few.
pub fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known = known.into_iter().collect_vec();
    let are_few = (1..=MAX_LISTED).contains(&known.len());
    let list = || are_few.then(|| format!("it may be {}", known.join(", ")));
    did_you_mean(wrong, known.iter().copied()).or_else(list)
}
