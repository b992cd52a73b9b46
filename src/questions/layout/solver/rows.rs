//! For one pair, what each of its four actions makes of each node's flow.

use itertools::Itertools;
use rayon::prelude::*;
use rug::Rational;

use super::Layout;
use crate::model::{Action, End, Radio, Role, gain, interference_factor, own_factor, survival};
use crate::number::{Certified, Precision, Real};

/// A node's place among all nodes.
pub fn index(end: End) -> usize {
    2 * end.pair + end.role.of([0, 1])
}

impl Layout {
    /// The squared distance from sender to receiver, over the squared length of the receiver's
    /// link.
    pub(super) fn squared_ratio(&self, sender: End, receiver: End) -> Rational {
        let own = &self.pairs[receiver.pair].placement;
        own.squared_distance(
            receiver.role,
            &self.pairs[sender.pair].placement,
            sender.role,
        ) / own.squared_length()
    }

    /// Whether the pair's A and B disturb the others alike, up to the order of those.
    pub(super) fn is_symmetric_for(&self, pair: usize) -> bool {
        let others = End::all(self.pairs.len()).filter(|receiver| receiver.pair != pair);
        let ratios = others
            .map(|receiver| Role::BOTH.map(|role| self.squared_ratio(End { pair, role }, receiver)))
            .sorted()
            .collect_vec();
        let swapped = ratios.iter().map(|[a, b]| [b, a]).sorted();
        ratios.iter().map(<[_; 2]>::each_ref).eq(swapped)
    }
}

enum Gains<T> {
    /// From exact ratios of distances.
    Exact,
    /// From these positions, each time.
    Computed(Vec<[T; 3]>),
    /// Between each node and each one before it. A power is most of the work, and serves two paths.
    Remembered(Vec<Vec<T>>),
}

pub struct Geometry<'a, T> {
    layout: &'a Layout,
    radio: Radio<T>,
    gains: Gains<T>,
    /// For each pair, θ over its own link's gain.
    thresholds: Vec<T>,
    phis: Vec<T>,
    pub precision: Precision,
}

impl<'a> Geometry<'a, Real> {
    pub fn exact(layout: &'a Layout, precision: Precision) -> Self {
        Self {
            gains: Gains::Exact,
            ..Self::enclosed(layout, precision)
        }
    }
}

impl<'a, T: Certified + Send + Sync> Geometry<'a, T> {
    pub fn remembering(layout: &'a Layout, precision: Precision) -> Self {
        let computed = Self::enclosed(layout, precision);
        let nodes = End::all(layout.pairs.len()).collect_vec();
        let before = |to: &End| {
            nodes[..index(*to)]
                .iter()
                .map(|from| computed.gain(*from, *to))
                .collect()
        };
        Self {
            gains: Gains::Remembered(nodes.par_iter().map(before).collect()),
            ..computed
        }
    }
}

impl<'a, T: Certified> Geometry<'a, T> {
    pub fn enclosed(layout: &'a Layout, precision: Precision) -> Self {
        let exact = layout.radio::<Real>(precision);
        let radio = layout.radio::<T>(precision);
        let lengths = layout
            .pairs
            .iter()
            .map(|pair| Real::from(pair.placement.squared_length()))
            .collect_vec();
        let threshold = |length: &Real| {
            T::enclosing(&(exact.theta.clone() / gain(length, &exact.alpha, precision)))
        };
        // From the first node, so that an origin far away costs no digits.
        let origin = layout.pairs[0].placement.position(Role::A);
        let position = |end: End| {
            let own = layout.pairs[end.pair].placement.position(end.role);
            [0, 1, 2].map(|axis| {
                T::enclosing(&Real::from(own[axis].clone() - &origin[axis]).rounded(precision))
            })
        };
        Self {
            gains: Gains::Computed(End::all(layout.pairs.len()).map(position).collect()),
            thresholds: lengths.iter().map(threshold).collect(),
            phis: lengths
                .iter()
                .map(|length| T::enclosing(&exact.phi(length)))
                .collect(),
            radio,
            layout,
            precision,
        }
    }

    pub fn phi(&self, pair: usize) -> &T {
        &self.phis[pair]
    }

    fn gain(&self, from: End, to: End) -> T {
        let of = |squared: &T| gain(squared, &self.radio.alpha, self.precision);
        let exactly = || {
            let [from_pair, to_pair] = [from, to].map(|end| &self.layout.pairs[end.pair].placement);
            T::rational(&from_pair.squared_distance(from.role, to_pair, to.role))
        };
        match &self.gains {
            Gains::Remembered(gains) => {
                gains[index(from).max(index(to))][index(from).min(index(to))].clone()
            }
            Gains::Exact => of(&exactly()),
            Gains::Computed(positions) => {
                let steps = positions[index(from)]
                    .iter()
                    .zip(&positions[index(to)])
                    .map(|(a, b)| a.clone() - b);
                let squared = T::total(steps.map(|step| step.clone() * step));
                // A coordinate that two nodes share cancels, which a fixed width cannot enclose.
                of(&if squared.sign().is_ok() {
                    squared
                } else {
                    exactly()
                })
            }
        }
    }

    pub fn iota(&self, sender: End, receiver: End) -> T {
        match self.gains {
            Gains::Exact => self
                .radio
                .iota(&T::rational(&self.layout.squared_ratio(sender, receiver))),
            _ => interference_factor(
                &self.thresholds[receiver.pair],
                &self.gain(sender, receiver),
            ),
        }
    }

    /// A row for each node, as a receiver. The flow to it is proportional to the row times the
    /// strategy.
    pub fn rows(&self, pair: usize) -> Vec<[T; 4]> {
        let beta = T::rational(&self.layout.pairs[pair].beta);
        let row = |receiver: End| {
            if receiver.pair == pair {
                return Action::ALL.map(|action| own_factor(action, receiver.role, &beta));
            }
            let iotas = Role::BOTH.map(|role| self.iota(End { pair, role }, receiver).for_reuse());
            Action::ALL.map(|action| survival(action, |role| role.of(iotas.each_ref()).clone()))
        };
        End::all(self.layout.pairs.len()).map(row).collect()
    }
}
