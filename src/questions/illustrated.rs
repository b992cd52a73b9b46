//! What the stages that make tables and one figure have in common.

use std::ops::RangeInclusive;

use rug::Rational;

use super::stage::{Job, Look, Made, StagePlan};
use crate::error::Result;
use crate::input::{Key, NetworkSettings, Options, Setting, beta_remark};
use crate::model::{Network, Symbol};
use crate::number::{Digits, Quantity};
use crate::observer::Observer;
use crate::output::content::{Content, figure_path, table_path};
use crate::output::figure::{Canvas, Caption, Format, Page, PageSetup, Size, Sketch, setting};
use crate::output::prose::Prose;
use crate::output::table::{Head, Parameters, Rows};
use crate::report::FigureView;

const MAX_TITLE: usize = 200;
/// Most figures hold their table in memory.
const MAX_ROWS_TIMES_DIGITS: usize = 50_000_000;

/// The keys of a physical or an abstract network whose throughput is counted in units of φ.
pub const NETWORK_KEYS: [&str; 9] = [
    "iota_c", "iota_f", "beta", "alpha", "theta", "kappa", "snr", "eta", "r",
];

pub type Tables = Vec<Box<dyn Rows>>;

pub trait Illustrated: Sync + Sized + 'static {
    const TITLE: &'static str;

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self>;

    /// What each table adds to the stem.
    fn suffixes(&self) -> Vec<String> {
        vec![String::new()]
    }

    /// The tables, in the order of their suffixes, and the drawing. `head` has no columns yet.
    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)>;
}

/// The keys of a figure that is no command: those that every figure has, and then its own.
pub fn stage_keys(own: &[&'static str]) -> Vec<Key> {
    let of_size = Size::keys().map(|key| key.name);
    let names = itertools::chain!(&["title", "digits"], &of_size, own);
    names.map(|name| Key::of_stage(name)).collect()
}

pub fn read_stage<Kind: Illustrated>(
    options: &Options,
    plan: &mut StagePlan,
) -> Result<Box<dyn Job>> {
    let digits = plan.around.digits;
    let kind = Kind::read(options, plan)?;
    let title = title(options, "title", Kind::TITLE)?;
    plan.record("digits", digits.count());
    plan.record("title", &title);
    for suffix in kind.suffixes() {
        plan.paths
            .push(table_path(&format!("{}{suffix}", plan.stem)));
    }
    let picture = plan.picture(title, options)?;
    Ok(Box::new(Figure {
        kind,
        digits,
        picture,
    }))
}

struct Figure<Kind> {
    kind: Kind,
    digits: Digits,
    picture: Picture,
}

impl<Kind: Illustrated> Job for Figure<Kind> {
    fn make(&self, parameters: &Parameters, _: &dyn Observer) -> Result<Made> {
        let head = Head::new(parameters);
        let (tables, page) = self.kind.make(head, self.digits, &self.picture)?;
        self.picture.after(tables, &page)
    }
}

/// A drawing's words and formats.
pub struct Picture {
    canvas: Canvas,
    caption: Caption,
    formats: Vec<Format>,
}

impl Picture {
    pub fn page(&self, draw: impl Fn(PageSetup) -> Sketch) -> Result<Page> {
        self.canvas.page(&self.caption, draw)
    }

    /// The tables, and then a file in each format.
    pub fn after(&self, tables: Tables, page: &Page) -> Result<Made> {
        let mut contents: Vec<_> = tables.into_iter().map(Content::Table).collect();
        for &format in &self.formats {
            contents.push(match format {
                Format::Svg => Content::Text(page.svg()),
                Format::Pdf => Content::Bytes(page.bytes(format)?),
            });
        }
        Ok(Made {
            contents,
            remarks: page.notes(&self.formats)?,
            figure: Some(FigureView::new(page)),
            ..Made::default()
        })
    }
}

pub fn title(options: &Options, key: &str, default: &str) -> Result<String> {
    let title = options.read(key, short_text)?;
    Ok(title.unwrap_or_else(|| default.to_owned()))
}

/// A title or a label.
pub fn short_text(setting: &Setting) -> Result<String> {
    let text = setting.prose()?;
    if text.chars().count() > MAX_TITLE {
        return Err(setting.out_of_range(&format!("at most {MAX_TITLE} characters long")));
    }
    Prose::read(&text).map_err(|cause| setting.error(cause.to_string()))?;
    Ok(text)
}

impl StagePlan<'_> {
    /// Call this after the tables' paths and all the parameters are in place.
    pub fn picture(&mut self, title: String, options: &Options) -> Result<Picture> {
        let Look {
            formats,
            has_titles,
            size,
        } = self.around.look.clone();
        // A sweep has these keys under `plot` too.
        let of_plot = Size::read(|key| options.setting(&format!("plot.{key}")))?;
        let own = Size::read(|key| options.setting(key))?;
        let canvas = Canvas::new(&of_plot.or(&own).or(&size))?;
        for &format in &formats {
            self.paths.push(figure_path(&self.stem, format));
        }
        let caption = Caption {
            title,
            settings: self.settings.clone(),
            parameters: self.parameters.clone(),
            has_titles,
        };
        Ok(Picture {
            canvas,
            caption,
            formats,
        })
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
        options: &Options,
        default: usize,
        range: RangeInclusive<usize>,
        rows: impl Fn(usize) -> usize,
    ) -> Result<usize> {
        let given = options.read("points", |points: &Setting| points.count(range))?;
        let points = given.unwrap_or(default);
        let rows = rows(points);
        let digits = self.around.digits.count() as usize;
        if rows * digits > MAX_ROWS_TIMES_DIGITS {
            let message = format!(
                "{rows} rows of {digits} digits are past the limit of {MAX_ROWS_TIMES_DIGITS} for \
                 rows times digits"
            );
            return Err(options.error(message).help("lower `points` or `digits`"));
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
