//! The linear relations between the paper's variables, as they bear on one claim.
//!
//! Fourier-Motzkin elimination answers both questions of the rule in `domain`. Removing the free
//! variables that a claim lacks leaves what the relations say of those it has. Removing all free
//! ones leaves the condition under which the relations can be met at all.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;

use super::Domain;
use crate::algebra::{Kind, LinearConstraint, Polynomial, Variable, eliminate};
use crate::kernel::Lowering;
use crate::language::{Condition, Substitution, Term};
use crate::model::Symbol::{self, GainFar, GainNear, IotaC, IotaF, PiA, PiB, PiFd, PiHd, PiW};
use crate::model::{Action, THREE_PAIRS};
use crate::number::Signs;

/// A sum of multiples of variables, a constant, and the signs of their total.
type Relation = (Vec<(i32, Symbol)>, i32, Signs);

/// Variables that are related to each other. No two groups share one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Policy,
    Iotas,
    Gains,
    /// The probabilities of one of three pairs.
    Pair(usize),
}

impl Group {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Policy, Self::Iotas, Self::Gains]
            .into_iter()
            .chain((0..THREE_PAIRS).map(Self::Pair))
    }

    fn relations(self) -> Vec<Relation> {
        match self {
            Self::Policy => vec![
                (vec![(1, PiA), (1, PiB), (-2, PiHd)], 0, Signs::ZERO),
                (vec![(1, PiW), (2, PiHd), (1, PiFd)], -1, Signs::ZERO),
            ],
            Self::Iotas => vec![(vec![(1, IotaF), (-1, IotaC)], 0, Signs::POSITIVE)],
            Self::Gains => vec![(vec![(1, GainNear), (-1, GainFar)], 0, Signs::POSITIVE)],
            Self::Pair(pair) => {
                let probabilities =
                    Action::ALL.map(|action| (1, Symbol::Probability(pair, action)));
                vec![(probabilities.to_vec(), -1, Signs::ZERO)]
            }
        }
    }

    pub fn members(self) -> BTreeSet<Symbol> {
        let terms = self.relations().into_iter().flat_map(|(terms, ..)| terms);
        terms.map(|(_, symbol)| symbol).collect()
    }
}

/// The constraint with its negative terms moved to the other side.
fn as_condition(constraint: &LinearConstraint) -> Condition {
    let [positive, negative] = [false, true].map(|is_negative| {
        let terms = constraint
            .form
            .terms()
            .filter(|(_, value)| value.is_negative() == is_negative);
        let sizes = terms.map(|(monomial, value)| (monomial.clone(), value.clone().abs()));
        Term::of_polynomial(&sizes.collect())
    });
    match constraint.signs {
        Signs::ZERO => Condition::compare(&positive, Signs::ZERO, &negative),
        signs => Condition::compare(&negative, signs.negated(), &positive),
    }
}

impl Domain {
    /// What the group's relations say about these variables. The result may bring in others.
    pub fn relations(&self, group: Group, variables: &BTreeSet<Variable>) -> Vec<Condition> {
        let members = group.members().into_iter().map(Symbol::variable);
        let mut free = BTreeSet::from_iter(members.filter(|&member| self.is_left_alone(member)));
        if free.is_disjoint(variables) {
            return Vec::new();
        }
        let mut placeholders = Substitution::new();
        let row = |(terms, constant, signs): &Relation| {
            let terms = terms.iter().map(|(multiple, symbol)| {
                self.linear_form(*symbol, &mut placeholders)
                    .scaled(&(*multiple).into())
            });
            LinearConstraint::new(
                terms.fold(Polynomial::constant(*constant), |sum, term| sum + &term),
                *signs,
            )
        };
        let mut rows = group.relations().iter().map(row).collect_vec();
        // What hides inside a value that is not linear cannot be solved for, so it counts as set.
        free.retain(|variable| {
            placeholders
                .values()
                .all(|value| !value.variables().contains(variable))
        });
        for &variable in &free {
            let range = self.range(variable);
            rows.extend(range.sides().map(|(end, signs)| {
                LinearConstraint::new(
                    Polynomial::variable(variable) - &Polynomial::constant(end),
                    signs,
                )
            }));
        }

        let narrowing = free.difference(variables).copied().fold(rows, eliminate);
        let possible = self.essential(
            free.intersection(variables)
                .copied()
                .fold(narrowing.clone(), eliminate),
        );
        let narrowing = self.essential(narrowing);
        let is_never_possible = possible.iter().any(|row| row.form.degree() == 0);
        if is_never_possible || narrowing.iter().all(|row| possible.contains(row)) {
            return Vec::new();
        }
        let conditions = |rows: &[LinearConstraint]| {
            rows.iter()
                .map(|row| as_condition(row).substitute(&placeholders))
                .collect_vec()
        };
        if possible.is_empty() {
            conditions(&narrowing)
        } else {
            vec![Condition::any([
                Condition::all(conditions(&narrowing)),
                Condition::all(conditions(&possible)).negated(),
            ])]
        }
    }

    /// The variable or its value, with a placeholder for a value that is not linear.
    fn linear_form(&self, symbol: Symbol, placeholders: &mut Substitution) -> Polynomial {
        let term = self.subject(symbol);
        let fraction = Lowering::default().fraction(&term).ok().flatten();
        let linear = fraction.filter(|fraction| {
            let is_plain = fraction
                .variables()
                .into_iter()
                .all(|variable| !Kind::Auxiliary.has(variable));
            is_plain && fraction.denominator().degree() == 0 && fraction.numerator().degree() <= 1
        });
        linear
            .map(|fraction| fraction.numerator().clone())
            .unwrap_or_else(|| {
                let placeholder = Kind::Placeholder.variable(symbol.variable().0 as usize);
                placeholders.insert(placeholder, term);
                Polynomial::variable(placeholder)
            })
    }

    /// Without the rows that follow from the ranges, alone or with one other row.
    fn essential(&self, mut rows: Vec<LinearConstraint>) -> Vec<LinearConstraint> {
        for index in (0..rows.len()).rev() {
            let row = rows.remove(index);
            let follows_from = |other: &LinearConstraint| {
                row.form.variables().into_iter().any(|variable| {
                    let multiple = row.slope(variable) * other.slope(variable);
                    let rest_signs = || self.signs_in_ranges(&row.cancelled(other, variable));
                    multiple != 0
                        && rest_signs()
                            .plus(other.signs.times(Signs::of(multiple.cmp0())))
                            .is_within(row.signs)
                })
            };
            if !self.signs_in_ranges(&row.form).is_within(row.signs)
                && !rows.iter().any(follows_from)
            {
                rows.insert(index, row);
            }
        }
        rows
    }

    /// The signs that a linear form can take, or more: each variable is put at its worse end.
    fn signs_in_ranges(&self, form: &Polynomial) -> Signs {
        let mut signs = Signs::ZERO;
        let mut least = form.clone();
        for variable in form.variables() {
            let slope = Signs::of(
                form.derivative(variable)
                    .as_constant()
                    .map_or(std::cmp::Ordering::Equal, Rational::cmp0),
            );
            let range = self.range(variable);
            let rises =
                |(_, side): &(&Rational, Signs)| side.times(slope).is_within(Signs::NON_NEGATIVE);
            let Some((end, side)) = range.sides().find(rises) else {
                return Signs::ANY;
            };
            signs = signs.plus(side.times(slope));
            least = least.at(variable, end);
        }
        least
            .as_constant()
            .map_or(Signs::ANY, |least| signs.plus(Signs::of(least.cmp0())))
    }
}
