//! Chooses the rules that a proof about roots, powers, `exp` and `ln` needs.
//!
//! This is incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani, 2018), with
//! bounds of any order. The auxiliary variables start out as free variables. While the formula has
//! a point, the simplest rule that this point breaks is added. Then the rules that turn out to be
//! idle are dropped, and the rest is polynomial.

use itertools::{Itertools, iproduct};
use rug::Rational;

use super::exponents::{
    dependencies, factor_counts, laws_of_exponents, vanishing_sums, whole_multiples,
};
use super::logarithms::{Rewritten, auxiliaries_of};
use super::point::false_point;
use super::{Account, Effort, Failure, prove_impossible};
use crate::algebra::{
    Auxiliaries, Auxiliary, Formula, Point, Polynomial, RationalFunction, Variable, nearby_fraction,
};
use crate::kernel::certificate::{Anchor, Bound, Certificate, Combination, Rule};
use crate::number::{Elementary, Precision, Real};

/// Finding a point and the rule that it breaks costs about this much.
const STEPS_PER_RULE: usize = 25_000;
/// The same for a thorough search that finds no point.
const STEPS_IN_VAIN: usize = 600_000;
const MAX_RULES: usize = 40;
const MAX_PLAIN_RULES: usize = 12;
/// Proofs are tried this many times at most, each on a share of the steps.
const PROOF_TRIES: usize = 3;
/// Beyond this order a bound about another point is simpler.
const MAX_ORDER: u32 = 9;
/// Up to this many auxiliary variables, every small combination is a candidate. Beyond, only pairs
/// are.
const MAX_FULLY_COMBINED: usize = 4;
/// Enough where the signs of the factors decide, as they do for most denominators.
const STEPS_WITHOUT_RULES: usize = 3000;
const STEPS_WITH_LAWS: usize = 100_000;
/// `exp` of more than this would make an anchor with too many digits.
const MAX_ANCHOR: i32 = 200;

/// Each of `sums` is the terms in which a person wrote some polynomial, and only a hint.
pub fn find_certificate(
    formula: &Formula,
    auxiliaries: &Auxiliaries,
    sums: &[Vec<Polynomial>],
    steps: usize,
    account: &Account,
) -> Result<Certificate, Failure> {
    find_rewritten(
        formula,
        auxiliaries,
        &Rewritten::default(),
        sums,
        steps,
        account,
    )
}

/// The same, starting from the links between logarithms.
pub fn find_rewritten(
    formula: &Formula,
    auxiliaries: &Auxiliaries,
    rewritten: &Rewritten,
    sums: &[Vec<Polynomial>],
    steps: usize,
    account: &Account,
) -> Result<Certificate, Failure> {
    let linked = rewritten
        .links
        .iter()
        .filter_map(|link| link.fact(auxiliaries));
    let whole = Formula::all(linked.chain([formula.clone()]));
    let mut present = auxiliaries_of(&whole, auxiliaries);
    let definitions = present.iter().copied().map(Rule::Definition);
    let rules = Vec::from_iter(definitions.chain(rewritten.links.iter().cloned()));
    present.retain(|variable| !rewritten.replaced.contains(variable));
    let mut search = Refinement {
        formula,
        auxiliaries,
        given: rules.len(),
        rules,
        combinations: Vec::new(),
        present,
        account,
    };
    let prove = |search: &Refinement, rules: Vec<Rule>, steps| {
        let proof = prove_impossible(&search.with(&rules), sums, steps, account)?;
        Ok(Certificate { rules, proof })
    };
    if search
        .present
        .iter()
        .all(|&variable| matches!(auxiliaries.get(variable), Some(Auxiliary::Root { .. })))
    {
        // Their order alone is of lower degree than their definitions, but Coq can replay only those.
        let pairs = search.present.iter().array_combinations();
        let orders = pairs.map(|[first, second]| Rule::Monotonicity(*first, Some(*second)));
        let orders = orders
            .filter(|rule| rule.fact(auxiliaries).is_some())
            .collect_vec();
        if !orders.is_empty()
            && let Ok(certificate) = prove(&search, search.rules.clone(), steps / 8)
                .or_else(|_| prove(&search, orders, steps / 4))
        {
            return Ok(certificate);
        }
        return prove(&search, search.rules.clone(), steps);
    }
    // A subexpression that was only kept whole seldom needs more than its definition.
    let is_kept_whole =
        |&variable: &Variable| matches!(auxiliaries.get(variable), Some(Auxiliary::Power { .. }));
    if search.present.iter().all(is_kept_whole) {
        for rules in [Vec::new(), search.rules.clone()] {
            if let Ok(certificate) = prove(&search, rules, steps / (4 * PROOF_TRIES)) {
                return Ok(certificate);
            }
        }
    }
    if let Ok(certificate) = prove(
        &search,
        search.rules.clone(),
        STEPS_WITHOUT_RULES.min(steps),
    ) {
        return Ok(certificate);
    }
    let laws = laws_of_exponents(&search.present, auxiliaries);
    if !laws.is_empty()
        && let rules = [search.rules.clone(), laws].concat()
        && let Ok(certificate) = prove(&search, rules, (steps / PROOF_TRIES).min(STEPS_WITH_LAWS))
    {
        return Ok(certificate);
    }
    search.combinations = search.combinations();
    let is_in_earnest = steps >= MAX_RULES * STEPS_PER_RULE;
    let care = if is_in_earnest {
        Effort::Thorough
    } else {
        Effort::Quick
    };
    for order in [0, 1] {
        if let Some(rules) = search.plain_rules(order, care)
            && let Ok(certificate) = prove(&search, rules, steps / PROOF_TRIES)
        {
            return Ok(certificate);
        }
    }
    let mut spare = (steps / STEPS_PER_RULE).min(MAX_RULES);
    let mut failure = Failure::Stuck;
    for attempt in 0..PROOF_TRIES {
        // Only a point that the quick search has missed can get a failed proof any further.
        let mut effort = if attempt == 0 {
            Effort::Quick
        } else {
            Effort::Thorough
        };
        let before = search.rules.len();
        while let Some(point) = search.point(&search.with(&search.rules), effort) {
            spare = spare.checked_sub(1).ok_or(Failure::OutOfSteps)?;
            search
                .rules
                .push(search.broken_at(&point).ok_or(Failure::Stuck)?);
            effort = Effort::Quick;
        }
        if attempt > 0 && search.rules.len() == before {
            break;
        }
        for rules in [
            search.without_idle_rules(Effort::Quick),
            search.rules.clone(),
        ]
        .into_iter()
        .dedup()
        {
            match prove(&search, rules, steps / (2 * PROOF_TRIES)) {
                Ok(certificate) => return Ok(certificate),
                Err(cause) => failure = cause,
            }
        }
        if !is_in_earnest {
            break;
        }
    }
    Err(failure)
}

