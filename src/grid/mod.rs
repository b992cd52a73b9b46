//! Any columns over a grid of networks and of the user's own variables, as a table that streams.
//!
//! `rows` walks the grid. A row starts from its `links`, and its cells come from `optimum` and then
//! from `formulas`. All keep what does not change along an axis in a `memo`. `simulation` adds
//! Monte Carlo estimates, and `values` gives doubles at chosen points. `jumps` looks between them.

mod axis;
mod compiled;
mod formulas;
mod jumps;
mod links;
mod memo;
mod optimum;
mod rows;
mod simulation;
#[cfg(test)]
mod tests;
mod values;

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

pub use self::axis::Axis;
pub use self::formulas::FormulaColumn;
pub use self::jumps::Stretch;
pub use self::simulation::{Estimates, Simulation};
pub use self::values::ColumnValues;

use crate::algebra::Variable;
use crate::environment::{Evaluated, Formula, Formulas, Given, Names};
use crate::error::{Error, Result, abridged, did_you_mean, too_many};
use crate::input::{NetworkSettings, Setting};
use crate::kernel::statement::composed;
use crate::language::{Condition, Substitution, Term, Value, is_name};
use crate::model::{Description, Links, Network, Optimum, Symbol};
use crate::number::{Digits, Precision};
use crate::output::table::Parameters;
use crate::paper::plain_spelling;
use crate::simulator;

pub const MAX_POINTS: usize = 100_000_000;
/// With up to this many values on the first of two axes, each gets a curve.
pub const MAX_CURVES: usize = 8;
const MAX_COLUMNS: usize = 200;

/// A sweep as the user asked for it.
#[derive(Default)]
pub struct Request {
    pub given: Given,
    pub axes: Vec<Setting>,
    /// Each name with its formula.
    pub columns: Vec<(Setting, Setting)>,
    pub simulate: Option<simulator::Settings>,
    /// The columns that are asked for by name. One that the table lacks is added, if it is a formula.
    pub named: Vec<Setting>,
    /// Formulas that must have one value on the whole grid.
    pub constants: Vec<Setting>,
}

#[derive(Debug, Clone)]
pub struct Sweep {
    /// At the grid's first point.
    base: Network,
    /// The last runs fastest.
    pub axes: Vec<Axis>,
    /// Each axis's variable in formulas.
    pub variables: Vec<Variable>,
    /// Each link that is no parameter, in terms of the parameters and the axes.
    links: Substitution,
    /// The links that do not follow from the parameters as the model has it.
    changed: Vec<Symbol>,
    /// That a point is a network, where the user's formulas could make it none.
    is_network: Option<Condition>,
    /// The headings of the optimum's columns, in the order of [`Optimum::COLUMNS`].
    optimum_headings: [String; 6],
    pub columns: Vec<FormulaColumn>,
    pub simulation: Option<Simulation>,
    /// The values of the request's constants.
    pub constants: Vec<f64>,
    /// The user's names and symbols, without the columns.
    pub names: Names,
    /// The given values and the columns' formulas, as they are recorded.
    pub formula_texts: Parameters,
    /// Whether β is a column even where it is a fixed parameter.
    shows_beta: bool,
    pub remarks: Vec<String>,
}

