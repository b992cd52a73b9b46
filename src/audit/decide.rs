//! Gives claims their verdicts: which search gets a turn when, and what its outcome means.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::claim::{Claim, ClaimSet, Task};
use super::points::{Counterexample, ExactPoint, POINT_PRECISION};
use super::problem::Problem;
use super::proof::{GoalProof, Unproved};
use super::verdict::{Decision, Evidence, Verdict};
use crate::error::{Error, Result};
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::Statement;
use crate::language::Cause;
use crate::search::{Effort, Failure, find_certificate};

/// For each obligation. Most true claims need no more.
const GLANCE_STEPS: usize = 100_000;
/// About two seconds.
const PROOF_STEPS: usize = 6_400_000;

impl ClaimSet {
    /// Decides the claims with these indices, and the lemmas that they use. It fails only for a
    /// bug: a certificate that the checker rejects.
    pub fn decide(
        &self,
        wanted: impl IntoIterator<Item = usize>,
    ) -> Result<BTreeMap<usize, Decision>> {
        let mut is_needed = vec![false; self.claims.len()];
        wanted.into_iter().for_each(|index| is_needed[index] = true);
        for (index, claim) in self.claims.iter().enumerate().rev() {
            for &lemma in &claim.lemmas {
                is_needed[lemma] |= is_needed[index];
            }
        }
        let mut pending: Vec<usize> = (0..is_needed.len())
            .filter(|&index| is_needed[index])
            .collect();
        let mut decisions = BTreeMap::new();
        while !pending.is_empty() {
            let is_ready = |index: &mut usize| {
                self.claims[*index]
                    .lemmas
                    .iter()
                    .all(|lemma| decisions.contains_key(lemma))
            };
            let ready: Vec<usize> = pending.extract_if(.., is_ready).collect();
            let decide = |index: usize| {
                let claim = &self.claims[index];
                let decision = self.decide_one(claim, &decisions);
                Ok((
                    index,
                    decision
                        .map_err(|error| error.within(format!("claim `{}`", claim.wording.id)))?,
                ))
            };
            let decided: Result<Vec<_>> =
                ready.into_par_iter().with_max_len(1).map(decide).collect();
            decisions.extend(decided?);
        }
        Ok(decisions)
    }

    /// Decides every claim of the user's files.
    pub fn decide_own(&self) -> Result<BTreeMap<usize, Decision>> {
        let mut decisions = self.decide(self.wordings().map(|(index, _)| index))?;
        decisions.retain(|&index, _| !self.claims[index].is_borrowed);
        Ok(decisions)
    }

    fn decide_one(&self, claim: &Claim, earlier: &BTreeMap<usize, Decision>) -> Result<Decision> {
        let problem = match &claim.task {
            Task::Algebra(problem) => problem,
            Task::Simulation(simulation) => return Ok(simulation.decide()),
        };
        let proved =
            claim
                .lemmas
                .iter()
                .filter_map(|&lemma| match earlier[&lemma].evidence.as_deref() {
                    Some(Evidence::Proof { proof, .. }) => Some((lemma, &proof.goal.statement)),
                    _ => None,
                });
        let outcome = Trial::new(problem, proved.collect()).outcome(claim.wording.expect)?;
        Ok(self.explain(claim, problem, outcome))
    }
}

pub(super) enum Outcome {
    Settled(Evidence),
    /// Holds at this many points.
    Sampled(usize),
    Undecided(String),
}

struct Trial<'a> {
    problem: &'a Problem,
    /// The lemmas that are proved, each with its claim's index.
    lemmas: Vec<(usize, &'a Statement)>,
    /// A proof of any of these is a proof of the claim. The easiest comes first.
    provable: Vec<Arc<Goal>>,
    /// The goal whose points are those of the claim. `None` if it is too large.
    exact: Option<Arc<Goal>>,
}

