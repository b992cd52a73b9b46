//! Fig. 5, beyond the paper: the kinds of equilibrium over the plane of the two prices.
//!
//! The grid comes from the game solver and the polygons from elimination, so each tests the other.

use itertools::Itertools;
use rayon::prelude::*;
use rug::Rational;

use super::figure;
use crate::error::Result;
use crate::game::{Equilibria, Kind, regions};
use crate::input::Options;
use crate::model::{Links, MAX_ROUNDED_DIGITS, Prices};
use crate::number::Digits;
use crate::output::figure::Page;
use crate::output::table::{Head, Table, Type};
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables, shares, without_noise};

/// The greatest c_hd. Above 1 nobody sends in half duplex.
const REACH: (i32, i32) = (5, 4);

pub struct EquilibriumKinds {
    links: Links<Rational>,
    points: usize,
    /// What the figure says of a physical network.
    footnote: Option<String>,
}

impl EquilibriumKinds {
    /// On the paper's line, so that the grid's diagonal follows that line exactly.
    fn limit(&self) -> [Rational; 2] {
        let prices = Prices::proportional(REACH.into(), &self.links.beta);
        [prices.half_duplex, prices.full_duplex]
    }

    fn grid(&self, head: Head, digits: Digits) -> Table {
        let head = head.reals(["c_hd", "c_fd"]).ending_coordinates();
        let head = Kind::ALL
            .iter()
            .fold(head, |head, kind| head.column(kind.name(), Type::Flag));
        let head = head
            .column("extreme_equilibria", Type::Integer)
            .column("components", Type::Integer);
        let [c_hd, c_fd] = self.limit().map(|limit| {
            shares(self.points)
                .map(|share| share * &limit)
                .collect_vec()
        });
        let grid = itertools::iproduct!(&c_hd, &c_fd).collect_vec();
        let solve = |&(c_hd, c_fd): &(&Rational, &Rational)| {
            let prices = Prices {
                half_duplex: c_hd.clone(),
                full_duplex: c_fd.clone(),
            };
            let equilibria = Equilibria::at(&self.links, &prices);
            (
                equilibria.kinds(),
                equilibria.extreme.len(),
                equilibria.components.len(),
            )
        };
        let solutions: Vec<_> = grid.par_iter().map(solve).collect();
        let mut table = Table::new(head.column("on_papers_line", Type::Flag));
        for ((c_hd, c_fd), (kinds, extreme, components)) in grid.into_iter().zip(solutions) {
            let on_line = Prices::proportional(c_hd.clone(), &self.links.beta).full_duplex == *c_fd;
            table.row(|row| {
                let flags = Kind::ALL.iter().map(|kind| kinds.contains(kind));
                flags
                    .fold(row.rationals([c_hd, c_fd], digits), |row, flag| {
                        row.flag(flag)
                    })
                    .integer(extreme)
                    .integer(components)
                    .flag(on_line)
            });
        }
        table
    }

    fn polygons(&self, head: Head, digits: Digits) -> Table {
        let head = head
            .column("kind", Type::Text)
            .column("region", Type::Integer)
            .column("corner", Type::Integer);
        let mut table = Table::new(head.ending_coordinates().reals(["c_hd", "c_fd"]));
        for (region, (kind, corners)) in regions(&self.links, &self.limit()).iter().enumerate() {
            for (index, corner) in corners.iter().enumerate() {
                table.row(|row| {
                    row.text(kind.name())
                        .integer(region)
                        .integer(index)
                        .rationals(corner, digits)
                });
            }
        }
        table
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
        let rounded = network
            .without_noise()
            .rounded_links(plan.around.digits.min(Digits::fixed(MAX_ROUNDED_DIGITS)))?;
        plan.remarks.extend(rounded.remark());
        Ok(Self {
            footnote: rounded.remark().map(|remark| format!("Here {remark}.")),
            links: rounded.links,
            points: plan.points(options, 51, 2..=501, |points| points * points)?,
        })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let grid = self.grid(head.clone(), digits);
        let polygons = self.polygons(head, digits);
        let page = picture.page(|sheet| {
            let mut sketch = figure::sketch(sheet, &grid, &polygons);
            sketch.footnotes.extend(self.footnote.clone());
            sketch
        })?;
        Ok((vec![Box::new(grid), Box::new(polygons)], page))
    }
}