#[derive(Clone)]
struct Refinement<'a> {
    formula: &'a Formula,
    auxiliaries: &'a Auxiliaries,
    present: Vec<Variable>,
    rules: Vec<Rule>,
    /// How many of the rules were there from the start.
    given: usize,
    /// The simplest first.
    combinations: Vec<Combination>,
    account: &'a Account,
}

impl Bound {
    fn taylor(top: u32) -> Self {
        Self::Exp { top, bottom: 0 }
    }
}

impl Combination {
    fn weight(&self) -> i32 {
        self.0.iter().map(|(_, multiple)| multiple.abs()).sum()
    }
}

impl Refinement<'_> {
    fn with(&self, rules: &[Rule]) -> Formula {
        let facts = rules.iter().filter_map(|rule| rule.fact(self.auxiliaries));
        self.formula.and(facts)
    }

    /// Rules of this order that leave the formula no point, if each compares like with like. Most
    /// proofs need only monotonicity, or only tangents, and other rules would distract from those.
    fn plain_rules(&self, order: u32, effort: Effort) -> Option<Vec<Rule>> {
        let is_plain = |at: &&Combination| {
            let mut signs = at.0.iter().map(|(_, multiple)| multiple.signum());
            let mut kinds = at.0.iter().map(|(variable, _)| self.is_exp(*variable));
            signs.all_unique() && kinds.all_equal() && at.weight() <= 3 - order as i32
        };
        let mut plain = self.combinations.iter().filter(is_plain).collect_vec();
        if order == 0 {
            plain.sort_by_key(|at| std::cmp::Reverse(at.0.len()));
        }
        let bound = Bound::taylor(order);
        let mut search = Refinement {
            combinations: Vec::new(),
            ..self.clone()
        };
        for _ in 0..MAX_PLAIN_RULES {
            let Some(point) = search.point_despite(&search.rules, effort) else {
                return Some(search.without_idle_rules(effort));
            };
            let point = self.filled(&point);
            let rule_at = |at: &&Combination| curve_rule(at, bound, &self.place(at, &point)?);
            // A strict rule has more cases, so it comes last.
            let broken = plain
                .iter()
                .filter_map(rule_at)
                .filter(|rule| self.breaks(&point, rule));
            let is_strict = |rule: &Rule| matches!(rule, Rule::Curve { is_strict, .. } if *is_strict && order > 0);
            search.rules.push(broken.min_by_key(is_strict)?);
        }
        None
    }

    fn point_despite(&self, rules: &[Rule], effort: Effort) -> Option<Point> {
        let formula = self.with(rules);
        let mut efforts = [Effort::Quick, effort].into_iter().dedup();
        efforts.find_map(|effort| self.point(&formula, effort))
    }

    /// A search that finds none has used all its steps.
    fn point(&self, formula: &Formula, effort: Effort) -> Option<Point> {
        let in_vain = if effort == Effort::Quick {
            STEPS_PER_RULE
        } else {
            STEPS_IN_VAIN
        };
        let found = self
            .account
            .has(in_vain)
            .then(|| false_point(formula, effort))?;
        self.account.pay(if found.is_some() {
            STEPS_PER_RULE
        } else {
            in_vain
        });
        found
    }

    /// A later rule tends to make the earlier ones idle, so those go first.
    fn without_idle_rules(&self, effort: Effort) -> Vec<Rule> {
        let mut rules = self.rules.clone();
        for rule in &self.rules[self.given..] {
            let others = rules
                .iter()
                .filter(|other| *other != rule)
                .cloned()
                .collect_vec();
            if self.point_despite(&others, effort).is_none() {
                rules = others;
            }
        }
        rules
    }

    fn is_exp(&self, variable: Variable) -> bool {
        matches!(self.auxiliaries.get(variable), Some(Auxiliary::Exp(_)))
    }

    fn combinations(&self) -> Vec<Combination> {
        let is_on_curve = |&&variable: &&Variable| {
            matches!(
                self.auxiliaries.get(variable),
                Some(Auxiliary::Exp(_) | Auxiliary::Ln(_))
            )
        };
        let members = self
            .present
            .iter()
            .filter(is_on_curve)
            .copied()
            .collect_vec();
        let most = if members.len() <= MAX_FULLY_COMBINED {
            members.len()
        } else {
            2
        };
        let mut found = self.planted_combinations(&members);
        for chosen in (1..=most).flat_map(|count| members.iter().copied().combinations(count)) {
            let multiples = chosen
                .iter()
                .map(|_| [1, -1, 2, -2])
                .multi_cartesian_product();
            let lowest = multiples
                .filter(|multiples| multiples.iter().any(|multiple: &i32| multiple.abs() == 1));
            found.extend(
                lowest
                    .map(|multiples| Combination(chosen.iter().copied().zip(multiples).collect())),
            );
        }
        found
    }

    /// Those that the formula itself suggests: arguments that add up to a constant, factors that
    /// multiply to one, and the multiples with which logarithms occur together.
    fn planted_combinations(&self, members: &[Variable]) -> Vec<Combination> {
        let argument = |variable| self.auxiliaries.get(variable).map(Auxiliary::argument);
        let exponent =
            |&variable: &Variable| match argument(variable).filter(|_| self.is_exp(variable)) {
                Some(argument) => argument.clone(),
                None => RationalFunction::variable(variable),
            };
        let exponents = members.iter().map(exponent).collect_vec();
        let factors = members.iter().map(|&variable| {
            match argument(variable).filter(|_| !self.is_exp(variable)) {
                Some(argument) => factor_counts(argument),
                None => vec![(Polynomial::variable(variable), 1.into())],
            }
        });
        let written = self.formula.atoms().into_iter().filter_map(|atom| {
            members
                .iter()
                .map(|&variable| {
                    atom.polynomial
                        .derivative(variable)
                        .terms()
                        .next_back()
                        .map_or(Some(Rational::new()), |(_, value)| Some(value.clone()))
                })
                .collect()
        });
        let vectors = [
            vanishing_sums(&exponents),
            dependencies(factors.collect()),
            written.collect(),
        ]
        .concat();
        let whole = vectors
            .iter()
            .filter_map(|vector| whole_multiples(vector))
            .unique();
        let signed = whole.flat_map(|multiples| {
            [1, -1].map(|sign| {
                let parts = members
                    .iter()
                    .copied()
                    .zip(multiples.iter().map(|multiple| sign * multiple));
                Combination(parts.filter(|(_, multiple)| *multiple != 0).collect())
            })
        });
        signed
            .filter(|combination| combination.0.len() > 1)
            .collect()
    }

    /// A variable that no fact has yet may have any value.
    fn filled(&self, point: &Point) -> Point {
        let mut point = point.clone();
        let auxiliaries = self
            .present
            .iter()
            .filter_map(|&variable| self.auxiliaries.get(variable));
        for variable in auxiliaries.flat_map(|auxiliary| auxiliary.argument().variables()) {
            point.entry(variable).or_insert_with(|| 1.into());
        }
        point
    }

    fn breaks(&self, point: &Point, rule: &Rule) -> bool {
        let fact = rule.fact(self.auxiliaries);
        fact.is_some_and(|fact| fact.truth_at(point) == Some(false))
    }

    /// The simplest rule that the point breaks.
    fn broken_at(&self, point: &Point) -> Option<Rule> {
        let point = self.filled(point);
        let is_broken = |rule: &Rule| self.breaks(&point, rule);
        let partners = self.present.iter().copied().map(Some);
        let mut monotonicity = iproduct!(self.present.clone(), [None].into_iter().chain(partners))
            .map(|(first, second)| Rule::Monotonicity(first, second));
        let places = self
            .combinations
            .iter()
            .filter_map(|at| Some((at, self.place(at, &point)?)))
            .collect_vec();
        let on_curve = || {
            iproduct!(0..=MAX_ORDER, &places)
                .flat_map(|(order, (at, place))| {
                    self.bounds(at, order)
                        .into_iter()
                        .filter_map(move |bound| curve_rule(at, bound, place))
                })
                .find(is_broken)
        };
        let anchored = || {
            iproduct!(ANCHOR_PLACES, &places)
                .filter(|(_, (at, _))| at.0.len() == 1)
                .find_map(|(places, (at, place))| {
                    self.anchored_rules(at, place, places)
                        .into_iter()
                        .find(is_broken)
                })
        };
        monotonicity
            .find(is_broken)
            .or_else(on_curve)
            .or_else(anchored)
    }

    /// Where the point puts a combination. Off the curve, that is what a rule can rule out.
    fn place(&self, at: &Combination, point: &Point) -> Option<[Rational; 2]> {
        at.point(|variable| {
            let argument = self.auxiliaries.get(variable)?.argument().evaluate(point)?;
            let value = point.get(&variable)?.clone();
            let [a, b] = if self.is_exp(variable) {
                [argument, value]
            } else {
                [value, argument]
            };
            (b > 0).then_some([a, b])
        })
    }

    /// The bounds that are linear in the auxiliary variables. Combinations get low orders only.
    fn bounds(&self, at: &Combination, order: u32) -> Vec<Bound> {
        let has_exp = at.0.iter().any(|part| self.is_exp(part.0));
        let has_ln = at.0.iter().any(|part| !self.is_exp(part.0));
        let most = match at.weight() {
            1 => MAX_ORDER,
            2 => 3,
            _ => 1,
        };
        let taylor = (has_exp || order <= 1).then_some(Bound::taylor(order));
        let balanced = (has_exp && order >= 2).then_some(Bound::Exp {
            top: order.div_ceil(2),
            bottom: order / 2,
        });
        let fraction = (has_ln && order >= 2).then_some(Bound::Ln { order });
        [taylor, balanced, fraction]
            .into_iter()
            .flatten()
            .filter(|_| order <= most)
            .collect()
    }

    /// About a simple fraction near the place, with the other coordinate good to `places` digits.
    fn anchored_rules(&self, at: &Combination, [a, b]: &[Rational; 2], places: i32) -> Vec<Rule> {
        let is_exp = self.is_exp(at.0[0].0);
        let slack = rug::ops::Pow::pow(Rational::from(10), -places);
        let anchor = || {
            let bounds = |value: Real| value.bounds(Precision::LEAST);

            if is_exp {
                let a = (*a.as_abs() <= MAX_ANCHOR)
                    .then(|| nearby_fraction(a, &Rational::from((1, 4 * places))))?;
                let [lower, _] = bounds(Real::rational(&a).exp(Precision::LEAST))?;
                let width = lower.clone() * &slack;
                let b = nearby_fraction(&(lower - &width), &width);
                Some(Anchor { a, b })
            } else {
                let b = nearby_fraction(b, &(b.clone() / (4 * places)));
                let [_, upper] = bounds(Real::rational(&b).ln(Precision::LEAST))?;
                let a = nearby_fraction(&(upper + &slack), &slack);
                Some(Anchor { a, b })
            }
        };
        let rule = |(anchor, order)| {
            let bound = if is_exp {
                Bound::taylor(order)
            } else {
                Bound::Ln { order }
            };
            Rule::Anchored {
                at: at.clone(),
                bound,
                anchor,
            }
        };
        iproduct!(anchor(), [3, 5]).map(rule).collect()
    }
}

const ANCHOR_PLACES: [i32; 4] = [3, 6, 12, 30];

/// The bound as a rule, if the place is on its wrong side.
fn curve_rule(at: &Combination, bound: Bound, [a, b]: &[Rational; 2]) -> Option<Rule> {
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
