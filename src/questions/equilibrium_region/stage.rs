//! Fig. 2: the bounds of Eq. (2) over Theorem 1's range of prices.

use itertools::Itertools;

use super::figure;
use crate::error::Result;
use crate::input::Options;
use crate::model::{Description, Family, Links, Network, Policy, Symbol, price_range_policy};
use crate::number::{Certified, Decided, Decimal, Digits, Field, Real, refine};
use crate::output::figure::Page;
use crate::output::table::{Head, Table};
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables, shares};

/// The marked prices get as few of these digits as keep them apart.
const LABEL_DIGITS: std::ops::RangeInclusive<u32> = 4..=24;

pub struct EquilibriumRegion {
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

impl EquilibriumRegion {
    fn table(&self, head: &Head, links: &Links<Real>, digits: Digits) -> Decided<Table> {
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
            table.try_row(|row| {
                row.real(&member.price(links), digits)?;
                for end in Family::through(links, member).ends()? {
                    row.real(&end.full_duplex, digits)?;
                }
                row.decimal(&corner).decimal(&corner_share);
                Ok(())
            })?;
        }
        Ok(table)
    }

    fn labels(&self, digits: Digits) -> Result<[Decimal; 3]> {
        Ok(refine(digits, |precision| {
            let [least, corner, greatest] = marked_prices(&self.network.links(precision))
                .map(|price| Decimal::of(&price, digits));
            Ok([least?, corner?, greatest?])
        })?)
    }

    fn page(&self, picture: &Picture, table: &Table) -> Result<Page> {
        let mut tries = LABEL_DIGITS.map(|digits| self.labels(Digits::fixed(digits)));
        let value = |label: &Decimal| {
            crate::number::parse_rational(&label.text).map_err(|_| label.text.clone())
        };
        let distinct = tries.find(|labels| {
            labels
                .as_ref()
                .map_or(true, |labels| labels.iter().map(value).all_unique())
        });
        let are_alike = distinct.is_none();
        let labels =
            distinct.unwrap_or_else(|| self.labels(Digits::fixed(*LABEL_DIGITS.start())))?;
        picture.page(|sheet| {
            let mut sketch = figure::sketch(sheet, table, &labels);
            if self.network.description == Description::Physical {
                sketch.footnote(
                    "SNR is taken at the link distance *r*, so *φ* = exp(−*θ*/SNR). The paper \
                     gives it at *d*; the two agree at *κ* = 1.",
                );
            }
            sketch.footnote(
                "The lower bound of Eq. (2) is clamped at 0. The region does not depend on *β*.",
            );
            if are_alike {
                sketch.footnote(&format!(
                    "Some marked prices agree to more than {} digits. The axis still runs from \
                     the first to the last.",
                    LABEL_DIGITS.end()
                ));
            }
            sketch
        })
    }
}

impl Illustrated for EquilibriumRegion {
    const TITLE: &'static str = "Mixed Nash equilibria at each price";

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let network = plan.network(&options.network()?)?;
        for (&parameter, value) in network
            .values
            .iter()
            .filter(|(parameter, _)| **parameter != Symbol::Beta)
        {
            plan.show(parameter, value);
        }
        Ok(Self {
            network,
            points: plan.points(options, 201, 2..=100_001, |points| points)?,
        })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let head = head.reals(["c_hd"]).ending_coordinates().reals([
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
        let page = self.page(picture, &table)?;
        Ok((vec![Box::new(table)], page))
    }
}
