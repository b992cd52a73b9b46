//! All that `solve` says about one network.

use indexmap::IndexMap;
use rug::Rational;
use serde::Serialize;

use crate::error::Result;
use crate::input::beta_remark;
use crate::model::{
    Edge, Family, Links, Network, Optimum, Price, Prices, Regime, UsagePrice, price_bounds_for,
};
use crate::number::{Decided, Decimal, Digits, Real, refine};
pub type Values = IndexMap<&'static str, Decimal>;

#[derive(Serialize)]
pub struct Solution {
    #[serde(flatten)]
    pub links: Values,
    pub optimum: Maximum,
    /// The flat prices, the strategy that they aim at, and how steeply they rise with a pair's own
    /// use.
    pub usage_price: Values,
    pub boundary_maxima: IndexMap<&'static str, Maximum>,
    /// Present if a price was given, and then null outside Theorem 1's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equilibrium: Option<Option<Values>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prices: Option<Values>,
    #[serde(skip)]
    pub price_range: Values,
    pub remarks: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct Maximum {
    #[serde(serialize_with = "regime_name")]
    pub regime: Regime,
    #[serde(flatten)]
    pub values: Values,
}

fn regime_name<S: serde::Serializer>(
    regime: &Regime,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(regime.name())
}

impl Solution {
    /// Also gives the family at `price`, and the prices at which `full_duplex` is an equilibrium.
    pub fn of(
        network: &Network,
        price: Option<&Price>,
        full_duplex: Option<&Rational>,
        digits: Digits,
    ) -> Result<Self> {
        let mut solution = refine(digits, |precision| {
            Solver {
                links: network.links(precision),
                digits,
            }
            .solution(price, full_duplex)
        })?;
        solution.remarks.extend(beta_remark(network)?);
        Ok(solution)
    }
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
        let optimum = Optimum::of(&self.links)?;
        let slope = UsagePrice::sufficient_slope(&self.links);
        let [_, pi_hd, pi_fd, _, c_hd, c_fd] = optimum.values();
        Ok(Solution {
            links: self.rounded(self.links.named())?,
            usage_price: self.rounded([
                ("slope", &slope),
                ("c_hd", c_hd),
                ("c_fd", c_fd),
                ("pi_hd", pi_hd),
                ("pi_fd", pi_fd),
            ])?,
            optimum: self.maximum(optimum)?,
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
        let [least, most] = family.ends()?;
        let prices = Prices::proportional(c_hd, &links.beta);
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
