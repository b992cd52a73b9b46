//! Two pairs that learn, under one kind of price or under both side by side.

use itertools::Itertools;
use rayon::prelude::*;

use crate::answer::{learning_parameters, learning_settings, learning_sketch, learning_table};
use crate::error::Result;
use crate::input::{Fields, LearningSettings, NetworkSettings, Node, Setting};
use crate::learning::{Learning, Pricing};
use crate::model::Symbol;
use crate::number::Digits;
use crate::output::figure::Sketch;
use crate::output::table::{Head, Table};
use crate::pipeline::stages::StagePlan;
use crate::pipeline::stages::figure::{About, Illustrated};

pub struct LearningStage {
    learning: Learning,
    pricings: Vec<Pricing>,
}

/// One list of four chances, or a list of such lists.
fn starts(node: &Node) -> Result<Vec<Setting>> {
    let is_several = node
        .items()
        .iter()
        .all(|item| item.is_list() || item.setting().is_ok_and(|text| text.text.contains(',')));
    if is_several {
        node.items().iter().map(Node::joined).collect()
    } else {
        Ok(vec![node.joined()?])
    }
}

impl Illustrated for LearningStage {
    fn about() -> About {
        About {
            title: "Two pairs that learn",
            keys: [
                &["pricing", "c_hd", "c_fd", "slope", "start", "rate", "steps"][..],
                &Symbol::PARAMETERS.map(Symbol::name),
            ]
            .concat(),
        }
    }

    fn suffixes(&self) -> Vec<String> {
        match self.pricings[..] {
            [_] => vec![String::new()],
            _ => self
                .pricings
                .iter()
                .map(|pricing| format!("_{}", pricing.name()))
                .collect(),
        }
    }

    fn read(fields: &Fields, plan: &mut StagePlan) -> Result<Self> {
        let named: Vec<Pricing> = fields
            .settings("pricing")?
            .iter()
            .map(Setting::pricing)
            .try_collect()?;
        let is_used = |pricing: &Pricing| {
            named.contains(pricing) || (named.is_empty() && *pricing == Pricing::Flat)
        };
        let pricings = Pricing::ALL.into_iter().filter(is_used).collect_vec();
        let settings = LearningSettings {
            network: NetworkSettings::of_fields(fields)?,
            c_hd: fields.setting("c_hd")?,
            c_fd: fields.setting("c_fd")?,
            slope: fields.setting("slope")?,
            starts: fields.get("start").map_or(Ok(Vec::new()), starts)?,
            rate: fields.setting("rate")?,
            steps: fields.setting("steps")?,
        };
        plan.network(&settings.network)?;
        let learning = settings.learning(&pricings)?;
        plan.parameters = learning_parameters(&learning, &pricings);
        plan.settings = learning_settings(&learning);
        Ok(Self { learning, pricings })
    }

    fn make(&self, head: Head, digits: Digits) -> Result<(Vec<Table>, Sketch)> {
        let plays: Vec<_> = self
            .pricings
            .par_iter()
            .map(|&pricing| self.learning.play(pricing, digits, &|_, _| {}))
            .collect();
        let plays: Vec<_> = plays.into_iter().try_collect()?;
        let tables = plays
            .iter()
            .map(|play| learning_table(play, head.clone()))
            .collect_vec();
        let runs = itertools::izip!(&self.pricings, &plays, &tables)
            .map(|(&pricing, play, table)| Ok((pricing, play, table.read_back()?)));
        let sketch = learning_sketch(&self.learning, &runs.collect::<Result<Vec<_>>>()?)?;
        Ok((tables, sketch))
    }
}
