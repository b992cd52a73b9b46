//! What the stages that draw a figure have in common.

use std::ops::RangeInclusive;

use rug::Rational;

use super::{Draft, Job};
use crate::error::Result;
use crate::figure::{Caption, Sketch, equation};
use crate::input::{Fields, NetworkSettings, Node, Setting, beta_remark};
use crate::model::{Links, Network, Parameter};
use crate::number::{Digits, Quantity};
use crate::pipeline::output::{Content, figure_path, table_path};
use crate::report::FigureView;
use crate::table::{Frame, Head, Parameters, Rows, Table};

const MAX_TITLE: usize = 200;
/// A figure's table is held in memory.
const MAX_ROWS_TIMES_DIGITS: usize = 50_000_000;

pub trait Plot {
    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self>
    where
        Self: Sized;

    fn about() -> About
    where
        Self: Sized;

    /// `head` has the parameters and no columns yet.
    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>>;

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch>;
}

pub struct About {
    pub title: &'static str,
    pub keys: &'static [&'static str],
    /// What each table adds to the stem.
    pub suffixes: &'static [&'static str],
    pub assumptions: &'static [&'static str],
}

pub struct Figure {
    plot: Box<dyn Plot>,
    digits: Digits,
    caption: Caption,
    remark: Option<&'static str>,
}

/// Collects, as a plot reads its keys, what is recorded and what is shown.
pub struct Reading<'a> {
    draft: &'a mut Draft,
    pub settings: Vec<String>,
    remark: Option<&'static str>,
}

pub fn title(fields: &Fields, default: &str) -> Result<String> {
    let read = |title: &Setting| match title.prose()? {
        text if text.chars().count() <= MAX_TITLE => Ok(text),
        _ => Err(title.out_of_range(&format!("at most {MAX_TITLE} characters long"))),
    };
    Ok(fields
        .read("title", read)?
        .unwrap_or_else(|| default.to_owned()))
}

impl Figure {
    pub(super) fn read<P: Plot + 'static>(draft: &mut Draft, node: &Node) -> Result<Job> {
        let (about, digits) = (P::about(), draft.digits);
        let fields = node.fields(&[&["kind", "title", "digits"], about.keys].concat())?;
        let mut reading = Reading {
            draft,
            settings: Vec::new(),
            remark: None,
        };
        let plot = Box::new(P::read(&fields, &mut reading)?);
        let Reading {
            settings, remark, ..
        } = reading;
        let title = title(&fields, about.title)?;
        draft.record("digits", digits.count());
        draft.record("title", &title);
        draft.paths.extend(
            about
                .suffixes
                .iter()
                .map(|suffix| table_path(&format!("{}{suffix}", draft.stem))),
        );
        draft.paths.push(figure_path(&draft.stem));
        let caption = Caption {
            title,
            settings,
            assumptions: about.assumptions,
            parameters: draft.parameters.clone(),
        };
        Ok(Job::Figure(Self {
            plot,
            digits,
            caption,
            remark,
        }))
    }

    pub fn remark(&self) -> Option<&'static str> {
        self.remark
    }

    /// The figure is drawn from the tables as they come back from Parquet.
    pub fn contents(&self, parameters: &Parameters) -> Result<(Vec<Content>, FigureView)> {
        let tables = self.plot.tables(Head::new(parameters), self.digits)?;
        let frames = tables
            .iter()
            .map(Table::read_back)
            .collect::<Result<Vec<_>>>()?;
        let svg = self.plot.sketch(&frames)?.svg(&self.caption)?;
        let view = FigureView::new(&svg, &self.caption);
        let tables = tables
            .into_iter()
            .map(|table| Content::Table(Box::new(table) as Box<dyn Rows>));
        Ok((tables.chain([Content::Text(svg)]).collect(), view))
    }
}

pub fn symbol(parameter: Parameter) -> &'static str {
    match parameter {
        Parameter::Alpha => "*α*",
        Parameter::Theta => "*θ*",
        Parameter::Kappa => "*κ*",
        Parameter::Snr => "SNR",
        Parameter::Phi => "*φ*",
        Parameter::IotaC => "*ι*_{c}",
        Parameter::IotaF => "*ι*_{f}",
        Parameter::Beta => "*β*",
        Parameter::Eta => "*η*",
        Parameter::R => "*r*",
    }
}

impl Reading<'_> {
    pub fn record(&mut self, key: impl Into<String>, value: impl ToString) {
        self.draft.record(key, value);
    }

    /// Records a parameter, and shows it under the figure.
    pub fn show(&mut self, parameter: Parameter, value: &Quantity) {
        self.record(parameter.name(), value);
        self.settings.push(equation(symbol(parameter), value));
    }

    pub fn network(&mut self, settings: &NetworkSettings) -> Result<Network> {
        let network = settings.network()?;
        self.remark = self.remark.or(beta_remark(&network)?);
        Ok(network)
    }

    /// From `iota_c`, `iota_f` and `beta`, with φ = 1.
    pub fn links(&mut self, fields: &Fields) -> Result<Links<Rational>> {
        fields.require("iota_c")?;
        let network = self.network(&NetworkSettings::of_fields(fields)?)?;
        Ok(network.rounded_links(Digits::DEFAULT)?.links)
    }

    /// The points on each axis. `rows` is how many rows a count of points makes.
    pub fn points(
        &mut self,
        fields: &Fields,
        default: usize,
        range: RangeInclusive<usize>,
        rows: impl Fn(usize) -> usize,
    ) -> Result<usize> {
        let points = fields
            .read("points", |points| points.count(range))?
            .unwrap_or(default);
        let (rows, digits) = (rows(points), self.draft.digits.count() as usize);
        if rows * digits > MAX_ROWS_TIMES_DIGITS {
            let message = format!(
                "{rows} rows of {digits} digits are past the limit of \
                 {MAX_ROWS_TIMES_DIGITS} for rows times digits"
            );
            return Err(fields
                .place()
                .error(message)
                .help("lower `points` or `digits`"));
        }
        self.record("points", points);
        Ok(points)
    }
}

/// Evenly spaced from 0 to 1, with both ends.
pub fn shares(points: usize) -> impl Iterator<Item = Rational> + Clone {
    (0..points).map(move |index| Rational::from((index, points - 1)))
}
