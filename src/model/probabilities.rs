//! How the probabilities of a pair follow from each other, so that they always sum to 1.
//!
//! Waiting takes the rest, as in Eq. (4), and the two directions share π_hd equally. Only where
//! the user has set those does another probability give way.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Symbol::{self, PiA, PiB, PiFd, PiHd, PiW};
use super::{Action, THREE_PAIRS};
use crate::language::Term;
use crate::number::Field;

/// How one probability follows from the others.
pub enum Follows {
    As(Term),
    /// It must give way to these probabilities, but so could another.
    Unclear(Vec<Symbol>),
}

/// The probabilities that follow, given those that are `set`. No rule leads back to itself.
pub fn following_probabilities(set: &BTreeSet<Symbol>) -> Vec<(Symbol, Follows)> {
    let mut rules = of_the_policy(set);
    for pair in 0..THREE_PAIRS {
        rules.extend(of_a_numbered_pair(pair, set));
    }
    rules
}

fn of_the_policy(set: &BTreeSet<Symbol>) -> Vec<(Symbol, Follows)> {
    let [wait, from_a, from_b, half, full] = [PiW, PiA, PiB, PiHd, PiFd].map(Symbol::term);
    let is_set = |symbol| set.contains(&symbol);
    let mut knows_half = is_set(PiHd);
    let mut rules = Vec::new();

    if !is_set(PiW) {
        let rest = Term::one() - Term::two() * &half - &full;
        rules.push((PiW, Follows::As(rest)));
    } else if knows_half || (is_set(PiA) && is_set(PiB)) {
        let rest = Term::one() - Term::two() * &half - &wait;
        rules.push((PiFd, Follows::As(rest)));
    } else if is_set(PiFd) {
        let rest = Term::one() - &wait - &full;
        rules.push((PiHd, Follows::As(rest / Term::two())));
        knows_half = true;
    } else {
        let given = [PiW, PiA, PiB].into_iter().filter(|&symbol| is_set(symbol));
        let given = given.collect_vec();
        rules.extend(
            [PiFd, PiA, PiB].map(|probability| (probability, Follows::Unclear(given.clone()))),
        );
    }

    if !knows_half {
        rules.push((PiHd, Follows::As((from_a + from_b) / Term::two())));
    } else if is_set(PiA) || is_set(PiB) {
        rules.push((PiA, Follows::As(Term::two() * &half - from_b)));
        rules.push((PiB, Follows::As(Term::two() * &half - from_a)));
    } else {
        rules.extend([PiA, PiB].map(|direction| (direction, Follows::As(half.clone()))));
    }
    rules.retain(|(symbol, _)| !is_set(*symbol));
    rules
}

fn of_a_numbered_pair(pair: usize, set: &BTreeSet<Symbol>) -> Vec<(Symbol, Follows)> {
    let probabilities = Action::ALL.map(|action| Symbol::Probability(pair, action));
    let (given, open): (Vec<_>, Vec<_>) = probabilities
        .iter()
        .partition(|symbol| set.contains(symbol));
    match open[..] {
        [gives_way @ Symbol::Probability(_, Action::Wait), ..] | [gives_way] => {
            let others = probabilities
                .into_iter()
                .filter(|&other| other != gives_way);
            let rest = Term::one() - Term::total(others.map(Symbol::term));
            vec![(gives_way, Follows::As(rest))]
        }
        _ => open
            .into_iter()
            .map(|probability| (probability, Follows::Unclear(given.clone())))
            .collect(),
    }
}
