//! Each check of the kernel passes what is right, and rejects what is not.

use super::boxes::{Implication, Partition};
use super::certificate::Flaw;
use super::*;
use crate::algebra::{Auxiliaries, Auxiliary, RationalFunction, Variable};
use crate::language::tests::condition;
use crate::number::testing::exact;

fn cut(at: &str, halves: [Partition; 2]) -> Partition {
    Partition::Cut {
        variable: Variable(0),
        at: exact(at),
        halves: Box::new(halves),
    }
}

fn check(premises: &[&str], target: &str, partition: &Partition) -> Result<(), Flaw> {
    let premises: Vec<_> = premises.iter().map(|text| condition(text)).collect();
    Implication::new(&premises, &condition(target)).check(partition)
}

#[test]
fn a_box_is_closed_by_its_target_by_a_false_premise_or_by_being_empty() {
    let whole = &Partition::Whole;
    for (closing, open) in [
        (["0 < x <= 1", "y == 1/x"], ["0 < x <= 2", "y == 1/x"]),
        (["0 <= x <= 1", "x^2 > 2"], ["0 <= x <= 1", "x^2 >= 1"]),
        (["x > 0", "x <= 0"], ["x >= 0", "x <= 0"]),
    ] {
        assert_eq!(check(&closing, "y >= 1", whole), Ok(()), "{closing:?}");
        assert_eq!(
            check(&open, "y >= 1", whole),
            Err(Flaw::OpenBox),
            "{open:?}"
        );
    }
    assert!(check(&["x < 0 or x > 5"], "x > 5", whole).is_err());
    assert!(check(&["not x > 5"], "x > 5", whole).is_err());
}

#[test]
fn a_cut_must_close_both_halves_and_the_point_between() {
    let halves = cut("1/2", [Partition::Whole, Partition::Whole]);
    let unit = ["0 <= x <= 1"];
    assert!(check(&unit, "x*(1 - x) <= 1/2", &Partition::Whole).is_err());
    assert_eq!(check(&unit, "x*(1 - x) <= 1/2", &halves), Ok(()));
    for false_somewhere in ["x <= 1/2", "x >= 1/2", "x != 1/2"] {
        assert_eq!(check(&unit, false_somewhere, &halves), Err(Flaw::OpenBox));
    }
}

#[test]
fn a_helper_may_not_be_defined_by_itself() {
    let mut one = Auxiliaries::default();
    let of_x = Auxiliary::Exp(RationalFunction::variable(Variable(0)));
    let first = one.value_of(of_x.clone());
    let with = |helpers| {
        let facts = Facts {
            helpers,
            ..Facts::default()
        };
        facts.auxiliaries(&Auxiliaries::default())
    };
    assert!(with(vec![of_x, Auxiliary::Exp(first.clone())]).is_some());
    assert!(with(vec![Auxiliary::Exp(first)]).is_none());
}
