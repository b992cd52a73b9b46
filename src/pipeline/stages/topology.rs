//! Fig. 1: the positions of the nodes, in units of r.

use rug::Rational;

use super::plot::{About, Plot, Reading};
use crate::error::Result;
use crate::figure::{self, Sketch};
use crate::input::{Fields, NetworkSettings};
use crate::model::{Node, Parameter};
use crate::number::Digits;
use crate::table::{Frame, Head, Table, Type};

pub struct Topology {
    kappa: Rational,
}

impl Plot for Topology {
    fn about() -> About {
        About {
            title: "The two pairs",
            keys: &["kappa"],
            suffixes: &[""],
            assumptions: &[],
        }
    }

    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self> {
        let kappa = NetworkSettings::of_fields(fields)?.rational(Parameter::Kappa)?;
        reading.show(Parameter::Kappa, &kappa.clone().into());
        Ok(Self { kappa })
    }

    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>> {
        let head = head.column("node", Type::Text).located();
        let mut table = Table::new(head.column("pair", Type::Integer).reals(["x", "y"]));
        for node in Node::ALL {
            table
                .row()
                .text(&node.name())
                .integer(node.pair as usize)
                .rationals(&node.position(&self.kappa), digits);
        }
        Ok(vec![table])
    }

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch> {
        figure::topology::sketch(&tables[0])
    }
}
