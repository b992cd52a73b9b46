//! Plays slots 64 at a time. A set of slots is one word, so few branches depend on a draw.
//!
//! A packet's *margin* is its signal less θ times all else that its receiver hears, and it is
//! decoded if that stays above 0. Interferers are drawn from the strongest, until the packet is lost
//! or the rest are too weak to take its margin. So a large layout costs far less than n² draws a slot.

use rand_core::Rng;
use rand_pcg::Pcg64Mcg;

use super::fading::{ZIGGURAT, uniform};
use super::tally::Counts;
use super::{Experiment, Fading, Packets};
use crate::model::{Receivers, Strategy};

const WIDTH: usize = u64::BITS as usize;

/// Bit k stands for slot k.
#[derive(Clone, Copy, Default)]
struct SlotSet(u64);

impl Iterator for SlotSet {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let slot = (self.0 != 0).then_some(self.0.trailing_zeros() as usize % WIDTH);
        self.0 &= self.0.wrapping_sub(1);
        slot
    }
}

pub struct Slots<'a> {
    experiment: &'a Experiment,
    /// For each node, the slots in which it sends.
    sending: Vec<u64>,
    margins: [f64; WIDTH],
}

impl<'a> Slots<'a> {
    pub fn new(experiment: &'a Experiment) -> Self {
        Self {
            experiment,
            sending: vec![0; 2 * experiment.strategies.len()],
            margins: [0.0; WIDTH],
        }
    }

    pub fn play(self, count: usize, generator: Pcg64Mcg) -> Packets {
        let ziggurat = &*ZIGGURAT;
        match self.experiment.fading {
            Fading::Rayleigh => self.play_with(count, generator, |generator| {
                ziggurat.exponential(generator)
            }),
            Fading::Nakagami(shape) => self.play_with(count, generator, |generator| {
                let powers = (0..shape).map(|_| ziggurat.exponential(generator));
                powers.sum::<f64>() / f64::from(shape)
            }),
            Fading::None => self.play_with(count, generator, |_| 1.0),
        }
    }

    fn play_with(
        mut self,
        count: usize,
        mut generator: Pcg64Mcg,
        fade: impl Fn(&mut Pcg64Mcg) -> f64,
    ) -> Packets {
        let strategies = &self.experiment.strategies;
        let (pairs, roles) = match self.experiment.receivers {
            Receivers::FirstB => (1, 1..2),
            Receivers::FirstPair => (1, 0..2),
            Receivers::All => (strategies.len(), 0..2),
        };
        let mut by_pair = vec![Counts::empty(roles.len()); pairs];
        let mut total = Counts::empty(roles.len() * pairs);
        for first in (0..count).step_by(WIDTH) {
            let width = WIDTH.min(count - first);
            for (pair, strategy) in self.sending.chunks_mut(2).zip(strategies) {
                pair.copy_from_slice(&senders(strategy, width, &mut generator));
            }
            let mut packets = [0; WIDTH];
            for (pair, tally) in by_pair.iter_mut().enumerate() {
                let mut decoded = [0; 2];
                for role in roles.clone() {
                    decoded[role] = self.decoded(2 * pair + role, &mut generator, &fade);
                    SlotSet(decoded[role]).for_each(|slot| packets[slot] += 1);
                }
                tally.add_two_receivers(decoded, width);
            }
            total.add_slots(&packets[..width]);
        }
        Packets { by_pair, total }
    }

    /// The slots in which this node decodes a packet.
    #[inline]
    fn decoded(
        &mut self,
        node: usize,
        generator: &mut Pcg64Mcg,
        fade: &impl Fn(&mut Pcg64Mcg) -> f64,
    ) -> u64 {
        let receiver = &self.experiment.channel.receivers[node];
        let floors = [receiver.noise, receiver.noise + receiver.leak];
        let is_sending = self.sending[node];
        let mut open = 0;
        for slot in SlotSet(self.sending[node ^ 1]) {
            let margin = fade(generator) - floors[(is_sending >> slot & 1) as usize];
            self.margins[slot] = margin;
            open |= u64::from(margin > 0.0) << slot;
        }
        let mut certain = 0;
        for group in &receiver.groups {
            for (&sender, mean_power) in group.senders.iter().zip(&group.mean_powers) {
                for slot in SlotSet(open & self.sending[usize::from(sender)]) {
                    let margin = self.margins[slot] - mean_power * fade(generator);
                    self.margins[slot] = margin;
                    open ^= u64::from(margin <= 0.0) << slot;
                }
            }
            if group.bound_on_rest == 0.0 || open == 0 {
                break;
            }
            for slot in SlotSet(open) {
                certain |= u64::from(self.margins[slot] > group.bound_on_rest) << slot;
            }
            open &= !certain;
        }
        certain | open
    }
}

/// Among the first `width` slots, those in which a pair's A sends, and those in which its B does.
#[inline]
fn senders(strategy: &Strategy<f64>, width: usize, generator: &mut Pcg64Mcg) -> [u64; 2] {
    // In this order of the actions, each node sends on one stretch of the unit interval.
    let [_, only_a, only_b, both] = *strategy;
    let [a_ends, b_ends] = [only_a + both, only_a + both + only_b];
    let [mut from_a, mut from_b] = [0; 2];
    for _ in 0..width {
        let draw = uniform(generator.next_u64());
        from_a = 2 * from_a + u64::from(draw < a_ends);
        from_b = 2 * from_b + u64::from((only_a <= draw) & (draw < b_ends));
    }
    [from_a, from_b]
}
