//! The paper's claims, built into the program.

use super::derived;
use crate::language::Term;

macro_rules! claim_files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../paper-checks/", $name)))),*]
    };
}

/// Each file's name and text, in the order of their names.
pub const PAPER_CLAIMS: [(&str, &str); 16] = claim_files![
    "01-model.yaml",
    "02-equilibria.yaml",
    "03-throughput.yaml",
    "04-appendix.yaml",
    "05-optimum.yaml",
    "06-anarchy.yaml",
    "07-pure-equilibria.yaml",
    "08-simulation.yaml",
    "09-bounds-and-trends.yaml",
    "10-layouts.yaml",
    "11-learning.yaml",
    "12-worked-links.yaml",
    "13-worked-equilibria.yaml",
    "14-worked-throughput.yaml",
    "15-worked-optimum.yaml",
    "16-worked-fair-equilibrium.yaml",
];

/// The ids of the built-in claims that hold what a search could not find out about these terms.
/// A term counts for what it is, at any values and under any name.
pub fn standard_lemmas(
    terms: &[&Term],
    has_two_points: bool,
    is_strict: bool,
) -> Vec<&'static str> {
    let is_strict = has_two_points && is_strict;
    let subjects = [
        ("best_throughput", true, "best-throughput"),
        ("best_throughput", has_two_points, "better-links"),
        ("throughput", has_two_points, "better-links-any-policy"),
        ("best_throughput", is_strict, "strictly-better-links"),
        ("throughput", is_strict, "strictly-better-links-any-policy"),
        ("worst_throughput", true, "worst-is-positive"),
        ("worst_throughput", true, "worst-below-best"),
        ("poa", true, "price-of-anarchy"),
    ];
    let parts: Vec<_> = terms.iter().flat_map(|term| term.subterms()).collect();
    let occurs = |name: &str| {
        let subject = derived(name).expect("the paper has it");
        let pattern = subject.terms()[0];
        parts.iter().any(|part| pattern.matching(part).is_some())
    };
    let needed = subjects
        .into_iter()
        .filter(|(name, applies, _)| *applies && occurs(name));
    needed.map(|(.., id)| id).collect()
}

/// Whether this is the very text of a built-in file.
pub fn is_unchanged(text: &str) -> bool {
    let mut built_in = PAPER_CLAIMS.into_iter();
    built_in.any(|(_, original)| original.lines().eq(text.lines()))
}

/// The text of the built-in file that has this path's name.
pub fn built_in_file(path: &str) -> Option<&'static str> {
    let file = path.rsplit('/').next();
    let mut built_in = PAPER_CLAIMS.into_iter();
    let found = built_in.find(|(name, _)| file == Some(name));
    found.map(|(_, text)| text)
}
