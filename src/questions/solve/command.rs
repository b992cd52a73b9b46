//! `fdnash solve`.

use super::solution::{Solution, Values};
use crate::error::Result;
use crate::input::{Options, Setting};
use crate::model::Regime;
use crate::observer::Observer;
use crate::output::{block, json};

const USAGE_PRICE: &str = "In continuous time, pairs that learn reach the optimum under this price, from any start \
                           that uses every action:\nan action costs its flat price + slope*(the \
                           pair's own probability of it - the optimum's).\n";
/// It is proved for every optimum but the pure one, which is always full duplex.
const DRIFT: &str = "Under the flat price they drift away from it.\n";

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let network = options.network()?.network()?;
    let digits = options.digits()?;
    let price = options.read("c_hd", Setting::price)?;
    let wanted = options.read("pi_fd", Setting::probability)?;
    let solution = Solution::of(&network, price.as_ref(), wanted.as_ref(), digits)?;
    for remark in &solution.remarks {
        observer.remark(remark);
    }
    Ok(if options.has("json") {
        json(&solution)
    } else {
        solution.text()
    })
}

fn listed(heading: &str, values: &Values) -> String {
    block(
        heading,
        values.iter().map(|(name, value)| [*name, &value.text]),
    )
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
            listed("Link terms", &self.links),
            listed(
                &format!(
                    "Throughput-optimal strategy: {} ({})",
                    regime.name(),
                    regime.meaning()
                ),
                &self.optimum.values,
            ),
            format!(
                "Usage price\n  slope  {}\n{USAGE_PRICE}{}",
                self.usage_price["slope"],
                if regime != Regime::Fd { DRIFT } else { "" }
            ),
            block(
                "Most throughput on each side of the paper's region R, Eq. (5) corrected",
                edges,
            ),
        ];
        blocks.extend(self.equilibrium.as_ref().map(|family| match family {
            Some(family) => listed("Theorem 1's family of equilibria at this price", family),
            None => listed(
                "No equilibrium of Theorem 1's family: the price is outside its range",
                &self.price_range,
            ),
        }));
        blocks.extend(self.prices.as_ref().map(|prices| {
            listed(
                "Prices at which this pi_fd is an equilibrium, with c_fd = 2*beta*c_hd",
                prices,
            )
        }));
        blocks.join("\n")
    }
}
