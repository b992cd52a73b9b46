//! What is multiplied out must agree with the evaluator, which shares no code with it.

use itertools::iproduct;

use super::*;
use crate::algebra::Variable;
use crate::language::tests::{condition, term};
use crate::number::{Precision, testing::exact};

/// Each meets each, so every corner and border below is hit exactly.
const VALUES: [&str; 6] = ["-2", "-0.5", "0", "0.5", "1", "3"];
const NUMBERS: [&str; 12] = [
    "(x - y)^3/(1 + x^2) - 1/y",
    "x^0 + y^-2",
    "min(x, y, 1) - max(x*y, -x)",
    "abs(x - y)*min(x, y)^2",
    "if(x > y, 1/x, if(not x > y and y != 0, y, 7))",
    "sqrt(x + 2) + y^(7/3)",
    "(x^2)^(1/17)",
    "x^y",
    "exp(x - y)*ln(x + y)",
    "sqrt(abs(x) + sqrt(y^2))",
    "(x + y + 1)^13",
    "(x + y + 1)^3*(x - y + 2)^3",
];

#[test]
fn a_comparison_and_its_negation_keep_their_truth_wherever_they_have_one() {
    let mut compared = 0;
    let expansions = [Expansion::Full, Expansion::Compact];
    for (number, relation, expansion) in iproduct!(NUMBERS, ["<", ">=", "=="], expansions) {
        let written = condition(&format!("{number} {relation} x/2"));
        let mut lowering = Lowering::new(expansion);
        let lowered = [true, false].map(|truth| (truth, lowering.condition(&written, truth)));
        for ((truth, formula), x, y) in iproduct!(&lowered, VALUES, VALUES) {
            let values = [x, y].map(|value| Term::constant(exact(value)));
            let mut point = Substitution::from_iter((0..).map(Variable).zip(values));
            let Ok(expected) = written.substitute(&point).truth(Precision::LEAST) else {
                continue;
            };
            for (variable, auxiliary) in lowering.auxiliaries.iter() {
                point.insert(variable, Term::of_auxiliary(auxiliary).substitute(&point));
            }
            let formula = formula.as_ref().unwrap();
            let signs = Condition::of_formula(formula, &mut |part| Term::of_polynomial(part));
            if let Ok(found) = signs.substitute(&point).truth(Precision::LEAST) {
                assert_eq!(found, expected == *truth, "{number} {relation} at {x}, {y}");
                compared += 1;
            }
        }
    }
    assert!(compared > 3500, "{compared}");
}

#[test]
fn a_test_that_occurs_twice_splits_once() {
    let least = term("min(x, y)");
    let pieces = |term: Term| Lowering::default().pieces(&term).unwrap().len();
    assert_eq!(pieces(least.clone() * &least), 2);
    assert_eq!(pieces(least * term("min(y, z)")), 4);
}

#[test]
fn what_is_too_large_is_refused_by_its_limit() {
    let refusal = |text: &str| Lowering::default().fraction(&term(text)).unwrap_err();
    let corners: Vec<_> = (1..10)
        .map(|shift| format!("abs(x - {shift}*y - z^{shift})"))
        .collect();
    assert!(matches!(refusal(&corners.join(" + ")), TooLarge::Cases(_)));
    assert!(matches!(refusal("(x + y + z + 1)^45"), TooLarge::Terms(_)));
}
