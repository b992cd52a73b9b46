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
use crate::search::statement::{Accept, PointSearch, Wanted};
use crate::search::{Effort, is_on};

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
    let [seeded, mut searches] = relaxed.effort.pick(QUICK, THOROUGH);
    let rest_search = PointSearch {
        effort: Effort::Quick,
        ..relaxed
    };
    for network in networks(&axes, seeded).filter(|_| is_on("trial networks")) {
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
    let mut variables = claim.domain().term_of(Symbol::Beta).variables();
    for &link in &statement.variables {
        variables.extend(claim.definition(link).into_iter().flat_map(Term::variables));
    }
    variables.retain(|x| statement.variables.contains(x) && claim.definition(*x).is_none());
    let mut axes = Vec::new();
    for variable in variables {
        let (usual, ends) = match fixed.get(&variable) {
            Some(value) => (value.clone(), None),
            None => {
                let [lower, upper] = inner_ends(variable, statement, region);
                let usual = Symbol::of(variable).and_then(usual_value);
                let usual = usual.filter(|value| lower <= *value && *value <= upper);
                let usual = usual.unwrap_or_else(|| inside(&lower, &upper, 1, 2));
                (Term::constant(usual), Some([lower, upper]))
            }
        };
        axes.push(TrialAxis {
            variable,
            usual,
            ends,
        });
    }
    axes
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

/// The usual network, then those that differ from it in one parameter and so are the easiest to read,
/// then the corners, and last seeded ones.
fn networks(axes: &[TrialAxis], seeded: usize) -> impl Iterator<Item = ExactPoint> {
    let usual = axes.iter().map(|axis| axis.usual.clone()).collect_vec();
    let mut chosen = vec![usual.clone()];
    for (index, axis) in axes.iter().enumerate() {
        for value in axis.extremes() {
            chosen.push_mut(usual.clone())[index] = value;
        }
    }
    let corners = axes
        .iter()
        .map(TrialAxis::extremes)
        .multi_cartesian_product();
    chosen.extend(corners.take(MAX_CORNERS));
    let mut generator = Pcg64::seed_from_u64(0);
    let random =
        (0..seeded).map(move |_| axes.iter().map(|axis| axis.drawn(&mut generator)).collect());
    let is_fixed = axes.iter().all(|axis| axis.ends.is_none());
    let all = chosen.into_iter().chain(random);
    all.take(if is_fixed { 1 } else { usize::MAX })
        .map(|values| axes.iter().map(|axis| axis.variable).zip(values).collect())
}

impl TrialAxis {
    fn extremes(&self) -> Vec<Term> {
        match &self.ends {
            Some(ends) => ends.iter().map(Term::constant).collect(),
            None => vec![self.usual.clone()],
        }
    }

    /// A third of the draws fall beyond an end, and so on it.
    fn drawn(&self, generator: &mut Pcg64) -> Term {
        const PLACES: u32 = 48;
        let Some([lower, upper]) = &self.ends else {
            return self.usual.clone();
        };
        Term::constant(match generator.next_u32() % (PLACES * 3 / 2) {
            place if place < PLACES => inside(lower, upper, place, PLACES),
            place if place % 2 == 0 => lower.clone(),
            _ => upper.clone(),
        })
    }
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
