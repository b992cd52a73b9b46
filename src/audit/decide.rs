//! Gives claims their verdicts: which search gets a turn when, and what its outcome means.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use rayon::prelude::*;

use super::attempts::{self, ProofAttempt};
use super::claim::{ClaimSet, Entry, Subject};
use super::explain::Explainer;
use super::lemmas::{Proved, lemmas_for};
use super::verdict::{Decision, Finding, Link, Verdict};
use crate::audit::problem::Problem;
use crate::elaborate::{Claim, DerivedForm, Form, Theorem};
use crate::error::{Error, Result};
use crate::kernel::boxes::Implication;
use crate::kernel::goal::{Goal, StepRole};
use crate::kernel::statement::{ExactPoint, Origin, Statement};
use crate::kernel::{
    self, Counterexample, Expansion, Lemma, POINT_PRECISION, ProofSketch, Unproved,
};
use crate::language::{Cause, Condition, NoValue};
use crate::output::Observer;
use crate::search::{
    Account, Effort, Failure, Points, Wanted, WitnessSearch, completions, find_argument,
    find_certificate, find_sketch, has_failing_point, samples,
};

const SAMPLES: usize = 1000;
/// Each costs a proof that no network has the point's values.
const TRIES_BEYOND_MODEL: usize = 8;
/// After this many of a claim's steps are undecided, its later steps get only a glance.
const MAX_UNDECIDED_STEPS: usize = 3;
const TOO_MANY_UNDECIDED: &str =
    "three earlier steps are undecided, so this one got only a short try; settle those first";
const NO_POINT: &str = "no point was found that meets the assumptions";
const CONTRADICTION: &str =
    "no point meets the assumptions: they contradict each other, the ranges or the model";

/// By the claims' indices.
type Decisions = BTreeMap<usize, Decision>;

impl ClaimSet {
    /// Decides the claims with these indices, their parts, and the lemmas that they use. It fails
    /// only for a bug: a certificate that the checker rejects.
    pub fn decide(&self, claims: &[usize], observer: &dyn Observer) -> Result<Decisions> {
        let mut decisions = Decisions::new();
        self.decide_more(claims, &mut decisions, observer)?;
        Ok(decisions)
    }

    /// The same, where some are decided already.
    pub fn decide_more(
        &self,
        claims: &[usize],
        decisions: &mut Decisions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let steps = claims.iter().flat_map(|&claim| self.steps(claim));
        let shown = claims.iter().filter_map(|&claim| self.claims[claim].shown);
        let mut wanted = Vec::from_iter(steps.chain(claims).copied().chain(shown));
        wanted.retain(|index| !decisions.contains_key(index));
        let round = |claims: Vec<usize>, earlier: Option<&Decisions>| {
            let decided = claims.into_par_iter().with_max_len(1).map(|index| {
                let id = &self.wording(index).id;
                let decide = || self.decide_one(&self.claims[index], earlier);
                let decision = observer.during(&format!("deciding `{id}`"), decide);
                let decision = decision.map_err(|error| error.within(format!("claim `{id}`")))?;
                Ok(decision.map(|decision| (index, decision)))
            });
            decided
                .filter_map(Result::transpose)
                .collect::<Result<Decisions>>()
        };
        // What is plain need not wait for earlier steps, or for lemmas that nobody asked for.
        let offered = wanted
            .iter()
            .filter(|&&index| self.has_unasked_lemmas(index));
        decisions.extend(round(offered.copied().collect(), None)?);
        let mut pending = BTreeSet::from_iter(wanted.iter().copied());
        pending.retain(|index| !decisions.contains_key(index));
        for (index, claim) in self.claims.iter().enumerate().rev() {
            if pending.contains(&index) {
                pending.extend(
                    claim
                        .lemmas
                        .iter()
                        .filter(|&lemma| !decisions.contains_key(lemma)),
                );
            }
        }
        while !pending.is_empty() {
            let is_decided = |lemma| decisions.contains_key(lemma);
            let is_ready = |&index: &usize| self.claims[index].lemmas.iter().all(is_decided);
            let ready = pending.extract_if(.., is_ready).collect();
            decisions.extend(round(ready, Some(decisions))?);
        }
        Ok(())
    }

    /// Whether the claim and all its parts have their verdicts.
    pub fn is_decided(&self, claim: usize, decisions: &Decisions) -> bool {
        let Entry { steps, shown, .. } = &self.claims[claim];
        let mut parts = steps.iter().chain(shown).chain([&claim]);
        parts.all(|part| decisions.contains_key(part))
    }

    /// Decides every claim of the user's files.
    pub fn decide_own(&self, observer: &dyn Observer) -> Result<Decisions> {
        self.decide(&self.own(), observer)
    }

