//! Any columns over a grid of networks and of the user's own variables, as a table that streams.
//!
//! `rows` walks the grid. A row's cells come from `optimum` and then from `formulas`, and both
//! keep what does not change along an axis in a `memo`.

mod axis;
mod formulas;
mod memo;
mod optimum;
mod plot;
mod rows;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use rug::Rational;

pub use self::axis::Axis;
use self::formulas::FormulaColumn;
pub use self::plot::Plot;
pub use self::rows::SweepTable;
use crate::algebra::Variable;
use crate::answer::Formulas;
use crate::error::{Error, Result, did_you_mean};
use crate::input::{NetworkSettings, Setting, beta_remark};
use crate::language::{Substitution, Term, Value};
use crate::model::{Description, Network, Symbol};
use crate::number::{Digits, Precision};

use crate::table::Parameters;

pub const MAX_POINTS: usize = 100_000_000;
const MAX_COLUMNS: usize = 200;

/// A sweep as the user asked for it.
#[derive(Default)]
pub struct Request {
    pub network: NetworkSettings,
    pub axes: Vec<Setting>,
    /// Each name with its formula.
    pub at: Vec<(Setting, Setting)>,
    pub columns: Vec<(Setting, Setting)>,
}

#[derive(Debug, Clone)]
pub struct Sweep {
    /// At the grid's first point.
    base: Network,
    /// The last runs fastest.
    axes: Vec<Axis>,
    /// Each axis's variable in formulas.
    variables: Vec<Variable>,
    columns: Vec<FormulaColumn>,
    /// The given values and the columns' formulas, as they are recorded.
    formula_texts: Parameters,
    /// Whether β is a column even where it is a fixed parameter.
    shows_beta: bool,
    pub remarks: Vec<String>,
}

impl Sweep {
    pub fn new(request: &Request) -> Result<Self> {
        let axes: Vec<_> = request
            .axes
            .iter()
            .map(|axis| Axis::parse(axis, !request.columns.is_empty()))
            .try_collect()?;
        let mut settings = request.network.clone();
        for (index, axis) in axes.iter().enumerate() {
            let name = &axis.name.text;
            if axes[..index]
                .iter()
                .any(|earlier| earlier.name.text == *name)
            {
                return Err(axis
                    .start
                    .error(format!("`{}` varies {name} a second time", axis.start.name)));
            }
            if let Some(fixed) = axis
                .parameter
                .and_then(|parameter| settings.given.insert(parameter, axis.start.clone()))
            {
                return Err(fixed.error(format!(
                    "`{}` fixes {name}, which is also varied",
                    fixed.name
                )));
            }
        }
        if axes
            .iter()
            .fold(1, |points, axis| axis.points.saturating_mul(points))
            > MAX_POINTS
        {
            let sizes = axes.iter().map(|axis| axis.points).join(" x ");
            return Err(axes[0].start.error(format!(
                "`{}`: a grid of {sizes} is past the limit of {MAX_POINTS} points",
                axes[0].start.name
            )));
        }
        let mut sweep = Self::plain(settings.unchecked_network()?, axes);
        sweep.check_corners(&settings)?;
        sweep.read_formulas(request)?;
        Ok(sweep)
    }

    fn plain(base: Network, axes: Vec<Axis>) -> Self {
        let remarks = axes.iter().filter_map(Axis::remark).collect();
        Self {
            base,
            axes,
            variables: Vec::new(),
            columns: Vec::new(),
            formula_texts: Parameters::new(),
            shows_beta: false,
            remarks,
        }
    }

    /// For valid axes of ι_c and ι_f, with φ = 1.
    pub fn with_beta(beta: Rational, axes: Vec<Axis>) -> Self {
        let fixed = [
            (Symbol::Phi, Rational::from(1).into()),
            (Symbol::Beta, beta.into()),
        ];
        let values = fixed.into_iter().chain(
            axes.iter()
                .filter_map(|axis| Some((axis.parameter?, axis.value(0)))),
        );
        let base = Network {
            description: Description::Abstract,
            values: values.collect(),
        };
        Self {
            shows_beta: true,
            ..Self::plain(base, axes)
        }
    }

    /// Each limit is monotone in each parameter, so the corners of the grid settle it.
    fn check_corners(&mut self, settings: &NetworkSettings) -> Result<()> {
        let (mut has_rows, mut remark) = (false, None);
        let ends = |axis: &Axis| {
            if axis.parameter.is_some() {
                vec![0, axis.points - 1]
            } else {
                vec![0]
            }
        };
        for corner in self.axes.iter().map(ends).multi_cartesian_product() {
            let network = self.network(&corner);
            settings.check_decay(&network)?;
            has_rows |= network.is_ordered()?;
            remark = remark.or(beta_remark(&network)?);
        }
        self.remarks.extend(remark.map(str::to_owned));
        if has_rows {
            return Ok(());
        }
        let reason = "no point of the grid has iota_c < iota_f";
        Err(settings
            .check_order(&self.base)
            .err()
            .unwrap_or(Error::new(reason))
            .help(reason))
    }

