//! `solve`.

use indexmap::IndexMap;
use rug::Rational;
use serde::Serialize;

use super::arguments::Solve;
use super::console::Console;
use super::layout::aligned;
use super::{Outcome, json};
use crate::error::Result;
use crate::input::{Price, Setting, beta_remark};
use crate::model::{Edge, Family, Links, Optimum, Prices, Regime, price_bounds_for};
use crate::number::{Decimal, Digits, Real, Undecided, refine};
use crate::pipeline::Observer;

type Decided<T> = std::result::Result<T, Undecided>;
type Values = IndexMap<&'static str, Decimal>;

#[derive(Serialize)]
struct Solution {
    #[serde(flatten)]
    links: Values,
    optimum: Maximum,
    boundary_maxima: IndexMap<&'static str, Maximum>,
    /// Present if a price was given, and then null outside Theorem 1's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    equilibrium: Option<Option<Values>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prices: Option<Values>,
    #[serde(skip)]
    price_range: Values,
    remarks: Vec<&'static str>,
}

#[derive(Serialize)]
struct Maximum {
    #[serde(serialize_with = "regime_name")]
    regime: Regime,
    #[serde(flatten)]
    values: Values,
}

fn regime_name<S: serde::Serializer>(
    regime: &Regime,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(regime.name())
}

pub fn solve(arguments: &Solve, console: &Console) -> Result<Outcome> {
    let network = arguments.network.0.network()?;
    let digits = arguments.digits.or_default()?;
    let price = arguments
        .c_hd
        .as_deref()
        .map(|text| Price::of(&Setting::flag("--c-hd", text)))
        .transpose()?;
    let wanted = arguments
        .pi_fd
        .as_deref()
        .map(|text| Setting::flag("--pi-fd", text).probability())
        .transpose()?;
    let mut solution = refine(digits, |precision| {
        Solver {
            links: network.links(precision),
            digits,
        }
        .solution(price.as_ref(), wanted.as_ref())
    })?;
    solution
        .remarks
        .extend(beta_remark(&network)?.inspect(|remark| console.remark(remark)));
    Ok(if arguments.json {
        json(&solution)
    } else {
        solution.text()
    }
    .into())
}

struct Solver {
    links: Links<Real>,
    digits: Digits,
}

impl Solver {
    fn rounded<'a>(
        &self,
        values: impl IntoIterator<Item = (&'static str, &'a Real)>,
    ) -> Decided<Values> {
        values
            .into_iter()
            .map(|(name, value)| Ok((name, Decimal::of(value, self.digits)?)))
            .collect()
    }

    fn maximum(&self, optimum: Optimum<Real>) -> Decided<Maximum> {
        let values = self.rounded(Optimum::<Real>::COLUMNS.into_iter().zip(optimum.values()))?;
        Ok(Maximum {
            regime: optimum.regime,
            values,
        })
    }

    fn solution(&self, price: Option<&Price>, wanted: Option<&Rational>) -> Decided<Solution> {
        let on_edge = |edge: Edge| {
            Ok((
                edge.name(),
                self.maximum(Optimum::by_rules(edge.rules(), &self.links)?)?,
            ))
        };
        let least = self.links.phi.clone() * self.links.iota_product();
        Ok(Solution {
            links: self.rounded(self.links.named())?,
            optimum: self.maximum(Optimum::of(&self.links)?)?,
            boundary_maxima: Edge::ALL.into_iter().map(on_edge).collect::<Decided<_>>()?,
            equilibrium: price.map(|price| self.family(price)).transpose()?,
            prices: wanted
                .map(|wanted| self.prices(&wanted.clone().into()))
                .transpose()?,
            price_range: self.rounded([("c_hd_min", &least), ("c_hd_max", &self.links.phi)])?,
            remarks: Vec::new(),
        })
    }

    fn family(&self, price: &Price) -> Decided<Option<Values>> {
        let links = &self.links;
        let (c_hd, family) = match price {
            Price::Given(c_hd) => (
                c_hd.clone().into(),
                Family::at_price(links, &c_hd.clone().into())?,
            ),
            Price::Named(name) => {
                let member = name.policy(links)?;
                (name.price(links)?, Some(Family::through(links, member)))
            }
        };
        let Some(family) = family else {
            return Ok(None);
        };
        let ([least, most], prices) = (family.ends()?, Prices::proportional(c_hd, &links.beta));
        let values = self.rounded([
            ("c_hd", &prices.half_duplex),
            ("c_fd", &prices.full_duplex),
            ("pi_fd_min", &least.full_duplex),
            ("pi_fd_max", &most.full_duplex),
            ("pi_w_at_min", &least.wait),
            ("pi_w_at_max", &most.wait),
            ("pi_hd_at_min", &least.half_duplex),
            ("pi_hd_at_max", &most.half_duplex),
        ]);
        values.map(Some)
    }

    fn prices(&self, wanted: &Real) -> Decided<Values> {
        let prices = |policy: crate::model::Policy<Real>| {
            Prices::proportional(policy.price(&self.links), &self.links.beta)
        };
        let [least, most] = price_bounds_for(wanted).map(prices);
        self.rounded([
            ("pi_fd", wanted),
            ("c_hd_min", &least.half_duplex),
            ("c_hd_max", &most.half_duplex),
            ("c_fd_min", &least.full_duplex),
            ("c_fd_max", &most.full_duplex),
        ])
    }
}

fn block(heading: &str, values: &Values) -> String {
    let rows = values
        .iter()
        .map(|(name, value)| vec![(*name).to_owned(), value.text.clone()]);
    format!("{heading}\n{}", aligned("  ", &Vec::from_iter(rows)))
}

impl Solution {
    fn text(&self) -> String {
        let regime = self.optimum.regime;
        let edges = self.boundary_maxima.iter().map(|(edge, maximum)| {
            vec![
                edge.to_uppercase(),
                maximum.regime.name().to_owned(),
                maximum.values["throughput"].text.clone(),
            ]
        });
        let mut blocks = vec![
            block("Link terms", &self.links),
            block(
                &format!("Best policy: {} ({})", regime.name(), regime.meaning()),
                &self.optimum.values,
            ),
            format!(
                "Most throughput on each side of R, Eq. (5) corrected\n{}",
                aligned("  ", &Vec::from_iter(edges))
            ),
        ];
        blocks.extend(self.equilibrium.as_ref().map(|family| match family {
            Some(family) => block("Theorem 1's family of equilibria at this price", family),
            None => block(
                "No equilibrium of Theorem 1's family: the price is outside its range",
                &self.price_range,
            ),
        }));
        blocks.extend(self.prices.as_ref().map(|prices| {
            block(
                "Prices at which this pi_fd is an equilibrium, with c_fd = 2*beta*c_hd",
                prices,
            )
        }));
        blocks.join("\n")
    }
}
