//! The stage `sweep`, with a picture if it asks for one.

use super::plot::Plot;
use crate::environment::Given;
use crate::error::Result;
use crate::grid::{Request, Sweep};
use crate::input::{Options, Setting};
use crate::number::Digits;
use crate::output::Observer;
use crate::output::content::{Content, table_path};
use crate::output::table::Parameters;
use crate::questions::illustrated::{Picture, title};
use crate::questions::stage::{Job, Made, StagePlan};

struct SweepStage {
    sweep: Sweep,
    digits: Digits,
    plot: Option<(Plot, Picture)>,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let vary = options.require("vary")?;
    if vary.items().is_empty() {
        return Err(vary.mismatch("a list such as [kappa=0.5:4:100]"));
    }
    let sweep = Sweep::new(&Request::read(options, Given::read(options)?)?)?;
    let digits = plan.around.digits;
    plan.parameters = sweep.parameters(digits);
    plan.remarks.clone_from(&sweep.remarks);
    plan.paths.push(table_path(&plan.stem));

    let mut plot = None;
    if let Some(node) = options.node("plot") {
        let asked = Setting {
            place: Some(node.place.clone()),
            ..Setting::flag("plot", "")
        };
        let drawn = Plot::read(options, &sweep, &asked)?;
        let title = title(options, "plot.title", &drawn.default_title())?;
        plan.record("plot.y", drawn.columns.join(", "));
        plan.record("plot.title", &title);
        plan.settings = drawn.settings();
        plan.remarks.extend_from_slice(drawn.notes());
        plot = Some((drawn, plan.picture(title, options)?));
    }
    Ok(Box::new(SweepStage {
        sweep,
        digits,
        plot,
    }))
}

impl Job for SweepStage {
    fn subject(&self) -> Option<String> {
        Some(self.sweep.subject())
    }

    fn make(&self, parameters: &Parameters, observer: &dyn Observer) -> Result<Made> {
        let estimates = self.sweep.simulate(observer)?;
        let table = self.sweep.rows_with(&estimates, self.digits, parameters);
        match &self.plot {
            Some((plot, picture)) => {
                picture.after(vec![table], &picture.page(plot.drawing(&estimates)?)?)
            }
            None => Ok(Made {
                contents: vec![Content::Table(table)],
                ..Made::default()
            }),
        }
    }
}
