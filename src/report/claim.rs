//! One claim with its verdict, and with those of its steps.

use serde::Serialize;

use super::statement::Premises;
use crate::audit::{ClaimSet, Decision, Decisions, Verdict, Wording};

#[derive(Debug, Clone, Serialize)]
pub struct ClaimView {
    #[serde(flatten)]
    pub wording: Wording,
    #[serde(flatten)]
    pub decision: Decision,
    /// With these, the claim and its steps stand alone.
    pub conditions: Premises,
    #[serde(skip)]
    pub conditions_of_shown: Premises,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<StepView>,
    /// Of the formula under `shows`, if that has a meaning.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shows_verdict: Option<Verdict>,
}

#[derive(Debug, Clone, Serialize)]
pub struct StepView {
    /// The claim's id, and the number.
    pub id: String,
    /// From 1.
    pub number: usize,
    /// With its left side, also where that was left out.
    pub step: String,
    pub why: Option<String>,
    pub expect: Verdict,
    #[serde(flatten)]
    pub decision: Decision,
}

impl StepView {
    pub fn is_as_expected(&self) -> bool {
        self.decision.verdict() == self.expect
    }
}

impl ClaimView {
    pub fn new(set: &ClaimSet, index: usize, decisions: &Decisions) -> Self {
        let step = |(&step, number): (&usize, usize)| {
            let wording = set.wording(step);
            StepView {
                id: wording.id.clone(),
                number,
                step: wording.claim.clone(),
                why: wording.title.clone(),
                expect: wording.expect,
                decision: decisions[&step].clone(),
            }
        };
        Self {
            wording: set.wording(index).clone(),
            decision: decisions[&index].clone(),
            conditions: Premises::of(set, &[&[index], set.steps(index)].concat()),
            conditions_of_shown: Premises::of(set, &[set.shown(index).unwrap_or(index)]),
            steps: set.steps(index).iter().zip(1..).map(step).collect(),
            shows_verdict: set.shown(index).map(|shown| decisions[&shown].verdict()),
        }
    }

    /// What a reader must be told of the formula under `shows`, if it was not decided as it should be.
    pub fn doubt_of_shown(&self) -> Option<String> {
        self.wording.shows.as_ref()?;
        let expected = self.wording.expected_of_shown();
        let cause = match self.shows_verdict {
            Some(verdict) if verdict == expected => return None,
            Some(verdict) => format!("it is {}", verdict.name()),
            None => "it is no condition that fdnash can read".to_owned(),
        };
        Some(format!("this formula is not {}: {cause}", expected.name()))
    }

    /// What stands over a claim that is proved although one of its steps is not.
    pub fn flaw(&self) -> Option<&'static str> {
        let has = |verdict| {
            self.steps
                .iter()
                .any(|step| step.decision.verdict() == verdict)
        };
        if self.decision.verdict() != Verdict::Proved {
            None
        } else if has(Verdict::Refuted) {
            Some("bad step")
        } else {
            (has(Verdict::Undecided) || has(Verdict::Checked)).then_some("open step")
        }
    }

    /// Of the claim itself, whatever its steps are.
    pub fn is_as_expected(&self) -> bool {
        self.decision.verdict() == self.wording.expect
    }

    /// A line for each step whose verdict is not the expected one, and then for the claim.
    pub fn surprises(&self) -> Vec<String> {
        let claim = format!("claim `{}`", self.wording.id);
        let steps = self.steps.iter().map(|step| {
            let name = format!("step {} of {claim}", step.number);
            (name, &step.decision, step.expect)
        });
        let all = steps.chain([(claim.clone(), &self.decision, self.wording.expect)]);
        all.filter(|(_, decision, expected)| decision.verdict() != *expected)
            .map(|(name, decision, expected)| {
                let (found, expected) = (decision.verdict().name(), expected.name());
                format!("{name} is {found}, but {expected} was expected")
            })
            .collect()
    }
}
