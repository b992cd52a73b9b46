//! Looks for a point in doubles, for exact arithmetic to round and confirm.
//!
//! A formula's *violation* is negative where it holds with room to spare. Seeded random starts
//! are improved by the (1+1) evolution strategy (Rechenberg, 1973), which needs no derivatives.
//! Before each is judged, Newton's method moves it onto the formula's equations.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use itertools::Itertools;
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rug::Rational;
use rug::ops::Pow;

use super::Effort;
use super::equation::required_equations;
use crate::algebra::{
    Auxiliaries, Auxiliary, Formula, Point, Polynomial, Variable, dot, nearby_fraction, subtract,
};
use crate::number::Signs;

const SEED: u64 = 170_907_771;
/// Terms evaluated in one search. A thorough one takes about a fifth of a second.
const QUICK_TERMS: usize = 300_000;
const THOROUGH_TERMS: usize = 12_000_000;
/// Each run starts from the best of this many random points.
const SAMPLES_PER_RUN: usize = 20;
const MOVES_PER_VARIABLE: usize = 150;
const NEWTON_STEPS: usize = 6;
/// A relative error below this counts as zero.
const NOISE: f64 = 1e-13;
const MAX_GUESSES: usize = 3;
/// Fewer places make simpler fractions, so they come first.
const ROUNDING_PLACES: [i32; 9] = [1, 2, 3, 4, 5, 7, 9, 12, 15];

pub type RoughPoint = BTreeMap<Variable, f64>;

/// Each term's coefficient, and its powers by slot.
struct Terms(Vec<(f64, Vec<(usize, u32)>)>);

impl Terms {
    fn of(polynomial: &Polynomial, slots: &[Variable]) -> Self {
        let mut terms = Vec::new();
        for (monomial, value) in polynomial.terms() {
            let powers = monomial.powers().iter().map(|(variable, power)| {
                let slot = slots.iter().position(|listed| listed == variable);
                (slot.unwrap_or_default(), *power)
            });
            terms.push((value.to_f64(), powers.collect()));
        }
        Self(terms)
    }

    /// The value, and the sum of the terms' sizes.
    fn at(&self, values: &[f64]) -> (f64, f64) {
        let (mut sum, mut size) = (0.0, f64::MIN_POSITIVE);
        for (coefficient, powers) in &self.0 {
            let factors = powers
                .iter()
                .flat_map(|&(slot, power)| repeat_n(values[slot], power as usize));
            let term = coefficient * factors.product::<f64>();
            sum += term;
            size += term.abs();
        }
        (sum, size)
    }
}

enum Test {
    Sign(Terms, Signs),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Test {
    fn of(formula: &Formula, slots: &[Variable]) -> Self {
        let each = |parts: &[Formula]| parts.iter().map(|part| Self::of(part, slots)).collect();
        match formula {
            Formula::Atom(atom) => Self::Sign(Terms::of(&atom.polynomial, slots), atom.signs),
            Formula::All(parts) => Self::All(each(parts)),
            Formula::Any(parts) => Self::Any(each(parts)),
        }
    }

    fn violation(&self, values: &[f64]) -> f64 {
        match self {
            Self::All(parts) => parts
                .iter()
                .map(|part| part.violation(values))
                .fold(-1.0, f64::max),
            Self::Any(parts) => parts
                .iter()
                .map(|part| part.violation(values))
                .fold(2.0, f64::min),
            Self::Sign(terms, signs) => {
                let (value, size) = terms.at(values);
                // A lone term is all of its own size, which would give no slope to follow.
                let slack = if terms.0.len() == 1 { 1e-3 } else { 0.0 };
                let relative = value / (size + slack);
                match *signs {
                    _ if relative.is_nan() => 2.0,
                    Signs::ZERO if relative.abs() < NOISE => -1.0,
                    Signs::ZERO => relative.abs(),
                    Signs::NON_ZERO => -relative.abs(),
                    signs if signs.is_within(Signs::NON_NEGATIVE) => -relative,
                    _ => relative,
                }
            }
        }
    }
}

pub struct Descent<'a> {
    variables: &'a [Variable],
    /// With the numerator and the denominator of its argument. Their slots follow the variables'.
    auxiliaries: Vec<(&'a Auxiliary, [Terms; 2])>,
    test: Test,
    equations: Vec<Terms>,
    /// The terms that one judgement evaluates.
    cost: usize,
    generator: Pcg64,
}

impl<'a> Descent<'a> {
    pub fn new(formula: &Formula, auxiliaries: &'a Auxiliaries, variables: &'a [Variable]) -> Self {
        let mut slots = variables.to_vec();
        slots.extend(auxiliaries.iter().map(|(variable, _)| variable));
        let mut arguments = Vec::new();
        for (_, auxiliary) in auxiliaries.iter() {
            let parts = [
                auxiliary.argument().numerator(),
                auxiliary.argument().denominator(),
            ];
            arguments.push((auxiliary, parts.map(|part| Terms::of(part, &slots))));
        }
        let equations = required_equations(formula).map(|equation| Terms::of(equation, &slots));
        let equations = equations.collect_vec();
        let of_auxiliaries = 8 * arguments.len();
        let terms = equations.iter().map(|terms| terms.0.len() + of_auxiliaries);
        let of_equations = NEWTON_STEPS * (variables.len() + 1) * terms.sum::<usize>();
        Self {
            auxiliaries: arguments,
            test: Test::of(formula, &slots),
            cost: formula.weight() + of_auxiliaries + of_equations,
            generator: Pcg64::seed_from_u64(SEED),
            variables,
            equations,
        }
    }

