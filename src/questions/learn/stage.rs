//! The stage `learning`: one kind of price, or both side by side.

use itertools::Itertools;
use rayon::prelude::*;

use super::play::{Learning, Pricing};
use super::settings::pricings;
use super::{figure, table};
use crate::error::Result;
use crate::input::Options;
use crate::number::Digits;
use crate::output::figure::Page;
use crate::output::table::Head;
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables};

pub struct LearningStage {
    learning: Learning,
    pricings: Vec<Pricing>,
}

impl Illustrated for LearningStage {
    const TITLE: &'static str = figure::TITLE;

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let pricings = pricings(options)?;
        plan.network(&options.network()?)?;
        let learning = Learning::read(options, &pricings)?;
        plan.parameters = table::parameters(&learning, &pricings);
        plan.settings = table::settings(&learning);
        Ok(Self { learning, pricings })
    }

    fn suffixes(&self) -> Vec<String> {
        if self.pricings.len() == 1 {
            return vec![String::new()];
        }
        self.pricings
            .iter()
            .map(|pricing| format!("_{}", pricing.name()))
            .collect()
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        // The errors are collected in order, so that the same one is reported on every run.
        let plays: Vec<_> = (self.pricings.par_iter())
            .map(|&pricing| self.learning.play(pricing, digits, &|_, _| {}))
            .collect();
        let plays: Vec<_> = plays.into_iter().try_collect()?;

        let mut tables = Tables::new();
        for play in &plays {
            tables.push(Box::new(table::of_play(play, head.clone())));
        }
        let runs = self.pricings.iter().copied().zip(&plays).collect_vec();
        let page = picture.page(|sheet| figure::sketch(sheet, &self.learning, &runs))?;
        Ok((tables, page))
    }
}
