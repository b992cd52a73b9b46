//! Shows a sign by a change of variables after which every coefficient has that sign.
//!
//! The new variables are the slacks of linear facts, so none is negative. A fact `v ≥ u` makes v
//! the sum of u and a slack. A fact `x + y ≤ 1` makes the polynomial homogeneous in x, y and a
//! slack. That recovers the signs of a product of probabilities which has been multiplied out.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rug::Rational;

use super::system::System;
use super::{Failure, Progressed, Prover};
use crate::algebra::{Budget, Kind, OutOfSteps, Polynomial, Variable};
use crate::kernel::certificate::{Product, Proof};
use crate::number::Signs;
use crate::search::is_on;

/// Other methods see the sign of a shorter polynomial at once.
const LEAST_TERMS: usize = 6;
const MAX_CHOICES: usize = 8;

/// A linear fact, as a polynomial that is not negative.
#[derive(Clone)]
struct Slack {
    variable: Variable,
    fact: Arc<Polynomial>,
    /// The slack is the fact times this, which is 1 or −1.
    sign: i32,
    value: Polynomial,
}

impl Slack {
    fn slope(&self, variable: Variable) -> Rational {
        let slope = self.value.derivative(variable);
        slope.as_constant().cloned().expect("the fact is linear")
    }

    /// The variable that it bounds from below, if there is just one.
    fn raised(&self) -> Option<Variable> {
        let variables = self.value.variables().into_iter();
        variables
            .filter(|&variable| self.slope(variable) > 0)
            .exactly_one()
            .ok()
    }

    fn constant(&self) -> Rational {
        let variables = self.value.variables().into_iter();
        let rest = variables.fold(self.value.clone(), |rest, variable| {
            rest.at(variable, &Rational::new())
        });
        rest.as_constant().cloned().expect("no variable is left")
    }

    /// Whether it bounds a sum of several variables from above.
    fn is_simplex(&self) -> bool {
        let variables = self.value.variables();
        variables.len() > 1
            && variables.iter().all(|&variable| self.slope(variable) < 0)
            && self.constant() > 0
    }

    /// The polynomial with the raised variable written by the slack.
    fn put_in(&self, variable: Variable, polynomial: &Polynomial) -> Polynomial {
        let slope = self.slope(variable);
        let rest = self.value.at(variable, &Rational::new());
        let value = (Polynomial::variable(self.variable) - &rest).scaled(&slope.recip());
        polynomial.at_ratio(variable, &value, &Polynomial::constant(1))
    }

    /// Each term times a power of a sum that is 1, so that all have one degree in these variables.
    fn homogenised(&self, polynomial: &Polynomial) -> Polynomial {
        let constant = self.constant();
        let one =
            Polynomial::variable(self.variable) - &self.value + &Polynomial::constant(&constant);
        let one = one.scaled(&constant.recip());
        let variables = self.value.variables();
        let by_degree = polynomial.terms().into_group_map_by(|(monomial, _)| {
            variables
                .iter()
                .map(|&variable| monomial.degree_in(variable))
                .sum::<u32>()
        });
        let most = by_degree.keys().copied().max().unwrap_or(0);
        by_degree
            .into_iter()
            .fold(Polynomial::default(), |sum, (degree, terms)| {
                let terms = terms
                    .into_iter()
                    .map(|(monomial, value)| (monomial.clone(), value.clone()));
                sum + &(&terms.collect::<Polynomial>() * &one.power(most - degree))
            })
    }
}

