//! A claim's verdict, which is read off what the kernel has made.

use crate::elaborate::{Claim, Refutation, Theorem};
use crate::input::Fields;

/// What the audit makes of a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It holds at every point of its domain, by a certificate that was checked.
    Proved,
    /// It fails at a point of its domain.
    Refuted,
    /// It was only sampled or simulated.
    Checked,
    /// Neither a proof nor a counterexample was found.
    Undecided,
}

impl Verdict {
    pub(crate) const ALL: [Self; 4] = [Self::Proved, Self::Refuted, Self::Checked, Self::Undecided];

    /// What a claim or a step has under `expect`.
    pub(super) fn expected_by(fields: &Fields) -> crate::error::Result<Self> {
        let verdicts = Self::ALL.map(|verdict| (verdict.name(), verdict));
        let expected = fields.read("expect", |expect| expect.choice(&verdicts))?;
        Ok(expected.unwrap_or(Self::Proved))
    }

    /// As a claim file's `expect` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Checked => "checked",
            Self::Undecided => "undecided",
        }
    }
}

/// What a verdict rests on. Only the kernel can make the first two.
#[derive(Debug)]
pub(super) enum Finding {
    Proved(Theorem),
    Refuted(Refutation),
    /// The text says how it was checked.
    Checked(String),
    /// The text says why.
    Undecided(String),
}

impl Finding {
    /// Whether its proof or its counterexample, if it has one, is of this claim.
    pub fn is_of(&self, claim: &Claim) -> bool {
        match self {
            Self::Proved(theorem) => theorem.is_of(claim),
            Self::Refuted(refutation) => refutation.is_of(claim),
            Self::Checked(_) | Self::Undecided(_) => true,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Proved(_) => Verdict::Proved,
            Self::Refuted(_) => Verdict::Refuted,
            Self::Checked(_) => Verdict::Checked,
            Self::Undecided(_) => Verdict::Undecided,
        }
    }
}
