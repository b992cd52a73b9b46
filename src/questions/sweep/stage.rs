//! A sweep as a stage, with a picture if it asks for one.

use crate::answer::Given;
use crate::error::Result;
use crate::input::{Node, Setting};
use crate::model::Symbol;
use crate::number::Digits;
use crate::output::table::Parameters;
use crate::pipeline::output::{Content, table_path};
use crate::pipeline::stages::figure::{Picture, title};
use crate::pipeline::stages::{Job, StagePlan};
use crate::report::FigureView;
use crate::sweep::{Plot, Request, Sweep};

pub struct SweepStage {
    sweep: Sweep,
    digits: Digits,
    plot: Option<(Plot, Picture)>,
}

impl SweepStage {
    pub fn read(plan: &mut StagePlan, node: &Node) -> Result<Job> {
        let fields = node.fields(
            &[
                &["kind", "digits", "vary", "at", "columns", "plot"][..],
                &Symbol::PARAMETERS.map(Symbol::name),
            ]
            .concat(),
        )?;
        let vary = fields.require("vary")?;
        if vary.items().is_empty() {
            return Err(vary.mismatch("a list such as [kappa=0.5:4:100]"));
        }
        let sweep = Sweep::new(&Request {
            given: Given::of_fields(&fields)?,
            axes: fields.settings("vary")?,
            columns: fields.formulas("columns")?,
        })?;
        let digits = plan.around.digits;
        plan.parameters = sweep.parameters(digits);
        plan.remarks.clone_from(&sweep.remarks);
        plan.paths.push(table_path(&plan.stem));
        let plot = fields
            .get("plot")
            .map(|node| read_plot(plan, node, &sweep))
            .transpose()?;
        Ok(Job::Sweep(Box::new(Self {
            sweep,
            digits,
            plot,
        })))
    }

    pub fn contents(&self, parameters: &Parameters) -> Result<(Vec<Content>, Option<FigureView>)> {
        let mut contents = vec![Content::Sweep(self.sweep.rows(self.digits, parameters))];
        let Some((plot, picture)) = &self.plot else {
            return Ok((contents, None));
        };
        let (pictures, view) = picture.contents(plot.sketch()?)?;
        contents.extend(pictures);
        Ok((contents, Some(view)))
    }
}

fn read_plot(plan: &mut StagePlan, node: &Node, sweep: &Sweep) -> Result<(Plot, Picture)> {
    let fields = node.fields(&["y", "title"])?;
    let asked = Setting {
        place: Some(node.place.clone()),
        ..Setting::flag("plot", "")
    };
    let plot = Plot::new(sweep, &fields.settings("y")?, &asked)?;
    let title = title(&fields, &plot.default_title())?;
    plan.record("plot.y", plot.columns.join(", "));
    plan.record("plot.title", &title);
    plan.settings = plot.settings();
    Ok((plot, plan.picture(title)))
}
