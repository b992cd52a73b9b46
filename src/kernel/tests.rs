//! Each check of the kernel passes what is right, and rejects what is not.

use std::collections::BTreeSet;
use std::path::Path;

use super::boxes::{Implication, Partition};
use super::certificate::{Certificate, Flaw, Proof};
use super::statement::ExactPoint;
use super::*;
use crate::algebra::{StandIn, StandIns, Variable};
use crate::language::tests::condition;
use crate::language::{Condition, Term};
use crate::model::Symbol::{self, Alpha, IotaC, Kappa, PiW, Theta};
use crate::number::Signs;
use crate::number::testing::exact;
use crate::search::{Method, completions, find_argument};

fn rust_files(folder: &Path) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                rust_files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn the_kernel_imports_neither_the_search_nor_any_wording() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/kernel");
    let mut rooms = BTreeSet::new();
    for path in rust_files(&folder)
        .iter()
        .filter(|own| !own.ends_with("tests.rs"))
    {
        let text = std::fs::read_to_string(path).unwrap();
        let imports = text.split("crate::").skip(1);
        rooms.extend(imports.map(|rest| rest.split([':', ';']).next().unwrap().to_owned()));
    }
    rooms.remove("kernel");
    assert_eq!(
        Vec::from_iter(rooms),
        ["algebra", "language", "model", "number"]
    );
}

fn cut(at: &str, halves: [Partition; 2]) -> Partition {
    Partition::Cut {
        variable: Variable(0),
        at: exact(at),
        halves: Box::new(halves),
    }
}

