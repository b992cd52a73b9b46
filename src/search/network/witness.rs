//! Proposes witnesses: formulas for the open variables under which some constraints hold.
//!
//! Each equation is solved for a variable that occurs in it once, by undoing the operations around
//! that variable. An inequality is left to probability, or is made an equation with a value on its
//! right side. The variables that remain get constants, and sampled points weed out what fails.

use itertools::Itertools;

use crate::algebra::Variable;
use crate::elaborate::{Constraints, Proposer};
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, composed};
use crate::kernel::{Argument, Expansion, Task};
use crate::language::{Condition, Operation, Part, Substitution, Term, Unanswered};
use crate::model::Symbol::{self, Alpha, Eta, Kappa, R, Snr, Theta};
use crate::number::{Elementary, Field, Precision, Signs};
use crate::search::{Account, Method, find_argument, samples};

const MAX_SOLUTIONS: usize = 64;
const MAX_PROPOSED: usize = 3;
const POINTS: usize = 6;
const METHODS: [Method; 4] = [
    Method::Evaluation,
    Method::Boxes(2000),
    Method::Signs(1_000_000),
    Method::Boxes(100_000),
];
/// Those whose equations are the simplest to undo come first.
const PREFERRED: [Symbol; 6] = [Snr, Theta, Kappa, R, Eta, Alpha];

/// For all the witnesses of one claim.
const STEPS: usize = 10_000_000;

pub struct WitnessSearch(Account);

impl Default for WitnessSearch {
    fn default() -> Self {
        Self(Account::new(STEPS))
    }
}

impl Proposer for WitnessSearch {
    fn witnesses(&self, constraints: &Constraints) -> Vec<Substitution> {
        let comparisons = constraints.conditions.iter().map(Condition::term);
        let comparisons = comparisons.sorted_by_key(|term| !is_equation(term));
        let mut solutions = vec![Substitution::new()];
        for comparison in comparisons {
            let extended = solutions
                .iter()
                .flat_map(|solution| extensions(solution, comparison, constraints));
            solutions = extended.take(MAX_SOLUTIONS).collect();
        }
        let points = sampled(constraints);
        let whole = solutions.iter().cartesian_product([false, true]);
        whole
            .map(|(solution, is_small)| completed(solution, constraints, is_small))
            .filter(|witness| {
                points
                    .iter()
                    .all(|point| may_hold(constraints, witness, point))
            })
            .take(MAX_PROPOSED)
            .collect()
    }

    fn argument(&self, task: &Task) -> Option<Argument> {
        find_argument(task, &METHODS, &self.0).ok()
    }
}

fn is_equation(comparison: &Term) -> bool {
    *comparison.operation() == Operation::Compare(Signs::ZERO)
}

/// The ways to meet one more comparison.
fn extensions(
    solution: &Substitution,
    comparison: &Term,
    constraints: &Constraints,
) -> Vec<Substitution> {
    let mut found = Vec::from_iter((!is_equation(comparison)).then(|| solution.clone()));
    let comparison = comparison.substitute(solution);
    let (Operation::Compare(_), [left, right]) = (comparison.operation(), comparison.operands())
    else {
        return found;
    };
    let equations = if is_equation(&comparison) {
        vec![(right.clone(), left.clone()), (left.clone(), right.clone())]
    } else {
        inside(left, right, constraints)
    };
    let open = PREFERRED.map(Symbol::variable).into_iter();
    let open = open.chain(constraints.open.keys().copied()).unique();
    for variable in open.filter(|variable| constraints.open.contains_key(variable)) {
        for (side, target) in &equations {
            if !target.variables().contains(&variable)
                && let Some(value) = isolated(variable, side, target.clone())
            {
                found.push(composed(solution, &[(variable, value)].into()));
            }
        }
    }
    found
}

/// Equations that would put one positive term below another, which is at most 1.
fn inside(lesser: &Term, greater: &Term, constraints: &Constraints) -> Vec<(Term, Term)> {
    // The leak is below 1, so a network that would do for η = 1 does for any.
    let mut at_most_leak = Substitution::from([(Eta.variable(), Term::one())]);
    at_most_leak.retain(|variable, _| !constraints.open.contains_key(variable));
    let above_half = (-Term::half()).exp(Precision::OF_TERMS);
    vec![
        (lesser.clone(), greater.clone() / (Term::one() + greater)),
        (greater.substitute(&at_most_leak), above_half),
        (greater.clone(), (Term::one() + lesser) / Term::two()),
    ]
}

/// The value of the variable at which the term is the target, if the term has it once.
fn isolated(variable: Variable, term: &Term, target: Term) -> Option<Term> {
    if term.as_variable() == Some(variable) {
        return Some(target);
    }
    let (with, without): (Vec<_>, Vec<_>) = (term.operands().iter().cloned())
        .partition(|operand| operand.variables().contains(&variable));
    let [inner] = &with[..] else {
        return None;
    };
    let root = |exponent: Term| target.power(&(Term::one() / exponent), Precision::OF_TERMS);
    let inner_target = match (term.operation(), term.operands()) {
        (Operation::Sum, _) => target - Term::total(without),
        (Operation::Product, _) => without.iter().fold(target, |rest, factor| rest / factor),
        (Operation::Negation, _) => -target,
        (Operation::Reciprocal(_), _) => Term::one() / target,
        (Operation::Exp(_), _) => logarithm(&target),
        (Operation::Power(exponent @ 1..), _) => root(Term::constant(*exponent)),
        (Operation::Root(exponent, _), _) => root(Term::constant(exponent)),
        (Operation::RealPower(_), [base, exponent]) if base.identity() == inner.identity() => {
            root(exponent.clone())
        }
        (Operation::RealPower(_), [base, _]) => logarithm(&target) / logarithm(base),
        _ => return None,
    };
    isolated(variable, inner, inner_target)
}

fn logarithm(value: &Term) -> Term {
    match (value.operation(), value.operands()) {
        (Operation::Exp(_), [exponent]) => exponent.clone(),
        _ => value.logarithm(&Part::called("a dependent variable")),
    }
}

/// With a constant for each variable that is still open. An α of 2 keeps κ² a fraction.
fn completed(solution: &Substitution, constraints: &Constraints, is_small: bool) -> Substitution {
    let constant = |variable: Variable| match (Symbol::of(variable), is_small) {
        (Some(Alpha), _) => Term::two(),
        (Some(Eta), true) => Term::zero(),
        (Some(Theta | Kappa | Snr | R), false) => Term::one(),
        _ => Term::half(),
    };
    let open = constraints
        .open
        .keys()
        .filter(|variable| !solution.contains_key(variable));
    let constants = open.map(|&variable| (variable, constant(variable)));
    composed(solution, &constants.collect())
}

fn sampled(constraints: &Constraints) -> Vec<ExactPoint> {
    if constraints.given.variables.is_empty() {
        return vec![ExactPoint::new()];
    }
    let goal = Goal::new(&constraints.given, Expansion::Full);
    let points = goal.map_or(Vec::new(), |goal| samples(&goal, 4 * POINTS));
    let spread = points.len().div_ceil(POINTS).max(1);
    points.into_iter().step_by(spread).collect()
}

fn may_hold(constraints: &Constraints, witness: &Substitution, point: &ExactPoint) -> bool {
    let values = composed(witness, point);
    constraints.all().all(|condition| {
        let closed = condition.substitute(&values);
        closed.term().has_variables()
            || !matches!(
                closed.truth(Precision::LEAST),
                Ok(false) | Err(Unanswered::NoValue(_))
            )
    })
}
