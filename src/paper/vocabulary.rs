//! The names that a formula may use, and what a network gives them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use itertools::Itertools;

use super::{derive, three_pairs};
use crate::algebra::Variable;
use crate::language::{Condition, Part, Substitution, Term, Value, Vocabulary};
use crate::model::Symbol::{self, Beta, Eta, PiA, PiB, PiFd, PiHd, PiW, R};
use crate::model::{self, Links, OPTIMUM, Optimum, Regime, price_bounds_for, typed_spellings};

/// The paper's names.
#[derive(Default)]
pub struct Paper {
    /// Whether β follows from η and r, which are then names too.
    pub has_leak: bool,
}

fn links() -> Links<Term> {
    Links::from_fn(Symbol::term)
}

/// The optimum's values as choices between the regimes, in the order of `Optimum::COLUMNS`.
/// They are the very rules and formulas that `solve` runs.
pub fn best() -> &'static [Term; 6] {
    static BEST: LazyLock<[Term; 6]> = LazyLock::new(|| {
        let links = links();
        let optima =
            BTreeMap::from(Regime::ALL.map(|regime| (regime, Optimum::in_regime(regime, &links))));
        let test = |rule: &model::Rule| {
            Condition::all(
                rule.tests
                    .iter()
                    .map(|(border, signs)| Condition::sign(&border.value(&links), *signs)),
            )
        };
        let cases = OPTIMUM
            .iter()
            .map(|rule| (test(rule), optima[&rule.regime].values()))
            .collect_vec();
        let ((_, last), earlier) = cases.split_last().expect("there are rules");
        std::array::from_fn(|column| {
            let chosen = earlier
                .iter()
                .rfold(last[column].clone(), |otherwise, (test, values)| {
                    test.choose(values[column].clone(), otherwise)
                });
            chosen.labelled(&format!("best_{}", Optimum::<Term>::COLUMNS[column]))
        })
    });
    &BEST
}

/// The term as it is for networks of one regime, where the optimum needs no choice.
pub fn within_regime(term: &Term, regime: Regime) -> Term {
    let optimum = Optimum::in_regime(regime, &links());
    term.replace(&mut |part| {
        let column = best()
            .iter()
            .position(|own| own.identity() == part.identity())?;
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
        [best().to_vec(), vec![worst, poa.labelled("poa")]].concat()
    });
    &PIECEWISE
}

/// Whether this is the very term of a name such as `best_throughput` or `poa`, or was made from it.
pub fn is_built_from_best(term: &Term) -> bool {
    piecewise()
        .iter()
        .any(|own| own.label() == term.label() && own.operation() == term.operation())
}

impl Paper {
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        Symbol::all().filter(|symbol| self.has_leak || !matches!(symbol, Eta | R))
    }

    /// The variables that this one's value follows from, at any remove.
    fn sources(&self, variable: Variable) -> BTreeSet<Variable> {
        let direct = self
            .ties()
            .get(&variable)
            .map(Term::variables)
            .unwrap_or_default();
        direct
            .iter()
            .flat_map(|&source| self.sources(source))
            .chain(direct.clone())
            .collect()
    }
}

impl Vocabulary for Paper {
    fn value(&self, name: &str) -> Option<Value> {
        let variable = self
            .symbols()
            .find(|symbol| symbol.name() == name)
            .map(Symbol::term);
        let term = variable.or_else(|| {
            piecewise()
                .iter()
                .find(|term| term.label() == Some(name))
                .cloned()
        });
        let of_three = || {
            three_pairs::names()
                .iter()
                .find(|term| term.label() == Some(name))
                .cloned()
        };
        let derived = || Some(derive::named(name)?.value());
        term.map(Value::Number)
            .or_else(derived)
            .or_else(|| of_three().map(Value::Number))
    }

    /// The variables come first.
    fn names(&self) -> Vec<String> {
        let derived = derive::all().iter().map(|derived| derived.name.as_str());
        let names = self
            .symbols()
            .map(|symbol| -> &str { symbol.name() })
            .chain(piecewise().iter().filter_map(Term::label))
            .chain(derived)
            .chain(three_pairs::names().iter().filter_map(Term::label));
        names.map(str::to_owned).collect()
    }

    fn spellings(&self, typeset: &str) -> Vec<String> {
        typed_spellings(typeset)
    }

    fn ties(&self) -> Substitution {
        let tied = Symbol::TIED
            .into_iter()
            .filter(|&symbol| self.has_leak || symbol != Beta);
        tied.filter_map(|symbol| Some((symbol.variable(), symbol.tie()?)))
            .collect()
    }

    /// A derivative holds the other variables still, which a tie or a sum of 1 may forbid.
    fn ambiguity(&self, by: Variable, of: &BTreeSet<Variable>) -> Option<String> {
        let by_symbol = Symbol::of(by)?;
        let is_chance = |symbol| matches!(symbol, PiW | PiA | PiB | PiHd | PiFd);
        let moves_too = |other: &Symbol| match (by_symbol, *other) {
            (PiHd, PiFd) | (PiFd, PiHd) => false,
            (PiHd, PiW | PiA | PiB) | (PiW | PiA | PiB, PiHd) => true,
            (a, b) if is_chance(a) && is_chance(b) => !of.contains(&by),
            _ => self.sources(by).contains(&other.variable()),
        };
        let other = of
            .iter()
            .filter_map(|&variable| Symbol::of(variable))
            .find(moves_too)?;
        Some(format!(
            "`diff` by {} does not say what becomes of {}, which the model ties to it",
            by_symbol.name(),
            other.name()
        ))
    }
}
