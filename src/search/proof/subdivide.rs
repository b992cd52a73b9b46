//! Cuts the domain until each piece is easy.
//!
//! A polynomial's Bernstein coefficients close in on its values as the box shrinks (Garloff,
//! 1986), so a claim with slack is proved after finitely many cuts. Cuts fall on simple fractions,
//! which puts the zeros of a tight claim on the boxes' corners.

use std::sync::Arc;

use itertools::Itertools;
use rug::Rational;

use super::boxes::{Bounds, BoxSide, offset};
use super::system::System;
use super::{Failure, Progressed, Prover, Share};
use crate::algebra::simplest_between;
use crate::algebra::{Polynomial, Variable};
use crate::number::Signs;

const HALVES: [Signs; 2] = [Signs::NEGATIVE, Signs::NON_NEGATIVE];

impl Prover {
    pub(super) fn subdivide(&mut self, system: System) -> Progressed {
        let bounds = |_: &mut Self, system: &mut System| Bounds::of(system);
        self.deducing(system, bounds, |prover, system, bounds| {
            let curved: Vec<_> = system
                .active
                .iter()
                .filter(|fact| fact.degree() > 1)
                .collect();
            if let Some(end) = curved
                .iter()
                .find_map(|fact| closed_end(&system, &bounds, fact))
            {
                return prover.split(&system, &end, Signs::ANY.members(), Self::piece);
            }
            if let Some(difference) = curved.iter().find_map(|fact| unordered_pair(&system, fact)) {
                return prover.split(&system, &difference, HALVES, Self::ordered_piece);
            }
            let variables = curved.iter().flat_map(|fact| fact.variables());
            let widest = variables.min_by_key(|&variable| narrowness(&bounds.range(variable)));
            let variable = widest.ok_or(Failure::Stuck)?;
            let cut = offset(variable, &middle(bounds.range(variable)))
                .primitive()
                .1;
            prover.split(&system, &Arc::new(cut), HALVES, Self::piece)
        })
    }

    fn piece(&mut self, system: System) -> Progressed {
        let is_solvable = |fact: &Arc<Polynomial>| {
            system.signs(fact) == Signs::ZERO
                && fact
                    .variables()
                    .iter()
                    .any(|&variable| fact.degree_in(variable) == 1)
        };
        if system.is_linear() || system.active.iter().any(is_solvable) {
            return self.reduce(system);
        }
        // The box cannot weigh one constraint against another.
        let couplings = system
            .active
            .iter()
            .filter(|fact| fact.variables().len() > 1);
        if couplings.count() > 1
            && let Ok(proof) = self.with_share(Share::LongShot, system.clone(), Self::combine_few)
        {
            return Ok(proof);
        }
        self.subdivide(system)
    }

    fn ordered_piece(&mut self, system: System) -> Progressed {
        if system
            .active
            .iter()
            .any(|fact| fact.degree() > 1 && unordered_pair(&system, fact).is_some())
        {
            return self.subdivide(system);
        }
        (self.with_share(Share::Main, system.clone(), Self::combine_many))
            .or_else(|_| self.piece(system))
    }
}

/// A fact that the box has narrowed to zero can hold only on a face of the box.
fn closed_end(system: &System, bounds: &Bounds, fact: &Polynomial) -> Option<Arc<Polynomial>> {
    let ranges = fact
        .variables()
        .into_iter()
        .map(|variable| bounds.range(variable));
    let mut ends = ranges
        .flat_map(|range| [range.lower, range.upper])
        .flatten();
    let end = ends.find(|end| system.signs(&end.fact).members().count() > 1)?;
    (system.signs(fact) == Signs::ZERO).then_some(end.fact)
}

/// No box isolates a zero along the whole diagonal, but ordering the variables puts it on an edge.
fn unordered_pair(system: &System, fact: &Polynomial) -> Option<Arc<Polynomial>> {
    let variables = fact.variables();
    let first = Polynomial::variable(*variables.first()?);
    let one = Polynomial::constant(1);
    let on_diagonal = (variables.iter()).fold(fact.clone(), |rest, &variable| {
        rest.at_ratio(variable, &first, &one)
    });
    let difference = |[a, b]: [Variable; 2]| Polynomial::variable(b) - &Polynomial::variable(a);
    let mut differences = variables.into_iter().array_combinations().map(difference);
    let unordered = differences.find(|difference| system.signs(difference) == Signs::ANY)?;
    on_diagonal.is_zero().then(|| Arc::new(unordered))
}

/// Orders ranges from the one that most needs a cut. Far from zero, width counts for less.
fn narrowness(range: &BoxSide) -> Rational {
    let squash = |value: &Rational| value.clone() / (value.clone().abs() + 1u32);
    let lower = range
        .lower
        .as_ref()
        .map_or((-1).into(), |end| squash(&end.value));
    let upper = range
        .upper
        .as_ref()
        .map_or(1.into(), |end| squash(&end.value));
    lower - upper
}

/// A simple fraction near the middle: zeros of people's claims tend to lie on such fractions.
fn middle(range: BoxSide) -> Rational {
    let reach = |value: &Rational| value.clone().abs().max(1.into());
    match (
        range.lower.map(|end| end.value),
        range.upper.map(|end| end.value),
    ) {
        (Some(lower), Some(upper)) if lower < upper => {
            let margin = Rational::from(&upper - &lower) / 4u32;
            simplest_between(Some(&(lower + &margin)), Some(&(upper - &margin)))
        }
        (Some(lower), _) => reach(&lower) + lower,
        (None, Some(upper)) => -reach(&upper) + upper,
        (None, None) => Rational::new(),
    }
}