    fn read_formulas(&mut self, request: &Request) -> Result<()> {
        if let Some((name, _)) = request.columns.get(MAX_COLUMNS) {
            return Err(name.error(format!(
                "there are more than the limit of {MAX_COLUMNS} columns"
            )));
        }
        if let Some((name, _)) = request.at.first().filter(|_| request.columns.is_empty()) {
            return Err(name.error(format!(
                "`{}` gives `{}` a value, but there is no column to use it",
                name.name, name.text
            )));
        }
        let mut formulas = Formulas::new(&self.base, None)?;
        for axis in &self.axes {
            self.variables.push(match axis.parameter {
                Some(parameter) => parameter.variable(),
                None => formulas.vary(&axis.name)?,
            });
        }
        for (name, formula) in &request.at {
            formulas.assign(name, formula)?;
        }
        self.formula_texts.extend(
            formulas
                .settings
                .iter()
                .map(|(name, text)| (format!("at.{name}"), text.clone())),
        );
        for (name, formula) in &request.columns {
            let term = match formulas.read(formula)? {
                Value::Matrix(_) => {
                    return Err(formula
                        .formula()
                        .whole()
                        .error("a column holds numbers or truths, but this is a matrix")
                        .help("pick an entry, as in A[1, 2]"));
                }
                value => value.terms()[0].clone(),
            };
            formulas.abbreviate(name, formula)?;
            self.columns.push(FormulaColumn {
                name: name.text.clone(),
                term,
            });
            self.formula_texts.insert(
                format!("columns.{}", name.text),
                formula.formula().whole().line(),
            );
            // Some readers of tables ignore case.
            if !self
                .head(&Parameters::new())
                .columns
                .iter()
                .map(|(name, _)| name.to_lowercase())
                .all_unique()
            {
                return Err(name
                    .error(format!(
                        "`{}`: the table already has a column `{}`",
                        name.name, name.text
                    ))
                    .help("give this one another name"));
            }
        }
        self.check_axes_are_used()
    }

    fn check_axes_are_used(&self) -> Result<()> {
        let is_used = |variable: &Variable| {
            self.columns
                .iter()
                .any(|column| column.term.variables().contains(variable))
        };
        let Some((axis, _)) = self
            .axes
            .iter()
            .zip(&self.variables)
            .find(|(axis, variable)| axis.parameter.is_none() && !is_used(variable))
        else {
            return Ok(());
        };
        let message = format!(
            "`{}`: `{}` is no parameter of the network, and no column depends on it",
            axis.name.name, axis.name.text
        );
        Err(axis.name.error(message).suggest(did_you_mean(
            &axis.name.text,
            Symbol::PARAMETERS.map(Symbol::name),
        )))
    }

    pub fn point_count(&self) -> usize {
        self.axes.iter().map(|axis| axis.points).product()
    }

    /// `position` has an index on each axis.
    fn network(&self, position: &[usize]) -> Network {
        let mut network = self.base.clone();
        network.values.extend(
            self.axes
                .iter()
                .zip(position)
                .filter_map(|(axis, &index)| Some((axis.parameter?, axis.value(index)))),
        );
        network
    }

    /// The exact value of every variable that a formula may have.
    fn values(&self, position: &[usize]) -> Substitution {
        let own = itertools::izip!(&self.variables, &self.axes, position).map(
            |(&variable, axis, &index)| (variable, axis.value(index).at::<Term>(Precision::LEAST)),
        );
        self.network(position)
            .terms()
            .into_iter()
            .chain(own)
            .collect()
    }

    /// The network's parameters that no axis varies.
    fn fixed(&self) -> impl Iterator<Item = (&'static str, String)> {
        let fixed = self.base.values.iter().filter(|(parameter, _)| {
            self.axes
                .iter()
                .all(|axis| axis.parameter != Some(**parameter))
        });
        fixed.map(|(parameter, value)| (parameter.name(), value.to_string()))
    }

    pub fn parameters(&self, digits: Digits) -> Parameters {
        let fixed = self.fixed().map(|(name, value)| (name.to_owned(), value));
        let varied = self
            .axes
            .iter()
            .enumerate()
            .map(|(index, axis)| (format!("vary.{index}"), axis.to_string()));
        fixed
            .chain(varied)
            .chain(self.formula_texts.clone())
            .chain([("digits".to_owned(), digits.count().to_string())])
            .collect()
    }
}
