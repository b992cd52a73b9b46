//! The derived names that are a mean count of packets, each with the play that it is the mean of.

use std::sync::LazyLock;

use super::{best, by_rules};
use crate::language::Term;
use crate::model::{Action, Edge, Policy, Receivers, Strategy, Symbol};

#[derive(Debug, Clone)]
pub struct Measure {
    pub name: String,
    /// Of the first pair and the second.
    pub strategies: [Strategy<Term>; 2],
    pub receivers: Receivers,
}

impl Measure {
    /// For a hint.
    pub const NAMES: &str = "throughput, best_throughput, best_hd_throughput, tau_a, tau_b, \
                             tau_fd, success_w, success_a, success_b and success_fd";

    pub fn named(name: &str) -> Option<&'static Self> {
        static ALL: LazyLock<Vec<Measure>> = LazyLock::new(all);
        ALL.iter().find(|measure| measure.name == name)
    }
}

fn all() -> Vec<Measure> {
    let of_optimum = |[wait, half_duplex, full_duplex, ..]: [Term; 6]| Policy {
        wait,
        half_duplex,
        full_duplex,
    };
    let symmetric = [
        (
            "throughput",
            Policy::new(Symbol::PiHd.term(), Symbol::PiFd.term()),
        ),
        ("best_throughput", of_optimum(best().clone())),
        ("best_hd_throughput", of_optimum(by_rules(Edge::R1.rules()))),
    ];
    let mut measures = Vec::from(symmetric.map(|(name, policy)| Measure {
        name: name.to_owned(),
        strategies: [policy.strategy(), policy.strategy()],
        receivers: Receivers::All,
    }));
    let mixed = [Symbol::PiW, Symbol::PiA, Symbol::PiB, Symbol::PiFd].map(Symbol::term);
    measures.extend(Action::SENDING.map(|own| Measure {
        name: format!("tau_{}", own.suffix()),
        strategies: [pure(own), mixed.clone()],
        receivers: Receivers::FirstPair,
    }));
    measures.extend(Action::ALL.map(|other| Measure {
        name: format!("success_{}", other.suffix()),
        strategies: [pure(Action::FullDuplex), pure(other)],
        receivers: Receivers::FirstB,
    }));
    measures
}

fn pure(played: Action) -> Strategy<Term> {
    Action::ALL.map(|action| Term::constant(u8::from(action == played)))
}
