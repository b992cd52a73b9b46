//! Holds a formula against simulated radio: fading, powers and a threshold, slot by slot.
//!
//! The simulator calls nothing in `model` and knows none of φ, β and ι. Only the formula's side
//! of the comparison uses them.

use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rug::Rational;

use super::language::Scope;
use super::symbol::Symbol;
use super::verdict::{Decision, Verdict};
use crate::algebra::Point;
use crate::error::Result;
use crate::input::{Fields, NetworkSettings, Node};
use crate::model::Parameter;
use crate::number::{Digits, nearest_double};

const KEYS: [&str; 11] = [
    "measure", "first", "second", "slots", "seed", "alpha", "theta", "kappa", "snr", "eta", "r",
];
const DEFAULT_SLOTS: usize = 1_000_000;
const MAX_SLOTS: usize = 100_000_000;
/// The chance that a true formula is reported as a mismatch.
const RISK: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
enum Measure {
    /// Whether B1 decodes a packet.
    Link,
    /// The packets that all four nodes decode.
    Throughput,
}

#[derive(Debug)]
pub struct Simulation {
    radio: Radio,
    measure: Measure,
    /// For each pair, the chances of waiting, sending from A, sending from B and doing both.
    strategies: [[f64; 4]; 2],
    slots: usize,
    seed: u64,
    predicted: f64,
}

/// Powers are in units of the transmit power. The nodes are A1, B1, A2 and B2.
#[derive(Debug)]
struct Radio {
    /// From the column's node to the row's, before fading.
    mean_power: [[f64; 4]; 4],
    noise: f64,
    leak: f64,
    threshold: f64,
}

impl Simulation {
    pub fn read(claim: &Fields, scope: &mut Scope) -> Result<Self> {
        if let Some(extra) = ["assume", "with", "using", "witness"]
            .into_iter()
            .find_map(|key| claim.get(key))
        {
            return Err(extra
                .place
                .error("a claim with `simulate` takes no `assume`, `with`, `using` or `witness`"));
        }
        let fields = claim.require("simulate")?.fields(&KEYS)?;
        fields.require("eta")?;
        let network = NetworkSettings::of_fields(&fields)?.network()?;
        let [first, second] = [
            strategy(fields.require("first")?)?,
            strategy(fields.require("second")?)?,
        ];

        let links = network
            .rounded_links(Digits::DEFAULT)
            .map_err(|fault| fields.place().error(fault.to_string()))?
            .links;
        let [pi_w, pi_a, pi_b, pi_fd] = second.clone();
        let values = [
            (Symbol::Phi, links.phi),
            (Symbol::Beta, links.beta),
            (Symbol::IotaC, links.iota_c),
            (Symbol::IotaF, links.iota_f),
            (Symbol::PiHd, Rational::from(&pi_a + &pi_b) / 2),
            (Symbol::PiW, pi_w),
            (Symbol::PiA, pi_a),
            (Symbol::PiB, pi_b),
            (Symbol::PiFd, pi_fd),
        ];
        let point = Point::from(values.map(|(symbol, value)| (symbol.variable(), value)));
        let text = claim.require("claim")?.expression()?;
        let formula = scope.number(&text)?;
        let is_known = formula
            .variables()
            .iter()
            .all(|variable| point.contains_key(variable));
        let Some(Ok(predicted)) = is_known.then(|| formula.evaluate(&point)) else {
            return Err(text.error(
                "a simulated formula must have a value from phi, beta, \
                 iota_c, iota_f and the pi_* alone",
            ));
        };

        let double = |parameter| network.values[&parameter].nearest_double();
        let radio = Radio::new(
            double(Parameter::Alpha)?,
            [double(Parameter::R)?, double(Parameter::Kappa)?],
            [
                double(Parameter::Snr)?,
                double(Parameter::Eta)?,
                double(Parameter::Theta)?,
            ],
        );
        let measures = [("link", Measure::Link), ("throughput", Measure::Throughput)];
        Ok(Self {
            radio,
            measure: fields.require("measure")?.setting()?.choice(&measures)?,
            strategies: [first, second].map(|strategy| strategy.each_ref().map(nearest_double)),
            slots: fields
                .read("slots", |slots| slots.count(1000..=MAX_SLOTS))?
                .unwrap_or(DEFAULT_SLOTS),
            seed: fields
                .read("seed", |seed| seed.count(0..=u32::MAX as usize))?
                .unwrap_or(0) as u64,
            predicted: nearest_double(&predicted),
        })
    }

