//! The names that a formula may use, and what a network gives them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use itertools::Itertools;

use super::derive::{self, Derived};
use super::{game, three_pairs};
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

/// The optimum, and what follows from it. These are the program's own formulas.
fn optimum_names() -> Vec<Derived> {
    let [on_c1, on_c2] = price_bounds_for(&PiFd.term()).map(|policy| policy.throughput(&links()));
    let worst = on_c1.least(&on_c2).labelled("worst_throughput");
    let [_, _, _, throughput, ..] = best();
    let poa = throughput.clone() * worst.reciprocal(&Part::called("worst_throughput"));
    let [_, _, _, without_fd, ..] = by_rules(Edge::R1.rules());
    let without_fd = without_fd.labelled("best_hd_throughput");
    let gain = throughput.clone() * without_fd.reciprocal(&Part::called("best_hd_throughput"));
    let factors = derive::positive_factors(&links());
    let positive = factors
        .iter()
        .map(|factor| Condition::sign(factor, Signs::POSITIVE));
    let fixed_signs = Condition::all(positive).term().labelled("fixed_signs");
    let slope = UsagePrice::sufficient_slope(&links()).labelled("usage_slope");

    let mut names = Vec::new();
    for (term, column) in best().iter().zip(Optimum::<Term>::COLUMNS) {
        let of_column = Symbol::named(column);
        let (symbol, words) = of_column.map_or(("T", column), |own| (own.latex(), own.meaning()));
        names.push(Derived::of(
            term.clone(),
            &format!("{symbol}^*"),
            &format!("optimal {words}"),
        ));
    }
    names.extend([
        Derived::of(worst, r"T_{\mathrm{min}}", "worst throughput"),
        Derived::of(poa.labelled("poa"), r"\mathrm{PoA}", "price of anarchy"),
        Derived::of(
            without_fd,
            r"T^\ast_{\mathrm{hd}}",
            "optimal half-duplex throughput",
        ),
        Derived::of(
            gain.labelled("fd_gain"),
            r"G_{\mathrm{fd}}",
            "full-duplex gain",
        ),
        Derived::of(slope, r"\sigma_{\mathrm{use}}", "slope of the usage price"),
        Derived::of(fixed_signs, r"\text{fixed signs}", "factors are positive"),
    ]);
    names
}

/// Every derived name. Each group is made only when it is first reached.
pub fn vocabulary() -> impl Iterator<Item = &'static Derived> {
    static OPTIMUM: LazyLock<Vec<Derived>> = LazyLock::new(optimum_names);
    static BEYOND: [LazyLock<Vec<Derived>>; 2] = [
        LazyLock::new(game::names),
        LazyLock::new(three_pairs::names),
    ];
    let groups = itertools::chain!([&OPTIMUM], &derive::PARTS, &BEYOND);
    groups.flat_map(|group| group.iter())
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
    let named = |typed: &String| vocabulary().find(|derived| derived.name == *typed);
    Some(spellings(name).iter().find_map(named)?.value.clone())
}
