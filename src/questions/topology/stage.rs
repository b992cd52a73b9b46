//! Fig. 1: the positions of the nodes, in units of r.

use rug::Rational;

use super::figure;
use crate::error::Result;
use crate::input::Options;
use crate::model::{Station, Symbol};
use crate::number::Digits;
use crate::output::figure::Page;
use crate::output::table::{Head, Table, Type};
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables};

pub struct Topology {
    kappa: Rational,
}

impl Illustrated for Topology {
    const TITLE: &'static str = "The two pairs";

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let kappa = options.network()?.rational(Symbol::Kappa)?;
        plan.show(Symbol::Kappa, &kappa.clone().into());
        Ok(Self { kappa })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let head = head.column("node", Type::Text).ending_coordinates();
        let mut table = Table::new(head.column("pair", Type::Integer).reals(["x", "y"]));
        for node in Station::ALL {
            table.row(|row| {
                row.text(&node.name())
                    .integer(node.pair as usize)
                    .rationals(&node.position(&self.kappa), digits)
            });
        }
        let page = picture.page(|sheet| figure::sketch(sheet, &table))?;
        Ok((vec![Box::new(table)], page))
    }
}