    /// Points where the formula seems to hold, and then one where it only just fails.
    pub fn guesses(mut self, effort: Effort) -> Vec<RoughPoint> {
        let terms = effort.pick(QUICK_TERMS, THOROUGH_TERMS);
        let moves = (MOVES_PER_VARIABLE * self.variables.len()).min(terms / self.cost);
        if terms / self.cost < SAMPLES_PER_RUN {
            return Vec::new();
        }
        let mut ends: Vec<(f64, Vec<f64>)> = Vec::new();
        for _ in 0..(terms / (self.cost * (moves + SAMPLES_PER_RUN))).max(1) {
            ends.push(self.run(moves));
            if ends.iter().filter(|end| end.0 < -NOISE).count() == MAX_GUESSES {
                break;
            }
        }
        ends.retain(|(violation, _)| *violation < NOISE.sqrt());
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best = ends.into_iter().take(MAX_GUESSES);
        best.map(|(_, point)| self.variables.iter().copied().zip(point).collect())
            .collect()
    }

    /// From −1 to 1.
    fn draw(&mut self) -> f64 {
        (self.generator.next_u64() >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }

    fn run(&mut self, moves: usize) -> (f64, Vec<f64>) {
        let reach = libm::exp(3.0 * self.draw().max(-0.1));
        let is_positive = self.draw() < 0.3;
        let starts = (0..SAMPLES_PER_RUN).map(|_| {
            let draws = (0..self.variables.len()).map(|_| self.draw());
            let point = draws
                .map(|x| reach * if is_positive { x.abs() } else { x })
                .collect();
            self.judged(point)
        });
        let mut best = starts
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let mut stride = 0.2;
        for _ in 0..moves {
            let moved = best
                .1
                .iter()
                .map(|&value| value + stride * (value.abs() + 0.01) * self.draw())
                .collect();
            let tried = self.judged(moved);
            // The stride settles where one move in five succeeds.
            stride = if tried.0 < best.0 {
                (stride * 1.5).min(2.0)
            } else {
                stride * 0.9
            };
            if tried.0 <= best.0 && tried.1.iter().all(|value| value.abs() < 1e6) {
                best = tried;
            }
            if best.0 < -0.01 {
                break;
            }
        }
        best
    }

    fn judged(&self, mut point: Vec<f64>) -> (f64, Vec<f64>) {
        for _ in 0..NEWTON_STEPS {
            self.equations
                .iter()
                .for_each(|equation| self.approach(equation, &mut point));
        }
        (self.test.violation(&self.values(&point)), point)
    }

    /// One step of Newton's method along the gradient.
    fn approach(&self, equation: &Terms, point: &mut [f64]) {
        let value = equation.at(&self.values(point)).0;
        let mut slopes = Vec::new();
        for index in 0..point.len() {
            let mut beside = point.to_vec();
            let step = 1e-7 * (point[index].abs() + 1e-3);
            beside[index] += step;
            slopes.push((equation.at(&self.values(&beside)).0 - value) / step);
        }
        let share = value / dot(&slopes, &slopes);
        if share.is_finite() {
            subtract(point, share, &slopes);
        }
    }

    /// The point, followed by each auxiliary variable's value there.
    fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values = point.to_vec();
        for (auxiliary, [top, bottom]) in &self.auxiliaries {
            let argument = top.at(&values).0 / bottom.at(&values).0;
            values.push(match auxiliary {
                Auxiliary::Root { index, .. } => libm::pow(argument.abs(), 1.0 / f64::from(*index)),
                Auxiliary::Power { exponent, .. } => libm::pow(argument, f64::from(*exponent)),
                Auxiliary::Exp(_) => libm::exp(argument),
                Auxiliary::Ln(_) => libm::log(argument.abs()),
            });
        }
        values
    }
}

/// Fractions ever closer to the guess.
pub fn roundings(guess: &RoughPoint) -> impl Iterator<Item = Point> {
    let points = ROUNDING_PLACES.into_iter().map(|places| {
        let width = Rational::from(10).pow(-places);
        let exact = guess
            .iter()
            .map(|(&x, &value)| (x, Rational::from_f64(value).unwrap_or_default()));
        exact
            .map(|(x, value)| (x, nearby_fraction(&value, &width)))
            .collect()
    });
    points.dedup()
}
