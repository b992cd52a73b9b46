//! Puts a verdict into words: the statement that was decided, and the evidence.

mod certificate;

use std::sync::Arc;

use itertools::Itertools;

pub use self::certificate::Certificate;
use super::claim::{Claim, ClaimSet};
use super::decide::Outcome;
use super::points::{ExactPoint, POINT_PRECISION};
use super::problem::Problem;
use super::verdict::{Decision, Evidence, NamedPoint, Sides, Verdict};
use crate::error::abridged;
use crate::kernel::statement::{Origin, Statement};
use crate::language::{Condition, Operation, Term};
use crate::model::Symbol;
use crate::number::Digits;

/// Enough to see the size of an error. More are shown if the sides agree that far.
const SHOWN_DIGITS: [u32; 4] = [6, 12, 24, 60];
const MAX_SIDES: usize = 3;

impl ClaimSet {
    pub(super) fn explain(&self, claim: &Claim, problem: &Problem, outcome: Outcome) -> Decision {
        let mut decision = match outcome {
            Outcome::Undecided(reason) => Decision::new(Verdict::Undecided, Some(reason)),
            Outcome::Sampled(points) => Decision::new(
                Verdict::Checked,
                Some(format!(
                    "holds exactly at {points} seeded points of the domain; this is not a proof"
                )),
            ),
            Outcome::Settled(evidence) => self.settled(problem, evidence),
        };
        let added = self.added_premises(problem);
        let assumed = problem
            .statement
            .premises_from(&[Origin::Assumption])
            .into_iter()
            .map(|assumption| self.conjunct(assumption));
        let premises = added
            .iter()
            .map(|(text, _)| text.clone())
            .chain(assumed)
            .join(" and ");
        let variables = problem
            .statement
            .variables
            .iter()
            .chain(problem.tied.iter().flat_map(|(_, tied)| &tied.variables));
        let variables = variables
            .unique()
            .map(|&variable| self.name(variable))
            .join(", ");
        let mut parts = vec![self.text(problem.statement.conclusion.term())];
        if !premises.is_empty() {
            parts.insert(0, format!("if {premises}, then"));
        }
        if !variables.is_empty() {
            parts.insert(0, format!("for all {variables}:"));
        }
        decision.statement = Some(parts.join(" "));
        decision.premises = added
            .into_iter()
            .map(|(text, origin)| format!("{text} ({origin})"))
            .collect();
        let lemmas = claim
            .lemmas
            .iter()
            .map(|&lemma| &self.claims[lemma].wording.id);
        let unasked = lemmas.filter(|id| !claim.wording.using.contains(id));
        decision
            .premises
            .extend(unasked.map(|id| format!("{id} (a lemma, used only if it is proved)")));
        decision
    }

    fn text(&self, term: &Term) -> String {
        term.text(&|variable| self.name(variable))
    }

    fn conjunct(&self, condition: &Condition) -> String {
        match (condition.term().operation(), condition.term().label()) {
            (Operation::Any, None) => format!("({})", self.text(condition.term())),
            _ => self.text(condition.term()),
        }
    }

    /// Each with words for where it comes from.
    fn added_premises(&self, problem: &Problem) -> Vec<(String, &'static str)> {
        let mut added = Vec::new();
        let mut add = |conditions: Vec<&Condition>, origin| {
            added.extend(
                conditions
                    .into_iter()
                    .map(|condition| (self.conjunct(condition), origin)),
            )
        };
        add(problem.statement.premises_from(&[Origin::Range]), "range");
        add(
            problem.statement.premises_from(&[Origin::Relation]),
            "relation of the model",
        );
        if let Some((ties, tied)) = &problem.tied {
            let is_free = |range: &&Condition| {
                range.term().variables().len() == 1
                    && !range.term().may_lack_value()
                    && range.term().node_count() <= 7
            };
            add(
                tied.premises_from(&[Origin::Range])
                    .into_iter()
                    .filter(is_free)
                    .collect(),
                "range",
            );
            let stated = ties
                .stated
                .iter()
                .map(|tie| tie.substitute(&problem.statement.values))
                .collect_vec();
            add(stated.iter().collect(), "tie of the model");
        }
        added.into_iter().unique().collect()
    }

