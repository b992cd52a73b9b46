//! Holds a formula against simulated radio. Only the formula's side uses the model.

mod radio;

use itertools::Itertools;
use rand_core::SeedableRng;
use rand_pcg::Pcg64;
use rug::Rational;

use self::radio::{Channel, Logarithms, senders};
use super::verdict::{Decision, Finding};
use crate::audit::context::FileContext;
use crate::error::Result;
use crate::input::{Fields, NetworkSettings, Node, Setting};
use crate::language::{Part, Substitution, Term};
use crate::model::{End, Network, Placement, Strategy, Symbol, THREE_PAIRS};
use crate::number::{Digits, nearest_double};
use crate::paper::three_pair_values;

const KEYS: [&str; 13] = [
    "measure", "first", "second", "third", "layout", "slots", "seed", "alpha", "theta", "kappa",
    "snr", "eta", "r",
];
const STRATEGY_KEYS: [&str; THREE_PAIRS] = ["first", "second", "third"];
const DEFAULT_SLOTS: usize = 1_000_000;
const MAX_SLOTS: usize = 100_000_000;
/// The probability that a true formula is reported as a mismatch.
const RISK: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
enum Measure {
    /// Whether B1 decodes a packet.
    Link,
    /// The packets that all nodes decode.
    Throughput,
}

#[derive(Debug)]
pub struct Simulation {
    channel: Channel,
    measure: Measure,
    strategies: Vec<Strategy<f64>>,
    slots: usize,
    seed: u64,
    predicted: f64,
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
        fields.require("eta")?;
        let defined = context.environment.values()?;
        let mut settings = NetworkSettings::of_fields(&fields)?;
        // What the file defines is simulated too, unless `simulate` has a value of its own.
        for symbol in Symbol::PARAMETERS
            .into_iter()
            .filter(|symbol| KEYS.contains(&symbol.name()))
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
                "a simulated formula must have a value from the network and the chances alone",
            ));
        }
        let measures = [("link", Measure::Link), ("throughput", Measure::Throughput)];
        Ok(Self {
            channel: channel(&network, &scene.pairs)?,
            measure: fields.require("measure")?.setting()?.choice(&measures)?,
            strategies: scene
                .strategies
                .iter()
                .map(|strategy| strategy.each_ref().map(nearest_double))
                .collect(),
            slots: fields
                .read("slots", |slots| slots.count(1000..=MAX_SLOTS))?
                .unwrap_or(DEFAULT_SLOTS),
            seed: fields
                .read("seed", |seed| seed.count(0..=u32::MAX as usize))?
                .unwrap_or(0) as u64,
            predicted: formula.decimal(Digits::DEFAULT)?.double,
        })
    }

    /// A mismatch is no exact counterexample, so it leaves the claim undecided.
    pub fn decide(&self) -> Decision {
        let receivers = match self.measure {
            Measure::Link => 1..2,
            Measure::Throughput => 0..2 * self.strategies.len(),
        };
        let mut generator = Pcg64::seed_from_u64(self.seed);
        let mut decoded = 0;
        let mut sends = Vec::new();
        for _ in 0..self.slots {
            sends.clear();
            sends.extend(
                self.strategies
                    .iter()
                    .flat_map(|strategy| senders(strategy, &mut generator)),
            );
            decoded += receivers
                .clone()
                .filter(|&receiver| self.channel.decodes(receiver, &sends, &mut generator))
                .count();
        }
        let mean = decoded as f64 / self.slots as f64;
        // Hoeffding's inequality, for a count from 0 to the number of receivers.
        let margin =
            receivers.len() as f64 * libm::sqrt(libm::log(2.0 / RISK) / (2.0 * self.slots as f64));
        let agrees = (mean - self.predicted).abs() <= margin;
        let relation = if agrees {
            "contains"
        } else {
            "does not contain"
        };
        let confidence = 100.0 * (1.0 - RISK);
        let reason = format!(
            "{} simulated slots give {mean:.4} ± {margin:.4} at {confidence:.4}% confidence, \
             which {relation} the formula's {:.4}",
            self.slots, self.predicted
        );
        let statement =
            format!("the mean over the simulated slots is within {margin:.4} of the formula");
        let outcome = if agrees {
            Finding::Checked(reason)
        } else {
            Finding::Undecided(reason)
        };
        Decision {
            statement: Some(statement),
            ..Decision::new(outcome)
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
        const FORM: &str = "three lists [ax, ay, bx, by], with no two nodes in one place";
        if let Some(kappa) = fields.get("kappa") {
            return Err(kappa.place.error("`layout` takes the place of `kappa`"));
        }
        let placement = |pair: &Node| {
            let [ax, ay, bx, by] = four_numbers(pair)?.ok_or_else(|| layout.mismatch(FORM))?;
            Ok(Placement::flat([[ax, ay], [bx, by]]))
        };
        let pairs = layout
            .items()
            .iter()
            .map(placement)
            .collect::<Result<Vec<_>>>()?;
        if pairs.len() != THREE_PAIRS || !pairs.iter().flat_map(|pair| &pair.0).all_unique() {
            return Err(layout.mismatch(FORM));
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

fn channel(network: &Network, pairs: &[Placement]) -> Result<Channel> {
    let values = network.terms();
    let value = |parameter: Symbol| values[&parameter.variable()].clone();
    let ln = |term: Term| -> Result<f64> {
        if term.as_constant().is_some_and(Rational::is_zero) {
            Ok(f64::NEG_INFINITY)
        } else {
            Ok(term
                .logarithm(&Part::called("a parameter"))
                .decimal(Digits::fixed(1))?
                .double)
        }
    };
    let distance = |from: End, to: End| {
        let squared = pairs[from.pair].squared_distance(from.role, &pairs[to.pair], to.role);
        Ok(ln(Term::constant(squared))? / 2.0)
    };
    let row = |from: End| {
        End::all(pairs.len())
            .map(|to| distance(from, to))
            .collect::<Result<_>>()
    };
    let alpha = network.values[&Symbol::Alpha].nearest_double()?;
    let logarithms = Logarithms {
        threshold: ln(value(Symbol::Theta))?,
        snr: ln(value(Symbol::Snr))?,
        leak: ln(value(Symbol::Eta))? + alpha * ln(value(Symbol::R))?,
        distances: End::all(pairs.len()).map(row).try_collect()?,
    };
    Ok(Channel::new(alpha, &logarithms))
}
