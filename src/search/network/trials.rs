//! Tries whole networks: the default one, the corners of the ranges, and then seeded ones.
//!
//! Most quantities of the model are monotone in each parameter, so a bound on one fails first at
//! a corner. At a trial network the defining equations are numbers, and what is left of the claim
//! is polynomial.

use itertools::Itertools;
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rug::Rational;

use super::completion::usual_value;
use super::solve::value_at;
use crate::algebra::{Variable, nearby_fraction, simplest_inside};
use crate::elaborate::Claim;
use crate::kernel::boxes::{Implication, PRECISION};
use crate::kernel::statement::{ExactPoint, Statement};
use crate::language::{Condition, Region, Term};
use crate::model::Symbol;
use crate::number::{Field, Precision, SignedInterval};
use crate::search::Effort;
use crate::search::statement::{Accept, PointSearch, Wanted};

const MAX_CORNERS: usize = 128;
/// How many seeded networks are enclosed, and for how many networks the rest is searched.
const QUICK: [usize; 2] = [64, 8];
const THOROUGH: [usize; 2] = [2000, 100];
/// Stand for an end that is missing, or for one at 0 that is left out.
const FAR: i32 = 1000;

pub fn at_trial_networks<T>(
    claim: &Claim,
    statement: &Statement,
    relaxed: PointSearch,
    accept: Accept<T>,
) -> Option<T> {
    let premises = statement.conditions().cloned().collect_vec();
    let target = match relaxed.wanted {
        Wanted::Admitted => Condition::any([]),
        Wanted::Failing => statement.conclusion.clone(),
    };
    let implication = Implication::new(&premises, &target);
    let mut encloser = implication.encloser();
    let region = implication.start(&mut encloser)?;

    let axes = axes(claim, statement, &region);
    let [seeded, mut searches] = match relaxed.effort {
        Effort::Quick => QUICK,
        Effort::Thorough => THOROUGH,
    };
    let rest_search = PointSearch {
        effort: Effort::Quick,
        ..relaxed
    };
    for network in networks(&axes, seeded) {
        let mut narrowed = region.clone();
        for (variable, value) in &network {
            narrowed.insert(*variable, enclosure(value)?);
        }
        if implication.left_open(narrowed, &mut encloser).is_none() {
            continue;
        }
        let found = rest_search.with_fixed(&approximated(claim, &network), &|rest| {
            let mut point = rest.clone();
            point.retain(|variable, _| claim.definition(*variable).is_none());
            point.extend(network.clone());
            accept(&point)
        });
        searches -= 1;
        if found.is_some() || searches == 0 {
            return found;
        }
    }
    None
}

/// The values to try for one variable.
struct TrialAxis {
    variable: Variable,
    usual: Term,
    /// The least and the greatest. `None` if an assumption fixes the variable.
    ends: Option<[Rational; 2]>,
}

/// An axis for each variable that the network follows from.
fn axes(claim: &Claim, statement: &Statement, region: &Region) -> Vec<TrialAxis> {
    let fixed = statement.fixed_values();
    let equations = statement
        .variables
        .iter()
        .filter_map(|&link| claim.definition(link));
    let beta = claim.domain().term_of(Symbol::Beta).variables();
    let variables = equations
        .flat_map(Term::variables)
        .chain(beta)
        .sorted()
        .dedup()
        .filter(|variable| {
            statement.variables.contains(variable) && claim.definition(*variable).is_none()
        });
    let axis = |variable| {
        if let Some(value) = fixed.get(&variable) {
            return TrialAxis {
                variable,
                usual: value.clone(),
                ends: None,
            };
        }
        let [lower, upper] = inner_ends(variable, statement, region);
        let usual = Symbol::of(variable).and_then(usual_value);
        let usual = usual.filter(|value| lower <= *value && *value <= upper);
        TrialAxis {
            variable,
            usual: Term::constant(usual.unwrap_or_else(|| inside(&lower, &upper, 1, 2))),
            ends: Some([lower, upper]),
        }
    };
    variables.map(axis).collect()
}

