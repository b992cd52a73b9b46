//! Fig. 5, beyond the paper: the kinds of equilibrium over the plane of the two prices.
//!
//! The grid comes from the game solver and the polygons from elimination, so each tests the other.

use itertools::Itertools;
use rayon::prelude::*;
use rug::Rational;

use super::plot::{About, Plot, Reading, shares};
use crate::error::Result;
use crate::figure::{self, Sketch, equation};
use crate::game::{Game, Kind, regions};
use crate::input::Fields;
use crate::model::{Links, Parameter, Prices};
use crate::number::Digits;
use crate::table::{Frame, Head, Table, Type};

/// The greatest c_hd. Above 1 nobody sends in half duplex.
const REACH: (i32, i32) = (5, 4);

pub struct Atlas {
    links: Links<Rational>,
    points: usize,
}

impl Atlas {
    /// On the paper's line, so that the grid's diagonal follows that line exactly.
    fn limit(&self) -> [Rational; 2] {
        let prices = Prices::proportional(REACH.into(), &self.links.beta);
        [prices.half_duplex, prices.full_duplex]
    }

    fn grid(&self, head: Head, digits: Digits) -> Table {
        let head = head.reals(["c_hd", "c_fd"]).located();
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
            let equilibria = Game::new(&self.links, prices).equilibria();
            (
                equilibria.kinds(),
                equilibria.extreme.len(),
                equilibria.components.len(),
            )
        };
        let solutions: Vec<_> = grid.par_iter().map(solve).collect();
        let mut table = Table::new(head.column("on_papers_line", Type::Flag));
        for ((c_hd, c_fd), (kinds, extreme, components)) in grid.into_iter().zip(solutions) {
            let mut row = table.row();
            row.rationals([c_hd, c_fd], digits);
            for kind in Kind::ALL {
                row.flag(kinds.contains(&kind));
            }
            let on_line = Prices::proportional(c_hd.clone(), &self.links.beta).full_duplex == *c_fd;
            row.integer(extreme).integer(components).flag(on_line);
        }
        table
    }

    fn polygons(&self, head: Head, digits: Digits) -> Table {
        let head = head
            .column("kind", Type::Text)
            .column("region", Type::Integer)
            .column("corner", Type::Integer);
        let mut table = Table::new(head.located().reals(["c_hd", "c_fd"]));
        for (region, (kind, corners)) in regions(&self.links, &self.limit()).iter().enumerate() {
            for (index, corner) in corners.iter().enumerate() {
                table
                    .row()
                    .text(kind.name())
                    .integer(region)
                    .integer(index)
                    .rationals(corner, digits);
            }
        }
        table
    }
}

impl Plot for Atlas {
    fn about() -> About {
        About {
            title: "Kinds of equilibrium at any prices",
            keys: &["iota_c", "iota_f", "beta", "points"],
            suffixes: &["", "_regions"],
            assumptions: &["Beyond the paper, which studies symmetric mixed \
                 equilibria on the dashed line only."],
        }
    }

    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self> {
        let links = reading.links(fields)?;
        for (parameter, value) in [
            (Parameter::IotaC, &links.iota_c),
            (Parameter::IotaF, &links.iota_f),
            (Parameter::Beta, &links.beta),
        ] {
            reading.show(parameter, &value.clone().into());
        }
        reading.settings.push(equation("*φ*", 1));
        Ok(Self {
            links,
            points: reading.points(fields, 51, 2..=501, |points| points * points)?,
        })
    }

    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>> {
        Ok(vec![
            self.grid(head.clone(), digits),
            self.polygons(head, digits),
        ])
    }

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch> {
        figure::atlas::sketch(&tables[0], &tables[1])
    }
}