    fn has_unasked_lemmas(&self, index: usize) -> bool {
        let claim = &self.claims[index];
        claim.wording.using.is_empty()
            && claim
                .lemmas
                .iter()
                .any(|&lemma| self.claims[lemma].is_borrowed || self.claims[lemma].is_step())
            && matches!(&claim.task, Subject::Algebra(problem) if !problem.has_two_points())
    }

    fn follows_too_many_undecided(&self, step: &Entry, earlier: &Decisions) -> bool {
        let undecided = step.lemmas.iter().filter(|&lemma| {
            self.claims[*lemma].is_step() && earlier[lemma].verdict() == Verdict::Undecided
        });
        step.is_step() && undecided.count() >= MAX_UNDECIDED_STEPS
    }

    /// Before its lemmas are decided, a claim gets a glance, which may leave it open.
    fn decide_one(&self, claim: &Entry, earlier: Option<&Decisions>) -> Result<Option<Decision>> {
        let problem = match &claim.task {
            Subject::Algebra(problem) => problem,
            Subject::Simulation(simulation) => return Ok(Some(simulation.decide())),
        };
        let proved = claim.lemmas.iter().filter_map(|&lemma| {
            Some(Proved {
                key: lemma,
                theorem: earlier?[&lemma].theorem()?,
                is_step: self.claims[lemma].is_step(),
            })
        });
        let proved = Vec::from_iter(proved);
        let (id, start) = (&claim.wording.id, Instant::now());
        log::debug!("claim `{id}`: taken up");
        let trial = Trial::new(problem, &proved);
        let finding = match earlier {
            Some(earlier) if self.follows_too_many_undecided(claim, earlier) => {
                let finding = trial.at_a_glance(claim.wording.expect)?;
                finding.or(Some(Finding::Undecided(TOO_MANY_UNDECIDED.to_owned())))
            }
            Some(_) => Some(trial.outcome(claim.wording.expect)?),
            None => trial.at_a_glance(claim.wording.expect)?,
        };
        let Some(finding) = finding else {
            return Ok(None);
        };
        let mut decision = Explainer::new(self, claim, problem).decision(finding)?;
        if decision.verdict() == Verdict::Refuted {
            for (link, number) in problem.links().iter().zip(1..) {
                let finding = Trial::new(link, &proved).outcome(Verdict::Proved)?;
                decision.links.push(Link {
                    number,
                    link: link.text.whole().line(),
                    decision: Explainer::new(self, claim, link).decision(finding)?,
                });
            }
        }
        log::info!("claim `{id}`: decided in {:.1?}", start.elapsed());
        Ok(Some(decision))
    }
}

