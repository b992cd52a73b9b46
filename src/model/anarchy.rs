//! The price of anarchy of Fig. 4.

use rug::Rational;

use super::{Links, price_bounds_for};

/// The least throughput of an equilibrium with this π_fd, at any price.
///
/// Throughput is concave in π_hd, so the least is on C1 or C2.
pub fn worst_throughput(links: &Links<Rational>, full_duplex: &Rational) -> Rational {
    let [on_c1, on_c2] = price_bounds_for(full_duplex).map(|policy| policy.throughput(links));
    on_c1.min(on_c2)
}

/// `None` stands for infinity: the equilibrium delivers nothing.
pub fn price_of_anarchy(optimum: &Rational, at_equilibrium: &Rational) -> Option<Rational> {
    (!at_equilibrium.is_zero()).then(|| Rational::from(optimum / at_equilibrium))
}
