//! Holds a formula against simulated radio. Only the formula's side uses the model.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rug::Rational;

use super::decision::{Decision, Measurement};
use super::verdict::Finding;
use crate::environment::{Declarations, Evaluated, Formula, Formulas, Given, Names};
use crate::error::{Error, Result};
use crate::input::{Fields, NetworkSettings, Node, Setting};
use crate::language::{Term, Value};
use crate::model::{Action, Placement, Receivers, Strategy, Symbol, THREE_PAIRS};
use crate::number::{Decimal, Digits, nearest_double};
use crate::paper::three_pair_values;
use crate::simulator::{Channel, Estimate, Experiment, Fading, MAX_SEED, MAX_SLOTS, Radio};

const KEYS: [&str; 14] = [
    "measure", "first", "second", "third", "layout", "slots", "seed", "alpha", "theta", "kappa",
    "snr", "eta", "r", "beta",
];
const STRATEGY_KEYS: [&str; THREE_PAIRS] = ["first", "second", "third"];
const DEFAULT_SLOTS: usize = 1_000_000;
/// That of the simulator's strict interval.
const CONFIDENCE: &str = "0.999999";

#[derive(Debug)]
pub struct Simulation {
    experiment: Experiment,
    seed: usize,
    predicted: Decimal,
    pub names: Names,
    /// The names of its file that bear on it.
    pub rests_on: BTreeSet<String>,
}

/// The pairs, in units of r, and what that gives the formula's variables.
struct Scene {
    pairs: Vec<Placement>,
    strategies: Vec<Strategy<Rational>>,
    values: Vec<(Symbol, Term)>,
}

/// The exact value of each parameter of the radio.
type RadioTerms = BTreeMap<Symbol, Term>;

const DIGITS: Digits = Digits::fixed(Digits::OF_A_DOUBLE);

impl Simulation {
    pub fn read(claim: &Fields, file: &Declarations) -> Result<Self> {
        if let Some(extra) = ["assume", "with", "using", "witness", "steps"]
            .into_iter()
            .find_map(|key| claim.get(key))
        {
            return Err(extra.place.error(
                "a claim with `simulate` takes no `assume`, `with`, `using`, `witness` or `steps`",
            ));
        }
        let fields = claim.require("simulate")?.fields(&KEYS)?;
        // β has a default everywhere else, but a test of the model should say what it simulates.
        let has_beta = fields.get("beta").is_some();
        if !has_beta {
            let hint = "give `eta` with `r`, or `beta`";
            fields.require("eta").map_err(|error| error.or_help(hint))?;
        }
        let mut given = settings(&fields, file)?;
        let mut formulas = Formulas::new(&given, &given.settings().network()?)?;
        let has_eta = formulas.beta_follows_eta();
        let parameters = parameters(&mut formulas, has_eta, &fields)?;
        let scene = match fields.get("layout") {
            Some(layout) => Scene::of_layout(layout, &fields, &parameters)?,
            None => Scene::of_rectangle(&parameters[&Symbol::Kappa], &fields)?,
        };

        for (symbol, value) in scene.values {
            let name = Setting::flag("simulate", symbol.name());
            given.at.push((name, Formula::Exact(value)));
        }
        let mut formulas = Formulas::new(&given, &given.settings().network()?)?;
        let text = claim.require("claim")?.expression()?;
        let formula = formulas.read(&text)?;
        formula.value.clone().into_number(&text.formula().whole())?;
        if fields.get("layout").is_some() && formulas.has_used(Symbol::Kappa.name()) {
            return Err(text.error("a `layout` has no kappa, and so no iota_c or iota_f"));
        }
        let predicted = Evaluated::within_model(&formula, &formulas.point(), DIGITS)?;

        let measures = [("link", Receivers::FirstB), ("throughput", Receivers::All)];
        let radio = Radio::of(|symbol| parameters[&symbol].clone(), has_eta);
        let strategies = scene.strategies.iter();
        let slots = fields.read("slots", |slots| slots.count(1000..=MAX_SLOTS))?;
        let seed = fields.read("seed", |seed| seed.count(0..=MAX_SEED))?;
        Ok(Self {
            experiment: Experiment {
                channel: Channel::of_layout(&radio.evaluated()?, &scene.pairs),
                strategies: strategies
                    .map(|strategy| strategy.each_ref().map(nearest_double))
                    .collect(),
                receivers: fields.require("measure")?.setting()?.choice(&measures)?,
                fading: Fading::Rayleigh,
                slots: slots.unwrap_or(DEFAULT_SLOTS),
            },
            seed: seed.unwrap_or(0),
            predicted: predicted.as_number().expect("it is a number").clone(),
            rests_on: formulas.environment.names_behind(&formula.usage),
            names: formulas.environment.names,
        })
    }

    pub fn slots(&self) -> usize {
        self.experiment.slots
    }