impl Prover {
    pub(super) fn on_orthant(&mut self, system: System) -> Progressed {
        let slacks = slacks(&system);
        let long = system
            .active
            .iter()
            .filter(|fact| fact.term_count() >= LEAST_TERMS && is_on("slacks"));
        let target = long
            .max_by_key(|fact| fact.term_count())
            .ok_or(Failure::Stuck)?;
        let of_target = target.variables();
        let mut floors: BTreeMap<Variable, Vec<&Slack>> = BTreeMap::new();
        for slack in slacks
            .iter()
            .filter(|slack| slack.value.variables().is_subset(&of_target))
        {
            if let Some(variable) = slack.raised() {
                floors.entry(variable).or_default().push(slack);
            }
        }
        if floors.len() < of_target.len() {
            return Err(Failure::Stuck);
        }
        let simplices = slacks.iter().filter(|slack| slack.is_simplex());
        let simplices = simplices.filter(|slack| slack.value.variables().is_subset(&of_target));
        let homogeneous = simplices.fold((**target).clone(), |all, slack| slack.homogenised(&all));

        let options = floors.into_iter().map(|(variable, mut slacks)| {
            // A bound by another variable says more than one by a constant.
            let most = slacks
                .iter()
                .map(|slack| slack.value.variables().len())
                .max();
            slacks.retain(|slack| Some(slack.value.variables().len()) == most);
            slacks.into_iter().map(move |slack| (variable, slack))
        });
        for choice in options.multi_cartesian_product().take(MAX_CHOICES) {
            let rewritten = in_slacks(&homogeneous, choice, &mut self.budget)?;
            let identity = rewritten.and_then(|rewritten| identity(target, &rewritten, &slacks));
            if let Some(identity) = identity
                && !Signs::ZERO.is_within(system.assumed.signs_of_sum(&identity))
            {
                return Ok(Proof::Identity(identity));
            }
        }
        Err(Failure::Stuck)
    }
}

fn slacks(system: &System) -> Vec<Slack> {
    let linear = system.active.iter().filter(|fact| fact.degree() == 1);
    let slack = |(fact, index): (&Arc<Polynomial>, u32)| {
        let sign = match system.signs(fact) {
            signs if signs.is_within(Signs::NON_NEGATIVE) => 1,
            signs if signs.is_within(Signs::NON_POSITIVE) => -1,
            _ => return None,
        };
        Some(Slack {
            variable: Kind::Slack.variable(index as usize),
            fact: fact.clone(),
            value: fact.scaled(&sign.into()),
            sign,
        })
    };
    linear.zip(0..).filter_map(slack).collect()
}

/// Replaces each variable before those that bound it. `None` if the bounds have a circle.
fn in_slacks(
    polynomial: &Polynomial,
    mut pending: Vec<(Variable, &Slack)>,
    budget: &mut Budget,
) -> Result<Option<Polynomial>, OutOfSteps> {
    let mut polynomial = polynomial.clone();
    while !pending.is_empty() {
        let bounds_none = |(variable, _): &(Variable, &Slack)| {
            let mut others = pending.iter().filter(|(other, _)| other != variable);
            others.all(|(_, slack)| slack.value.degree_in(*variable) == 0)
        };
        let Some(index) = pending.iter().position(bounds_none) else {
            return Ok(None);
        };
        let (variable, slack) = pending.remove(index);
        let growth = slack
            .value
            .term_count()
            .pow(polynomial.degree_in(variable).min(8));
        budget.spend(polynomial.weight() * growth / 2)?;
        polynomial = slack.put_in(variable, &polynomial);
    }
    Ok(Some(polynomial))
}

/// That the rewritten polynomial less the target is 0, as products of facts. `None` unless its
/// coefficients have one sign.
fn identity(
    target: &Arc<Polynomial>,
    rewritten: &Polynomial,
    slacks: &[Slack],
) -> Option<Vec<Product>> {
    if !rewritten.terms().map(|(_, value)| value.cmp0()).all_equal() {
        return None;
    }
    let mut products = vec![Product {
        coefficient: Rational::from(-1),
        factors: vec![(target.clone(), 1)],
    }];
    for (monomial, coefficient) in rewritten.terms() {
        let mut product = Product {
            coefficient: coefficient.clone(),
            factors: Vec::new(),
        };
        for &(variable, power) in monomial.powers() {
            let slack = slacks.iter().find(|slack| slack.variable == variable)?;
            product.coefficient *= slack.sign.pow(power);
            product.factors.push((slack.fact.clone(), power));
        }
        products.push(product);
    }
    Some(products)
}
