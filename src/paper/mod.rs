//! The paper as a vocabulary for the language: its variables, how they are related, the names
//! derived from its model, and its claims.

mod claims;
pub mod derive;
mod game;
mod measures;
mod names;
#[cfg(test)]
mod tests;
mod three_pairs;
mod vocabulary;

pub use claims::{PAPER_CLAIMS, built_in_file, is_unchanged, standard_lemmas};
pub use measures::Measure;
pub use names::VariableNames;
pub use three_pairs::three_pair_values;
pub use vocabulary::{
    best, by_rules, derived, plain_spelling, unused_note, vocabulary, within_regime,
};