/// One claim on its way to an outcome.
struct Trial<'a> {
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
    fn new(problem: &'a Problem, proved: &'a [Proved<'a>]) -> Self {
        Self {
            problem,
            proved,
            account: Account::new(attempts::CLAIM_STEPS),
        }
    }

    /// The expectation orders the searches. Only `checked` changes what they can conclude.
    fn outcome(self, expected: Verdict) -> Result<Finding> {
        let claim = &self.problem.claim;
        let is_sketched_first = self.problem.has_two_points() && expected != Verdict::Checked;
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
                Obstacle::MayBeUndefined(corner).reason(claim),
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
        Ok(refuted.unwrap_or_else(|| Finding::Undecided(obstacle.reason(claim))))
    }

    fn lemmas(&self, form: Form) -> Vec<Lemma<'_>> {
        lemmas_for(&self.problem.claim, form, self.proved)
    }

    fn at_a_glance(&self, expected: Verdict) -> Result<Option<Finding>> {
        if expected == Verdict::Proved
            && let Ok(derivation) = self.derivation(&attempts::at_a_glance(self.problem), None)?
        {
            return self.unless_vacuous(derivation).map(Some);
        }
        Ok(None)
    }

    fn by_sketch(&self) -> Result<Option<Finding>> {
        let forms = attempts::forms_to_sketch(self.problem, &self.lemmas(Form::Plain));
        let mut findings = forms.into_iter().map(|form| self.by_sketch_of(form));
        findings.find_map(Result::transpose).transpose()
    }

    fn by_sketch_of(&self, form: Form) -> Result<Option<Finding>> {
        let claim = &self.problem.claim;
        let Some(sketch) = find_sketch(claim, form, &self.lemmas(form)) else {
            return Ok(None);
        };
        let mut failures = sketch
            .failures
            .iter()
            .flat_map(|failure| completions(claim, claim.whole(), failure));
        if let Some(found) = failures.find_map(|point| claim.counterexample(&point)) {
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
        let side_conditions = self
            .problem
            .claim
            .exact()
            .conclusion
            .term()
            .side_conditions();
        let corner = side_conditions
            .into_iter()
            .find(|side_condition| side_condition.otherwise.is_corner())?;
        let mut goal = self.problem.relaxed().statement.clone();
        goal.conclusion = corner.holds;
        // Defining equations may keep the claim away from a corner, but only where assumptions
        // narrow them.
        let is_narrowed = self.problem.claim.is_physical() && self.problem.is_narrowed();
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
        let points = Points::new(claim, &relaxed, &self.problem.witness);
        let admitted = |point: &ExactPoint| {
            (constrained.is_point(point) && constrained.admits(point)).then(|| point.clone())
        };
        let find = |effort| points.find([&constrained; 2], Wanted::Admitted, effort, &admitted);
        match find(Effort::Quick) {
            Some(point) => Ok(point),
            None if self.has_no_point(&constrained, &relaxed) => Err(CONTRADICTION.to_owned()),
            None => find(Effort::Thorough).ok_or_else(|| NO_POINT.to_owned()),
        }
    }

    fn has_no_point(&self, constrained: &Statement, relaxed: &Goal) -> bool {
        let is_empty = |goal: &Goal| {
            let domain = goal.domain();
            let (steps, account) = (attempts::GLANCE_STEPS, Account::new(attempts::CLAIM_STEPS));
            find_certificate(&domain, &goal.auxiliaries, &[], steps, &account)
                .is_ok_and(|certificate| certificate.check(&domain, &goal.auxiliaries).is_ok())
        };
        let premises = Vec::from_iter(constrained.conditions().cloned());
        let solved = self.problem.claim.goal(Form::Solved, Expansion::Full);
        Implication::new(&premises, &Condition::any([])).is_evident()
            || is_empty(relaxed)
            || matches!(solved, Some(Ok(goal)) if is_empty(&goal))
    }

    fn refutation(&self, effort: Effort) -> Option<Finding> {
        log::debug!("counterexample, with effort {effort:?}");
        let claim = &self.problem.claim;
        let statements = [&claim.exact(), claim.whole()];
        let judge = |point: &ExactPoint| claim.counterexample(point);
        let points = Points::new(claim, self.problem.relaxed(), &self.problem.witness);
        let found = points.find(statements, Wanted::Failing, effort, &judge);
        let found = found.or_else(|| self.beyond_model(&points, effort));
        found.map(Finding::Refuted)
    }

    fn beyond_model(&self, points: &Points, effort: Effort) -> Option<Counterexample> {
        let claim = &self.problem.claim;
        let undoubted = claim.undoubted()?;
        let (tries, witnesses) = (Cell::new(0), WitnessSearch::default());
        let judge = |point: &ExactPoint| {
            if tries.get() == TRIES_BEYOND_MODEL {
                return Some(None);
            }
            Counterexample::judge(&undoubted, point)?;
            tries.set(tries.get() + 1);
            claim
                .counterexample_beyond_model(point, &witnesses)
                .map(Some)
        };
        points.find(
            [&claim.constrained(), &undoubted],
            Wanted::Failing,
            effort,
            &judge,
        )?
    }

    fn sample(&self) -> Finding {
        let claim = &self.problem.claim;
        let Ok(first) = self.point_of_premises() else {
            return Finding::Undecided(NO_POINT.to_owned());
        };
        let exact = claim.exact();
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
            point.extend(Vec::from_iter(
                values.map(|(&variable, value)| (variable, value.substitute(point))),
            ));
            if let Ok(true) = exact.conclusion.substitute(point).truth(POINT_PRECISION) {
                holding += 1;
                continue;
            }
            let mut whole = completions(claim, claim.whole(), point);
            if let Some(found) = whole.find_map(|completed| claim.counterexample(&completed)) {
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

    /// With what to try next.
    fn reason(&self, claim: &Claim) -> String {
        const NEXT: &str = "try `steps`, narrower ranges under `assume`, a lemma under `using`, or \
                            `expect: checked` for a test at sampled points";
        let reason = match self {
            Self::MayBeUndefined(undefined) if undefined.is_corner() => {
                return format!(
                    "{undefined}; compare two points instead, as in `f <= at(f, x, y)` with `x <= y` \
                     under `assume`"
                );
            }
            Self::MayBeUndefined(undefined) if undefined.cause == Cause::Unclear => {
                return undefined.to_string();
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
        };
        if claim.exact().premises_from(&[Origin::Doubtful]).is_empty() {
            return reason;
        }
        format!(
            "{reason}; a proof may not use a defining equation that could narrow a range or a value that you \
             gave, so state that under `assume`"
        )
    }
}
