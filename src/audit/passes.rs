//! A claim's way from its text to its verdict.
//!
//! | pass | makes | in |
//! |---|---|---|
//! | read | the texts, from YAML | `read`, `context`, `steps` |
//! | resolve | terms, on the claim's sheet | `problem`, and `environment` |
//! | state | one statement, with the model's premises | `problem`, and `elaborate` |
//! | search | a proof or a point, which nobody trusts | `trial`, and `search` |
//! | check | a `Theorem` or a `Refutation` | `elaborate`, and `kernel` |
//! | try in `eval` | the same answer once more, from the texts | `replay` |
//!
//! Every claim is stated before any is searched, so that a slip in a file is reported at once.

use std::sync::Arc;

use super::decision::{Decision, Link};
use super::explain::Explainer;
use super::lemmas::Proved;
use super::problem::{Problem, Setup};
use super::replay::tried_in_eval;
use super::trial::Trial;
use super::verdict::{Finding, Verdict};
use crate::error::{Error, Result};
use crate::language::{Chain, Text};
use crate::paper::VariableNames;

const TOO_MANY_UNDECIDED: &str =
    "three earlier steps are undecided, so this one got only a short try; settle those first";

/// How long a claim is searched.
#[derive(Clone, Copy)]
pub enum Depth {
    /// A glance, which may leave it for later.
    FirstLook,
    /// A glance, and no more.
    LastLook,
    Full,
}

/// What a claim's verdict draws on, beyond the claim itself.
pub struct Inquiry<'a> {
    pub variables: &'a VariableNames,
    /// The name of the claim's file.
    pub file: &'a str,
    pub proved: Vec<Proved<'a>>,
    /// The ids of the lemmas that were brought in for it.
    pub unasked_lemmas: Vec<&'a String>,
}

pub fn stated(text: &Text, setup: &Arc<Setup>, variables: &mut VariableNames) -> Result<Problem> {
    setup.resolve(text, variables)?.state()
}

impl Inquiry<'_> {
    /// `None` if a first look has not settled it.
    pub fn decided(
        &self,
        problem: &Problem,
        expected: Verdict,
        depth: Depth,
    ) -> Result<Option<Decision>> {
        let Some(finding) = self.searched(problem, expected, depth)? else {
            return Ok(None);
        };
        if !finding.is_of(&problem.claim) {
            return Err(Error::internal("an outcome belongs to another claim"));
        }
        let replay = tried_in_eval(problem, &finding, self.variables, self.file)?;
        let explainer = Explainer::new(problem, self.variables);
        let mut decision = explainer.decision(finding, replay, &self.unasked_lemmas);
        if decision.verdict() == Verdict::Refuted {
            decision.links = self.links(problem)?;
        }
        Ok(Some(decision))
    }

    fn searched(
        &self,
        problem: &Problem,
        expected: Verdict,
        depth: Depth,
    ) -> Result<Option<Finding>> {
        let trial = Trial::new(problem, &self.proved);
        let cut_short = || Finding::Undecided(TOO_MANY_UNDECIDED.to_owned());
        Ok(match depth {
            Depth::FirstLook => trial.at_a_glance(expected)?,
            Depth::LastLook => Some(trial.at_a_glance(expected)?.unwrap_or_else(cut_short)),
            Depth::Full => Some(trial.outcome(expected)?),
        })
    }

    /// Each comparison of a chain goes the whole way by itself.
    fn links(&self, chain: &Problem) -> Result<Vec<Link>> {
        let texts = Chain::of(chain.text.as_str()).map_or(Vec::new(), |chain| chain.links());
        let mut links = Vec::new();
        for (text, number) in texts.iter().zip(1..).filter(|_| texts.len() > 1) {
            let text = Text::new(text, None);
            let problem = stated(&text, &chain.setup, &mut self.variables.clone())?;
            let decision = self.decided(&problem, Verdict::Proved, Depth::Full)?;
            links.extend(decision.map(|decision| Link {
                number,
                link: text.whole().line(),
                decision,
            }));
        }
        Ok(links)
    }
}
