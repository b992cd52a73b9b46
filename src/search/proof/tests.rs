//! Each method starts on a system that is its speciality, and on a near twin that has a solution.

use super::*;
use crate::algebra::Auxiliaries;
use crate::kernel::certificate::Certificate;
use crate::language::tests::formula;

const STEPS: usize = 2_000_000;

fn assert_checked(impossible: &Formula, proof: Proof) {
    let certificate = Certificate {
        rules: Vec::new(),
        proof,
    };
    certificate
        .check(impossible, &Auxiliaries::default())
        .unwrap();
}

#[track_caller]
fn assert_separates(method: Tactic, impossible: &str, possible: &str) {
    let attempt = |text: &str| {
        let mut system = System::default();
        system.assume(&formula(text)).unwrap();
        method(&mut Prover::new(STEPS), system)
    };
    assert_checked(&formula(impossible), attempt(impossible).unwrap());
    assert!(attempt(possible).is_err());
}

#[test]
fn simplifying_sees_the_signs_of_factors_and_boxes() {
    let alone: Tactic = |prover, system| prover.simplified(system, |_, _| Err(Failure::Stuck));
    assert_separates(
        alone,
        "x > 0 and y > x and x*y - x^2 < 0",
        "x > 0 and y > x and x*y - x^2 > 0",
    );
    assert_separates(
        alone,
        "0 < x < 1 and 0 < y < 1 and x*y + x > 2",
        "0 < x < 1 and 0 < y < 1 and x*y + x > 1",
    );
}

#[test]
fn elimination_decides_linear_variables() {
    assert_separates(
        Prover::exact_step,
        "x + y < 1 and x - y > 2 and y > -1/2",
        "x + y < 1 and x - y > 2 and y > -1",
    );
    assert_separates(
        Prover::exact_step,
        "x == y^2 and x < 0",
        "x == y^2 and x <= 0",
    );
}

#[test]
fn completing_a_square_decides_a_quadratic() {
    assert_separates(
        Prover::complete_square,
        "x^2 - x*y + y^2 < 0",
        "x^2 - 3*x*y + y^2 < 0",
    );
}

#[test]
fn the_conjugate_removes_a_square_root() {
    let root = "z >= 0 and z^2 == 1 + x^2 and x > 0";
    assert_separates(
        Prover::remove_square_root,
        &format!("{root} and z > 1 + x"),
        &format!("{root} and z > 1 + x/2"),
    );
}

#[test]
fn products_of_facts_combine() {
    for method in [Prover::combine_few, Prover::combine_many] {
        assert_separates(
            method,
            "x > 1 and y > 1 and x*y < x + y - 1",
            "x > 1 and y > 1 and x*y < x + y",
        );
    }
}

#[test]
fn a_sum_of_squares_needs_no_bounds() {
    assert_separates(
        Prover::sum_of_squares,
        "x^4 + y^4 + 3 < 4*x*y",
        "x^4 + y^4 + 1 < 4*x*y",
    );
}
