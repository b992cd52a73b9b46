//! The network of arXiv:1709.07771, written once and generic over its number type. No I/O.

mod anarchy;
mod family;
mod geometry;
mod links;
mod many_pairs;
mod network;
mod optimum;
mod payoff;
mod policy;
mod pricing;
#[cfg(test)]
mod tests;
mod variable;

pub use anarchy::worst_throughput;
pub use family::{Family, NamedPrice, Price, price_bounds_for, price_range_policy};
pub use geometry::{Path, Role, Station};
pub use links::{Links, interference_factor, own_factor, survival};
pub use many_pairs::{End, Placement, Radio, Receivers, THREE_PAIRS};
pub use network::{Description, Network, gain};
pub use optimum::{Border, Edge, OPTIMUM, OPTIMUM_BY_REGIME, Optimum, Regime, RegimeRule};
pub use payoff::{Action, Prices, Strategy, expectation, nfg};
pub use policy::Policy;
pub use pricing::UsagePrice;
pub use variable::{Symbol, spellings, typed_spellings};
