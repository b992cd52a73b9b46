//! What the stages that draw a figure have in common.

use std::ops::RangeInclusive;

use rug::Rational;

use crate::answer::setting;
use crate::error::Result;
use crate::input::{Fields, NetworkSettings, Node, Setting, beta_remark};
use crate::model::{Network, Symbol};
use crate::number::{Digits, Quantity};
use crate::output::figure::{Caption, Format, Sketch};
use crate::output::table::{Head, Parameters, Table};
use crate::pipeline::output::{Content, figure_path, table_path};
use crate::pipeline::stages::{Job, StagePlan};
use crate::report::FigureView;

const MAX_TITLE: usize = 200;
/// A figure's table is held in memory.
const MAX_ROWS_TIMES_DIGITS: usize = 50_000_000;

/// The keys of a physical or an abstract network whose throughput is counted in units of φ.
pub const NETWORK_KEYS: [&str; 9] = [
    "iota_c", "iota_f", "beta", "alpha", "theta", "kappa", "snr", "eta", "r",
];

/// How all figures of a config are written.
#[derive(Debug, Clone)]
pub struct Look {
    pub formats: Vec<Format>,
    pub has_titles: bool,
}

/// A kind of stage that makes tables and one figure.
pub trait Illustrated: Sync {
    fn read(fields: &Fields, plan: &mut StagePlan) -> Result<Self>
    where
        Self: Sized;

    fn about() -> About
    where
        Self: Sized;

    /// What each table adds to the stem.
    fn suffixes(&self) -> Vec<String> {
        vec![String::new()]
    }

    /// The tables, in the order of their suffixes, and the drawing. `head` has no columns yet.
    fn make(&self, head: Head, digits: Digits) -> Result<(Vec<Table>, Sketch)>;
}

pub struct About {
    pub title: &'static str,
    pub keys: Vec<&'static str>,
}

/// A drawing's words and formats.
pub struct Picture {
    caption: Caption,
    formats: Vec<Format>,
}

impl Picture {
    /// A file in each format, and the view for the report.
    pub fn contents(&self, sketch: Sketch) -> Result<(Vec<Content>, FigureView)> {
        let page = sketch.page(self.caption.clone());
        let content = |format: &Format| match format {
            Format::Svg => Ok(Content::Text(page.svg())),
            Format::Pdf => page.bytes(*format).map(Content::Bytes),
        };
        Ok((
            self.formats.iter().map(content).collect::<Result<_>>()?,
            FigureView::new(&page),
        ))
    }
}

pub struct Figure {
    kind: Box<dyn Illustrated>,
    digits: Digits,
    picture: Picture,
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
    pub fn read<Kind: Illustrated + 'static>(plan: &mut StagePlan, node: &Node) -> Result<Job> {
        let (about, digits) = (Kind::about(), plan.around.digits);
        let fields = node.fields(&[&["kind", "title", "digits"], &about.keys[..]].concat())?;
        let kind = Box::new(Kind::read(&fields, plan)?);
        let title = title(&fields, about.title)?;
        plan.record("digits", digits.count());
        plan.record("title", &title);
        plan.paths.extend(
            kind.suffixes()
                .iter()
                .map(|suffix| table_path(&format!("{}{suffix}", plan.stem))),
        );
        Ok(Job::Figure(Self {
            kind,
            digits,
            picture: plan.picture(title),
        }))
    }

    pub fn contents(&self, parameters: &Parameters) -> Result<(Vec<Content>, FigureView)> {
        let (tables, sketch) = self.kind.make(Head::new(parameters), self.digits)?;
        let (pictures, view) = self.picture.contents(sketch)?;
        Ok((
            tables
                .into_iter()
                .map(|table| Content::Table(Box::new(table)))
                .chain(pictures)
                .collect(),
            view,
        ))
    }
}

impl StagePlan<'_> {
    /// Comes after the tables' paths and all the parameters.
    pub fn picture(&mut self, title: String) -> Picture {
        let Look {
            formats,
            has_titles,
        } = self.around.look.clone();
        self.paths.extend(
            formats
                .iter()
                .map(|format| figure_path(&self.stem, *format)),
        );
        Picture {
            caption: Caption {
                title,
                settings: self.settings.clone(),
                parameters: self.parameters.clone(),
                has_titles,
            },
            formats,
        }
    }

    /// Records a parameter, and shows it under the figure.
    pub fn show(&mut self, parameter: Symbol, value: &Quantity) {
        self.record(parameter.name(), value);
        self.settings.push(setting(parameter.name(), value));
    }

    pub fn network(&mut self, settings: &NetworkSettings) -> Result<Network> {
        let network = settings.network()?;
        self.remarks
            .extend(beta_remark(&network)?.map(str::to_owned));
        Ok(network)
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
        let (rows, digits) = (rows(points), self.around.digits.count() as usize);
        if rows * digits > MAX_ROWS_TIMES_DIGITS {
            let message = format!(
                "{rows} rows of {digits} digits are past the limit of {MAX_ROWS_TIMES_DIGITS} for \
                 rows times digits"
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

/// The parameters that matter when throughput and prices are counted in units of φ.
pub fn without_noise(network: &Network) -> impl Iterator<Item = (Symbol, &Quantity)> {
    let values = network
        .values
        .iter()
        .map(|(parameter, value)| (*parameter, value));
    values.filter(|(parameter, _)| !matches!(parameter, Symbol::Phi | Symbol::Snr))
}

/// Evenly spaced from 0 to 1, with both ends.
pub fn shares(points: usize) -> impl Iterator<Item = Rational> + Clone {
    (0..points).map(move |index| Rational::from((index, points - 1)))
}
