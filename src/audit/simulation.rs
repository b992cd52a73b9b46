//! Holds a formula against simulated radio. Only the formula's side uses the model.

use itertools::Itertools;
use rug::Rational;
use serde::Serialize;

use super::verdict::{Decision, Finding};
use crate::audit::context::FileContext;
use crate::error::Result;
use crate::input::{Fields, NetworkSettings, Node, Setting};
use crate::language::{Substitution, Term};
use crate::model::{Network, Placement, Receivers, Strategy, Symbol, THREE_PAIRS};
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
}

/// What a simulation found, and the formula's value beside it.
#[derive(Debug, Clone, Serialize)]
pub struct Measurement {
    mean: String,
    low: String,
    high: String,
    confidence: &'static str,
    slots: String,
    formula: Decimal,
}

/// The pairs, in units of r, and what that gives the formula's variables.
struct Scene {
    pairs: Vec<Placement>,
    strategies: Vec<Strategy<Rational>>,
    values: Substitution,
}

impl Simulation {
    pub fn read(claim: &Fields, context: &mut FileContext) -> Result<Self> {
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
        let is_of_other_form = |symbol: &Symbol| match symbol {
            Symbol::Beta => !has_beta,
            Symbol::Eta | Symbol::R => has_beta,
            _ => false,
        };
        let defined = context.environment.values()?;
        let mut settings = NetworkSettings::of_fields(&fields)?;
        // What the file defines is simulated too, unless `simulate` has a value of its own.
        for symbol in Symbol::PARAMETERS
            .into_iter()
            .filter(|symbol| KEYS.contains(&symbol.name()) && !is_of_other_form(symbol))
        {
            if let Some(value) = defined
                .get(&symbol.variable())
                .and_then(Term::rational_value)
            {
                let setting = Setting::flag(symbol.name(), &value.to_string());
                settings.given.entry(symbol).or_insert(setting);
            }
        }
        let network = settings.network()?;
        let scene = match fields.get("layout") {
            Some(layout) => Scene::of_layout(layout, &fields, &network)?,
            None => Scene::of_rectangle(settings.rational(Symbol::Kappa)?, &fields, &network)?,
        };
        let text = claim.require("claim")?.expression()?;
        let environment = &mut context.environment;
        let formula = environment.number(&text.formula())?;
        let usage = environment.take_usage();
        context.used = environment.names_behind(&usage)?;
        let formula = formula.substitute(&scene.values);
        if formula.has_variables() {
            return Err(text.error(
                "a simulated formula must have a value from the network and the probabilities alone",
            ));
        }
        let measures = [("link", Receivers::FirstB), ("throughput", Receivers::All)];
        let values = network.terms();
        let radio = Radio::of(|symbol| values[&symbol.variable()].clone(), !has_beta);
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
            predicted: formula.decimal(Digits::fixed(Digits::OF_A_DOUBLE))?,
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

impl Scene {
    fn of_rectangle(kappa: Rational, fields: &Fields, network: &Network) -> Result<Self> {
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
        let probabilities =
            probabilities.map(|(symbol, value)| (symbol.variable(), Term::constant(value)));
        let upright = |x: Rational| Placement::flat([[x.clone(), 0.into()], [x, 1.into()]]);
        Ok(Self {
            pairs: vec![upright(0.into()), upright(kappa)],
            strategies,
            values: network.terms().into_iter().chain(probabilities).collect(),
        })
    }

    fn of_layout(layout: &Node, fields: &Fields, network: &Network) -> Result<Self> {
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
        Ok(Self {
            values: three_pair_values(network, &pairs, &strategies),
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
