//! A verdict with its evidence, as it is reported.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::certificate::{NamedPoint, WrittenCertificate};
use super::verdict::{Finding, Verdict};
use crate::elaborate::Theorem;
use crate::language::Term;
use crate::number::{Decimal, Signs};

/// By the claims' indices.
pub type Decisions = BTreeMap<usize, Decision>;

fn serialize_verdict<S: Serializer>(
    outcome: &Arc<Finding>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    outcome.verdict().serialize(serializer)
}

/// A comparison that fails at a counterexample, with each side's value there.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Sides {
    pub comparison: String,
    pub left: String,
    pub right: String,
    /// Those that the claim gives to the left side less the right.
    #[serde(skip)]
    pub signs: Signs,
}

impl fmt::Display for Sides {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{} fails: its sides are {} and {}",
            self.comparison, self.left, self.right
        )
    }
}

/// The value of one variable at a point.
#[derive(Debug, Clone)]
pub struct Coordinate {
    pub name: String,
    pub value: Term,
    /// A fraction, or else some digits and the exact form.
    pub text: String,
    /// Whether the variable only takes the place of one of the model's, under `with`.
    pub stands_in: bool,
}

pub fn named_point(coordinates: &[Coordinate]) -> NamedPoint {
    let named = coordinates
        .iter()
        .map(|coordinate| (coordinate.name.clone(), coordinate.text.clone()));
    named.collect()
}

#[derive(Debug, Clone, serde::Serialize)]
pub struct Decision {
    #[serde(rename = "verdict", serialize_with = "serialize_verdict")]
    pub(super) outcome: Arc<Finding>,
    /// All that was decided, in one sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// What the statement takes beyond the claim's own `assume`, each with where it comes from.
    pub premises: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sides: Vec<Sides>,
    /// What each `diff` moved, and what it held still.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub derivatives: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<WrittenCertificate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<NamedPoint>,
    /// The part of the counterexample that the claim depends on.
    #[serde(skip)]
    pub telling_point: Option<Vec<Coordinate>>,
    /// The left side of a wrong equation less its right, factored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residual: Option<String>,
    /// The command that evaluates the claim at its counterexample.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replay: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulation: Option<Measurement>,
    /// Of a chain that is refuted. Its links may fail at different points.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<Link>,
}

/// What a simulation found, and the formula's value beside it.
#[derive(Debug, Clone, Serialize)]
pub struct Measurement {
    pub mean: String,
    pub low: String,
    pub high: String,
    pub confidence: &'static str,
    pub slots: String,
    pub formula: Decimal,
}

/// One comparison of a chain, with a verdict of its own.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Link {
    /// From 1.
    pub number: usize,
    pub link: String,
    #[serde(flatten)]
    pub decision: Decision,
}

impl Decision {
    pub(super) fn new(outcome: Finding) -> Self {
        let reason = match &outcome {
            Finding::Proved(_) => None,
            Finding::Refuted(counterexample) => counterexample.undefined().map(ToString::to_string),
            Finding::Checked(reason) | Finding::Undecided(reason) => Some(reason.clone()),
        };
        Self {
            outcome: Arc::new(outcome),
            statement: None,
            premises: Vec::new(),
            sides: Vec::new(),
            derivatives: Vec::new(),
            certificate: None,
            counterexample: None,
            telling_point: None,
            residual: None,
            replay: None,
            reason,
            simulation: None,
            links: Vec::new(),
        }
    }

    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    pub(super) fn theorem(&self) -> Option<&Theorem> {
        match &*self.outcome {
            Finding::Proved(theorem) => Some(theorem),
            _ => None,
        }
    }

    /// The counterexample, or else the certificate's point, as `x = 1/2, y = 0`.
    pub fn point_text(&self) -> Option<String> {
        let certified = self
            .certificate
            .as_ref()
            .map(|certificate| &certificate.point);
        let telling = self.telling_point.as_deref().map(named_point);
        let point = telling.as_ref().or(certified)?;
        Some(if point.is_empty() {
            "any values".to_owned()
        } else {
            point
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .join(", ")
        })
    }
}

/// How many claims have each verdict.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Tally {
    #[serde(flatten)]
    counts: IndexMap<&'static str, usize>,
    /// How many of the refuted ones are only about wording.
    #[serde(skip)]
    notes: usize,
}

impl Tally {
    pub fn of(verdicts: impl Iterator<Item = Verdict> + Clone, notes: usize) -> Self {
        let count = |wanted: Verdict| {
            verdicts
                .clone()
                .filter(|&verdict| verdict == wanted)
                .count()
        };
        Self {
            counts: Verdict::ALL
                .map(|verdict| (verdict.name(), count(verdict)))
                .into(),
            notes,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut counts = self
            .counts
            .iter()
            .map(|(name, count)| format!("{count} {name}"));
        formatter.write_str(&counts.join(", "))?;
        match self.notes {
            0 => Ok(()),
            notes => write!(formatter, "; {notes} of the refuted only in wording"),
        }
    }
}
