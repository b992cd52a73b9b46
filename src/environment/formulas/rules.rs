//! The value of every variable in terms of the inputs.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::algebra::Variable;
use crate::error::{Error, Result};
use crate::language::{Substitution, Term, reachable};
use crate::model::{Follows, Links, Prices, Symbol, following_chances};
use crate::paper::VariableNames;

#[derive(Debug, Default)]
pub struct Rules {
    inputs: BTreeSet<Variable>,
    /// The variables that the user set by a formula.
    set: BTreeSet<Variable>,
    /// Each variable in terms of those that it follows from directly.
    direct: Substitution,
    /// Each variable but the links, in terms of the links and the inputs. A sweep computes the
    /// links once for all its columns.
    pub to_links: Substitution,
    /// The links in terms of the inputs.
    pub links: Substitution,
}

impl Rules {
    /// What the user `set` comes before an input of the same name, and both before the model.
    pub fn new(
        set: Substitution,
        mut inputs: BTreeSet<Variable>,
        has_leak: bool,
        names: &VariableNames,
    ) -> Result<Self> {
        inputs.retain(|input| !set.contains_key(input));
        let known = inputs.iter().chain(set.keys()).copied().collect();

        let mut direct = Symbol::laws(has_leak);
        direct.retain(|variable, _| !inputs.contains(variable));
        direct.extend(defaults(&known));
        direct.extend(set.clone());

        let is_link = |variable: &Variable| Links::SYMBOLS.map(Symbol::variable).contains(variable);
        let mut links = written_out(direct.clone(), names)?;
        links.retain(|variable, _| is_link(variable));
        let mut others = direct.clone();
        others.retain(|variable, _| !is_link(variable));
        Ok(Self {
            inputs,
            set: set.into_keys().collect(),
            direct,
            to_links: written_out(others, names)?,
            links,
        })
    }

    /// These variables, and all that they follow from.
    pub fn behind(&self, variables: impl IntoIterator<Item = Variable>) -> BTreeSet<Variable> {
        reachable(variables, |variable| self.direct.get(&variable))
    }

    /// A variable that the term needs, and that has no value.
    pub fn unset_in(&self, term: &Term) -> Option<Variable> {
        let has_value = |own: &Variable| self.inputs.contains(own) || self.direct.contains_key(own);
        self.behind(term.variables())
            .into_iter()
            .find(|variable| !has_value(variable))
    }

    pub fn is_changed(&self, variable: Variable) -> bool {
        !self.behind([variable]).is_disjoint(&self.set)
    }
}

/// The chances and the price that follow from those that are known.
fn defaults(known: &BTreeSet<Variable>) -> Substitution {
    let symbols = known.iter().copied().filter_map(Symbol::of).collect();
    let mut rules = Substitution::new();
    for (symbol, follows) in following_chances(&symbols) {
        if let Follows::As(term) = follows {
            rules.insert(symbol.variable(), term);
        }
    }
    let is_determined = |variable: &Variable| {
        let needed = reachable([*variable], |own| rules.get(&own));
        (needed.iter()).all(|own| known.contains(own) || rules.contains_key(own))
    };
    let determined = rules.keys().copied().filter(is_determined).collect_vec();
    rules.retain(|variable, _| determined.contains(variable));

    if symbols.contains(&Symbol::CHd) && !symbols.contains(&Symbol::CFd) {
        let prices = Prices::proportional(Symbol::CHd.term(), &Symbol::Beta.term());
        rules.insert(Symbol::CFd.variable(), prices.full_duplex);
    }
    rules
}

/// The rules with no variable left in them that has a rule. Each round finishes those whose
/// variables are all finished, so a round that finishes none has met a circle.
fn written_out(mut pending: Substitution, names: &VariableNames) -> Result<Substitution> {
    let mut finished = Substitution::new();
    while !pending.is_empty() {
        let waiting: BTreeSet<Variable> = pending.keys().copied().collect();
        let ready = pending
            .extract_if(.., |_, rule| rule.variables().is_disjoint(&waiting))
            .collect_vec();
        if ready.is_empty() {
            return Err(circle(&pending, names));
        }
        for (variable, rule) in ready {
            let value = rule.substitute(&finished);
            value.within_limits().map_err(|limit| {
                Error::new(format!("the value of `{}`: {limit}", names.of(variable)))
            })?;
            finished.insert(variable, value);
        }
    }
    Ok(finished)
}

/// Every pending rule mentions another, so following them must come back to one.
fn circle(pending: &Substitution, names: &VariableNames) -> Error {
    let mut path = Vec::new();
    let mut next = pending.keys().next().copied();
    while let Some(variable) = next.filter(|variable| !path.contains(variable)) {
        path.push(variable);
        let mut sources = pending[&variable].variables().into_iter();
        next = sources.find(|source| pending.contains_key(source));
    }
    let circle = path.iter().skip_while(|&&variable| Some(variable) != next);
    let circle = circle.copied().chain(next).map(|own| names.of(own));
    Error::new(format!(
        "the values depend on each other: {}",
        circle.format(" -> ")
    ))
}
