//! A layout of pairs, from a CSV file or from the config itself.

use itertools::Itertools;
use rug::Rational;

use super::pairs::{PairRow, noise_remark, read_layout, read_prices};
use super::sheet::read_sheet;
use super::simulation::Simulation;
use super::{figure, table};
use crate::error::Result;
use crate::input::{Node, Options, beta_remark, read_source};
use crate::model::Prices;
use crate::number::{Digits, exact_text};
use crate::output::figure::Page;
use crate::output::table::Head;
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables};
use crate::questions::layout::solver::Layout;

pub struct LayoutStage {
    layout: Layout,
    prices: Option<Prices<Rational>>,
    simulation: Option<Simulation>,
}

fn rows(options: &Options, plan: &mut StagePlan) -> Result<Vec<PairRow>> {
    match (
        options.setting("file")?,
        options.node("pairs").map_or(&[][..], Node::items),
    ) {
        (Some(file), []) => {
            let source = read_source(&plan.around.home.join(&file.text))
                .map_err(|error| error.at(file.place.as_ref()))?;
            let sheet = read_sheet(&source)?;
            plan.remarks
                .extend([source.notes.clone(), sheet.notes].concat());
            Ok(sheet.pairs)
        }
        (None, pairs @ [_, ..]) => pairs
            .iter()
            .enumerate()
            .map(|(index, pair)| PairRow::of_node(index, pair))
            .try_collect(),
        _ => Err(options.error(
            "a layout takes either `file`, a CSV file, or `pairs`, a list of {name, ax, ay, bx, \
             by}",
        )),
    }
}

impl Illustrated for LayoutStage {
    const TITLE: &'static str = "The proportionally fair strategy of each pair";

    fn suffixes(&self) -> Vec<String> {
        ["", "_totals"]
            .into_iter()
            .chain(self.prices.as_ref().map(|_| "_equilibria"))
            .map(str::to_owned)
            .collect()
    }

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let settings = options.network()?;
        let layout = read_layout(&rows(options, plan)?, &settings)?;
        plan.remarks
            .extend(beta_remark(&settings.unchecked_network()?)?.map(str::to_owned));
        plan.remarks.extend(noise_remark(&layout));
        plan.parameters = table::parameters(&layout);
        plan.settings = table::settings(&layout);
        if options.has("c_fd") {
            options.require("c_hd")?;
        }
        let prices = read_prices(options, &layout)?;
        if let Some(prices) = &prices {
            plan.record("c_hd", exact_text(&prices.half_duplex));
            plan.record("c_fd", exact_text(&prices.full_duplex));
        }
        let simulation = Simulation::read(options, &layout)?;
        (plan.parameters).extend(simulation.iter().flat_map(Simulation::parameters));
        Ok(Self {
            layout,
            prices,
            simulation,
        })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let solution = self.layout.solve(digits, &|_, _| {})?;
        let simulation = self.simulation.as_ref();
        let simulated = simulation.map(|asked| asked.run(&self.layout, &solution, &|_, _| {}));
        let simulated = simulated.transpose()?;
        let totals = table::of_totals(&solution, simulated.as_ref(), head.clone());
        let of_pairs = table::of_pairs(&self.layout, &solution, simulated.as_ref(), head.clone());
        let mut tables: Tables = vec![Box::new(of_pairs), Box::new(totals)];
        if let Some(prices) = &self.prices {
            let equilibria = self.layout.pure_equilibria(prices, digits)?;
            tables.push(Box::new(table::of_equilibria(&equilibria, head)));
        }
        let page = picture.page(|sheet| figure::sketch(sheet, &self.layout, &solution))?;
        Ok((tables, page))
    }
}
