//! Only what is shown of a claim's own statements gives it a verdict.

use super::*;
use crate::algebra::Variable;
use crate::kernel::certificate::{Certificate, Flaw, Proof};
use crate::kernel::statement::{ExactPoint, Origin};
use crate::kernel::{Argument, Expansion, Facts, ProofSketch, Task, Unproved, VariableBound};
use crate::language::{Condition, Range, Substitution, Term};
use crate::model::Symbol::{self, Alpha, GainNear, IotaC, Kappa, Theta};
use crate::number::Signs;
use crate::number::testing::exact;
use crate::search::{Account, Method, completions, find_argument};

/// That ι_c has these signs against 4/5, for α = 4, κ = 2 and θ in this range.
fn claim_for(thresholds: &str, signs: Signs) -> Claim {
    let values = [(Alpha, 4), (Kappa, 2)];
    let mut values: Substitution = values
        .map(|(symbol, value)| (symbol.variable(), Term::constant(value)))
        .into();
    values.extend((thresholds == "[4, 4]").then(|| (Theta.variable(), Term::constant(4))));
    let equations = [GainNear, IotaC].map(|link| {
        (
            link.variable(),
            link.equation().unwrap().substitute(&values),
        )
    });
    let domain = Domain {
        ranges: [(Theta.variable(), Range::written(thresholds))].into(),
        equations: equations.into(),
        values,
        is_physical: true,
        ..Domain::default()
    };
    let conclusion = Condition::compare(&IotaC.term(), signs, &Term::constant((4, 5)));
    let claim = Claim::new(&[], conclusion, Vec::new(), domain).unwrap();
    let methods = [Method::Boxes(1000), Method::Signs(100_000)];
    claim.prove_link_lemma(&mut |task| {
        find_argument(task, &methods, &Account::new(usize::MAX)).map_err(drop)
    });
    claim
}

/// At θ = 4, where ι_c is 4/5.
fn physical_claim(signs: Signs) -> Claim {
    claim_for("[4, 4]", signs)
}

fn whole_point(claim: &Claim) -> ExactPoint {
    completions(claim, &ExactPoint::new()).last().unwrap()
}

fn changed(point: &ExactPoint, symbol: Symbol, value: &str) -> ExactPoint {
    let mut point = point.clone();
    point.insert(symbol.variable(), Term::constant(exact(value)));
    point
}

#[test]
fn a_refutation_is_of_its_own_claim_and_meets_every_premise() {
    let claim = claim_for("[4, 9]", Signs::POSITIVE);
    let point = whole_point(&claim);
    let refutation = Refutation::new(&claim, &point).unwrap();
    assert!(refutation.is_of(&claim) && !refutation.is_of(&claim_for("[4, 9]", Signs::POSITIVE)));
    assert!(Refutation::new(&claim_for("[4, 9]", Signs::NON_POSITIVE), &point).is_none());

    let mut partial = point.clone();
    partial.remove(&GainNear.variable());
    let off_its_equation = changed(&point, IotaC, "1/10");
    let out_of_range = changed(&changed(&point, Theta, "16"), IotaC, "1/2");
    for forgery in [partial, off_its_equation, out_of_range] {
        assert!(Refutation::new(&claim, &forgery).is_none());
    }
}

#[test]
fn a_link_terms_range_is_a_premise_only_where_it_is_proved() {
    let knows_iota = |claim: &Claim| {
        let premises = claim.constrained().premises.into_iter();
        let mut facts = premises.filter(|premise| premise.origin == Origin::Lemma);
        facts.any(|fact| {
            fact.condition
                .term()
                .variables()
                .contains(&IotaC.variable())
        })
    };
    // At θ = 0, ι_c is 1. At θ = −16 it has no value, so its equation may not be left out.
    for (thresholds, is_in_range, has_value) in [
        ("(0, 9]", true, true),
        ("[0, 9]", false, true),
        ("[-20, 9]", false, false),
    ] {
        let claim = claim_for(thresholds, Signs::POSITIVE);
        assert_eq!(knows_iota(&claim), is_in_range, "{thresholds}");
        assert_eq!(claim.form(Form::Plain).is_some(), has_value, "{thresholds}");
    }
}

fn derive(claim: &Claim, form: Form, last_word: &Argument) -> Result<DerivedForm, Unproved<()>> {
    DerivedForm::new(claim, (form, Expansion::Full), None, &[], &mut |task| {
        if task.step.is_of_equation {
            return find_argument(task, &[Method::Boxes(1000)], &Account::new(usize::MAX))
                .map_err(drop);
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
fn a_bound_that_the_equations_do_not_give_is_rejected() {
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
        match derive(
            &claim,
            Form::Constrained,
            &Argument::Signs(facts, certificate),
        ) {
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
fn a_sketch_may_name_only_what_the_statement_has() {
    let statement = physical_claim(Signs::ZERO).constrained();
    let naming = |variable: Variable| {
        let mut sketch = ProofSketch::default();
        sketch.name(&-Term::variable(variable));
        sketch.applied_to(&statement)
    };
    let named = naming(IotaC.variable()).unwrap();
    assert_eq!(named.premises.len(), statement.premises.len() + 1);
    // That is the first name itself, so it would be defined as its own negation.
    assert!(naming(*named.variables.last().unwrap()).is_none());
}

#[test]
fn a_cut_is_known_only_once_it_is_shown() {
    let claim = physical_claim(Signs::POSITIVE);
    let is_proved_by_way_of = |cut: Condition| {
        let mut sketch = ProofSketch::default();
        sketch.cuts.push(cut);
        let methods = [Method::Boxes(1000), Method::Signs(100_000)];
        let mut prover = |task: &Task| find_argument(task, &methods, &Account::new(usize::MAX));
        let goal = (Form::Constrained, Expansion::Full);
        DerivedForm::new(&claim, goal, Some(&sketch), &[], &mut prover).is_ok()
    };
    // The claim is false, and would follow from itself.
    assert!(!is_proved_by_way_of(claim.constrained().conclusion));
}
