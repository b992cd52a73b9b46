//! Simulated radio: fading, powers and a threshold, slot by slot.
//!
//! It computes nothing with `model` and knows none of φ, β and ι, so that it can test them.

use rand_core::Rng;
use rand_pcg::Pcg64;

/// Natural logarithms, so that no input underflows or overflows before it is put in proportion.
pub struct Logarithms {
    pub threshold: f64,
    /// Of the power that arrives over a length of 1, against the noise.
    pub snr: f64,
    /// Of the power that leaks from a node's own sender, against that same power.
    pub leak: f64,
    /// Between each two nodes. Nodes 2k and 2k + 1 are a pair's A and B.
    pub distances: Vec<Vec<f64>>,
}

/// For each receiver, each power times the threshold, in units of the mean power of its own link.
#[derive(Debug)]
pub struct Channel {
    noise: Vec<f64>,
    /// From each sender before fading, and from the receiver itself by leaking.
    disturbance: Vec<Vec<f64>>,
}

/// In (0, 1].
fn uniform(generator: &mut Pcg64) -> f64 {
    ((generator.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
}

/// Whether A and whether B sends in this slot.
pub fn senders([wait, from_a, from_b, _]: &[f64; 4], generator: &mut Pcg64) -> [bool; 2] {
    match uniform(generator) {
        draw if draw <= *wait => [false, false],
        draw if draw <= wait + from_a => [true, false],
        draw if draw <= wait + from_a + from_b => [false, true],
        _ => [true, true],
    }
}

impl Channel {
    pub fn new(alpha: f64, logarithms: &Logarithms) -> Self {
        let Logarithms {
            threshold,
            snr,
            leak,
            distances,
        } = logarithms;
        let nodes = 0..distances.len();
        let relative = |receiver: usize, power: f64| {
            libm::exp(threshold + alpha * distances[receiver][receiver ^ 1] + power)
        };
        let from = |receiver: usize, sender: usize| {
            relative(
                receiver,
                if sender == receiver {
                    *leak
                } else {
                    -alpha * distances[receiver][sender]
                },
            )
        };
        Self {
            noise: nodes
                .clone()
                .map(|receiver| relative(receiver, -snr))
                .collect(),
            disturbance: nodes
                .clone()
                .map(|receiver| nodes.clone().map(|sender| from(receiver, sender)).collect())
                .collect(),
        }
    }

    pub fn decodes(&self, receiver: usize, sends: &[bool], generator: &mut Pcg64) -> bool {
        let mate = receiver ^ 1;
        if !sends[mate] {
            return false;
        }
        let mut signal = 0.0;
        let mut disturbance = self.noise[receiver];
        for sender in (0..sends.len()).filter(|&sender| sends[sender]) {
            let mut fading = || -libm::log(uniform(generator));
            match self.disturbance[receiver][sender] {
                leak if sender == receiver => disturbance += leak,
                _ if sender == mate => signal = fading(),
                mean => disturbance += mean * fading(),
            }
        }
        signal > disturbance
    }
}
