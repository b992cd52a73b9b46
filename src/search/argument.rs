//! Answers the kernel's tasks, with the methods and the budgets that an attempt allows.

use rug::Rational;

use super::logarithms::{Rewritten, auxiliaries_of, rewritten};
use super::partition::find_partition;
use super::refinement::Refinement;
use super::{Account, Failure, is_on};
use crate::algebra::{Auxiliaries, Formula, simplest_inside};
use crate::kernel::boxes::Implication;
use crate::kernel::{Argument, Facts, Task, VariableBound};
use crate::language::{Operation, Term};
use crate::number::Signs;

/// The share of the steps that a try without the lemmas gets first, since they can distract.
const SHARE_WITHOUT_LEMMAS: usize = 256;
const LEAST_WITHOUT_LEMMAS: usize = 25_000;

/// A way to show a step, with its budget.
#[derive(Debug, Clone, Copy)]
pub enum Method {
    /// By the signs of polynomials, without the defining equations.
    Signs(usize),
    /// The same, with the bounds that the defining equations put on each variable.
    BoundedSigns(usize),
    /// The same, with the defining equations themselves.
    ConstrainedSigns(usize),
    /// The same, with only the defining equations of the step's own variables.
    NearSigns(usize),
    /// By signs, with the lemmas but without any fact that has a root, `exp` or `ln`.
    PolynomialSigns(usize),
    Boxes(usize),
    Evaluation,
}

impl Method {
    fn is_on(self) -> bool {
        match self {
            Self::BoundedSigns(_) => is_on("bounds"),
            Self::NearSigns(_) => is_on("near equations"),
            Self::PolynomialSigns(_) => is_on("polynomial facts"),
            Self::Boxes(_) => is_on("boxes"),
            Self::Signs(_) | Self::ConstrainedSigns(_) | Self::Evaluation => true,
        }
    }
}

/// The argument of the first method that finds one.
pub fn find_argument(
    task: &Task,
    methods: &[Method],
    account: &Account,
) -> Result<Argument, Failure> {
    let mut failure = Failure::Stuck;
    for &method in methods.iter().filter(|method| method.is_on()) {
        let found = match method {
            Method::Signs(steps) => by_signs(task, Facts::default(), steps, account),
            Method::BoundedSigns(steps) => by_signs(task, with_bounds(task), steps, account),
            Method::ConstrainedSigns(steps) => by_signs(task, with_equations(), steps, account),
            Method::NearSigns(steps) => by_near_equations(task, steps, account),
            Method::PolynomialSigns(steps) => by_polynomials(task, steps, account),
            Method::Boxes(steps) => {
                let boxes = |budget: &mut _| find_partition(&task.implication(), budget);
                account.lend(steps, boxes).map(Argument::Boxes)
            }
            Method::Evaluation if task.check(&Argument::Evaluation).is_ok() => {
                Ok(Argument::Evaluation)
            }
            Method::Evaluation => continue,
        };
        match found {
            Ok(argument) => return Ok(argument),
            Err(cause) => failure = cause,
        }
    }
    Err(failure)
}

fn by_signs(
    task: &Task,
    mut facts: Facts,
    steps: usize,
    account: &Account,
) -> Result<Argument, Failure> {
    let glance = (steps / SHARE_WITHOUT_LEMMAS).max(LEAST_WITHOUT_LEMMAS);
    let tries = if task.has_lemmas() {
        vec![(false, glance), (true, steps), (false, steps / 2)]
    } else {
        vec![(false, steps)]
    };
    let mut failure = Failure::Stuck;
    for (uses_lemmas, steps) in tries {
        facts.uses_lemmas = uses_lemmas;
        let mut impossible = task.impossible(&facts);
        if !facts.uses_equations && !task.dependent_variables().is_empty() && is_on("bearing facts")
        {
            impossible = bearing_on(&task.step.formula, impossible, task.auxiliaries);
        }
        match refuted(&impossible, task, facts.clone(), steps, account) {
            Ok(argument) => return Ok(argument),
            Err(cause) => failure = cause,
        }
    }
    Err(failure)
}

/// `impossible` is the task's formula for these facts, or a part of it.
fn refuted(
    impossible: &Formula,
    task: &Task,
    mut facts: Facts,
    steps: usize,
    account: &Account,
) -> Result<Argument, Failure> {
    let sums = &task.goal.sums;
    let mut extended = task.auxiliaries.clone();
    let rewritten = rewritten(impossible, &mut extended);
    if !rewritten.links.is_empty() && is_on("related logarithms") {
        let search = Refinement::new(impossible, &extended, &rewritten, sums, account);
        if let Ok(certificate) = search.certificate(steps) {
            facts.helpers = rewritten.helpers;
            return Ok(Argument::Signs(facts, certificate));
        }
    }
    let search = Refinement::new(
        impossible,
        task.auxiliaries,
        &Rewritten::default(),
        sums,
        account,
    );
    Ok(Argument::Signs(facts, search.certificate(steps)?))
}

