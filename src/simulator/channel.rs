//! What each receiver hears on average. Nodes 2k and 2k + 1 are a pair's A and B.

use rayon::prelude::*;

use crate::error::Result;
use crate::language::{Part, Term};
use crate::model::{End, Placement, Symbol};
use crate::number::{Digits, Field, nearest_double};

/// The weak interferers exceed their bound with a probability below exp(−45), or 3·10⁻²⁰.
const RARITY: f64 = 45.0;
/// The interferers that are always drawn. Each later group is half as large as all before it.
const FIRST_GROUP: usize = 8;
/// Doubles give a distance well if it is at least this share of the coordinates.
const LEAST_CLEAR_DISTANCE: f64 = 1e-4;

/// What all nodes share. Logarithms keep an input from underflowing before it is put in proportion.
#[derive(Debug, Clone)]
pub struct Radio<T> {
    alpha: T,
    ln_threshold: T,
    /// Over a length of 1.
    ln_snr: T,
    /// θ times the residual self-interference, over the power that arrives from a length of 1.
    leak: T,
    /// Whether that is instead over the mean power of each receiver's own link, as a given β is.
    is_leak_per_link: bool,
}

impl Radio<Term> {
    pub fn symbols(has_eta: bool) -> Vec<Symbol> {
        let leak: &[_] = if has_eta {
            &[Symbol::Eta, Symbol::R]
        } else {
            &[Symbol::Beta]
        };
        [&[Symbol::Alpha, Symbol::Theta, Symbol::Snr], leak].concat()
    }

    /// `value` gives each of [`Self::symbols`].
    pub fn of(value: impl Fn(Symbol) -> Term, has_eta: bool) -> Self {
        let part = Part::called("a parameter");
        let ln = |symbol| value(symbol).logarithm(&part);
        let leak = if has_eta {
            let path_loss = value(Symbol::R).raised(&value(Symbol::Alpha), &part);
            value(Symbol::Theta) * value(Symbol::Eta) * path_loss
        } else {
            Term::zero() - ln(Symbol::Beta)
        };
        Self {
            alpha: value(Symbol::Alpha),
            ln_threshold: ln(Symbol::Theta),
            ln_snr: ln(Symbol::Snr),
            leak,
            is_leak_per_link: !has_eta,
        }
    }

    /// For terms without variables.
    pub fn evaluated(&self) -> Result<Radio<f64>> {
        let mut values = [0.0; 4];
        for (value, term) in values.iter_mut().zip(self.terms()) {
            *value = term.decimal(Digits::fixed(Digits::OF_A_DOUBLE))?.double;
        }
        Ok(self.with_values(values))
    }

    pub fn terms(&self) -> [&Term; 4] {
        [&self.alpha, &self.ln_threshold, &self.ln_snr, &self.leak]
    }

    /// In the order of [`Self::terms`].
    pub fn with_values(&self, [alpha, ln_threshold, ln_snr, leak]: [f64; 4]) -> Radio<f64> {
        Radio {
            alpha,
            ln_threshold,
            ln_snr,
            leak,
            is_leak_per_link: self.is_leak_per_link,
        }
    }
}

/// Each power is multiplied by θ, and is in units of the mean power of the receiver's own link.
#[derive(Debug)]
pub(super) struct Receiver {
    pub noise: f64,
    pub leak: f64,
    /// From the strongest.
    pub groups: Vec<Interferers>,
}

#[derive(Debug)]
pub(super) struct Interferers {
    pub senders: Vec<u16>,
    pub mean_powers: Vec<f64>,
    /// What all later groups together will not exceed.
    pub bound_on_rest: f64,
}

#[derive(Debug)]
pub struct Channel {
    pub(super) receivers: Vec<Receiver>,
}

