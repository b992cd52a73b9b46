//! The rules about `exp`, `ln` and powers that a search may add, and which of them a point breaks.

use itertools::{Itertools, iproduct};
use rug::Rational;
use rug::ops::Pow;

use super::is_on;
use crate::algebra::{Auxiliaries, Auxiliary, Point, Variable, nearby_fraction};
use crate::kernel::certificate::{Anchor, Bound, Combination, Rule};
use crate::number::{Elementary, Precision, Real};

/// Beyond this order a bound about another point is simpler.
const MAX_ORDER: u32 = 9;
/// Up to this many auxiliary variables, every small combination is a candidate. Beyond, only pairs
/// are.
const MAX_FULLY_COMBINED: usize = 4;
/// `exp` of more than this would make an anchor with too many digits.
const MAX_ANCHOR: i32 = 200;
const ANCHOR_PLACES: [i32; 4] = [3, 6, 12, 30];

/// Where a point puts a combination, in the plane of the curve b = exp(a).
type OnPlane = [Rational; 2];

pub struct Rulebook<'a> {
    pub auxiliaries: &'a Auxiliaries,
    /// The auxiliary variables that the rules may speak of.
    pub present: Vec<Variable>,
    /// Sums of multiples of those, with the simplest first.
    combinations: Vec<Combination>,
}

impl<'a> Rulebook<'a> {
    pub fn new(auxiliaries: &'a Auxiliaries, present: Vec<Variable>) -> Self {
        Self {
            auxiliaries,
            present,
            combinations: Vec::new(),
        }
    }

    fn meaning(&self, variable: Variable) -> &Auxiliary {
        self.auxiliaries
            .get(variable)
            .expect("it is an auxiliary variable")
    }

    pub fn has_only(&self, is_wanted: fn(&Auxiliary) -> bool) -> bool {
        self.present
            .iter()
            .all(|&variable| is_wanted(self.meaning(variable)))
    }

    fn is_exp(&self, variable: Variable) -> bool {
        matches!(self.meaning(variable), Auxiliary::Exp(_))
    }

    /// That each two powers with one exponent are in the order of their bases.
    pub fn orders(&self) -> Vec<Rule> {
        let pairs = self.present.iter().array_combinations();
        let orders = pairs.map(|[first, second]| Rule::Monotonicity(*first, Some(*second)));
        orders
            .filter(|rule| rule.fact(self.auxiliaries).is_some())
            .collect()
    }

    /// All sums of the exponentials and logarithms with small multiples.
    pub fn add_combinations(&mut self) {
        let mut members = self.present.clone();
        members
            .retain(|&member| matches!(self.meaning(member), Auxiliary::Exp(_) | Auxiliary::Ln(_)));
        let most = if members.len() <= MAX_FULLY_COMBINED {
            members.len()
        } else {
            2
        };
        for chosen in (1..=most).flat_map(|count| members.iter().copied().combinations(count)) {
            for multiples in chosen
                .iter()
                .map(|_| [1, -1, 2, -2])
                .multi_cartesian_product()
            {
                if multiples.contains(&1) || multiples.contains(&-1) {
                    let parts = chosen.iter().copied().zip(multiples);
                    self.combinations.push(Combination(parts.collect()));
                }
            }
        }
    }

    /// A variable that no fact has yet may have any value.
    fn filled(&self, point: &Point) -> Point {
        let mut point = point.clone();
        for &auxiliary in &self.present {
            for variable in self.meaning(auxiliary).argument().variables() {
                point.entry(variable).or_insert_with(|| 1.into());
            }
        }
        point
    }

    fn breaks(&self, point: &Point, rule: &Rule) -> bool {
        let fact = rule.fact(self.auxiliaries);
        fact.is_some_and(|fact| fact.truth_at(point) == Some(false))
    }

    /// A Taylor bound of this order that compares like with like.
    pub fn plain_rule_broken_at(&self, point: &Point, order: u32) -> Option<Rule> {
        let point = self.filled(point);
        let mut plain = self.places(&point);
        plain.retain(|(at, _)| {
            let mut signs = at.0.iter().map(|(_, multiple)| multiple.signum());
            let mut kinds = at.0.iter().map(|(variable, _)| self.is_exp(*variable));
            signs.all_unique() && kinds.all_equal() && weight(at) <= 3 - order as i32
        });
        if order == 0 {
            plain.sort_by_key(|(at, _)| std::cmp::Reverse(at.0.len()));
        }
        let rules = plain
            .iter()
            .filter_map(|(at, place)| curve_rule(at, taylor(order), place));
        // A strict rule has more cases, so it comes last.
        rules
            .filter(|rule| self.breaks(&point, rule))
            .min_by_key(|rule| {
                order > 0
                    && matches!(
                        rule,
                        Rule::Curve {
                            is_strict: true,
                            ..
                        }
                    )
            })
    }

