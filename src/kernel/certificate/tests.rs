//! The checker must reject every proof that has been tampered with.

use super::*;
use crate::algebra::{Auxiliary, Point, RationalFunction, Variable};
use crate::number::{Elementary, Precision, Real};
use crate::search::{Account, prove_impossible};

/// That `x·(1 − x)·y` exceeds 1/4 somewhere on the unit square, or that `x + y` exceeds 2.
fn impossible(too_high: Signs) -> Formula {
    let [x, y] = [0, 1].map(|index| Polynomial::variable(Variable(index)));
    let constant =
        |numerator: i32, denominator: i32| Polynomial::constant((numerator, denominator));
    let rest = |variable: &Polynomial| constant(1, 1) - variable;
    let sides = [x.clone(), y.clone(), rest(&x), rest(&y)]
        .map(|side| Formula::sign(&side, Signs::NON_NEGATIVE));
    let failures = [
        &(&x * &rest(&x)) * &y - &constant(1, 4),
        x + &y - &constant(2, 1),
    ];
    let failure = Formula::any(failures.map(|excess| Formula::sign(&excess, too_high)));
    Formula::all(sides.into_iter().chain([failure]))
}

fn without<T: Clone>(items: &[T], index: usize) -> Vec<T> {
    [&items[..index], &items[index + 1..]].concat()
}

/// The cases with one left out, or with one changed.
fn tampered_cases<T: Clone>(cases: &[(T, Proof)]) -> Vec<Vec<(T, Proof)>> {
    let mut all = Vec::new();
    for (index, (_, proof)) in cases.iter().enumerate() {
        all.push(without(cases, index));
        for changed in tampered(proof) {
            let mut copy = cases.to_vec();
            copy[index].1 = changed;
            all.push(copy);
        }
    }
    all
}

fn tampered(proof: &Proof) -> Vec<Proof> {
    match proof {
        Proof::Identity(products) => {
            let scaled = |(index, factor): (usize, i32)| {
                let mut copy = products.clone();
                copy[index].coefficient *= factor;
                Proof::Identity(copy)
            };
            itertools::iproduct!(0..products.len(), [-1, 0, 2])
                .map(scaled)
                .collect()
        }
        Proof::Split(polynomial, cases) => {
            let split = |cases| Proof::Split(polynomial.clone(), cases);
            tampered_cases(cases).into_iter().map(split).collect()
        }
        Proof::Cases(cases) => tampered_cases(cases)
            .into_iter()
            .map(Proof::Cases)
            .collect(),
    }
}

#[test]
fn every_change_to_a_coefficient_or_a_case_is_rejected() {
    let formula = impossible(Signs::POSITIVE);
    let proof = prove_impossible(&formula, &[], 1_000_000, &Account::new(usize::MAX)).unwrap();
    assert_eq!(proof.check(&formula), Ok(()));
    let forgeries = tampered(&proof);
    assert!(forgeries.len() > 20);
    for forgery in forgeries {
        assert!(forgery.check(&formula).is_err(), "{forgery:?}");
    }
}

#[test]
fn a_proof_does_not_carry_over_to_a_formula_with_a_solution() {
    let proof = prove_impossible(
        &impossible(Signs::POSITIVE),
        &[],
        1_000_000,
        &Account::new(usize::MAX),
    )
    .unwrap();
    assert!(proof.check(&impossible(Signs::NON_NEGATIVE)).is_err());
}

#[test]
fn empty_proofs_prove_nothing() {
    let x = Arc::new(Polynomial::variable(Variable(0)));
    let formula = Formula::sign(&x, Signs::NON_NEGATIVE);
    assert_eq!(
        Proof::Identity(Vec::new()).check(&formula),
        Err(Flaw::NoContradiction)
    );
    assert_eq!(
        Proof::Split(x, Vec::new()).check(&formula),
        Err(Flaw::MissingSign)
    );
    assert_eq!(
        Proof::Cases(Vec::new()).check(&formula),
        Err(Flaw::UnknownAlternative)
    );
}

/// A point of the curve is enclosed so tightly that its ends stand for it in every strict bound.
#[test]
fn every_bound_holds_on_the_curve_and_fails_somewhere_off_it() {
    let x = Variable(0);
    let mut auxiliaries = Auxiliaries::default();
    let argument = RationalFunction::variable(x);
    auxiliaries.value_of(Auxiliary::Exp(argument));
    let (power, _) = auxiliaries.iter().next().unwrap();
    let pade = itertools::iproduct!(0..5, 0..5).map(|(top, bottom)| Bound::Exp { top, bottom });
    for bound in pade.chain((1..10).map(|order| Bound::Ln { order })) {
        let rule = Rule::Curve {
            at: Combination(vec![(power, 1)]),
            bound,
            is_strict: true,
        };
        let fact = rule.fact(&auxiliaries).unwrap();
        let holds = |a: &Rational, b: Rational| {
            fact.truth_at(&Point::from([(x, a.clone()), (power, b)])) == Some(true)
        };
        let places = (-40..40).map(|step| Rational::from((2 * step + 1, 7)));
        let mut fails_off_the_curve = false;
        for a in places {
            let precision = Precision::of_bits(256);
            let [b, _] = Real::rational(&a).exp(precision).bounds(precision).unwrap();
            assert!(holds(&a, b.clone()), "{bound:?} at {a}");
            fails_off_the_curve |= !holds(&a, b.clone() * 9) || !holds(&a, b / 9);
        }
        assert!(fails_off_the_curve, "{bound:?}");
    }
}