/// Whether a checked certificate shows that the formula has no solution.
pub fn is_impossible(
    formula: &Formula,
    auxiliaries: &Auxiliaries,
    steps: usize,
    account: &Account,
) -> bool {
    let search = Refinement::new(formula, auxiliaries, &Rewritten::default(), &[], account);
    let found = search.certificate(steps);
    found.is_ok_and(|certificate| certificate.check(formula, auxiliaries).is_ok())
}

fn by_polynomials(task: &Task, steps: usize, account: &Account) -> Result<Argument, Failure> {
    let facts = Facts {
        uses_lemmas: task.has_lemmas(),
        ..Facts::default()
    };
    let all = task.impossible(&facts);
    let is_polynomial = |part: &&Formula| auxiliaries_of(part, task.auxiliaries).is_empty();
    let polynomial = Formula::all(all.conjuncts().iter().filter(is_polynomial).cloned());
    refuted(&polynomial, task, facts, steps, account)
}

/// Takes what is known of the step's variables and of those that define them, and no more.
fn by_near_equations(task: &Task, steps: usize, account: &Account) -> Result<Argument, Failure> {
    let of_step = task.step.condition.term().variables();
    let mut near = of_step.clone();
    for equation in task.given().filter(|step| step.is_of_equation) {
        let defined = equation.condition.term().operands().first();
        if defined
            .and_then(Term::as_variable)
            .is_some_and(|left| of_step.contains(&left))
        {
            near.extend(equation.condition.term().variables());
        }
    }
    let is_near = |part: &&Formula| {
        let mut variables = part.variables();
        task.auxiliaries.close(&mut variables);
        variables.retain(|&variable| task.auxiliaries.get(variable).is_none());
        variables.is_subset(&near)
    };
    let mut known = Vec::new();
    for step in task.given() {
        let term = step.condition.term();
        match (term.variables().is_subset(&near), step.is_premise()) {
            (true, true) => known.push(step.formula.clone()),
            (true, false) => known.push(step.formula.negated()),
            // Assumptions that are joined by `and` serve as a list of them would.
            (false, true) if *term.operation() == Operation::All => {
                known.extend(step.formula.conjuncts().iter().filter(is_near).cloned());
            }
            (false, _) => {}
        }
    }
    known.push(task.step.formula.clone());

    let impossible = Formula::all(known);
    refuted(&impossible, task, with_equations(), steps, account)
}

fn with_equations() -> Facts {
    Facts {
        uses_equations: true,
        ..Facts::default()
    }
}

/// The parts of a conjunction that share a variable with `failure`, at any remove. The ranges of
/// the network's parameters would only distract a proof that takes no defining equation.
fn bearing_on(failure: &Formula, all: Formula, auxiliaries: &Auxiliaries) -> Formula {
    let Formula::All(mut parts) = all else {
        return all;
    };
    let mut linked = failure.variables();
    loop {
        let before = linked.len();
        auxiliaries.close(&mut linked);
        for variables in parts.iter().map(Formula::variables) {
            if !variables.is_disjoint(&linked) {
                linked.extend(variables);
            }
        }
        if linked.len() == before {
            parts.retain(|part| !part.variables().is_disjoint(&linked));
            return Formula::all(parts);
        }
    }
}

/// Simple fractions just outside the span of each dependent variable that the step mentions.
fn with_bounds(task: &Task) -> Facts {
    let mut facts = Facts::default();
    let implication = task.implication();
    let Some(region) = implication.start(&mut implication.encloser()) else {
        return facts;
    };
    let mut constrained = task.dependent_variables();
    let wanted = task.step.condition.term().variables();
    constrained.retain(|variable| wanted.contains(variable));
    let bounds = &mut facts.bounds;
    for (variable, span) in region
        .into_iter()
        .filter(|(variable, _)| constrained.contains(variable))
    {
        let [lower, upper] = span.ends();
        for (end, side, outward) in [
            (lower, Signs::NON_NEGATIVE, -1),
            (upper, Signs::NON_POSITIVE, 1),
        ] {
            let Some(end) = end else { continue };
            let signs = if end.is_zero() { span.signs() } else { side };
            let end = loosened(end, outward);
            bounds.push(VariableBound {
                variable,
                signs,
                end,
            });
        }
    }
    // An end too small for a fraction has become 0, which may be on its wrong side.
    bounds.retain(|bound| Implication::new(&task.premises(), &bound.condition()).is_evident());
    facts
}

/// A whole number stays. Any other moves by at most 1/500 of its distance from 0 and from 1.
fn loosened(end: Rational, outward: i32) -> Rational {
    if end.is_integer() {
        return end;
    }
    let room = end.clone().abs().min((end.clone() - 1u32).abs()) * outward;
    let near = Rational::from(&room >> 20) + &end;
    let far = room / 500u32 + end;
    simplest_inside(&near, &far)
}