    /// The simplest rule that the point breaks.
    pub fn broken_at(&self, point: &Point) -> Option<Rule> {
        let point = self.filled(point);
        let places = self.places(&point);
        let partners = [None]
            .into_iter()
            .chain(self.present.iter().copied().map(Some));
        let monotonicity = iproduct!(self.present.clone(), partners)
            .map(|(first, second)| Rule::Monotonicity(first, second));
        let on_curve = iproduct!(0..=MAX_ORDER, &places).flat_map(|(order, (at, place))| {
            let bounds = self.bounds(at, order).into_iter();
            bounds.filter_map(move |bound| curve_rule(at, bound, place))
        });
        let anchored = iproduct!(ANCHOR_PLACES, &places)
            .filter(|(_, (at, _))| at.0.len() == 1 && is_on("anchored bounds"))
            .flat_map(|(digits, (at, place))| self.anchored_rules(at, place, digits));
        itertools::chain!(monotonicity, on_curve, anchored).find(|rule| self.breaks(&point, rule))
    }

    /// Where the point puts each combination. Off the curve, that is what a rule can rule out.
    fn places(&self, point: &Point) -> Vec<(&Combination, OnPlane)> {
        let place_of = |variable| {
            let argument = self.meaning(variable).argument().evaluate(point)?;
            let value = point.get(&variable)?.clone();
            let [a, b] = if self.is_exp(variable) {
                [argument, value]
            } else {
                [value, argument]
            };
            (b > 0).then_some([a, b])
        };
        let combinations = self.combinations.iter();
        combinations
            .filter_map(|at| Some((at, at.point(place_of)?)))
            .collect()
    }

    /// The bounds that are linear in the auxiliary variables. Combinations get low orders only.
    fn bounds(&self, at: &Combination, order: u32) -> Vec<Bound> {
        let has_exp = at.0.iter().any(|part| self.is_exp(part.0));
        let has_ln = at.0.iter().any(|part| !self.is_exp(part.0));
        let balanced = Bound::Exp {
            top: order.div_ceil(2),
            bottom: order / 2,
        };
        match (weight(at), order) {
            (_, 0 | 1) => vec![taylor(order)],
            (1, _) | (2, 2 | 3) => {
                let of_exp = [taylor(order), balanced].into_iter().filter(|_| has_exp);
                of_exp
                    .chain(has_ln.then_some(Bound::Ln { order }))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn anchored_rules(&self, at: &Combination, place: &OnPlane, digits: i32) -> Vec<Rule> {
        let is_exp = self.is_exp(at.0[0].0);
        let rules = iproduct!(anchor_near(place, is_exp, digits), [3, 5]);
        let rules = rules.map(|(anchor, order)| Rule::Anchored {
            at: at.clone(),
            bound: if is_exp {
                taylor(order)
            } else {
                Bound::Ln { order }
            },
            anchor,
        });
        rules.collect()
    }
}

fn taylor(top: u32) -> Bound {
    Bound::Exp { top, bottom: 0 }
}

fn weight(combination: &Combination) -> i32 {
    combination
        .0
        .iter()
        .map(|(_, multiple)| multiple.abs())
        .sum()
}

/// A point just below the curve. The function's argument there is a simple fraction near the place,
/// and its value is good to so many digits.
fn anchor_near([a, b]: &OnPlane, is_exp: bool, digits: i32) -> Option<Anchor> {
    let slack = Rational::from(10).pow(-digits);
    if !is_exp {
        let b = nearby_fraction(b, &(b.clone() / (4 * digits)));
        let [_, upper] = Real::rational(&b)
            .ln(Precision::LEAST)
            .bounds(Precision::LEAST)?;
        let a = nearby_fraction(&(upper + &slack), &slack);
        return Some(Anchor { a, b });
    }
    let a = (*a.as_abs() <= MAX_ANCHOR).then(|| nearby_fraction(a, &(1, 4 * digits).into()))?;
    let [lower, _] = Real::rational(&a)
        .exp(Precision::LEAST)
        .bounds(Precision::LEAST)?;
    let width = lower.clone() * &slack;
    let b = nearby_fraction(&(lower - &width), &width);
    Some(Anchor { a, b })
}

/// The bound as a rule, if the place is on its wrong side.
fn curve_rule(at: &Combination, bound: Bound, [a, b]: &OnPlane) -> Option<Rule> {
    let (error, offset) = bound.error(a, b, |constant| constant);
    let is_one_sided = bound.order() % 2 == 1;
    let expected = if is_one_sided {
        offset.abs().cmp0()
    } else {
        offset.cmp0()
    };
    (error.cmp0() != expected).then(|| Rule::Curve {
        at: at.clone(),
        bound,
        is_strict: error >= 0,
    })
}
