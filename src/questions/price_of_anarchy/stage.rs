//! Fig. 4: the price of anarchy at each π_fd.

use itertools::Itertools;
use rug::Rational;

use super::figure;
use super::figure::{MAX_CURVES, PoaCurve};
use crate::error::Result;
use crate::input::{NetworkSettings, Options, Setting};
use crate::model::{Description, Links, Network, Optimum, Symbol, worst_throughput};
use crate::number::{Decided, Decimal, Digits, Quantity, Real, exact_text, nearest_double, refine};
use crate::output::figure::{Page, setting};
use crate::output::table::{Head, Table, Type};
use crate::questions::StagePlan;
use crate::questions::illustrated::{
    Illustrated, NETWORK_KEYS, Picture, Tables, shares, without_noise,
};

const MAX_CEILING: u32 = 100_000;

pub struct Anarchy {
    curves: Vec<Network>,
    points: usize,
    /// Where the figure clips the curves.
    poa_max: Rational,
}

impl Anarchy {
    /// A row's numbers, with φ = 1.
    fn values(
        links: &Links<Real>,
        full_duplex: &Rational,
        digits: Digits,
    ) -> Decided<Vec<Decimal>> {
        let optimum = Optimum::of(links)?;
        let worst = worst_throughput(links, full_duplex, |value| value.clone().into())?;
        let values = [
            &links.iota_c,
            &links.iota_f,
            &links.beta,
            &full_duplex.clone().into(),
            &optimum.throughput,
            &worst,
        ]
        .map(|value| Decimal::of(value, digits));
        // Where the one equilibrium is the optimum itself, no precision would show that the ratio
        // is 1.
        let poa = match full_duplex {
            zero if *zero == 0 => Ok(Decimal::of_ratio(None, digits)),
            one if *one == 1 && optimum.policy.full_duplex.as_rational() == Some(one) => {
                Ok(Decimal::of_rational(one, digits))
            }
            _ => Decimal::of(&(optimum.throughput / worst), digits),
        };
        values.into_iter().chain([poa]).collect()
    }

    /// Whether the curves' β are those that the paper's figure is taken to have.
    fn has_papers_betas(&self) -> bool {
        let betas = self
            .curves
            .iter()
            .map(|network| network.values.get(&Symbol::Beta).map(Quantity::to_string))
            .unique();
        betas.eq(["0.7", "0.9"].map(|beta| Some(beta.to_owned())))
    }
}

impl Illustrated for Anarchy {
    const TITLE: &'static str = "The price of anarchy";

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let list = options.require("curves")?;
        if !(1..=MAX_CURVES).contains(&list.items().len()) {
            return Err(list.mismatch(&format!("a list of 1 to {MAX_CURVES} curves")));
        }
        let mut curves = Vec::new();
        for (index, curve) in list.items().iter().enumerate() {
            let network =
                plan.network(&NetworkSettings::of_fields(&curve.fields(&NETWORK_KEYS)?)?)?;
            for (parameter, value) in
                without_noise(&network).sorted_by_key(|(parameter, _)| *parameter != Symbol::Beta)
            {
                plan.record(format!("curves.{index}.{}", parameter.name()), value);
            }
            curves.push(network);
        }
        if curves
            .iter()
            .all(|network| network.description == Description::Abstract)
        {
            plan.settings.push(setting("phi", 1));
        }
        let points = plan.points(options, 201, 2..=10_001, |points| points * curves.len())?;
        let ceiling = |top: &Setting| match top.rational()? {
            value if value > 1 && value <= MAX_CEILING => Ok(value),
            _ => Err(top.out_of_range(&format!("above 1 and at most {MAX_CEILING}"))),
        };
        let poa_max = options
            .read("poa_max", ceiling)?
            .unwrap_or_else(|| 30.into());
        plan.record("poa_max", exact_text(&poa_max));
        Ok(Self {
            curves,
            points,
            poa_max,
        })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let head = head
            .reals(["iota_c", "iota_f", "beta", "pi_fd"])
            .ending_coordinates();
        let mut table = Table::new(
            head.reals(["throughput_max", "throughput_worst", "poa"])
                .column("curve", Type::Integer),
        );
        for (index, network) in self.curves.iter().enumerate() {
            let rows: Vec<_> = refine(digits, |precision| {
                let links = network.without_noise().links(precision);
                shares(self.points)
                    .map(|full_duplex| Self::values(&links, &full_duplex, digits))
                    .collect()
            })?;
            rows.iter()
                .for_each(|values| table.row(|row| row.decimals(values).integer(index)));
        }
        let curve = |network: &Network| {
            let shown = |of_beta: bool| {
                let wanted = without_noise(network).filter(|(parameter, _)| {
                    matches!(parameter, Symbol::Beta | Symbol::Eta | Symbol::R) == of_beta
                });
                wanted
                    .map(|(parameter, value)| setting(parameter.name(), value))
                    .join(", ")
            };
            PoaCurve {
                interference: shown(false),
                beta: shown(true),
            }
        };
        let curves = self.curves.iter().map(curve).collect_vec();
        let ceiling = nearest_double(&self.poa_max).max(1.0 + 1e-9);
        let page = picture.page(|sheet| {
            let mut sketch = figure::sketch(sheet, &table, &curves, ceiling);
            sketch.footnote(
                "The worst equilibrium is taken among those with the given *π*_{fd}, at any \
                 price. It delivers nothing at *π*_{fd}\u{a0}=\u{a0}0.",
            );
            if self.has_papers_betas() {
                sketch.footnote(
                    "The paper names only its dashed *β* = 0.9. Its solid lines are taken to have \
                     Fig. 3's *β* = 0.7.",
                );
            }
            sketch
        })?;
        Ok((vec![Box::new(table)], page))
    }
}
