//! The searches for one claim: which gets a turn when. The kernel checks all that they propose.

use super::attempts::{self, ProofAttempt};
use super::lemmas::{Proved, lemmas_for};
use super::problem::Problem;
use super::verdict::{Finding, Verdict};
use crate::elaborate::{DerivedForm, Form, Refutation, Theorem};
use crate::error::{Error, Result};
use crate::kernel::boxes::Implication;
use crate::kernel::goal::{Goal, StepRole};
use crate::kernel::statement::{ExactPoint, Statement};
use crate::kernel::{self, Expansion, Lemma, POINT_PRECISION, ProofSketch, Unproved};
use crate::language::{Cause, Condition, NoValue};
use crate::search::{
    Account, Effort, Failure, Points, Wanted, completions, find_argument, find_sketch,
    has_failing_point, is_impossible, samples,
};

const SAMPLES: usize = 1000;
const NO_POINT: &str = "no point was found that meets the assumptions";
const CONTRADICTION: &str =
    "no point meets the assumptions: they contradict each other, the ranges or the model";

/// One claim on its way to an outcome.
pub struct Trial<'a> {
    problem: &'a Problem,
    proved: &'a [Proved<'a>],
    account: Account,
}

/// Why an attempt has not proved a claim.
#[derive(Clone)]
enum Obstacle {
    Search(Failure),
    /// It could not be shown that this never happens.
    MayBeUndefined(NoValue),
}

impl<'a> Trial<'a> {
    /// First proves the ranges and the order of the claim's computed link terms, for all later searches.
    pub fn new(problem: &'a Problem, proved: &'a [Proved<'a>]) -> Self {
        let account = Account::new(attempts::LINK_LEMMA_STEPS);
        problem.claim.prove_link_lemma(&mut |task| {
            find_argument(task, &attempts::FOR_LINK_LEMMA, &account).map_err(drop)
        });
        Self {
            problem,
            proved,
            account: Account::new(attempts::CLAIM_STEPS),
        }
    }

    /// Tries the cheap searches before the costly ones. The expected verdict only changes their order,
    /// except that `checked` asks for samples in place of a long search.
    pub fn outcome(self, expected: Verdict) -> Result<Finding> {
        let is_sketched_first = self.problem.has_two_points()
            && !self.problem.is_at_one_point()
            && expected != Verdict::Checked;
        if is_sketched_first && let Some(finding) = self.by_sketch()? {
            return Ok(finding);
        }
        if let Err(limit) = self.problem.multiplied_out() {
            return Ok(Finding::Undecided(limit.to_string()));
        }
        if let Some(finding) = self.at_a_glance(expected)? {
            return Ok(finding);
        }
        if let Some(refuted) = self.refutation(Effort::Quick) {
            return Ok(refuted);
        }
        if expected == Verdict::Checked {
            return Ok(self.sample());
        }
        if let Some(corner) = self.corner() {
            return Ok(Finding::Undecided(
                Obstacle::MayBeUndefined(corner).reason(),
            ));
        }
        if !is_sketched_first && let Some(finding) = self.by_sketch()? {
            return Ok(finding);
        }
        let obstacle = match self.derivation(&attempts::in_earnest(self.problem), None)? {
            Ok(derivation) => return self.unless_vacuous(derivation),
            Err(obstacle) => obstacle,
        };
        let refuted = self.refutation(Effort::Thorough);
        Ok(refuted.unwrap_or_else(|| Finding::Undecided(obstacle.reason())))
    }

    fn lemmas(&self, form: Form) -> Vec<Lemma<'_>> {
        lemmas_for(&self.problem.claim, form, self.proved)
    }

    pub fn at_a_glance(&self, expected: Verdict) -> Result<Option<Finding>> {
        if expected == Verdict::Proved
            && let Ok(derivation) = self.derivation(&attempts::at_a_glance(self.problem), None)?
        {
            return self.unless_vacuous(derivation).map(Some);
        }
        Ok(None)
    }

    /// Tries proofs in several steps, with lemmas at suitable values and names for large parts. The
    /// search for such a sketch may come upon a counterexample.
    fn by_sketch(&self) -> Result<Option<Finding>> {
        let forms = attempts::forms_to_sketch(self.problem, &self.lemmas(Form::Plain));
        for form in forms {
            if let Some(finding) = self.by_sketch_of(form)? {
                return Ok(Some(finding));
            }
        }
        Ok(None)
    }

