//! Proves a goal step by step. The search only proposes: each certificate is checked here.

use std::sync::Arc;

use crate::algebra::{Formula, StandIns};
use crate::kernel::Lowering;
use crate::kernel::certificate::{Certificate, Flaw};
use crate::kernel::goal::{Goal, Role};
use crate::kernel::statement::Instance;
use crate::language::NoValue;
use crate::search::{Failure, find_certificate};

/// The share of the steps that a try without the lemmas gets first, since they can distract.
const SHARE_WITHOUT_LEMMAS: usize = 256;
const LEAST_WITHOUT_LEMMAS: usize = 25_000;

/// Why there is no proof.
#[derive(Debug, Clone)]
pub enum Unproved {
    Search(Failure),
    /// It could not be shown that this never happens.
    MayLackValue(NoValue),
    /// The search proposed what the checker rejects, which is a bug.
    Rejected(Flaw),
}

/// That one step of a goal never fails.
#[derive(Debug)]
pub struct Obligation {
    /// The index of the step.
    pub step: usize,
    pub uses_lemmas: bool,
    pub impossible: Formula,
    pub certificate: Certificate,
}

#[derive(Debug)]
pub struct GoalProof {
    pub goal: Arc<Goal>,
    /// Each with the index of its claim.
    pub lemmas: Vec<(usize, Instance)>,
    /// The goal's, and those that the lemmas add.
    pub stand_ins: StandIns,
    /// A step that says the same as an earlier one has none.
    pub obligations: Vec<Obligation>,
}

impl GoalProof {
    pub fn find(
        goal: &Arc<Goal>,
        mut lemmas: Vec<(usize, Instance)>,
        steps: usize,
    ) -> Result<Self, Unproved> {
        let mut lowering = Lowering::new(goal.expansion);
        lowering.stand_ins = goal.stand_ins.clone();
        let mut facts = Vec::new();
        // A lemma that is too large at these values is left out, which is always sound.
        lemmas.retain(|(_, instance)| {
            let fits = instance.condition.term().within_limits_of_algebra();
            fits.and_then(|()| lowering.condition(&instance.condition, true))
                .map(|fact| facts.push(fact))
                .is_ok()
        });
        let mut proof = Self {
            goal: goal.clone(),
            lemmas,
            stand_ins: lowering.stand_ins,
            obligations: Vec::new(),
        };
        proof.discharge_all(&Formula::all(facts), steps)?;
        Ok(proof)
    }

    fn discharge_all(&mut self, lemmas: &Formula, steps: usize) -> Result<(), Unproved> {
        let (goal, mut known, mut excluded) =
            (self.goal.clone(), Formula::TRUE, vec![Formula::FALSE]);
        for (index, step) in goal.steps.iter().enumerate() {
            match &step.role {
                Role::Premise => known = Formula::all([known, step.formula.clone()]),
                Role::Conclusion => self.discharge(index, &known, lemmas, steps)?,
                _ if excluded.contains(&step.formula) => {}
                Role::PremiseRequirement(lack) | Role::ConclusionRequirement(lack) => {
                    self.discharge(index, &known, lemmas, steps).map_err(
                        |unproved| match unproved {
                            Unproved::Search(_) => Unproved::MayLackValue(lack.clone()),
                            other => other,
                        },
                    )?;
                    excluded.push(step.formula.clone());
                    // The rules about stand-ins hold only inside their domains.
                    if !self.stand_ins.is_empty() {
                        known = Formula::all([known, step.formula.negated()]);
                    }
                }
            }
        }
        Ok(())
    }

    fn discharge(
        &mut self,
        step: usize,
        known: &Formula,
        lemmas: &Formula,
        steps: usize,
    ) -> Result<(), Unproved> {
        let glance = (steps / SHARE_WITHOUT_LEMMAS).max(LEAST_WITHOUT_LEMMAS);
        let tries = match *lemmas == Formula::TRUE {
            true => vec![(false, steps)],
            false => vec![(false, glance), (true, steps), (false, steps / 2)],
        };
        let mut failure = Failure::Stuck;
        for (uses_lemmas, steps) in tries {
            let used = uses_lemmas.then(|| lemmas.clone());
            let impossible = Formula::all(
                [known.clone(), self.goal.steps[step].formula.clone()]
                    .into_iter()
                    .chain(used),
            );
            match find_certificate(&impossible, &self.stand_ins, &self.goal.sums, steps) {
                Ok(certificate) => {
                    certificate
                        .check(&impossible, &self.stand_ins)
                        .map_err(Unproved::Rejected)?;
                    self.obligations.push(Obligation {
                        step,
                        uses_lemmas,
                        impossible,
                        certificate,
                    });
                    return Ok(());
                }
                Err(cause) => failure = cause,
            }
        }
        Err(Unproved::Search(failure))
    }
}
