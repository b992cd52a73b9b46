//! The names that a formula may use, and what a network gives them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use itertools::Itertools;

use super::{derive, game, three_pairs};
use crate::error::{abridged, did_you_mean};
use crate::language::{Condition, Part, Term, Value, respelt};
use crate::model::Symbol::{self, PiFd};
use crate::model::{
    self, Edge, Links, OPTIMUM, Optimum, Regime, UsagePrice, price_bounds_for, spellings,
    typed_spellings,
};
use crate::number::Signs;

fn links() -> Links<Term> {
    Links::from_fn(Symbol::term)
}

/// The optimum's values as choices between the regimes, in the order of `Optimum::COLUMNS`.
/// They are the very rules and formulas that `solve` runs.
pub fn best() -> &'static [Term; 6] {
    static BEST: LazyLock<[Term; 6]> = LazyLock::new(|| {
        let mut columns = Optimum::<Term>::COLUMNS.into_iter();
        by_rules(OPTIMUM).map(|term| {
            let column = columns.next().expect("each value has a column");
            term.labelled(&format!("best_{column}"))
        })
    });
    &BEST
}

/// The values of the first rule whose tests pass.
pub fn by_rules(rules: &[model::RegimeRule]) -> [Term; 6] {
    let links = links();
    let optima =
        BTreeMap::from(Regime::ALL.map(|regime| (regime, Optimum::in_regime(regime, &links))));
    let test = |rule: &model::RegimeRule| {
        Condition::all(
            rule.tests
                .iter()
                .map(|(border, signs)| Condition::sign(&border.value(&links), *signs)),
        )
    };
    let cases = rules
        .iter()
        .map(|rule| (test(rule), optima[&rule.regime].values()))
        .collect_vec();
    let ((_, last), earlier) = cases.split_last().expect("there are rules");
    std::array::from_fn(|column| {
        earlier
            .iter()
            .rfold(last[column].clone(), |otherwise, (test, values)| {
                test.choose(values[column].clone(), otherwise)
            })
    })
}

/// The term as it is for networks of one regime, where the optimum needs no choice.
pub fn within_regime(term: &Term, regime: Regime) -> Term {
    let optimum = Optimum::in_regime(regime, &links());
    term.replace(&mut |part| {
        let column = best().iter().position(|value| value.is_same_as(part))?;
        Some(optimum.values()[column].clone())
    })
}

/// The names that are choices between cases, with their terms.
fn piecewise() -> &'static [Term] {
    static PIECEWISE: LazyLock<Vec<Term>> = LazyLock::new(|| {
        let [on_c1, on_c2] =
            price_bounds_for(&PiFd.term()).map(|policy| policy.throughput(&links()));
        let worst = on_c1.least(&on_c2).labelled("worst_throughput");
        let [_, _, _, throughput, ..] = best();
        let poa = throughput.clone() * worst.reciprocal(&Part::called("worst_throughput"));
        let [_, _, _, without_fd, ..] = by_rules(Edge::R1.rules());
        let without_fd = without_fd.labelled("best_hd_throughput");
        let gain = throughput.clone() * without_fd.reciprocal(&Part::called("best_hd_throughput"));
        let others = [
            worst,
            poa.labelled("poa"),
            without_fd,
            gain.labelled("fd_gain"),
        ];
        [&best()[..], &others].concat()
    });
    &PIECEWISE
}

/// The names that are formulas of the program's own, and no part of the derivation.
fn extra_names() -> impl Iterator<Item = &'static Term> {
    static OTHERS: LazyLock<[Term; 2]> = LazyLock::new(|| {
        let factors = derive::positive_factors(&links());
        let positive = factors
            .iter()
            .map(|factor| Condition::sign(factor, Signs::POSITIVE));
        [
            UsagePrice::sufficient_slope(&links()).labelled("usage_slope"),
            Condition::all(positive).term().labelled("fixed_signs"),
        ]
    });
    piecewise().iter().chain(&*OTHERS)
}

/// One spelling for all the ways to type a formula: `0.70 · φ` is `0.7*phi`.
pub fn plain_spelling(formula: &str) -> String {
    respelt(formula, |name| {
        let mut typed = typed_spellings(name).into_iter();
        let known = typed.find(|typed| Symbol::named(typed).is_some() || derived(typed).is_some());
        known.unwrap_or_else(|| name.to_owned())
    })
}

/// The note for a name that was given a value which nothing uses.
pub fn unused_note(name: &str) -> String {
    let note = format!("nothing uses the value of `{}`", abridged(name));
    let variables = Symbol::all().map(Symbol::name);
    match did_you_mean(name, variables).filter(|_| Symbol::named(name).is_none()) {
        Some(question) => format!("{note}; {question}"),
        None => note,
    }
}

/// The value of a derived name, in any spelling.
pub fn derived(name: &str) -> Option<Value> {
    spellings(name)
        .iter()
        .find_map(|typed| derived_as_typed(typed))
}

/// Each group of names is made only if those before it lack the name.
fn derived_as_typed(name: &str) -> Option<Value> {
    let is_named = |term: &&Term| term.label() == Some(name);
    if let Some(term) = extra_names().find(is_named) {
        return Some(Value::of(term.clone()));
    }
    if let Some(derived) = derive::named(name) {
        return Some(derived.value.clone());
    }
    if let Some((_, value)) = game::names().iter().find(|(known, _)| *known == name) {
        return Some(value.clone());
    }
    let of_three = three_pairs::names().iter().find(is_named)?;
    Some(Value::Number(of_three.clone()))
}

pub fn derived_names() -> Vec<&'static str> {
    let derived = derive::all().iter().map(|derived| derived.name.as_str());
    extra_names()
        .filter_map(Term::label)
        .chain(derived)
        .chain(game::names().iter().map(|(name, _)| *name))
        .chain(three_pairs::names().iter().filter_map(Term::label))
        .collect()
}