    /// A mismatch is no exact counterexample, so it leaves the claim undecided.
    pub fn decide(&self) -> Decision {
        let receivers: &[usize] = match self.measure {
            Measure::Link => &[1],
            Measure::Throughput => &[0, 1, 2, 3],
        };
        let mut generator = Pcg64::seed_from_u64(self.seed);
        let mut decoded = 0;
        for _ in 0..self.slots {
            let [[a1, b1], [a2, b2]] = self
                .strategies
                .map(|strategy| senders(&strategy, &mut generator));
            let decodes = |&&receiver: &&usize| {
                self.radio
                    .decodes(receiver, [a1, b1, a2, b2], &mut generator)
            };
            decoded += receivers.iter().filter(decodes).count();
        }
        let mean = decoded as f64 / self.slots as f64;
        // Hoeffding's inequality, for a count from 0 to the number of receivers.
        let margin =
            receivers.len() as f64 * libm::sqrt(libm::log(2.0 / RISK) / (2.0 * self.slots as f64));
        let (verdict, relation) = match (mean - self.predicted).abs() <= margin {
            true => (Verdict::Checked, "contains"),
            false => (Verdict::Undecided, "does not contain"),
        };
        let reason = format!(
            "{} simulated slots give {mean:.4} ± {margin:.4} at {:.4}% \
             confidence, which {relation} the formula's {:.4}",
            self.slots,
            100.0 * (1.0 - RISK),
            self.predicted,
        );
        Decision::new(verdict, Some(reason))
    }
}

fn strategy(node: &Node) -> Result<[Rational; 4]> {
    let chances = node
        .items()
        .iter()
        .map(|item| item.setting()?.probability());
    let chances: Option<[Rational; 4]> = chances.collect::<Result<Vec<_>>>()?.try_into().ok();
    chances
        .filter(|chances| chances.iter().sum::<Rational>() == 1)
        .ok_or_else(|| node.mismatch("the chances of w, t_A, t_B and t_fd, with sum 1"))
}

/// In (0, 1].
fn uniform(generator: &mut Pcg64) -> f64 {
    ((generator.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
}

/// Whether A and whether B sends in this slot.
fn senders([wait, from_a, from_b, _]: &[f64; 4], generator: &mut Pcg64) -> [bool; 2] {
    match uniform(generator) {
        draw if draw <= *wait => [false, false],
        draw if draw <= wait + from_a => [true, false],
        draw if draw <= wait + from_a + from_b => [false, true],
        _ => [true, true],
    }
}

impl Radio {
    fn new(alpha: f64, [r, kappa]: [f64; 2], [snr, leak, threshold]: [f64; 3]) -> Self {
        let places = [(0.0, 0.0), (0.0, r), (kappa * r, 0.0), (kappa * r, r)];
        let power =
            |a: (f64, f64), b: (f64, f64)| libm::pow(libm::hypot(a.0 - b.0, a.1 - b.1), -alpha);
        Self {
            mean_power: places.map(|receiver| places.map(|sender| power(sender, receiver))),
            noise: libm::pow(r, -alpha) / snr,
            leak,
            threshold,
        }
    }

    fn decodes(&self, receiver: usize, sends: [bool; 4], generator: &mut Pcg64) -> bool {
        let mate = receiver ^ 1;
        if !sends[mate] {
            return false;
        }
        let (mut signal, mut disturbance) = (0.0, self.noise);
        for sender in (0..4).filter(|&sender| sends[sender]) {
            let mut faded = || -libm::log(uniform(generator)) * self.mean_power[receiver][sender];
            match sender {
                _ if sender == receiver => disturbance += self.leak,
                _ if sender == mate => signal = faded(),
                _ => disturbance += faded(),
            }
        }
        signal > self.threshold * disturbance
    }
}
