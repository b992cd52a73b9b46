//! Fig. 4: the price of anarchy at each π_fd.

use rug::Rational;

use super::plot::{About, Plot, Reading, shares, symbol};
use crate::error::Result;
use crate::figure::anarchy::{Curve, MAX_CURVES};
use crate::figure::{self, Sketch, equation};
use crate::input::Fields;
use crate::model::{Links, Optimum, Parameter, price_of_anarchy, worst_throughput};
use crate::number::{Decimal, Digits, exact_text};
use crate::table::{Frame, Head, Table, Type};

pub struct Anarchy {
    curves: Vec<Links<Rational>>,
    points: usize,
    /// Where the figure clips the curves.
    poa_max: usize,
}

impl Plot for Anarchy {
    fn about() -> About {
        About {
            title: "The price of anarchy",
            keys: &["curves", "points", "poa_max"],
            suffixes: &[""],
            assumptions: &[
                "The worst equilibrium is taken among those with the given \
                 *π*_{fd}, at any price. It delivers nothing at *π*_{fd}\u{a0}=\u{a0}0.",
                "The paper names only its dashed *β* = 0.9. Its solid lines are \
                 taken to have Fig. 3's *β* = 0.7.",
            ],
        }
    }

    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self> {
        let list = fields.require("curves")?;
        if !(1..=MAX_CURVES).contains(&list.items().len()) {
            return Err(list.mismatch(&format!("a list of 1 to {MAX_CURVES} curves")));
        }
        let mut curves = Vec::new();
        for (index, curve) in list.items().iter().enumerate() {
            let links = reading.links(&curve.fields(&["iota_c", "iota_f", "beta"])?)?;
            for (name, value) in links.named().into_iter().skip(1) {
                reading.record(format!("curves.{index}.{name}"), exact_text(value));
            }
            curves.push(links);
        }
        reading.settings.push(equation("*φ*", 1));
        let points = reading.points(fields, 201, 2..=10_001, |points| points * curves.len())?;
        let poa_max = fields
            .read("poa_max", |top| top.count(2..=100_000))?
            .unwrap_or(30);
        reading.record("poa_max", poa_max);
        Ok(Self {
            curves,
            points,
            poa_max,
        })
    }

    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>> {
        let head = head.reals(["iota_c", "iota_f", "beta", "pi_fd"]).located();
        let mut table = Table::new(
            head.reals(["throughput_max", "throughput_worst", "poa"])
                .column("curve", Type::Integer),
        );
        for (index, links) in self.curves.iter().enumerate() {
            let best = Optimum::exact(links).throughput;
            for full_duplex in shares(self.points) {
                let worst = worst_throughput(links, &full_duplex);
                let poa = Decimal::of_ratio(price_of_anarchy(&best, &worst).as_ref(), digits);
                let values = [
                    &links.iota_c,
                    &links.iota_f,
                    &links.beta,
                    &full_duplex,
                    &best,
                    &worst,
                ];
                table
                    .row()
                    .rationals(values, digits)
                    .decimal(&poa)
                    .integer(index);
            }
        }
        Ok(vec![table])
    }

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch> {
        let shown = |parameter, value| equation(symbol(parameter), exact_text(value));
        let curves = self.curves.iter().map(|links| Curve {
            interference: format!(
                "{}, {}",
                shown(Parameter::IotaC, &links.iota_c),
                shown(Parameter::IotaF, &links.iota_f)
            ),
            beta: shown(Parameter::Beta, &links.beta),
        });
        figure::anarchy::sketch(&tables[0], &Vec::from_iter(curves), self.poa_max as f64)
    }
}
