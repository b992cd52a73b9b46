//! A layout of pairs, from a CSV file or from the config itself.

use itertools::Itertools;
use rug::Rational;

use crate::answer::{
    equilibria_table, layout_parameters, layout_settings, layout_sketch, layout_table,
};
use crate::error::Result;
use crate::input::{
    Fields, LAYOUT_PARAMETERS, NetworkSettings, PairRow, beta_remark, layout_prices, read_layout,
    read_sheet, read_source,
};
use crate::layout::Layout;
use crate::model::{Prices, Symbol};
use crate::number::{Digits, exact_text};
use crate::output::figure::Sketch;
use crate::output::table::{Head, Table};
use crate::pipeline::stages::StagePlan;
use crate::pipeline::stages::figure::{About, Illustrated};

pub struct LayoutStage {
    layout: Layout,
    prices: Option<Prices<Rational>>,
}

fn rows(fields: &Fields, plan: &mut StagePlan) -> Result<Vec<PairRow>> {
    match (fields.setting("file")?, fields.items("pairs")) {
        (Some(file), []) => {
            let source = read_source(&plan.around.home.join(&file.text))
                .map_err(|error| error.at(file.place.as_ref()))?;
            plan.remarks.extend(source.notes.clone());
            read_sheet(&source)
        }
        (None, pairs @ [_, ..]) => pairs
            .iter()
            .enumerate()
            .map(|(index, pair)| PairRow::of_node(index, pair))
            .try_collect(),
        _ => Err(fields.place().error(
            "a layout takes either `file`, a CSV file, or `pairs`, a list of {name, ax, ay, bx, \
             by}",
        )),
    }
}

impl Illustrated for LayoutStage {
    fn about() -> About {
        About {
            title: "The fair policy of each pair",
            keys: [
                ["file", "pairs", "c_hd", "c_fd"],
                LAYOUT_PARAMETERS.map(Symbol::name),
            ]
            .concat(),
        }
    }

    fn suffixes(&self) -> Vec<String> {
        ["", "_totals"]
            .into_iter()
            .chain(self.prices.as_ref().map(|_| "_equilibria"))
            .map(str::to_owned)
            .collect()
    }

    fn read(fields: &Fields, plan: &mut StagePlan) -> Result<Self> {
        let settings = NetworkSettings::of_fields(fields)?;
        let layout = read_layout(&rows(fields, plan)?, &settings)?;
        plan.remarks
            .extend(beta_remark(&settings.unchecked_network()?)?.map(str::to_owned));
        plan.parameters = layout_parameters(&layout);
        plan.settings = layout_settings(&layout);
        let c_fd = fields.setting("c_fd")?;
        if c_fd.is_some() {
            fields.require("c_hd")?;
        }
        let prices = fields.read("c_hd", |c_hd| layout_prices(&layout, c_hd, c_fd.as_ref()))?;
        if let Some(prices) = &prices {
            plan.record("c_hd", exact_text(&prices.half_duplex));
            plan.record("c_fd", exact_text(&prices.full_duplex));
        }
        Ok(Self { layout, prices })
    }

    fn make(&self, head: Head, digits: Digits) -> Result<(Vec<Table>, Sketch)> {
        let solution = self.layout.solve(digits, &|_, _| {})?;
        let mut totals =
            Table::new(
                head.clone()
                    .reals(["throughput", "half_duplex_throughput", "gain"]),
            );
        totals
            .row(|row| row.decimals([&solution.throughput, &solution.half_duplex, &solution.gain]));
        let mut tables = vec![layout_table(&self.layout, &solution, head.clone()), totals];
        if let Some(prices) = &self.prices {
            tables.push(equilibria_table(
                &self.layout.pure_equilibria(prices, digits)?,
                head,
            ));
        }
        Ok((tables, layout_sketch(&self.layout, &solution)))
    }
}