fn check(premises: &[&str], target: &str, partition: &Partition) -> Result<(), Flaw> {
    let premises = Vec::from_iter(premises.iter().map(|own| condition(own)));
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

/// That ι_c has these signs against 4/5, for α = θ = 4 and κ = 2, where it is 4/5.
fn physical_claim(signs: Signs) -> Claim {
    let values = [(Alpha, 4), (Theta, 4), (Kappa, 2)];
    let domain = Domain {
        values: values
            .map(|(own, value)| (own.variable(), Term::constant(value)))
            .into(),
        ..Domain::default()
    };
    let conclusion = Condition::compare(&IotaC.term(), signs, &Term::constant((4, 5)));
    Claim::new(Vec::new(), conclusion, domain, [IotaC.variable()].into()).unwrap()
}

fn whole_point(claim: &Claim) -> ExactPoint {
    completions(claim, claim.whole(), &ExactPoint::new())
        .last()
        .unwrap()
}

fn changed(point: &ExactPoint, symbol: Symbol, value: &str) -> ExactPoint {
    let mut point = point.clone();
    point.insert(symbol.variable(), Term::constant(exact(value)));
    point
}

#[test]
fn a_counterexample_is_whole_meets_every_premise_and_fails_the_claim() {
    let claim = physical_claim(Signs::NEGATIVE);
    let point = whole_point(&claim);
    assert!(Counterexample::judge(&claim, &point).is_some());
    assert!(Counterexample::judge(&physical_claim(Signs::ZERO), &point).is_none());

    let mut partial = point.clone();
    partial.remove(&PiW.variable());
    let off_its_tie = changed(&point, IotaC, "9/10");
    let off_the_simplex = changed(&point, PiW, "1/3");
    let out_of_range = changed(&point, Symbol::Beta, "1/2");
    for forgery in [partial, off_its_tie, off_the_simplex, out_of_range] {
        assert!(Counterexample::judge(&claim, &forgery).is_none());
    }
}

fn derive(claim: &Claim, form: Form, last_word: &Argument) -> Result<Derivation, Unproved<()>> {
    Derivation::new(claim, (form, Expansion::Full), None, &[], &mut |task| {
        if task.step.is_of_tie {
            return find_argument(task, &[Method::Boxes(1000)]).map_err(drop);
        }
        Ok(last_word.clone())
    })
}

#[test]
fn an_evaluation_proves_only_what_is_closed_and_true() {
    let rejects = |signs, form| {
        let derivation = derive(&physical_claim(signs), form, &Argument::Evaluation);
        matches!(derivation, Err(Unproved::Rejected(Flaw::NotTrue)))
    };
    assert!(
        derive(
            &physical_claim(Signs::ZERO),
            Form::Solved,
            &Argument::Evaluation
        )
        .is_ok()
    );
    assert!(rejects(Signs::POSITIVE, Form::Solved));
    assert!(rejects(Signs::ZERO, Form::Plain));
}

#[test]
fn a_bound_that_the_ties_do_not_give_is_rejected() {
    let with_bound = |end: &str| {
        let facts = Facts {
            bounds: vec![VariableBound {
                variable: IotaC.variable(),
                signs: Signs::POSITIVE,
                end: exact(end),
            }],
            ..Facts::default()
        };
        let certificate = Certificate {
            rules: Vec::new(),
            proof: Proof::Cases(Vec::new()),
        };
        let claim = physical_claim(Signs::POSITIVE);
        match derive(&claim, Form::Tied, &Argument::Signs(facts, certificate)) {
            Err(Unproved::Rejected(flaw)) => flaw,
            other => panic!("{other:?}"),
        }
    };
    // The true bound passes, and then the empty certificate fails.
    assert_eq!(with_bound("0.79"), Flaw::UnknownAlternative);
    assert_eq!(with_bound("0.8"), Flaw::OpenBox);
}

#[test]
fn a_theorem_needs_its_own_claim_and_a_point_of_it() {
    let claim = physical_claim(Signs::ZERO);
    let derivation = || derive(&claim, Form::Solved, &Argument::Evaluation).unwrap();
    let point = whole_point(&claim);
    assert!(Theorem::new(&claim, derivation(), point.clone()).is_some());
    assert!(Theorem::new(&claim, derivation(), changed(&point, IotaC, "1/2")).is_none());
    assert!(Theorem::new(&physical_claim(Signs::POSITIVE), derivation(), point).is_none());
}

#[test]
fn a_plan_may_name_only_what_the_statement_has() {
    let statement = physical_claim(Signs::ZERO).tied();
    let naming = |variable: Variable| {
        let mut plan = Plan::default();
        plan.name(&-Term::variable(variable));
        plan.applied_to(&statement)
    };
    let named = naming(IotaC.variable()).unwrap();
    assert_eq!(named.premises.len(), statement.premises.len() + 1);
    // That is the first name itself, so it would be defined as its own negation.
    assert!(naming(*named.variables.last().unwrap()).is_none());
}

#[test]
fn a_waypoint_is_known_only_once_it_is_shown() {
    let claim = physical_claim(Signs::POSITIVE);
    let is_proved_by_way_of = |waypoint: Condition| {
        let mut plan = Plan::default();
        plan.waypoints.push(waypoint);
        let methods = [Method::Boxes(1000), Method::Signs(100_000)];
        let mut prover = |task: &Task| find_argument(task, &methods);
        let goal = (Form::Tied, Expansion::Full);
        Derivation::new(&claim, goal, Some(&plan), &[], &mut prover).is_ok()
    };
    // The claim is false, and would follow from itself.
    assert!(!is_proved_by_way_of(claim.tied().conclusion));
}

#[test]
fn a_helper_may_not_be_defined_by_itself() {
    let mut one = StandIns::default();
    let of_iota = StandIn::Exp(IotaC.fraction());
    let first = one.value_of(of_iota.clone());
    let with = |helpers| {
        let facts = Facts {
            helpers,
            ..Facts::default()
        };
        facts.stand_ins(&StandIns::default())
    };
    assert!(with(vec![of_iota, StandIn::Exp(first.clone())]).is_some());
    assert!(with(vec![StandIn::Exp(first)]).is_none());
}
