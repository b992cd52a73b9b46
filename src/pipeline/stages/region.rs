//! Fig. 2: the bounds of Eq. (2) over Theorem 1's range of prices.

use super::plot::{About, Plot, Reading, shares};
use crate::error::Result;
use crate::figure::{self, Sketch};
use crate::input::{Fields, NetworkSettings};
use crate::model::{Family, Links, Network, Parameter, Policy, price_range_policy};
use crate::number::{Certified, Decimal, Digits, Field, Real, Undecided, refine};
use crate::table::{Frame, Head, Table};

const LABEL_DIGITS: Digits = Digits::fixed(4);

pub struct Region {
    network: Network,
    points: usize,
}

/// The least price, the price at the corner of C1, and the greatest.
fn marked_prices(links: &Links<Real>) -> [Real; 3] {
    let policies = [
        price_range_policy(Real::zero()),
        Policy::never_waiting(Real::zero()),
        price_range_policy(Real::one()),
    ];
    policies.map(|policy| policy.price(links))
}

impl Region {
    fn table(
        &self,
        head: &Head,
        links: &Links<Real>,
        digits: Digits,
    ) -> std::result::Result<Table, Undecided> {
        let corner = Decimal::of(&marked_prices(links)[1], digits)?;
        // Without φ the share stays rational if the ι are.
        let [least, middle, greatest] = marked_prices(&Links {
            phi: Real::one(),
            ..links.clone()
        });
        let corner_share = Decimal::of(&((middle - &least) / (greatest - &least)), digits)?;
        let mut table = Table::new(head.clone());
        for share in shares(self.points) {
            let member = price_range_policy(Real::from(share));
            let mut row = table.row();
            row.real(&member.price(links), digits)?;
            for end in Family::through(links, member).ends()? {
                row.real(&end.full_duplex, digits)?;
            }
            row.decimal(&corner).decimal(&corner_share);
        }
        Ok(table)
    }
}

impl Plot for Region {
    fn about() -> About {
        About {
            title: "Mixed equilibria at each price",
            keys: &[
                "alpha", "theta", "kappa", "snr", "phi", "iota_c", "iota_f", "points",
            ],
            suffixes: &[""],
            assumptions: &[
                "SNR is taken at the link distance *r*, so *φ* = exp(−*θ*/SNR). \
                 The paper gives it at *d*; the two agree at *κ* = 1.",
                "The lower bound of Eq. (2) is clamped at 0. The region does not depend on *β*.",
            ],
        }
    }

    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self> {
        let network = reading.network(&NetworkSettings::of_fields(fields)?)?;
        for (&parameter, value) in network
            .values
            .iter()
            .filter(|(parameter, _)| **parameter != Parameter::Beta)
        {
            reading.show(parameter, value);
        }
        Ok(Self {
            network,
            points: reading.points(fields, 201, 2..=100_001, |points| points)?,
        })
    }

    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>> {
        let head = head.reals(["c_hd"]).located().reals([
            "pi_fd_min",
            "pi_fd_max",
            "c_hd_corner",
            "corner_share",
        ]);
        let table = refine(digits, |precision| {
            let links = self
                .network
                .links(precision)
                .try_map(|term| Ok(Real::enclosing(term)))?;
            self.table(&head, &links, digits)
        })?;
        Ok(vec![table])
    }

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch> {
        let labels = refine(LABEL_DIGITS, |precision| {
            let [least, corner, greatest] = marked_prices(&self.network.links(precision))
                .map(|price| Decimal::of(&price, LABEL_DIGITS));
            Ok([least?, corner?, greatest?])
        })?;
        figure::region::sketch(&tables[0], &labels)
    }
}
