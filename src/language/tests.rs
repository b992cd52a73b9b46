//! The language in a context that knows only x, y and z.

use super::*;
use crate::algebra::{Formula, Point, Variable};
use crate::error::Result;
use crate::kernel::{Expansion, Lowering};
use crate::number::testing::exact;
use crate::number::{Digits, Precision};

const NAMES: [&str; 3] = ["x", "y", "z"];

struct Letters;

impl Context for Letters {
    fn name(&mut self, name: &str, _: &Part) -> Result<Value> {
        let index = NAMES.iter().position(|letter| *letter == name).unwrap();
        Ok(Value::Number(Term::variable(Variable(index as u32))))
    }

    fn moving_call(&mut self, call: &MovingCall) -> Result<Value> {
        assert_eq!(call.mover, Mover::Diff);
        let function = call.formula.read(self)?.into_number(&call.part)?;
        let by = call.variable.read(self)?.terms()[0].as_variable().unwrap();
        let slope = derivative(&function, by, &Substitution::new(), &|_| false);
        Ok(Value::Number(slope))
    }
}

pub fn term(text: &str) -> Term {
    let parsed = Parsed::new(&Text::new(text, None)).unwrap();
    parsed.read(&mut Letters).unwrap().terms()[0].clone()
}

pub fn condition(text: &str) -> Condition {
    Condition::of(&term(text)).unwrap()
}

/// A condition on x, y and z, multiplied out.
pub fn formula(text: &str) -> Formula {
    Lowering::new(Expansion::Full)
        .condition(&condition(text), true)
        .unwrap()
}

fn at(x: &str, y: &str) -> Substitution {
    [x, y]
        .into_iter()
        .zip(0..)
        .map(|(value, index)| (Variable(index), Term::constant(exact(value))))
        .collect()
}

fn value(text: &str) -> Option<String> {
    Some(
        term(text)
            .substitute(&at("4", "-1/2"))
            .decimal(Digits::fixed(6))
            .ok()?
            .text,
    )
}

#[test]
fn each_function_has_its_value_and_its_derivative() {
    for (text, expected) in [
        ("sqrt(x) + x^1.5", "10"),
        ("log2(x)*log10(1000)", "6"),
        ("exp(ln(x)/2)", "2"),
        ("x^y", "0.5"),
        ("-2^2 + 2^-1", "-3.5"),
        ("diff(x^y, x)", "-0.0625"),
        ("diff(y^(0*y + x - x + 2), y)", "-1"),
        ("diff(x^y, y)", "0.693147"),
        ("diff(sqrt(x)*ln(x), x)", "0.846574"),
        ("diff(exp(x*y), y)", "0.541341"),
        ("diff(abs(y) + min(x, y^2), y)", "-2"),
    ] {
        assert_eq!(value(text).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn no_value_is_made_up_outside_a_domain_or_at_a_corner() {
    for text in [
        "sqrt(y)",
        "0*ln(y)",
        "y^y",
        "y^(1/3)",
        "diff(sqrt(x - 4), x)",
        "diff(abs(x - 4), x)",
        "diff(ln(y), x)",
    ] {
        assert_eq!(value(text), None, "{text}");
    }
}

/// The two share no code, and every verdict rests on one of them.
#[test]
fn multiplying_out_agrees_with_evaluating() {
    let grid = ["-2", "-1/2", "0", "1/3", "1", "3"];
    for text in [
        "min(x, y)/(1 + y^2) < abs(x - 1)",
        "not (x/(y - 2) >= max(x, y, 0) or x == y)",
        "-1 < x*y <= 1 and x^3 != y",
        "rank([[x, 1], [1, y]]) == 2",
    ] {
        let mut truths = Vec::new();
        for (x, y) in itertools::iproduct!(grid, grid) {
            let point = Point::from([(Variable(0), exact(x)), (Variable(1), exact(y))]);
            let evaluated = condition(text)
                .substitute(&at(x, y))
                .truth(Precision::CAP)
                .ok();
            assert_eq!(
                formula(text).truth_at(&point),
                evaluated,
                "{text} at {x}, {y}"
            );
            truths.extend(evaluated);
        }
        assert!(truths.contains(&true) && truths.contains(&false), "{text}");
    }
}
