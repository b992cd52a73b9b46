//! One folder for each question that fdnash answers.

pub mod derive;
pub mod equilibria;
pub mod equilibrium_kinds;
pub mod equilibrium_region;
pub mod eval;
pub mod illustrated;
pub mod layout;
pub mod learn;
pub mod optimal_policy;
pub mod price_of_anarchy;
pub mod solve;
pub mod sweep;
pub mod topology;