impl<'a> Trial<'a> {
    fn new(problem: &'a Problem, lemmas: Vec<(usize, &'a Statement)>) -> Self {
        let plain = problem.goal().ok();
        let mut provable = Vec::from_iter(plain.clone());
        let exact = match &problem.tied {
            None => plain,
            Some((ties, statement)) => {
                let tied = Goal::new(statement, Expansion::Full).ok().map(Arc::new);
                provable.extend(tied.clone().filter(|_| ties.narrow_nothing));
                tied
            }
        };
        Self {
            problem,
            lemmas,
            provable,
            exact,
        }
    }

    /// The expectation orders the searches. Only `checked` changes what they can conclude.
    fn outcome(mut self, expected: Verdict) -> Result<Outcome> {
        if expected == Verdict::Proved
            && let Ok(proof) = self.proof(GLANCE_STEPS)?
        {
            return self.unless_vacuous(proof);
        }
        if let Some(refuted) = self.refutation(Effort::Quick) {
            return Ok(refuted);
        }
        let reason = match expected {
            Verdict::Checked => return Ok(self.sample()),
            _ => {
                self.add_compact_goal();
                match self.proof(PROOF_STEPS / self.provable.len().max(1))? {
                    Ok(proof) => return self.unless_vacuous(proof),
                    Err(unproved) => self.reason(&unproved),
                }
            }
        };
        Ok(self
            .refutation(Effort::Thorough)
            .unwrap_or(Outcome::Undecided(reason)))
    }

    fn add_compact_goal(&mut self) {
        let full = self
            .problem
            .goal()
            .ok()
            .filter(|goal| goal.expansion == Expansion::Full);
        let compact = full.and_then(|full| {
            let compact = Goal::new(&self.problem.statement, Expansion::Compact).ok()?;
            (compact.stand_ins.iter().count() > full.stand_ins.iter().count())
                .then(|| Arc::new(compact))
        });
        self.provable.extend(compact);
    }

    fn proof(&self, steps: usize) -> Result<std::result::Result<GoalProof, Unproved>> {
        let mut last = Unproved::Search(Failure::OutOfSteps);
        for goal in &self.provable {
            let instances = self
                .lemmas
                .iter()
                .map(|(index, lemma)| (*index, lemma.instance(&goal.statement.values)));
            match GoalProof::find(goal, instances.collect(), steps) {
                Ok(proof) => return Ok(Ok(proof)),
                Err(Unproved::Rejected(flaw)) => {
                    return Err(Error::internal(format!(
                        "the search made a certificate that the checker rejects: {flaw}"
                    )));
                }
                Err(unproved) => last = unproved,
            }
        }
        Ok(Err(last))
    }

    /// A claim about no point at all is not called proved.
    fn unless_vacuous(&self, proof: GoalProof) -> Result<Outcome> {
        let point = match self.point_of_premises() {
            Ok(point) => point,
            Err(reason) => return Ok(Outcome::Undecided(reason)),
        };
        if self
            .exact
            .as_ref()
            .and_then(|goal| goal.statement.counterexample_at(&point))
            .is_some()
        {
            return Err(Error::internal(
                "a proof was found, yet the claim fails at a point",
            ));
        }
        Ok(Outcome::Settled(Evidence::Proof { proof, point }))
    }

    fn point_of_premises(&self) -> std::result::Result<ExactPoint, String> {
        let find = |effort| {
            self.exact
                .as_ref()?
                .point_of_premises(&self.problem.witness, effort)
        };
        let is_empty = |goal: &Arc<Goal>| {
            let (domain, stand_ins) = (goal.domain(), &goal.stand_ins);
            find_certificate(&domain, stand_ins, &[], GLANCE_STEPS)
                .is_ok_and(|certificate| certificate.check(&domain, stand_ins).is_ok())
        };
        match find(Effort::Quick) {
            Some(point) => Ok(point),
            None if self.exact.iter().any(is_empty) => Err("no point meets the assumptions: they \
                                                            contradict each other, the ranges or \
                                                            the model"
                .to_owned()),
            None => find(Effort::Thorough)
                .ok_or_else(|| "no point was found that meets the assumptions".to_owned()),
        }
    }

    fn refutation(&self, effort: Effort) -> Option<Outcome> {
        let goal = self.exact.as_ref()?;
        Some(refuted(
            goal,
            goal.counterexample(&self.problem.witness, effort)?,
        ))
    }

    fn sample(&self) -> Outcome {
        let (Ok(first), Some(goal)) = (self.point_of_premises(), &self.exact) else {
            return Outcome::Undecided("no point was found that meets the assumptions".to_owned());
        };
        let (mut points, mut holding) = (goal.samples(), 0);
        if points.is_empty() {
            points.push(first);
        }
        for point in &points {
            if let Ok(true) = goal
                .statement
                .conclusion
                .substitute(point)
                .truth(POINT_PRECISION)
            {
                holding += 1;
            } else if let Some(counterexample) = goal.statement.counterexample_at(point) {
                return refuted(goal, counterexample);
            }
        }
        match 2 * holding > points.len() {
            true => Outcome::Sampled(holding),
            false => Outcome::Undecided(
                "the claim could not be evaluated at most of the sampled points".to_owned(),
            ),
        }
    }

    fn reason(&self, unproved: &Unproved) -> String {
        let reason = match unproved {
            Unproved::MayLackValue(lack) if lack.cause == Cause::Unclear => {
                return lack.to_string();
            }
            Unproved::MayLackValue(lack) => format!("could not show that {}", lack.denial()),
            Unproved::Search(Failure::OutOfSteps) => {
                "the step budget ran out before a proof or a counterexample was found".to_owned()
            }
            _ => "no method found a proof, and no counterexample was found".to_owned(),
        };
        match &self.problem.tied {
            Some((ties, _)) if ties.narrow_nothing => {
                format!("{reason}; the prover may not get enough from the model's ties")
            }
            Some(_) => format!(
                "{reason}; the prover cannot use the model's ties here, since they might narrow a \
                 range or a value that you gave"
            ),
            None => reason,
        }
    }
}

fn refuted(goal: &Goal, counterexample: Counterexample) -> Outcome {
    Outcome::Settled(Evidence::Counterexample {
        statement: goal.statement.clone(),
        counterexample,
    })
}
