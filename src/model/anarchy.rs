//! The price of anarchy of Fig. 4.

use rug::Rational;

use super::{Links, price_bounds_for};
use crate::number::{Decided, Ordered};

/// The least throughput of an equilibrium with this π_fd, at any price.
///
/// Throughput is concave in π_hd, so the least is on C1 or C2.
pub fn worst_throughput<T: Ordered>(
    links: &Links<T>,
    full_duplex: &Rational,
    constant: impl Fn(&Rational) -> T,
) -> Decided<T> {
    let [on_c1, on_c2] =
        price_bounds_for(&constant(full_duplex)).map(|policy| policy.throughput(links));
    // At π_fd = 1 the two are one strategy, which no precision would show.
    Ok(if *full_duplex == 1 || on_c1.compare(&on_c2)?.is_le() {
        on_c1
    } else {
        on_c2
    })
}
