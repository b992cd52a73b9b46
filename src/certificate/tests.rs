//! The checker must reject every proof that has been tampered with.

use super::*;
use crate::algebra::{Variable, prove_impossible};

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
    let proof = prove_impossible(&formula, &[], 1_000_000).unwrap();
    assert_eq!(proof.check(&formula), Ok(()));
    let forgeries = tampered(&proof);
    assert!(forgeries.len() > 20);
    for forgery in forgeries {
        assert!(forgery.check(&formula).is_err(), "{forgery:?}");
    }
}

#[test]
fn a_proof_does_not_carry_over_to_a_formula_with_a_solution() {
    let proof = prove_impossible(&impossible(Signs::POSITIVE), &[], 1_000_000).unwrap();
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
