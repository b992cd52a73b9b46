//! The paper's claims, built into the program.

macro_rules! claim_files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../paper-checks/", $name)))),*]
    };
}

/// Each file's name and text, in the order of their names.
pub const PAPER_CLAIMS: [(&str, &str); 11] = claim_files![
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
];

/// The name that a built-in file has in a study made by version 0.1. `None` if it had none.
pub fn former_name(name: &str) -> Option<&str> {
    match name {
        "09-bounds-and-trends.yaml" => Some("9a-questions.yaml"),
        "10-layouts.yaml" => Some("9b-layouts.yaml"),
        "11-learning.yaml" => Some("9c-learning.yaml"),
        _ => name.strip_prefix('0'),
    }
}

/// The ids of the built-in claims that hold what a search could not find out about these names.
pub fn standard_lemmas(name: &str, has_two_points: bool) -> &'static [&'static str] {
    match name {
        "best_throughput" if has_two_points => &["best-throughput", "better-links"],
        "best_throughput" => &["best-throughput"],
        "throughput" if has_two_points => &["better-links-any-policy"],
        "worst_throughput" => &["worst-is-positive", "worst-below-best"],
        "poa" => &["price-of-anarchy"],
        _ => &[],
    }
}

/// Whether this is a built-in file, under its present or its former name, and has this claim.
pub fn is_built_in(path: &str, id: &str) -> bool {
    let file = path.rsplit('/').next();
    let mut texts = PAPER_CLAIMS
        .into_iter()
        .filter(|(name, _)| file == Some(name) || file == former_name(name));
    texts.any(|(_, text)| {
        let after_keys = text.split("id: ").skip(1);
        let mut ids = after_keys.filter_map(|rest| rest.split([',', '\r', '\n']).next());
        ids.any(|own| own == id)
    })
}
