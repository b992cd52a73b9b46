//! The paper's claims, built into the program.

macro_rules! claim_files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../paper-checks/", $name)))),*]
    };
}

/// Each file's name and text, in the order of their names.
pub const PAPER_CLAIMS: [(&str, &str); 11] = claim_files![
    "1-model.yaml",
    "2-equilibria.yaml",
    "3-throughput.yaml",
    "4-appendix.yaml",
    "5-optimum.yaml",
    "6-anarchy.yaml",
    "7-pure-equilibria.yaml",
    "8-simulation.yaml",
    "9a-questions.yaml",
    "9b-layouts.yaml",
    "9c-learning.yaml",
];

/// The ids of the built-in claims that hold what a search could not find out about these names.
pub fn standard_lemmas(name: &str) -> &'static [&'static str] {
    match name {
        "best_throughput" => &["best-throughput"],
        "worst_throughput" => &["worst-is-positive", "worst-below-best"],
        "poa" => &["price-of-anarchy"],
        _ => &[],
    }
}