    /// A mismatch is no exact counterexample, so it leaves the claim undecided.
    pub fn decide(&self) -> Decision {
        let stream = format!("seed {}", self.seed);
        let outcome = self.experiment.run(&stream, &|_, _| {});
        let Estimate { mean, low, high } = outcome.total.strict_estimate();
        let (slots, predicted) = (self.experiment.slots, self.predicted.double);
        let reason = |relation: &str| {
            format!(
                "{slots} simulated slots give {mean:.5}, and the 99.9999% confidence interval from \
                 {low:.5} to {high:.5} {relation} the formula's {predicted:.5}"
            )
        };
        let finding = if (low..=high).contains(&predicted) {
            Finding::Checked(reason("contains"))
        } else {
            Finding::Undecided(reason("does not contain"))
        };
        let statement = "the formula lies in the confidence interval of the simulated mean";
        Decision {
            statement: Some(statement.to_owned()),
            simulation: Some(Measurement {
                mean: mean.to_string(),
                low: low.to_string(),
                high: high.to_string(),
                confidence: CONFIDENCE,
                slots: slots.to_string(),
                formula: self.predicted.clone(),
            }),
            ..Decision::new(finding)
        }
    }
}

/// What the file defines is simulated too, unless `simulate` has a value of its own.
fn settings(simulate: &Fields, file: &Declarations) -> Result<Given> {
    let mut given = Given {
        network: NetworkSettings::of_fields(simulate)?,
        file: file.clone(),
        at: Vec::new(),
    };
    let has = |symbol| given.network.given.contains_key(&symbol);
    given
        .file
        .definitions
        .retain(|(key, _)| match Symbol::named(&key.text) {
            // β and η are two ways to give one thing.
            Some(Symbol::Beta) => false,
            symbol => !symbol.is_some_and(has),
        });
    Ok(given)
}

fn parameters(formulas: &mut Formulas, has_eta: bool, simulate: &Fields) -> Result<RadioTerms> {
    let mut parameters = RadioTerms::new();
    for symbol in Radio::symbols(has_eta).into_iter().chain([Symbol::Kappa]) {
        let at_simulate = |error: Error| error.at(Some(simulate.place()));
        let reading = formulas.read_derived(&Value::Number(symbol.term()), symbol.name());
        let reading = reading.map_err(at_simulate)?;
        let value = Evaluated::within_model(&reading, &formulas.point(), DIGITS);
        value.map_err(|cause| at_simulate(cause.into()))?;
        parameters.insert(symbol, reading.term().substitute(&formulas.point()));
    }
    Ok(parameters)
}

impl Scene {
    fn of_rectangle(kappa: &Term, fields: &Fields) -> Result<Self> {
        if let Some(third) = fields.get("third") {
            return Err(third.place.error("`third` needs a `layout` of three pairs"));
        }
        let strategies = strategies(fields, 2)?;
        let [pi_w, pi_a, pi_b, pi_fd] = strategies[1].clone();
        let probabilities = [
            (Symbol::PiHd, Rational::from(&pi_a + &pi_b) / 2),
            (Symbol::PiW, pi_w),
            (Symbol::PiA, pi_a),
            (Symbol::PiB, pi_b),
            (Symbol::PiFd, pi_fd),
        ];
        let nearest = Rational::from_f64(kappa.decimal(DIGITS)?.double);
        let kappa = kappa.rational_value().or(nearest);
        let kappa = kappa.ok_or_else(|| fields.place().error("kappa is too large to simulate"))?;
        let upright = |x: Rational| Placement::flat([[x.clone(), 0.into()], [x, 1.into()]]);
        Ok(Self {
            pairs: vec![upright(0.into()), upright(kappa)],
            strategies,
            values: probabilities
                .map(|(symbol, value)| (symbol, Term::constant(value)))
                .to_vec(),
        })
    }

    fn of_layout(layout: &Node, fields: &Fields, parameters: &RadioTerms) -> Result<Self> {
        const FORM: &str = "a list [ax, ay, bx, by]";
        if let Some(kappa) = fields.get("kappa") {
            return Err(kappa.place.error("`layout` takes the place of `kappa`"));
        }
        let placement = |pair: &Node| {
            let [ax, ay, bx, by] = four_numbers(pair)?.ok_or_else(|| pair.mismatch(FORM))?;
            Ok(Placement::flat([[ax, ay], [bx, by]]))
        };
        let pairs = layout
            .items()
            .iter()
            .map(placement)
            .collect::<Result<Vec<_>>>()?;
        if pairs.len() != THREE_PAIRS {
            return Err(layout.mismatch("a list of three pairs"));
        }
        if !pairs.iter().flat_map(|pair| &pair.0).all_unique() {
            return Err(layout.place.error("`layout` has two nodes in one place"));
        }
        let strategies = strategies(fields, THREE_PAIRS)?;
        let mut values = three_pair_values(|symbol| parameters[&symbol].clone(), &pairs);
        for (pair, strategy) in strategies.iter().enumerate() {
            for (action, probability) in Action::ALL.into_iter().zip(strategy) {
                values.push((
                    Symbol::Probability(pair, action),
                    Term::constant(probability),
                ));
            }
        }
        Ok(Self {
            values,
            pairs,
            strategies,
        })
    }
}

fn four_numbers(node: &Node) -> Result<Option<[Rational; 4]>> {
    let numbers = node.items().iter().map(|item| item.setting()?.rational());
    Ok(numbers.collect::<Result<Vec<_>>>()?.try_into().ok())
}

fn strategies(fields: &Fields, pairs: usize) -> Result<Vec<Strategy<Rational>>> {
    STRATEGY_KEYS[..pairs]
        .iter()
        .map(|key| fields.require(key)?.joined()?.strategy())
        .collect()
}