    fn settled(&self, problem: &Problem, evidence: Evidence) -> Decision {
        let decision = match &evidence {
            Evidence::Proof { proof, point } => Decision {
                certificate: Some(Certificate::new(
                    self.named(problem, point),
                    proof,
                    &|variable| self.name(variable),
                )),
                ..Decision::new(Verdict::Proved, None)
            },
            Evidence::Counterexample {
                statement,
                counterexample,
            } => Decision {
                counterexample: Some(self.named(problem, &counterexample.point)),
                sides: self.sides(problem, statement, &counterexample.point),
                ..Decision::new(
                    Verdict::Refuted,
                    counterexample.lack.as_ref().map(ToString::to_string),
                )
            },
        };
        Decision {
            evidence: Some(Arc::new(evidence)),
            ..decision
        }
    }

    /// With the values that `with` and the ties give at this point.
    fn named(&self, problem: &Problem, point: &ExactPoint) -> NamedPoint {
        let statement = problem
            .tied
            .as_ref()
            .map_or(&problem.statement, |(_, tied)| tied);
        let given = statement
            .values
            .iter()
            .filter(|(variable, _)| problem.mentioned.contains(variable));
        let given = given
            .map(|(&variable, value)| (variable, value.substitute(point)))
            .filter(|(_, value)| !value.has_variables());
        let whole: ExactPoint = given.chain(point.clone()).collect();
        // The order of the paper's variables, then the user's.
        let in_order = whole
            .iter()
            .sorted_by_key(|(variable, _)| Symbol::of(**variable).is_none());
        in_order
            .filter_map(|(&variable, value)| Some((self.name(variable), self.coordinate(value)?)))
            .collect()
    }

    /// A fraction, or else some digits and the exact form.
    fn coordinate(&self, value: &Term) -> Option<String> {
        if let Some(fraction) = value.rational_value() {
            return Some(fraction.to_string());
        }
        let digits = value.decimal(Digits::fixed(SHOWN_DIGITS[1])).ok()?;
        Some(format!("{digits} ({})", self.text(&unlabelled(value))))
    }

    /// The comparisons that make the claim false.
    fn sides(&self, problem: &Problem, statement: &Statement, point: &ExactPoint) -> Vec<Sides> {
        let mut sides = Vec::new();
        // As written, and with the ties in place. Both have one shape, and `true` is what is
        // wanted.
        let mut pending = vec![(
            problem.statement.conclusion.term(),
            statement.conclusion.term(),
            true,
        )];
        while let Some((written, tied, wanted)) = pending.pop() {
            let truth = Condition::of(tied)
                .and_then(|condition| condition.substitute(point).truth(POINT_PRECISION).ok());
            if truth != Some(!wanted) || sides.len() == MAX_SIDES {
                continue;
            }
            if let (Operation::Compare(signs), [left, right]) =
                (written.operation(), written.operands())
            {
                let signs = if wanted { *signs } else { signs.complement() };
                let comparison = format!(
                    "{} {} {}",
                    abridged(&self.text(left)),
                    signs.symbol(),
                    abridged(&self.text(right))
                );
                sides.extend(
                    values_apart(tied.operands(), point).map(|[left, right]| Sides {
                        comparison,
                        left,
                        right,
                    }),
                );
            } else {
                let wanted = wanted != (*written.operation() == Operation::Not);
                pending.extend(
                    written
                        .operands()
                        .iter()
                        .zip(tied.operands())
                        .rev()
                        .map(|(written, tied)| (written, tied, wanted)),
                );
            }
        }
        sides
    }
}

fn unlabelled(term: &Term) -> Term {
    Term::new(
        term.operation().clone(),
        term.operands().iter().map(unlabelled).collect(),
    )
}

/// With the fewest digits that tell the two apart, if any do.
fn values_apart(sides: &[Term], point: &ExactPoint) -> Option<[String; 2]> {
    let shown = |digits| {
        let value = |side: &Term| {
            Some(
                side.substitute(point)
                    .decimal(Digits::fixed(digits))
                    .ok()?
                    .text,
            )
        };
        Some([value(&sides[0])?, value(&sides[1])?])
    };
    let mut tries = SHOWN_DIGITS.into_iter().map_while(shown);
    tries
        .find(|[left, right]| left != right)
        .or_else(|| shown(SHOWN_DIGITS[0]))
}
