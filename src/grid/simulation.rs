//! The simulated columns of a sweep. They are computed first, once for the table and the picture.
//!
//! A row's random numbers follow from the seed, its coordinates and the measure. So a point gets the
//! same estimate in every grid with those axes, and two columns of one measure share their draws.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::{ColumnValues, Sweep};
use crate::environment::{Formulas, ScaledMeasure};
use crate::error::{Error, Result, suggestion, too_many};
use crate::input::Setting;
use crate::language::{Part, Term, Value};
use crate::model::{Description, Symbol};
use crate::observer::Observer;
use crate::output::table::{Head, Parameters, RowWriter, Type};
use crate::paper::Measure;
use crate::simulator::{Channel, Estimate, Experiment, Radio, Settings};

/// A curve gets about this many steps from one marker to the next.
const STEPS_OF_A_CURVE: usize = 11;
/// The estimates are held in memory.
const MAX_ESTIMATES: usize = 1_000_000;
/// The simulator gets their effect from the geometry and the fading, so it cannot follow a change.
const LINK_TERMS: [Symbol; 5] = [
    Symbol::Phi,
    Symbol::IotaC,
    Symbol::IotaF,
    Symbol::GainNear,
    Symbol::GainFar,
];

/// Each term is in the links and the inputs.
#[derive(Debug, Clone)]
pub struct Simulation {
    pub settings: Settings,
    every: usize,
    /// One for each column of the settings.
    measures: Vec<ScaledMeasure>,
    radio: Radio<Term>,
    ln_kappa: Term,
}

/// For each simulated column, the estimate at each position that has one.
#[derive(Debug, Clone, Default)]
pub struct Estimates(Arc<Vec<BTreeMap<Vec<usize>, Estimate>>>);

impl Estimates {
    pub(super) fn get(&self, position: &[usize], column: usize) -> Option<Estimate> {
        self.0.get(column)?.get(position).copied()
    }

    pub fn of_column(&self, column: usize) -> impl Iterator<Item = (&Vec<usize>, &Estimate)> {
        self.0[column].iter()
    }
}

impl Estimate {
    pub fn add_columns(head: Head, name: &str) -> Head {
        let add = |head: Head, name: &String| head.column(name, Type::Double);
        head.with_nulls(|head| Self::columns(name).iter().fold(head, add))
    }

    pub fn write(estimate: Option<Self>, row: &mut RowWriter) {
        for index in 0..3 {
            row.maybe_double(estimate.map(|estimate| estimate.values()[index]));
        }
    }
}

