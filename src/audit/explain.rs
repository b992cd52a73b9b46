//! Puts a verdict into words: the statement that was decided, and the evidence.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::certificate::WrittenCertificate;
use super::decision::{Coordinate, Decision, Sides, named_point};
use super::problem::Problem;
use super::replay::{Replay, whole_variables};
use super::verdict::Finding;
use crate::algebra::Variable;
use crate::environment::Motion;
use crate::error::abridged;
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::{ExactPoint, Origin, Statement};
use crate::language::{Condition, Operation, Term, resolved};
use crate::model::Symbol;
use crate::number::{Digits, Signs};
use crate::paper::VariableNames;
use crate::typeset::{Conditions, Factoriser};

/// Enough to see the size of an error. More are shown if the sides agree that far.
const SHOWN_DIGITS: [u32; 4] = [6, 12, 24, 60];
const MAX_SIDES: usize = 3;

pub struct Explainer<'a> {
    problem: &'a Problem,
    variables: &'a VariableNames,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(problem: &'a Problem, variables: &'a VariableNames) -> Self {
        Self { problem, variables }
    }

    fn name(&self, variable: Variable) -> String {
        self.variables.of(variable)
    }

    pub(super) fn decision(
        &self,
        outcome: Finding,
        replay: Replay,
        unasked_lemmas: &[&String],
    ) -> Decision {
        let claim = &self.problem.claim;
        let mut bearing = self.problem.usage.variables();
        bearing.extend(&claim.statement().variables);
        let telling = self.coordinates(&replay.point, &bearing);
        let mut decision = Decision::new(outcome);
        match &*decision.outcome.clone() {
            Finding::Proved(theorem) => {
                let names = &|variable| self.name(variable);
                let certificate =
                    WrittenCertificate::new(named_point(&telling), theorem.derivation(), names);
                decision.certificate = Some(certificate);
            }
            Finding::Refuted(refutation) => {
                let set = claim.domain().values.keys().copied();
                let everything = whole_variables(self.problem)
                    .into_iter()
                    .chain(set)
                    .collect();
                let whole = self.coordinates(&replay.point, &everything);
                decision.counterexample = Some(named_point(&whole));
                decision.telling_point = Some(telling);
                decision.sides = self.sides(&claim.statement().conclusion, refutation.point());
                if refutation.undefined().is_none() {
                    decision.residual = self.residual(claim.statement());
                }
                decision.replay = replay.command;
                let outside = replay.outside_model.as_ref().map(ToString::to_string);
                decision.reason = decision.reason.or(outside);
            }
            Finding::Checked(_) | Finding::Undecided(_) => {}
        }

        decision.statement = Some(self.in_one_sentence(claim.statement()));
        decision.premises = self.added_premises(&claim.constrained());
        let lemmas = unasked_lemmas.iter();
        let lemmas = lemmas.map(|id| format!("{id} (a lemma, used only if it is proved)"));
        decision.premises.extend(lemmas);
        let motions = self.problem.usage.motions.iter();
        decision.derivatives = motions.map(|motion| self.motion_text(motion)).collect();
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

    fn in_one_sentence(&self, statement: &Statement) -> String {
        let mut parts = Vec::new();
        if !statement.variables.is_empty() {
            parts.push(format!("for all {}:", self.listed(&statement.variables)));
        }
        if !statement.premises.is_empty() {
            let premises = statement.premises.iter();
            let in_order = premises.sorted_by_key(|premise| premise.origin == Origin::Assumption);
            let mut texts = in_order.map(|premise| self.conjunct(&premise.condition));
            parts.push(format!("if {}, then", texts.join(" and ")));
        }
        parts.push(self.text(statement.conclusion.term()));
        parts.join(" ")
    }

    fn listed<'v>(&self, variables: impl IntoIterator<Item = &'v Variable>) -> String {
        let in_order = variables
            .into_iter()
            .sorted_by_key(|variable| shown_order(**variable));
        in_order.map(|&variable| self.name(variable)).join(", ")
    }

    /// The premises that the claim's author did not write, each with where it comes from.
    fn added_premises(&self, statement: &Statement) -> Vec<String> {
        let mut added = Vec::new();
        for premise in &statement.premises {
            let origin = match premise.origin {
                Origin::Assumption => continue,
                Origin::Range => "range",
                Origin::Relation => "relation of the model",
                Origin::Equation => "defining equation of the model",
                Origin::Lemma => "a lemma, proved from the other premises",
            };
            added.push(format!("{} ({origin})", self.conjunct(&premise.condition)));
        }
        added
    }

    fn motion_text(&self, motion: &Motion) -> String {
        let mut parts = Vec::new();
        if !motion.recomputed.is_empty() {
            parts.push(format!("recomputes {}", self.listed(&motion.recomputed)));
        }
        if motion.unchanged.is_empty() {
            parts.push("keeps nothing fixed".to_owned());
        } else {
            parts.push(format!("keeps {} fixed", self.listed(&motion.unchanged)));
        }
        let (mover, variable) = (motion.mover.name(), &motion.name);
        format!("`{mover}` changes {variable}; it {}", parts.join(", and "))
    }

    /// The values of these variables at the point, also those that `define` and `with` give.
    fn coordinates(&self, point: &ExactPoint, wanted: &BTreeSet<Variable>) -> Vec<Coordinate> {
        let problem = self.problem;
        let values = &problem.claim.domain().values;
        let equations = resolved(problem.claim.domain().equations.clone());
        let mut named = Vec::new();
        for &variable in wanted
            .iter()
            .sorted_by_key(|variable| shown_order(**variable))
        {
            let value = Term::variable(variable)
                .substitute(values)
                .substitute(point);
            let value = value.substitute(&equations).substitute(point);
            let is_dependent = problem.claim.definition(variable).is_some();
            let is_its_value = |other: &Term| other.as_variable() == Some(variable);
            if let Some(text) = self.coordinate(&value, is_dependent) {
                named.push(Coordinate {
                    name: self.name(variable),
                    stands_in: Symbol::of(variable).is_none() && values.values().any(is_its_value),
                    value,
                    text,
                });
            }
        }
        named
    }

    /// A fraction, or else some digits and the exact form. A dependent variable's form is its
    /// defining equation.
    fn coordinate(&self, value: &Term, is_dependent: bool) -> Option<String> {
        if value.has_variables() {
            return None;
        }
        if let Some(fraction) = value.rational_value() {
            return Some(fraction.to_string());
        }
        let digits = value.decimal(Digits::fixed(SHOWN_DIGITS[1])).ok()?;
        if is_dependent {
            return Some(format!("{digits} (by its defining equation)"));
        }
        Some(format!("{digits} ({})", self.text(&value.unlabelled())))
    }

    /// An equation's left side less its right, factored, with any condition that the premises do not
    /// grant.
    fn residual(&self, statement: &Statement) -> Option<String> {
        let equation = statement.conclusion.term();
        let (Operation::Compare(Signs::ZERO), [left, right]) =
            (equation.operation(), equation.operands())
        else {
            return None;
        };
        let difference = left.clone() - right;
        let mut factoriser = Factoriser::default();
        let fraction = factoriser.fraction(&difference)?;
        let residual = factoriser.factored(&fraction);
        let is_unclear = |part: &Term| matches!(part.operation(), Operation::Unclear(_));
        let mut parts = residual.outermost(|part| part.label().is_some() || is_unclear(part));
        parts.retain(|part| part.label().is_none());
        let mut conditions = Conditions::granting(statement.conditions().cloned().collect());
        if !parts.is_empty() || conditions.require_value_of(&difference).is_err() {
            return None;
        }
        let texts = conditions
            .open
            .iter()
            .map(|condition| self.conjunct(condition));
        let needs = texts.reduce(|all, next| format!("{all} and {next}"));
        let needs = needs.map(|needs| format!(" if {needs}"));
        Some(self.text(&residual) + &needs.unwrap_or_default())
    }

    /// The comparisons that make the claim false.
    fn sides(&self, conclusion: &Condition, point: &ExactPoint) -> Vec<Sides> {
        let mut sides = Vec::new();
        // Each part, with the truth that the claim wants of it.
        let mut pending = vec![(conclusion.term(), true)];
        while let Some((part, wanted)) = pending.pop() {
            let truth = Condition::of(&part.substitute(point))
                .and_then(|condition| condition.truth(POINT_PRECISION).ok());
            if truth != Some(!wanted) || sides.len() == MAX_SIDES {
                continue;
            }
            if let (Operation::Compare(signs), [left, right]) = (part.operation(), part.operands())
            {
                let signs = if wanted { *signs } else { signs.complement() };
                let [left, right] = [left, right].map(|side| abridged(&self.text(side)));
                let comparison = format!("{left} {} {right}", signs.symbol());
                let values = values_apart(part.operands(), point);
                sides.extend(values.map(|[left, right]| Sides {
                    comparison,
                    left,
                    right,
                    signs,
                }));
            } else {
                let wanted = wanted != (*part.operation() == Operation::Not);
                pending.extend(
                    part.operands()
                        .iter()
                        .rev()
                        .map(|operand| (operand, wanted)),
                );
            }
        }
        sides
    }
}

/// The model's variables come first, in the order in which they are shown, and then the user's.
fn shown_order(variable: Variable) -> (bool, Option<Symbol>, Variable) {
    let symbol = Symbol::of(variable);
    (symbol.is_none(), symbol, variable)
}

/// A comparison's two sides at the point, with enough digits to tell them apart if they differ.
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