#[test]
fn an_anchor_above_the_curve_gives_no_fact() {
    let mut auxiliaries = Auxiliaries::default();
    auxiliaries.value_of(Auxiliary::Exp(RationalFunction::variable(Variable(0))));
    let (power, _) = auxiliaries.iter().next().unwrap();
    let tangent = |b: (i32, i32)| Rule::Anchored {
        at: Combination(vec![(power, 1)]),
        bound: Bound::Exp { top: 1, bottom: 0 },
        anchor: Anchor {
            a: 1.into(),
            b: b.into(),
        },
    };
    assert!(tangent((2718, 1000)).fact(&auxiliaries).is_some());
    assert!(tangent((2719, 1000)).fact(&auxiliaries).is_none());
}

/// The truth of a rule's fact, where x, y and then each auxiliary variable have these values.
fn truth_of(rule: &Rule, auxiliaries: &Auxiliaries, values: &[i32]) -> Option<bool> {
    let variables = [Variable(0), Variable(1)]
        .into_iter()
        .chain(auxiliaries.iter().map(|(variable, _)| variable));
    let point = variables
        .zip(values.iter().copied().map(Rational::from))
        .collect();
    rule.fact(auxiliaries)?.truth_at(&point)
}

fn standing_in(all: impl IntoIterator<Item = Auxiliary>) -> (Auxiliaries, Vec<Variable>) {
    let mut auxiliaries = Auxiliaries::default();
    for auxiliary in all {
        auxiliaries.value_of(auxiliary);
    }
    let variables = auxiliaries.iter().map(|(variable, _)| variable).collect();
    (auxiliaries, variables)
}

fn power(variable: u32, exponent: u32) -> Auxiliary {
    let base = RationalFunction::variable(Variable(variable));
    Auxiliary::Power { base, exponent }
}

#[test]
fn a_definition_holds_at_the_true_value_and_fails_at_a_false_one() {
    let x = RationalFunction::variable(Variable(0));
    let root = Auxiliary::Root {
        radicand: x.clone(),
        index: 2,
    };
    for (auxiliary, x, right, wrong) in [
        (root.clone(), 9, 3, -3),
        (root, 9, 3, 4),
        (power(0, 3), -2, -8, 8),
        (power(0, 2), -2, 4, 0),
        (Auxiliary::Exp(x), 0, 1, 0),
    ] {
        let (auxiliaries, variables) = standing_in([auxiliary]);
        let rule = Rule::Definition(variables[0]);
        assert_eq!(truth_of(&rule, &auxiliaries, &[x, 0, right]), Some(true));
        assert_eq!(truth_of(&rule, &auxiliaries, &[x, 0, wrong]), Some(false));
    }
    assert!(
        Rule::Definition(Variable(0))
            .fact(&Auxiliaries::default())
            .is_none()
    );
}

#[test]
fn monotonicity_holds_for_like_roots_and_says_nothing_of_a_negative_radicand() {
    let root = |variable, index| Auxiliary::Root {
        radicand: RationalFunction::variable(Variable(variable)),
        index,
    };
    let (auxiliaries, roots) = standing_in([root(0, 3), root(1, 3)]);
    let rule = Rule::Monotonicity(roots[0], Some(roots[1]));
    for (point, holds) in [
        ([8, 27, 2, 3], true),
        ([8, 27, 3, 2], false),
        ([8, 8, 2, 3], false),
        ([-8, 27, 5, 3], true),
    ] {
        assert_eq!(truth_of(&rule, &auxiliaries, &point), Some(holds));
    }
    let (auxiliaries, unlike) = standing_in([root(0, 2), root(1, 3)]);
    let rule = Rule::Monotonicity(unlike[0], Some(unlike[1]));
    assert!(rule.fact(&auxiliaries).is_none());
}

#[test]
fn monotonicity_holds_for_like_powers_and_fails_when_they_are_swapped() {
    for (exponent, x, y) in itertools::iproduct!(2..=3, -3..=3i32, -3..=3i32) {
        let (auxiliaries, variables) = standing_in([power(0, exponent), power(1, exponent)]);
        let [of_x, of_y] = [x, y].map(|base| base.pow(exponent));
        for other in [Some(variables[1]), None] {
            let rule = Rule::Monotonicity(variables[0], other);
            assert_eq!(
                truth_of(&rule, &auxiliaries, &[x, y, of_x, of_y]),
                Some(true)
            );
        }
        if 0 <= x && x < y {
            let rule = Rule::Monotonicity(variables[0], Some(variables[1]));
            assert_eq!(
                truth_of(&rule, &auxiliaries, &[x, y, of_y, of_x]),
                Some(false)
            );
        }
    }
    let (auxiliaries, unlike) = standing_in([power(0, 2), power(1, 3)]);
    assert!(
        Rule::Monotonicity(unlike[0], Some(unlike[1]))
            .fact(&auxiliaries)
            .is_none()
    );
}
