//! Fig. 1: the positions of the nodes, in units of r.

use rug::Rational;

use crate::error::Result;
use crate::input::{Fields, NetworkSettings};
use crate::model::{Station, Symbol};
use crate::number::Digits;
use crate::output::figure::{self, Sketch};
use crate::output::table::{Head, Table, Type};
use crate::pipeline::stages::StagePlan;
use crate::pipeline::stages::figure::{About, Illustrated};

pub struct Topology {
    kappa: Rational,
}

impl Illustrated for Topology {
    fn about() -> About {
        About {
            title: "The two pairs",
            keys: vec!["kappa"],
        }
    }

    fn read(fields: &Fields, plan: &mut StagePlan) -> Result<Self> {
        let kappa = NetworkSettings::of_fields(fields)?.rational(Symbol::Kappa)?;
        plan.show(Symbol::Kappa, &kappa.clone().into());
        Ok(Self { kappa })
    }

    fn make(&self, head: Head, digits: Digits) -> Result<(Vec<Table>, Sketch)> {
        let head = head.column("node", Type::Text).located();
        let mut table = Table::new(head.column("pair", Type::Integer).reals(["x", "y"]));
        for node in Station::ALL {
            table.row(|row| {
                row.text(&node.name())
                    .integer(node.pair as usize)
                    .rationals(&node.position(&self.kappa), digits)
            });
        }
        let sketch = figure::topology::sketch(&table.read_back()?)?;
        Ok((vec![table], sketch))
    }
}