impl Simulation {
    /// `of_columns` has what each of the user's columns is, among those that are to be simulated.
    pub(super) fn new(
        settings: &Settings,
        sweep: &Sweep,
        formulas: &mut Formulas,
        mut of_columns: BTreeMap<String, Option<ScaledMeasure>>,
    ) -> Result<Self> {
        let blamed = &settings.columns[0];
        check_network(blamed, sweep, formulas)?;
        let mut measures = Vec::new();
        for name in &settings.columns {
            measures.push(match of_columns.remove(&name.text) {
                Some(found) => found.ok_or_else(|| no_measure(name))?,
                None => of_optimum(name, sweep, formulas)?,
            });
        }

        let has_eta = formulas.beta_follows_eta();
        let mut cells = BTreeMap::new();
        for symbol in Radio::symbols(has_eta).into_iter().chain([Symbol::Kappa]) {
            let value = formulas.read_derived(&Value::Number(symbol.term()), symbol.name())?;
            cells.insert(symbol, value.term().clone());
        }
        let points = sweep.axes[sweep.curve_axis()].points;
        let usual = ((points - 1 + STEPS_OF_A_CURVE / 2) / STEPS_OF_A_CURVE).max(1);
        let every = settings.every.unwrap_or(usual);
        let count = sweep.point_count() / points * points.div_ceil(every) * measures.len();
        if count > MAX_ESTIMATES {
            let error = blamed.error(too_many(MAX_ESTIMATES, "simulated values"));
            return Err(error.help("raise `every`"));
        }
        settings.check_work(count, "simulated values")?;
        Ok(Self {
            settings: settings.clone(),
            every,
            measures,
            radio: Radio::of(|symbol| cells[&symbol].clone(), has_eta),
            ln_kappa: cells[&Symbol::Kappa].logarithm(&Part::called("kappa")),
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.settings.columns.iter().map(|name| name.text.as_str())
    }

    pub(super) fn parameters(&self) -> Parameters {
        self.settings.parameters(self.every).into()
    }

    fn run(&self, sweep: &Sweep, observer: &dyn Observer) -> Result<Estimates> {
        let indices = sweep.axes.iter().enumerate().map(|(index, axis)| {
            let is_curve = index == sweep.curve_axis();
            (0..axis.points).step_by(if is_curve { self.every } else { 1 })
        });
        let positions = indices.multi_cartesian_product().collect_vec();
        let names = self.names().map(str::to_owned).collect_vec();
        let analytical = sweep.columns_at(&names, &positions)?;
        let analytical = analytical.iter().filter_map(ColumnValues::numbers);

        let mut columns = Vec::new();
        for (scaled, analytical) in self.measures.iter().zip(analytical) {
            let with_values = positions.iter().zip(analytical);
            let with_values = with_values.filter(|(_, value)| !value.is_nan());
            let positions = with_values.map(|(position, _)| position.clone());
            columns.push(self.column(scaled, sweep, positions.collect(), observer)?);
        }
        Ok(Estimates(Arc::new(columns)))
    }

    fn column(
        &self,
        ScaledMeasure { measure, factor }: &ScaledMeasure,
        sweep: &Sweep,
        positions: Vec<Vec<usize>>,
        observer: &dyn Observer,
    ) -> Result<BTreeMap<Vec<usize>, Estimate>> {
        let values_of = |terms: &[Term]| sweep.terms_at(terms, &positions);
        let radio = values_of(&self.radio.terms().map(Term::clone))?;
        let strategies = values_of(measure.strategies.as_flattened())?;
        let others = values_of(&[self.ln_kappa.clone(), factor.clone()])?;
        let done = AtomicUsize::new(0);
        let estimate = |(row, position): (usize, &Vec<usize>)| {
            let mut inputs = itertools::chain!(&radio, &strategies, &others);
            if !inputs.all(|values| values[row].is_finite()) {
                return Ok(None);
            }
            let radio = (self.radio).with_values(std::array::from_fn(|index| radio[index][row]));
            let of_pair = |pair: &[Vec<f64>]| std::array::from_fn(|action| pair[action][row]);
            let [ln_kappa, factor] = [others[0][row], others[1][row]];
            let experiment = Experiment {
                channel: Channel::of_rectangle(&radio, ln_kappa),
                strategies: strategies.chunks(4).map(of_pair).collect(),
                receivers: measure.receivers,
                fading: self.settings.fading,
                slots: self.settings.slots,
            };
            let stream = self.stream(measure, sweep, position)?;
            let outcome = experiment.run(&stream, &|_, tasks| {
                let done = done.fetch_add(1, Ordering::Relaxed) + 1;
                observer.progress(done, tasks * positions.len());
            });
            let estimate = outcome.total.estimate().times(factor);
            Ok(Some((position.clone(), estimate)))
        };
        let estimates: Vec<Result<_>> = positions.par_iter().enumerate().map(estimate).collect();
        estimates.into_iter().flatten_ok().collect()
    }

    fn stream(&self, measure: &Measure, sweep: &Sweep, position: &[usize]) -> Result<String> {
        let mut coordinates = Vec::new();
        for (axis, &index) in sweep.axes.iter().zip(position) {
            let value = axis.value(index).nearest_double()?;
            coordinates.push(format!("{} = {:x}", axis.name.text, value.to_bits()));
        }
        coordinates.sort();
        let (seed, point) = (self.settings.seed, coordinates.join(", "));
        Ok(format!("seed {seed}; {} at {point}", measure.name))
    }
}

impl Sweep {
    /// Empty if no column is simulated.
    pub fn simulate(&self, observer: &dyn Observer) -> Result<Estimates> {
        match &self.simulation {
            Some(simulation) => observer.during("simulating", || simulation.run(self, observer)),
            None => Ok(Estimates::default()),
        }
    }
}

fn check_network(blamed: &Setting, sweep: &Sweep, formulas: &Formulas) -> Result<()> {
    const HINT: &str = "describe the network by alpha, theta, kappa and snr, with beta or eta";
    let cause = match LINK_TERMS
        .into_iter()
        .find(|term| formulas.is_replaced(*term))
    {
        Some(term) => format!("you have replaced `{}`", term.name()),
        None if sweep.base.description == Description::Abstract => {
            "this network is abstract".to_owned()
        }
        None => return Ok(()),
    };
    let message = format!("`{}` needs distances and powers, but {cause}", blamed.name);
    Err(blamed.error(message).help(HINT))
}

/// For a name that is none of the user's columns.
fn of_optimum(name: &Setting, sweep: &Sweep, formulas: &Formulas) -> Result<ScaledMeasure> {
    let head = sweep.head(&Parameters::new());
    if name.text == sweep.column_of_optimum("throughput") {
        let best = Measure::named("best_throughput").expect("it is a measure");
        return formulas.scaled(best, Term::constant(1));
    }
    if head.position(&name.text).is_some() {
        return Err(no_measure(name));
    }
    let known = head.columns.iter().map(|(known, _)| known.as_str());
    let help = suggestion(&name.text, known);
    Err(name.out_of_range("a column of the sweep").suggest(help))
}

fn no_measure(name: &Setting) -> Error {
    let message = format!(
        "`{}`: the column `{}` is no mean count of packets, so it cannot be simulated",
        name.name, name.text
    );
    name.error(message).help(format!(
        "its formula must be one measure, perhaps times a factor; the measures are {}",
        Measure::NAMES
    ))
}