/// Simple fractions at the ends of the variable's span, or just inside where it must avoid them.
fn inner_ends(variable: Variable, statement: &Statement, region: &Region) -> [Rational; 2] {
    let [lower, upper] = region
        .get(&variable)
        .map_or([None, None], SignedInterval::ends);
    let lower =
        lower.unwrap_or_else(|| upper.clone().map_or(Rational::from(-FAR), |end| end - FAR));
    let upper = upper.unwrap_or_else(|| lower.clone().abs() * 2u32 + FAR);
    if lower == upper {
        return [lower, upper];
    }
    let width = Rational::from(&upper - &lower);
    let own_premises = (statement.conditions())
        .filter(|condition| condition.term().variables() == [variable].into());
    let own_premises = Condition::all(own_premises.cloned());
    let is_allowed = |value: &Rational| {
        let closed = own_premises.substitute(&[(variable, Term::constant(value))].into());
        closed.is_true(Precision::LEAST)
    };
    [(lower, 1i32), (upper, -1)].map(|(end, inward)| {
        // The span's ends were rounded outward, and the simplest fraction nearby undoes that.
        let slack: Rational = (end.clone().abs() + &width) >> 56;
        let at_end = nearby_fraction(&end, &slack);
        if is_allowed(&at_end) {
            return at_end;
        }
        let step: Rational = width.clone().min(end.clone().abs() + 1u32) * inward / FAR;
        simplest_inside(&(step.clone() / 2u32 + &end), &(end + step))
    })
}

/// A simple fraction about `place/places` of the way between the ends. Over several powers of ten,
/// the way is measured by ratios.
fn inside(lower: &Rational, upper: &Rational, place: u32, places: u32) -> Rational {
    let [from, to] = [lower.to_f64(), upper.to_f64()];
    let at = |place: f64| {
        let share = (place / f64::from(places)).clamp(0.0, 1.0);
        let value = if from > 0.0 && to > 30.0 * from {
            from * libm::pow(to / from, share)
        } else {
            from + (to - from) * share
        };
        Rational::from_f64(value)
    };
    match (at(f64::from(place) - 0.5), at(f64::from(place) + 0.5)) {
        (Some(below), Some(above)) if below < above => simplest_inside(&below, &above),
        _ => lower.clone(),
    }
}

fn networks(axes: &[TrialAxis], seeded: usize) -> impl Iterator<Item = ExactPoint> {
    const PLACES: u32 = 48;
    let choices = |axis: &TrialAxis| match &axis.ends {
        Some(ends) => ends.iter().map(Term::constant).collect_vec(),
        None => vec![axis.usual.clone()],
    };
    let usual = axes.iter().map(|axis| axis.usual.clone()).collect_vec();
    // A point that differs from the default network in one parameter is the easiest to read.
    let one_changed = axes
        .iter()
        .enumerate()
        .flat_map(move |(index, axis)| choices(axis).into_iter().map(move |value| (index, value)));
    let one_changed = one_changed.map({
        let usual = usual.clone();
        move |(index, value)| {
            let mut values = usual.clone();
            values[index] = value;
            values
        }
    });
    let corners = axes
        .iter()
        .map(choices)
        .multi_cartesian_product()
        .take(MAX_CORNERS);

    let mut generator = Pcg64::seed_from_u64(0);
    let random = (0..seeded).map(move |_| {
        let values = axes.iter().map(|axis| match &axis.ends {
            // A third of the draws fall beyond an end, and so on it.
            Some([lower, upper]) => Term::constant(match generator.next_u32() % (PLACES * 3 / 2) {
                place if place < PLACES => inside(lower, upper, place, PLACES),
                place if place % 2 == 0 => lower.clone(),
                _ => upper.clone(),
            }),
            None => axis.usual.clone(),
        });
        values.collect_vec()
    });
    let is_fixed = axes.iter().all(|axis| axis.ends.is_none());
    let all = itertools::chain!([usual], one_changed, corners, random);
    all.take(if is_fixed { 1 } else { usize::MAX })
        .map(|values| axes.iter().map(|axis| axis.variable).zip(values).collect())
}

fn enclosure(value: &Term) -> Option<SignedInterval> {
    let [lower, upper] = value.enclosure(PRECISION).ok()?.bounds(PRECISION)?;
    Some(SignedInterval::between(&lower, &upper, PRECISION))
}

/// The network with its dependent variables, and with a close fraction for each value that is none.
fn approximated(claim: &Claim, network: &ExactPoint) -> ExactPoint {
    let constrained = Symbol::DEPENDENT.map(Symbol::variable);
    let mut fractions = ExactPoint::new();
    for &variable in network.keys().chain(&constrained) {
        let value = value_at(claim, &Term::variable(variable), network);
        if !value.has_variables() {
            fractions.extend(
                close_fraction(&value).map(|fraction| (variable, Term::constant(fraction))),
            );
        }
    }
    fractions
}

/// It is as close, relative to the value's distance from 0 and from 1, as the enclosure allows.
fn close_fraction(value: &Term) -> Option<Rational> {
    if let Some(exact) = value.rational_value() {
        return Some(exact);
    }
    let [Some(lower), Some(upper)] = enclosure(value)?.ends() else {
        return None;
    };
    let room: Rational = lower
        .clone()
        .abs()
        .min((upper.clone() - Rational::one()).abs())
        >> 20;
    let [below, above] = [lower - &room, upper + &room];
    (below < above).then(|| simplest_inside(&below, &above))
}
