//! Names for three pairs anywhere, so that claims can be about the algebra behind layouts.
//!
//! A pair's throughput is the mean over all profiles of the others, as the model defines it. That
//! it factors, which is what `layout` computes with, is left for the audit to prove.

use itertools::Itertools;

use super::derive::Derived;
use crate::language::Term;
use crate::model::{
    Action, End, Placement, Radio, Role, Strategy, Symbol, THREE_PAIRS, expectation, own_factor,
    survival,
};
use crate::number::{Field, Precision};

fn strategy(pair: usize) -> Strategy<Term> {
    Action::ALL.map(|action| Symbol::Probability(pair, action).term())
}

fn survives(receiver: End, pair: usize, action: Action) -> Term {
    survival(action, |role| {
        Symbol::Iota {
            sender: End { pair, role },
            receiver,
        }
        .term()
    })
}

/// The probability that the receiver decodes, if its own pair takes this action.
fn success(receiver: End, own: Action) -> Term {
    let [first, second] = [1, 2].map(|step| (receiver.pair + step) % THREE_PAIRS);
    let alone = own_factor(own, receiver.role, &Symbol::Beta.term())
        * Symbol::PairPhi(receiver.pair).term();
    expectation(&strategy(first), |one| {
        expectation(&strategy(second), |other| {
            alone.clone() * survives(receiver, first, one) * survives(receiver, second, other)
        })
    })
}

pub(super) fn names() -> Vec<Derived> {
    let mut names = Vec::new();
    for (pair, action) in (0..THREE_PAIRS).cartesian_product(Action::SENDING) {
        let throughput = Term::total(Role::BOTH.map(|role| success(End { pair, role }, action)));
        let (number, suffix) = (pair + 1, action.suffix());
        let symbol = format!(r"\tau_{{{number},\mathrm{{{suffix}}}}}");
        names.push(Derived::of(
            throughput.labelled(&format!("tau{number}_{suffix}")),
            &symbol,
            "throughput of an action",
        ));
    }
    let mut flows = Vec::new();
    for receiver in End::all(THREE_PAIRS) {
        let packets = expectation(&strategy(receiver.pair), |own| success(receiver, own));
        let flow = packets.labelled(&format!("flow_to_{}", receiver.name()));
        let symbol = format!(r"F_{{\mathrm{{{}}}}}", receiver.name());
        names.push(Derived::of(flow.clone(), &symbol, "flow"));
        flows.push(flow);
    }
    let total = Term::total(flows).labelled("three_pair_throughput");
    names.push(Derived::of(
        total,
        r"T_{\mathrm{three}}",
        "throughput of three pairs",
    ));
    for (sender, receiver) in End::paths(THREE_PAIRS).filter(|(sender, _)| sender.role == Role::A) {
        let spared = expectation(&strategy(sender.pair), |action| {
            survives(receiver, sender.pair, action)
        });
        let (pair, node) = (sender.pair + 1, receiver.name());
        let symbol = format!(r"f_{{{pair},\mathrm{{{node}}}}}");
        names.push(Derived::of(
            spared.labelled(&format!("spares{pair}_{node}")),
            &symbol,
            "mean interference factor",
        ));
    }
    names
}

/// What a layout in units of r gives the pairs' φ and ι. `value` gives the parameters of the radio.
pub fn three_pair_values(
    value: impl Fn(Symbol) -> Term,
    pairs: &[Placement],
) -> Vec<(Symbol, Term)> {
    let radio = Radio {
        alpha: value(Symbol::Alpha),
        theta: value(Symbol::Theta),
        snr: value(Symbol::Snr),
        precision: Precision::OF_TERMS,
    };
    let mut values = Vec::new();
    for (pair, placement) in pairs.iter().enumerate() {
        let phi = radio.phi(&Term::constant(placement.squared_length()));
        values.push((Symbol::PairPhi(pair), phi));
    }
    for (sender, receiver) in End::paths(THREE_PAIRS) {
        let own = &pairs[receiver.pair];
        let ratio = own.squared_distance(receiver.role, &pairs[sender.pair], sender.role)
            / own.squared_length();
        values.push((
            Symbol::Iota { sender, receiver },
            radio.iota(&Term::constant(ratio)),
        ));
    }
    values
}
