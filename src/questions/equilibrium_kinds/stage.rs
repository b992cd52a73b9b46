//! Fig. 5, beyond the paper: the kinds of equilibrium over the plane of the two prices.
//!
//! The grid comes from the game solver and the polygons from elimination, so each tests the other.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};

use super::exact::{AtNetwork, PricedMinor, symbolic_links};
use super::figure;
use crate::algebra::{Minors, RationalFunction};
use crate::error::Result;
use crate::game::{Equilibria, Kind, Payoffs, regions};
use crate::input::Options;
use crate::model::{Links, Network, Prices};
use crate::number::{Decimal, Digits};
use crate::output::figure::Page;
use crate::output::table::{Head, Table, Type};
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables, shares, without_noise};

/// The greatest c_hd. Above 1 nobody sends in half duplex.
const REACH: (i32, i32) = (5, 4);

pub struct EquilibriumKinds {
    /// With φ = 1.
    network: Network,
    points: usize,
}

/// One network's game at all prices up to a limit.
struct PricePlane<'a> {
    links: Links<RationalFunction>,
    network: AtNetwork<'a>,
    /// On the paper's line, so that the grid's diagonal follows that line exactly.
    limit: [RationalFunction; 2],
    digits: Digits,
}

impl PricePlane<'_> {
    fn priced_minors(&mut self, minors: &Minors) -> Result<Vec<PricedMinor>> {
        let [half, full] = PricedMinor::shares().map(RationalFunction::variable);
        let prices = Prices {
            half_duplex: half * &self.limit[0],
            full_duplex: full * &self.limit[1],
        };
        let values = minors.values(&Payoffs::at(&self.links, &prices).0);
        values
            .iter()
            .map(|minor| PricedMinor::new(minor.numerator(), &mut self.network))
            .collect()
    }

    fn prices_along(&mut self, axis: usize, points: usize) -> Result<Vec<Decimal>> {
        shares(points)
            .map(|share| RationalFunction::constant(share) * &self.limit[axis])
            .map(|price| self.network.decimal(&price, self.digits))
            .collect()
    }

    fn grid(&mut self, head: Head, points: usize) -> Result<Table> {
        let head = head.reals(["c_hd", "c_fd"]).ending_coordinates();
        let head = Kind::ALL
            .iter()
            .fold(head, |head, kind| head.column(kind.name(), Type::Flag));
        let head = head
            .column("extreme_equilibria", Type::Integer)
            .column("components", Type::Integer);
        let mut table = Table::new(head.column("on_papers_line", Type::Flag));
        let minors = Minors::of_shape((4, 4));
        let priced = self.priced_minors(&minors)?;
        let (c_hd, c_fd) = (self.prices_along(0, points)?, self.prices_along(1, points)?);
        let shares = shares(points).collect_vec();
        let mut by_signs = HashMap::new();
        for (x, y) in iproduct!(0..points, 0..points) {
            let signs: Vec<_> = priced
                .iter()
                .map(|minor| minor.sign([&shares[x], &shares[y]], &mut self.network))
                .try_collect()?;
            let equilibria = by_signs
                .entry(signs)
                .or_insert_with_key(|signs| Equilibria::of_signs(&minors, signs));
            let kinds = equilibria.kinds();
            table.row(|row| {
                let flags = Kind::ALL.iter().map(|kind| kinds.contains(kind));
                flags
                    .fold(row.decimals([&c_hd[x], &c_fd[y]]), |row, flag| {
                        row.flag(flag)
                    })
                    .integer(equilibria.extreme.len())
                    .integer(equilibria.components.len())
                    .flag(x == y)
            });
        }
        Ok(table)
    }

    fn polygons(&mut self, head: Head) -> Result<Table> {
        let head = head
            .column("kind", Type::Text)
            .column("region", Type::Integer)
            .column("corner", Type::Integer);
        let mut table = Table::new(head.ending_coordinates().reals(["c_hd", "c_fd"]));
        let regions = regions(&self.links, &self.limit, &mut |value| {
            self.network.sign(value)
        })?;
        for (region, (kind, corners)) in regions.iter().enumerate() {
            for (index, corner) in corners.iter().enumerate() {
                let prices: Vec<_> = corner
                    .iter()
                    .map(|price| self.network.decimal(price, self.digits))
                    .try_collect()?;
                table.row(|row| {
                    row.text(kind.name())
                        .integer(region)
                        .integer(index)
                        .decimals(&prices)
                });
            }
        }
        Ok(table)
    }
}

impl Illustrated for EquilibriumKinds {
    const TITLE: &'static str = "Kinds of Nash equilibrium at any prices";

    fn suffixes(&self) -> Vec<String> {
        ["", "_regions"].map(str::to_owned).to_vec()
    }

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let network = plan.network(&options.network()?)?;
        without_noise(&network).for_each(|(parameter, value)| plan.show(parameter, value));
        Ok(Self {
            network: network.without_noise(),
            points: plan.points(options, 51, 2..=501, |points| points * points)?,
        })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let (links, point) = symbolic_links(&self.network);
        let limit = Prices::proportional(RationalFunction::constant(REACH), &links.beta);
        let mut plane = PricePlane {
            links,
            network: AtNetwork::new(&point),
            limit: [limit.half_duplex, limit.full_duplex],
            digits,
        };
        let grid = plane.grid(head.clone(), self.points)?;
        let polygons = plane.polygons(head)?;
        let page = picture.page(|sheet| figure::sketch(sheet, &grid, &polygons))?;
        Ok((vec![Box::new(grid), Box::new(polygons)], page))
    }
}
