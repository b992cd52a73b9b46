//! What the audit found.

use std::fmt;

use indexmap::IndexMap;
use itertools::Itertools;

use super::Certificate;

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    Refuted,
    Checked,
    Undecided,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Proved, Self::Refuted, Self::Checked, Self::Undecided];

    pub fn name(self) -> &'static str {
        ["proved", "refuted", "checked", "undecided"][self as usize]
    }
}

/// Exact fractions by the names of their variables.
pub type NamedPoint = IndexMap<String, String>;

#[derive(Debug, Clone, serde::Serialize)]
pub struct Decision {
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<NamedPoint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Decision {
    pub(super) fn new(verdict: Verdict, reason: Option<String>) -> Self {
        Self {
            verdict,
            certificate: None,
            counterexample: None,
            reason,
        }
    }

    /// The counterexample, or else the certificate's point, as `x = 1/2, y = 0`.
    pub fn point_text(&self) -> Option<String> {
        let certified = self
            .certificate
            .as_ref()
            .map(|certificate| &certificate.point);
        let point = self.counterexample.as_ref().or(certified)?;
        Some(match point.is_empty() {
            true => "any values".to_owned(),
            false => point
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .join(", "),
        })
    }
}

/// How many claims have each verdict.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Tally(IndexMap<&'static str, usize>);

impl Tally {
    pub fn of(verdicts: impl Iterator<Item = Verdict> + Clone) -> Self {
        let count = |wanted: Verdict| {
            verdicts
                .clone()
                .filter(|&verdict| verdict == wanted)
                .count()
        };
        Self(
            Verdict::ALL
                .map(|verdict| (verdict.name(), count(verdict)))
                .into(),
        )
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut counts = self.0.iter().map(|(name, count)| format!("{count} {name}"));
        formatter.write_str(&counts.join(", "))
    }
}