impl Sweep {
    pub fn new(request: &Request) -> Result<Self> {
        let axes: Vec<_> = request.axes.iter().map(Axis::parse).try_collect()?;
        let mut given = request.given.clone();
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
            let Some(parameter) = axis.parameter else {
                given.at.insert(0, (axis.name.clone(), Formula::Axis));
                continue;
            };
            let flag = given.network.given.insert(parameter, axis.start.clone());
            // An axis takes the place of a file's value, so that one file serves every sweep.
            given
                .file
                .definitions
                .retain(|(key, _)| Symbol::named(&key.text) != Some(parameter));
            if let Some(fixed) = flag.as_ref().or(given.names_at(parameter)) {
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
        let settings = given.settings();
        let mut sweep = Self::plain(settings.unchecked_network()?, axes);
        sweep.check_corners(&settings)?;
        let formulas = sweep.read_formulas(&given, request)?;
        sweep.remarks.extend(formulas.notes(&given));
        let low_beta = sweep
            .corners()
            .find_map(|corner| formulas.beta_note(&sweep.inputs(&corner)));
        sweep.remarks.extend(low_beta);
        Ok(sweep)
    }

    fn plain(base: Network, axes: Vec<Axis>) -> Self {
        let remarks = axes.iter().filter_map(Axis::remark).collect();
        Self {
            variables: axes
                .iter()
                .filter_map(|axis| axis.parameter)
                .map(Symbol::variable)
                .collect(),
            base,
            axes,
            links: Substitution::new(),
            changed: Vec::new(),
            is_network: None,
            optimum_headings: Optimum::<f64>::COLUMNS.map(str::to_owned),
            columns: Vec::new(),
            simulation: None,
            constants: Vec::new(),
            names: Names::default(),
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

    /// The ends of each axis that varies a parameter.
    fn corners(&self) -> impl Iterator<Item = Vec<usize>> {
        let ends = self.axes.iter().map(|axis| match axis.parameter {
            Some(_) => axis.extremes.to_vec(),
            None => vec![0],
        });
        ends.multi_cartesian_product()
    }

    /// Each limit is monotone in each parameter, so the corners of the grid settle it.
    fn check_corners(&self, settings: &NetworkSettings) -> Result<()> {
        let mut has_rows = false;
        for corner in self.corners() {
            let network = self.network(&corner);
            settings.check_decay(&network)?;
            has_rows |= network.is_ordered()?;
        }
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

    fn read_formulas(&mut self, given: &Given, request: &Request) -> Result<Formulas> {
        let columns = &request.columns;
        if let Some((name, _)) = columns.get(MAX_COLUMNS) {
            return Err(name.error(too_many(MAX_COLUMNS, "columns")));
        }
        let mut formulas = Formulas::new(given, &self.base)?;
        self.read_network(&mut formulas)?;
        self.optimum_headings = optimum::headings(&formulas, columns);
        self.names = formulas.environment.names.clone();
        self.formula_texts.extend(given.recorded());

        let simulated = request.simulate.iter().flat_map(|asked| &asked.columns);
        let simulated = simulated.map(|name| &name.text).collect_vec();
        let mut measures = BTreeMap::new();
        let head = self.head(&Parameters::new());
        let is_new = |name: &&Setting| {
            head.position(&name.text).is_none()
                && columns.iter().all(|(own, _)| own.text != name.text)
                && formulas.environment.names.knows(&name.text)
        };
        let implied = request
            .named
            .iter()
            .unique_by(|name| &name.text)
            .filter(is_new);
        let implied = implied
            .map(|name| (name.clone(), name.clone()))
            .collect_vec();
        // These come first, so that a column of the user's changes nothing of what they mean.
        for (name, formula) in implied.iter().chain(columns) {
            if simulated.contains(&&name.text) {
                measures.insert(name.text.clone(), formulas.scaled_measure(formula)?);
            }
            self.add_column(name, formula, &mut formulas)?;
        }
        self.check_axes_are_used()?;
        for formula in &request.constants {
            self.constants.push(self.constant(formula, &mut formulas)?);
        }
        if let Some(settings) = &request.simulate {
            self.simulation = Some(Simulation::new(settings, self, &mut formulas, measures)?);
            self.check_names_differ(&settings.columns[0])?;
        }
        Ok(formulas)
    }

    /// Finds each axis's variable, and the links in terms of those.
    fn read_network(&mut self, formulas: &mut Formulas) -> Result<()> {
        self.variables.clear();
        for axis in &mut self.axes {
            let own = formulas.environment.names.cell(&axis.name.text);
            let variable = axis.parameter.map(Symbol::variable).or(own);
            let variable = variable.expect("the sheet has a cell for each axis");
            if let Some(symbol) = Symbol::of(variable) {
                axis.name.text = symbol.name().to_owned();
            }
            self.variables.push(variable);
        }
        for link in Links::SYMBOLS {
            let reading = formulas.read_derived(&Value::Number(link.term()), link.name())?;
            self.changed
                .extend(formulas.has_replaced(&reading).then_some(link));
        }
        self.links = formulas.links.clone();
        self.is_network = formulas.is_network();
        Ok(())
    }

    fn add_column(
        &mut self,
        name: &Setting,
        formula: &Setting,
        formulas: &mut Formulas,
    ) -> Result<()> {
        let reading = formulas.read(formula)?;
        let text = formula.formula().whole();
        let term = reading
            .value
            .scalar(&text, "a column holds numbers or truths")?;
        let requirements = reading.usage.requirements.iter();
        let requirements = requirements
            .map(|requirement| requirement.holds.clone())
            .collect_vec();
        let is_models =
            is_name(&formula.text) && !formulas.environment.names.is_users(&formula.text);
        formulas.name_result(name.formula_name()?, formula);
        self.columns.push(FormulaColumn {
            name: name.text.clone(),
            synonym: is_models.then(|| plain_spelling(&formula.text)),
            term: term.clone(),
            is_within_model: (!requirements.is_empty()).then(|| Condition::all(requirements)),
        });
        let key = format!("columns.{}", name.text);
        self.formula_texts
            .insert(key, plain_spelling(&formula.text));
        self.check_names_differ(name)
    }

    /// The value of a formula that no axis changes. It may be a level in decibels.
    fn constant(&self, formula: &Setting, formulas: &mut Formulas) -> Result<f64> {
        if let Ok(level) = formula.level() {
            return Ok(level.nearest_double()?);
        }
        let reading = formulas.read(formula)?;
        let text = formula.formula().whole();
        let used = reading
            .value
            .map(|term| term.substitute(&self.links))
            .variables();
        if let Some(index) = self.variables.iter().position(|axis| used.contains(axis)) {
            let axis = &self.axes[index].name.text;
            let error = text.error(format!("`{}` changes with the axis `{axis}`", formula.name));
            return Err(error.help(format!("give it one value, as in at(…, {axis}, 1)")));
        }
        let point = composed(&self.links, &self.inputs(&vec![0; self.axes.len()]));
        let value = Evaluated::within_model(&reading, &point, Digits::fixed(Digits::OF_A_DOUBLE));
        match value.map_err(|cause| {
            Error::from(cause)
                .at(text.place().as_ref())
                .within(&formula.name)
        })? {
            Evaluated::Number(number) => Ok(number.double),
            _ => Err(formula.out_of_range("a number")),
        }
    }

    /// Some readers of tables ignore case.
    fn check_names_differ(&self, blamed: &Setting) -> Result<()> {
        let head = self.head(&Parameters::new());
        let names = head.columns.iter().map(|(name, _)| name);
        let Some(twice) = names.duplicates_by(|name| name.to_lowercase()).next() else {
            return Ok(());
        };
        let message = format!(
            "`{}`: the table already has a column `{twice}`",
            blamed.name
        );
        Err(blamed.error(message).help("give this one another name"))
    }

    fn check_axes_are_used(&self) -> Result<()> {
        let is_used = |variable: &Variable| {
            let columns = self.columns.iter().map(|column| &column.term);
            columns
                .chain(self.links.values())
                .any(|term| term.variables().contains(variable))
        };
        let Some((axis, _)) = self
            .axes
            .iter()
            .zip(&self.variables)
            .find(|(axis, variable)| axis.parameter.is_none() && !is_used(variable))
        else {
            return Ok(());
        };
        let (flag, name) = (&axis.name.name, &axis.name.text);
        if Symbol::named(name).is_some() {
            let error = axis
                .name
                .error(format!("`{flag}`: no column depends on `{name}`"));
            return Err(error.help("the optimum does not; add a column that does, such as worst_nash_throughput for a price"));
        }
        let message = format!(
            "`{flag}`: `{name}` is no parameter of the network, and no column depends on it"
        );
        let help = did_you_mean(name, Symbol::PARAMETERS.map(Symbol::name));
        Err(axis.name.error(message).suggest(help))
    }

    /// What its rows take time for, in words.
    pub fn subject(&self) -> String {
        let mut columns = self
            .columns
            .iter()
            .map(|column| format!(", `{}`", column.name));
        abridged(&format!("computing the optimum{}", columns.join("")))
    }

    /// The axis that curves run along: the last, unless that is a short list after a range.
    pub fn curve_axis(&self) -> usize {
        match &self.axes[..] {
            [first, second]
                if !first.is_list() && second.is_list() && second.points <= MAX_CURVES =>
            {
                0
            }
            axes => axes.len() - 1,
        }
    }

    pub fn point_count(&self) -> usize {
        self.axes.iter().map(|axis| axis.points).product()
    }

    /// The index on each axis, for each point that has a row.
    pub fn positions_of_rows(&self) -> Result<Vec<Vec<usize>>> {
        let grid = self.axes.iter().map(|axis| 0..axis.points);
        let mut positions = grid.multi_cartesian_product().collect_vec();
        let bare = Self {
            columns: Vec::new(),
            simulation: None,
            ..self.clone()
        };
        let mut has_row = bare.rows_of_doubles().rows_at(&positions)?.1.into_iter();
        positions.retain(|_| has_row.next() == Some(true));
        Ok(positions)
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

    /// A term in the links and the inputs, at one point of the grid.
    fn closed(&self, term: &Term, position: &[usize]) -> Term {
        term.substitute(&self.links)
            .substitute(&self.inputs(position))
    }

    /// The exact value of each fixed parameter and each axis.
    fn inputs(&self, position: &[usize]) -> Substitution {
        let of_axes = itertools::izip!(&self.variables, &self.axes, position).map(
            |(&variable, axis, &index)| (variable, axis.value(index).at::<Term>(Precision::LEAST)),
        );
        self.base.given_terms().into_iter().chain(of_axes).collect()
    }

    /// Each link and each parameter that is one fraction on the whole grid. With these in a formula,
    /// algebra sees such ties as that of 2β with 1.4.
    fn fixed_fractions(&self) -> Substitution {
        let mut fixed = self.base.given_terms();
        fixed.retain(|variable, _| !self.variables.contains(variable));
        let values = composed(&self.links, &fixed).into_iter();
        let fractions =
            values.filter_map(|(variable, value)| Some((variable, value.rational_value()?)));
        fractions
            .map(|(variable, value)| (variable, Term::constant(value)))
            .collect()
    }

    /// The network's parameters that no axis varies.
    pub fn fixed(&self) -> impl Iterator<Item = (&'static str, String)> {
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
            .chain(self.simulation.iter().flat_map(Simulation::parameters))
            .chain([("digits".to_owned(), digits.count().to_string())])
            .collect()
    }
}
