//! The stage `sweep`, with a picture and a table for LaTeX if it asks for them.

use super::plot::Plot;
use super::request::read_sweep;
use super::table::LatexTable;
use crate::environment::Given;
use crate::error::Result;
use crate::grid::Sweep;
use crate::input::{Options, Setting};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::{Content, macros_path, table_path};
use crate::output::table::Parameters;
use crate::questions::illustrated::{Picture, title};
use crate::questions::stage::{Job, Made, StagePlan};

struct SweepStage {
    sweep: Sweep,
    digits: Digits,
    plot: Option<(Plot, Picture)>,
    latex: Option<LatexTable>,
}

pub fn read(options: &Options, plan: &mut StagePlan) -> Result<Box<dyn Job>> {
    let vary = options.require("vary")?;
    if vary.items().is_empty() {
        return Err(vary.mismatch("a list such as [kappa=0.5:4:100]"));
    }
    let sweep = read_sweep(options, Given::of_stage(options, plan)?)?;
    let digits = plan.around.digits;
    plan.parameters = sweep.parameters(digits);
    plan.remarks.clone_from(&sweep.remarks);
    plan.paths.push(table_path(&plan.stem));

    let asked = |key| {
        Some(Setting {
            place: Some(options.node(key)?.place.clone()),
            ..Setting::flag(key, "")
        })
    };
    let mut latex = None;
    if let Some(asked) = asked("table") {
        let labels = options.texts("table.labels", "COLUMN=TEXT")?;
        let table = LatexTable::read(options, (&sweep, digits), &labels, &asked)?;
        table.check_labels(&labels)?;
        plan.parameters.extend(table.parameters());
        latex = Some(table);
    }
    let mut plot = None;
    if let Some(asked) = asked("plot") {
        let drawn = Plot::read(options, &sweep, &[], &asked)?;
        let title = title(options, "plot.title", &drawn.default_title())?;
        plan.parameters.extend(drawn.parameters());
        plan.record("plot.title", &title);
        plan.settings = drawn.settings();
        plan.remarks.extend_from_slice(drawn.notes());
        plot = Some((drawn, plan.picture(title, options)?));
    }
    plan.paths
        .extend(latex.is_some().then(|| macros_path(&plan.stem)));
    Ok(Box::new(SweepStage {
        sweep,
        digits,
        plot,
        latex,
    }))
}

impl Job for SweepStage {
    fn subject(&self) -> Option<String> {
        Some(self.sweep.subject())
    }

    fn make(&self, parameters: &Parameters, observer: &dyn Observer) -> Result<Made> {
        let estimates = self.sweep.simulate(observer)?;
        let table = self.sweep.rows_with(&estimates, self.digits, parameters);
        let mut made = match &self.plot {
            Some((plot, picture)) => {
                picture.after(vec![table], &picture.page(plot.drawing(&estimates)?)?)?
            }
            None => Made {
                contents: vec![Content::Table(table)],
                ..Made::default()
            },
        };
        if let Some(latex) = &self.latex {
            let file = latex.typeset(&self.sweep, &estimates)?;
            made.contents.push(Content::Text(file.text));
        }
        Ok(made)
    }
}