impl Channel {
    /// Two pairs of length 1 side by side, as in the paper's Fig. 1.
    pub fn of_rectangle(radio: &Radio<f64>, ln_kappa: f64) -> Self {
        let ln_diagonal = ln_kappa.max(0.0) + libm::log1p(libm::exp(-2.0 * ln_kappa.abs())) / 2.0;
        Self::new(radio, 4, |from, to| {
            [f64::NAN, 0.0, ln_kappa, ln_diagonal][from ^ to]
        })
    }

    /// No two nodes may be in one place.
    pub fn of_layout(radio: &Radio<f64>, pairs: &[Placement]) -> Self {
        let nodes = Vec::from_iter(End::all(pairs.len()));
        let position = |node: &End| pairs[node.pair].position(node.role);
        let rounded = |node| position(node).each_ref().map(nearest_double);
        let spots: Vec<_> = nodes.iter().map(rounded).collect();
        Self::new(radio, nodes.len(), |from, to| {
            let size = length(spots[from]);
            let mut distance = length([0, 1, 2].map(|axis| spots[to][axis] - spots[from][axis]));
            if distance > LEAST_CLEAR_DISTANCE * size {
                return libm::log(distance);
            }
            let [from, to] = [from, to].map(|node| position(&nodes[node]));
            distance =
                length([0, 1, 2].map(|axis| nearest_double(&(to[axis].clone() - &from[axis]))));
            libm::log(distance)
        })
    }

    /// Gives one pair a β of its own.
    pub fn set_beta(&mut self, pair: usize, beta: &Term) -> Result<()> {
        let leak = Term::zero() - beta.logarithm(&Part::called("beta"));
        let leak = leak.decimal(Digits::fixed(Digits::OF_A_DOUBLE))?.double;
        for receiver in &mut self.receivers[2 * pair..][..2] {
            receiver.leak = leak;
        }
        Ok(())
    }

    fn new(
        radio: &Radio<f64>,
        nodes: usize,
        ln_distance: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Self {
        let receiver = |node: usize| {
            let ln_length = ln_distance(node, node ^ 1);
            let ln_path_loss = radio.alpha * ln_length;
            let power = |sender| {
                let ln_gain = radio.alpha * (ln_length - ln_distance(node, sender));
                (libm::exp(radio.ln_threshold + ln_gain), sender as u16)
            };
            let others = (0..nodes).filter(|sender| sender / 2 != node / 2);
            Receiver {
                noise: libm::exp(radio.ln_threshold - radio.ln_snr + ln_path_loss),
                leak: if radio.is_leak_per_link {
                    radio.leak
                } else {
                    libm::exp(libm::log(radio.leak) + ln_path_loss)
                },
                groups: grouped(others.map(power).collect()),
            }
        };
        Self {
            receivers: (0..nodes).into_par_iter().map(receiver).collect(),
        }
    }
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    libm::hypot(libm::hypot(x, y), z)
}

fn grouped(mut interferers: Vec<(f64, u16)>) -> Vec<Interferers> {
    interferers.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut groups = Vec::new();
    let mut rest = &interferers[..];
    while !rest.is_empty() {
        let size = FIRST_GROUP.max((interferers.len() - rest.len()) / 2);
        let (group, later) = rest.split_at(size.min(rest.len()));
        let (mean_powers, senders) = group.iter().copied().unzip();
        groups.push(Interferers {
            senders,
            mean_powers,
            bound_on_rest: bound_on_sum(later),
        });
        rest = later;
    }
    groups
}

/// Bernstein's inequality for exponential numbers with these means, of which the first is the
/// greatest. It holds for milder fading too, and where some do not send.
fn bound_on_sum(interferers: &[(f64, u16)]) -> f64 {
    let means = interferers.iter().map(|(mean, _)| *mean);
    let variance: f64 = means.clone().map(|mean| mean * mean).sum();
    let greatest = means.clone().next().unwrap_or(0.0);
    means.sum::<f64>() + libm::sqrt(2.0 * RARITY * variance) + RARITY * greatest
}
