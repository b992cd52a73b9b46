//! Only what is shown of a claim's own statements gives it a verdict.

use super::*;
use crate::algebra::Variable;
use crate::kernel::certificate::{Certificate, Flaw, Proof};
use crate::kernel::statement::{ExactPoint, Origin, Premise, Statement};
use crate::kernel::{Argument, Expansion, Facts, ProofSketch, Task, Unproved, VariableBound};
use crate::language::{Condition, Range, Term};
use crate::model::Symbol::{self, Alpha, GainFar, GainNear, IotaC, IotaF, Kappa, PiW, Theta};
use crate::number::testing::exact;
use crate::number::{Field, Signs};
use crate::search::{Account, Method, WitnessSearch, completions, find_argument};

/// That ι_c has these signs against 4/5, for α = θ = 4 and κ = 2, where it is 4/5.
fn physical_claim(signs: Signs) -> Claim {
    let values = [(Alpha, 4), (Theta, 4), (Kappa, 2)];
    let values = values.map(|(symbol, value)| (symbol.variable(), Term::constant(value)));
    let mut domain = Domain {
        values: values.into(),
        equations: Symbol::laws(false),
        ..Domain::default()
    };
    for equation in domain.equations.values_mut() {
        *equation = equation.substitute(&domain.values);
    }
    let conclusion = Condition::compare(&IotaC.term(), signs, &Term::constant((4, 5)));
    Claim::new(
        Vec::new(),
        conclusion,
        domain,
        [IotaC.variable()].into(),
        &WitnessSearch::default(),
    )
    .unwrap()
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
    assert!(claim.counterexample(&point).is_some());
    assert!(physical_claim(Signs::ZERO).counterexample(&point).is_none());

    let mut partial = point.clone();
    partial.remove(&PiW.variable());
    let off_its_equation = changed(&point, IotaC, "9/10");
    let off_the_simplex = changed(&point, PiW, "1/3");
    let out_of_range = changed(&point, Symbol::Beta, "1/2");
    for forgery in [partial, off_its_equation, off_the_simplex, out_of_range] {
        assert!(claim.counterexample(&forgery).is_none());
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

/// That a declared ι_c meets its defining equation, for κ = 2 and α = 4. The θ that does so is
/// 16(1/ι_c − 1).
fn equation_of_declared_iota(range: &str) -> Constraints {
    let values = [(Alpha, 4), (Kappa, 2)];
    let values = values.map(|(symbol, value)| (symbol.variable(), Term::constant(value)));
    let mut domain = Domain {
        declared: [(IotaC.variable(), Range::written(range))].into(),
        values: values.into(),
        ..Domain::default()
    };
    let gain = domain.law_of(GainNear).unwrap();
    domain.equations.insert(GainNear.variable(), gain);
    let equation = Condition::equal(&IotaC.term(), &domain.law_of(IotaC).unwrap());
    Constraints::new(&[equation], &domain, &[])
}

#[test]
fn a_witness_counts_only_if_it_is_proved_for_every_declared_value() {
    let times = |factor: i32| (Term::one() / IotaC.term() - Term::one()) * Term::constant(factor);
    let is_met = |range, variable: Symbol, value: Term| {
        equation_of_declared_iota(range).are_met_by(
            &[(variable.variable(), value)].into(),
            &WitnessSearch::default(),
        )
    };
    assert!(is_met("(0, 1)", Theta, times(16)));
    assert!(!is_met("(0, 1)", Theta, times(15)));
    // At ι_c = 1 this θ is 0, which is outside its range.
    assert!(!is_met("(0, 1]", Theta, times(16)));
    // A witness may neither choose a declared variable nor lean on an open one.
    assert!(!is_met(
        "(0, 1)",
        IotaC,
        Term::one() / (Term::one() + Theta.term() / Term::constant(16))
    ));
    assert!(!is_met(
        "(0, 1)",
        Theta,
        times(16) + Theta.term() - Theta.term()
    ));
    assert!(equation_of_declared_iota("(0, 1)").have_witness(&WitnessSearch::default()));
}

#[test]
fn a_constraint_is_dropped_only_where_it_is_proved_impossible() {
    let constraints = equation_of_declared_iota("(0, 2]");
    let is_impossible = |value| {
        constraints.are_impossible_at(
            &changed(&ExactPoint::new(), IotaC, value),
            &WitnessSearch::default(),
        )
    };
    assert_eq!(["1/2", "1", "2"].map(is_impossible), [false, true, true]);
}

/// `physics` takes these for granted wherever the sources evidently have their signs.
#[test]
fn the_ranges_and_orders_of_the_constrained_variables_follow_from_the_signs_of_their_sources() {
    let equation = |symbol: Symbol| symbol.equation().unwrap();
    let is_below = |low: &Term, high: &Term| Condition::compare(low, Signs::NEGATIVE, high);
    let mut facts = Vec::new();
    for symbol in Symbol::DEPENDENT {
        facts.push((
            None,
            symbol.accepted().condition(&equation(symbol)).unwrap(),
        ));
    }
    facts.push((None, is_below(&equation(GainFar), &equation(GainNear))));
    let of_gains = is_below(&GainFar.term(), &GainNear.term());
    facts.push((Some(of_gains), is_below(&equation(IotaC), &equation(IotaF))));
    for (assumed, conclusion) in facts {
        let sources = Symbol::all_in(conclusion.term());
        let signs =
            (sources.iter()).map(|source| Condition::sign(&source.term(), source.range().signs()));
        let premises = signs
            .chain(assumed)
            .map(|condition| Premise::new(Origin::Range, condition));
        let statement = Statement {
            variables: sources.iter().map(|source| source.variable()).collect(),
            premises: premises.collect(),
            conclusion,
            values: [].into(),
        };
        assert!(
            witness::is_proved(&statement, &WitnessSearch::default()),
            "{sources:?}"
        );
    }
}