    fn by_sketch_of(&self, form: Form) -> Result<Option<Finding>> {
        let claim = &self.problem.claim;
        let Some(sketch) = find_sketch(claim, form, &self.lemmas(form)) else {
            return Ok(None);
        };
        let mut failures = sketch
            .failures
            .iter()
            .flat_map(|failure| completions(claim, failure));
        if let Some(found) = failures.find_map(|point| Refutation::new(claim, &point)) {
            return Ok(Some(Finding::Refuted(found)));
        }
        for (kind, variant) in &sketch.sketches {
            let attempts = [attempts::sketched(form, *kind)];
            if let Ok(derivation) = self.derivation(&attempts, Some((variant, &sketch.lemmas)))? {
                return self.unless_vacuous(derivation).map(Some);
            }
        }
        Ok(None)
    }

    fn derivation(
        &self,
        attempts: &[ProofAttempt],
        sketched: Option<(&ProofSketch, &[Lemma])>,
    ) -> Result<std::result::Result<DerivedForm, Obstacle>> {
        let sketch = sketched.map(|(sketch, _)| sketch);
        let mut last = Obstacle::Search(Failure::Stuck);
        for attempt in attempts {
            if !self.account.has(attempts::GLANCE_STEPS) {
                return Ok(Err(Obstacle::Search(Failure::OutOfSteps)));
            }
            let lemmas = match sketched {
                Some((_, lemmas)) => lemmas,
                None => &self.lemmas(attempt.goal.0),
            };
            log::debug!("proof of {:?}, with {} lemmas", attempt.goal, lemmas.len());
            let derived = self.account.share(|account| {
                let mut prover = |task: &kernel::Task| {
                    find_argument(task, attempt.methods_for(task), account)
                        .map_err(|failure| Obstacle::of(task, failure))
                };
                let claim = &self.problem.claim;
                DerivedForm::new(claim, attempt.goal, sketch, lemmas, &mut prover)
            });
            match derived {
                Ok(derivation) => return Ok(Ok(derivation)),
                Err(Unproved::NoGoal) => {}
                Err(Unproved::GaveUp(obstacle)) => last = obstacle,
                Err(Unproved::Rejected(flaw)) => {
                    return Err(Error::internal(format!(
                        "the search made a certificate that the checker rejects: {flaw}"
                    )));
                }
            }
        }
        Ok(Err(last))
    }

    /// A corner that `diff` meets inside the claim's domain. No search could then find a proof.
    fn corner(&self) -> Option<NoValue> {
        let conclusion = self.problem.claim.statement().conclusion.term();
        let mut needs = conclusion.side_conditions().into_iter();
        let corner = needs.find(|need| need.otherwise.is_corner())?;
        let mut goal = self.problem.relaxed().statement.clone();
        goal.conclusion = corner.holds;
        // Defining equations may keep the claim away from a corner, but only where assumptions
        // narrow them.
        let is_narrowed =
            self.problem.claim.is_physical() && self.problem.setup.narrows_the_model();
        let goal = Goal::new(&goal, Expansion::Full)
            .ok()
            .filter(|_| !is_narrowed)?;
        has_failing_point(&goal).then_some(corner.otherwise)
    }

    /// A claim about no point at all is not called proved.
    fn unless_vacuous(&self, derivation: DerivedForm) -> Result<Finding> {
        let claim = &self.problem.claim;
        let point = match self.point_of_premises() {
            Ok(point) => point,
            Err(reason) => return Ok(Finding::Undecided(reason)),
        };
        let conclusion = claim.relaxed().conclusion.substitute(&point);
        if matches!(conclusion.truth(POINT_PRECISION), Ok(false)) {
            return Err(Error::internal(
                "a proof was found, yet the claim fails at a point",
            ));
        }
        let theorem = Theorem::new(claim, derivation, point);
        let theorem = theorem.ok_or_else(|| Error::internal("the kernel rejects a point"))?;
        Ok(Finding::Proved(theorem))
    }

    fn point_of_premises(&self) -> std::result::Result<ExactPoint, String> {
        // The conclusion has no say here, and may be costly to multiply out.
        let claim = &self.problem.claim;
        let constrained = claim.constrained().without_conclusion();
        let relaxed = claim.relaxed().without_conclusion();
        let relaxed = Goal::new(&relaxed, Expansion::Full)
            .or_else(|_| Goal::new(&relaxed, Expansion::Compact));
        let relaxed = relaxed.map_err(|limit| limit.to_string())?;
        let points = self.points(&relaxed);
        let admitted = |point: &ExactPoint| {
            (constrained.is_point(point) && constrained.admits(point)).then(|| point.clone())
        };
        let find = |effort| points.find(&constrained, Wanted::Admitted, effort, &admitted);
        match find(Effort::Quick) {
            Some(point) => Ok(point),
            None if self.has_no_point(&constrained, &relaxed) => Err(CONTRADICTION.to_owned()),
            None => find(Effort::Thorough).ok_or_else(|| NO_POINT.to_owned()),
        }
    }

