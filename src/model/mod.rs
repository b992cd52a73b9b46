//! The network of arXiv:1709.07771, written once and generic over its number type. No I/O.

mod anarchy;
mod family;
mod geometry;
mod links;
mod network;
mod optimum;
mod parameter;
mod payoff;
mod policy;
mod rounded;
#[cfg(test)]
mod tests;

pub use anarchy::{price_of_anarchy, worst_throughput};
pub use family::{Family, NamedPrice, price_bounds_for, price_range_policy};
pub use geometry::{Node, Path, Role};
pub use links::{Links, interference_factor};
pub use network::{Description, MAX_DECAY, Network, Primitive};
pub use optimum::{Border, Edge, OPTIMUM, Optimum, Regime, Rule};
pub use parameter::Parameter;
pub use payoff::{Action, Prices, Strategy};
pub use policy::Policy;
pub use rounded::{MAX_ROUNDED_DIGITS, TooExtreme};
