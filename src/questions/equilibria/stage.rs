//! The stage `equilibria`: a table of the extreme equilibria of one game.

use super::{Pairs, Solved};
use crate::environment::Given;
use crate::error::Result;
use crate::input::Options;
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::{Content, table_path};
use crate::output::table::{Head, Parameters};
use crate::questions::stage::{Job, Made, StagePlan};

struct EquilibriaStage {
    pairs: Pairs,
    digits: Digits,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let pairs = Pairs::read(options, Given::of_stage(options, plan)?)?;
    let digits = plan.around.digits;
    plan.parameters.clone_from(&pairs.parameters);
    plan.record("digits", digits.count());
    plan.remarks.extend_from_slice(&pairs.remarks);
    plan.paths.push(table_path(&plan.stem));
    Ok(Box::new(EquilibriaStage { pairs, digits }))
}

impl Job for EquilibriaStage {
    fn make(&self, parameters: &Parameters, _: &dyn Observer) -> Result<Made> {
        let survey = Solved::new(&self.pairs)?.survey(self.digits)?;
        Ok(Made {
            contents: vec![Content::Table(Box::new(
                survey.table(Head::new(parameters)),
            ))],
            ..Made::default()
        })
    }
}