    fn points<'b>(&'b self, relaxed: &'b Goal) -> Points<'b> {
        let Problem { claim, witness, .. } = self.problem;
        Points {
            claim,
            witness,
            relaxed,
        }
    }

    fn has_no_point(&self, constrained: &Statement, relaxed: &Goal) -> bool {
        let is_empty = |goal: &Goal| {
            let account = &Account::new(attempts::CLAIM_STEPS);
            is_impossible(
                &goal.domain(),
                &goal.auxiliaries,
                attempts::GLANCE_STEPS,
                account,
            )
        };
        let premises: Vec<_> = constrained.conditions().cloned().collect();
        let solved = self.problem.claim.goal(Form::Solved, Expansion::Full);
        Implication::new(&premises, &Condition::any([])).is_evident()
            || is_empty(relaxed)
            || matches!(solved, Some(Ok(goal)) if is_empty(&goal))
    }

    fn refutation(&self, effort: Effort) -> Option<Finding> {
        log::debug!("counterexample, with effort {effort:?}");
        let claim = &self.problem.claim;
        let judge = |point: &ExactPoint| Refutation::new(claim, point);
        let points = self.points(self.problem.relaxed());
        let found = points.find(&claim.constrained(), Wanted::Failing, effort, &judge);
        found.map(Finding::Refuted)
    }

    /// Evaluates the claim at seeded points of its domain, for `expect: checked`.
    fn sample(&self) -> Finding {
        let claim = &self.problem.claim;
        let Ok(first) = self.point_of_premises() else {
            return Finding::Undecided(NO_POINT.to_owned());
        };
        let exact = claim.constrained();
        let solved = claim
            .solved(&exact)
            .and_then(|statement| Goal::new(&statement, Expansion::Full).ok());
        let mut points = match &solved {
            Some(goal) => samples(goal, SAMPLES),
            None => samples(self.problem.relaxed(), SAMPLES),
        };
        if points.is_empty() {
            points.push(first);
        }
        let mut holding = 0;
        for point in &mut points {
            let values = solved.iter().flat_map(|goal| &goal.statement.values);
            let values = values.filter(|(variable, _)| exact.variables.contains(variable));
            point.extend(
                values
                    .map(|(&variable, value)| (variable, value.substitute(point)))
                    .collect::<Vec<_>>(),
            );
            if let Ok(true) = exact.conclusion.substitute(point).truth(POINT_PRECISION) {
                holding += 1;
                continue;
            }
            let mut whole = completions(claim, point);
            if let Some(found) = whole.find_map(|completed| Refutation::new(claim, &completed)) {
                return Finding::Refuted(found);
            }
        }
        if 2 * holding > points.len() {
            Finding::Checked(format!(
                "holds exactly at {holding} seeded points of the domain; this is not a proof"
            ))
        } else {
            Finding::Undecided(
                "the claim could not be evaluated at most of the sampled points".to_owned(),
            )
        }
    }
}

impl Obstacle {
    fn of(task: &kernel::Task, failure: Failure) -> Self {
        match &task.step.role {
            StepRole::PremiseSideCondition(undefined)
            | StepRole::ConclusionSideCondition(undefined) => {
                Self::MayBeUndefined(undefined.clone())
            }
            _ => Self::Search(failure),
        }
    }

    /// Why the claim is undecided, and what its author could try next.
    fn reason(&self) -> String {
        const NEXT: &str = "try `steps`, narrower ranges under `assume`, a lemma under `using`, or \
                            `expect: checked` for a test at sampled points";
        match self {
            Self::MayBeUndefined(undefined) if undefined.is_corner() => {
                format!(
                    "{undefined}; compare two points instead, as in `f <= at(f, x, y)` with `x <= y` \
                     under `assume`"
                )
            }
            Self::MayBeUndefined(undefined) if undefined.cause == Cause::Unclear => {
                undefined.to_string()
            }
            Self::MayBeUndefined(undefined) => format!(
                "could not show that {}; if that is meant, say so under `assume`",
                undefined.denial()
            ),
            Self::Search(Failure::OutOfSteps) => format!(
                "the limit on work was reached before a proof or a counterexample was found; {NEXT}"
            ),
            Self::Search(_) => {
                format!("no method found a proof, and no counterexample was found; {NEXT}")
            }
        }
    }
}
