//! The order of work: each claim is decided after the lemmas and the steps that it may use.

use std::collections::BTreeSet;
use std::time::Instant;

use rayon::prelude::*;

use super::claim::{ClaimSet, Entry, Subject};
use super::decision::{Decision, Decisions};
use super::lemmas::Proved;
use super::passes::{Depth, Inquiry};
use super::verdict::Verdict;
use crate::error::Result;
use crate::observer::Observer;

/// After this many of a claim's steps are undecided, its later steps get only a glance.
const MAX_UNDECIDED_STEPS: usize = 3;

impl ClaimSet {
    /// Decides the claims with these indices, their parts, and the lemmas that they use. It fails
    /// only for a bug: a certificate that the checker rejects.
    pub fn decide(&self, claims: &[usize], observer: &dyn Observer) -> Result<Decisions> {
        let mut decisions = Decisions::new();
        self.decide_more(claims, &mut decisions, observer)?;
        Ok(decisions)
    }

    /// Adds to `decisions` what these claims need, and leaves alone what is there.
    pub fn decide_more(
        &self,
        claims: &[usize],
        decisions: &mut Decisions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let steps = claims.iter().flat_map(|&claim| self.steps(claim));
        let shown = claims.iter().filter_map(|&claim| self.claims[claim].shown);
        let mut pending: BTreeSet<_> = steps.chain(claims).copied().chain(shown).collect();
        pending.retain(|index| !decisions.contains_key(index));

        // What is plain need not wait for earlier steps, or for lemmas that nobody asked for.
        let mut hasty: Vec<_> = pending.iter().copied().collect();
        hasty.retain(|&index| self.has_unasked_lemmas(index));
        decisions.extend(self.decide_together(hasty, None, observer)?);
        pending.retain(|index| !decisions.contains_key(index));

        // A lemma comes before its users, so one pass backward finds all that are needed.
        for (index, claim) in self.claims.iter().enumerate().rev() {
            if pending.contains(&index) {
                let lemmas = claim.lemmas.iter();
                pending.extend(lemmas.filter(|&lemma| !decisions.contains_key(lemma)));
            }
        }
        while !pending.is_empty() {
            let ready = pending.extract_if(.., |&index| {
                let mut lemmas = self.claims[index].lemmas.iter();
                lemmas.all(|lemma| decisions.contains_key(lemma))
            });
            decisions.extend(self.decide_together(ready.collect(), Some(decisions), observer)?);
        }
        Ok(())
    }

    /// None of these claims uses another, so each gets a thread.
    fn decide_together(
        &self,
        claims: Vec<usize>,
        earlier: Option<&Decisions>,
        observer: &dyn Observer,
    ) -> Result<Decisions> {
        let decided = claims.into_par_iter().with_max_len(1).map(|index| {
            let (claim, id) = (&self.claims[index], &self.wording(index).id);
            let decision = observer
                .during(&format!("deciding `{id}`"), || {
                    self.decide_one(claim, earlier)
                })
                .map_err(|error| error.within(format!("claim `{id}`")))?;
            Ok(decision.map(|decision| (index, decision)))
        });
        decided.filter_map(Result::transpose).collect()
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
        let depth = match earlier {
            None => Depth::FirstLook,
            Some(earlier) if self.follows_too_many_undecided(claim, earlier) => Depth::LastLook,
            Some(_) => Depth::Full,
        };
        let lemmas = claim.lemmas.iter().map(|&lemma| &self.claims[lemma]);
        let ids = lemmas
            .filter(|lemma| !lemma.is_step())
            .map(|lemma| &lemma.wording.id);
        let inquiry = Inquiry {
            variables: &self.names,
            file: &claim.file,
            proved: proved.collect(),
            unasked_lemmas: ids.filter(|id| !claim.wording.using.contains(id)).collect(),
        };
        let (id, start) = (&claim.wording.id, Instant::now());
        log::debug!("claim `{id}`: taken up");
        let decision = inquiry.decided(problem, claim.wording.expect, depth)?;
        if decision.is_some() {
            log::info!("claim `{id}`: decided in {:.1?}", start.elapsed());
        }
        Ok(decision)
    }
}
