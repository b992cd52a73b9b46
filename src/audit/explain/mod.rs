//! Puts a verdict into words: the statement that was decided, and the evidence.

mod certificate;
mod replay;

use std::collections::BTreeSet;

use itertools::Itertools;

pub use self::certificate::WrittenCertificate;
use super::claim::{ClaimSet, Entry};
use super::verdict::{Coordinate, Decision, Finding, Sides, named_point};
use crate::algebra::Variable;
use crate::audit::problem::Problem;
use crate::environment::Motion;
use crate::error::{Result, abridged};
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::{ExactPoint, Origin, Statement};
use crate::language::{Condition, Operation, Term};
use crate::model::Symbol;
use crate::number::{Digits, Signs};
use crate::typeset::Factoriser;

/// Enough to see the size of an error. More are shown if the sides agree that far.
const SHOWN_DIGITS: [u32; 4] = [6, 12, 24, 60];
const MAX_SIDES: usize = 3;

pub struct Explainer<'a> {
    set: &'a ClaimSet,
    entry: &'a Entry,
    problem: &'a Problem,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(set: &'a ClaimSet, entry: &'a Entry, problem: &'a Problem) -> Self {
        Self {
            set,
            entry,
            problem,
        }
    }

    fn name(&self, variable: Variable) -> String {
        self.set.names.of(variable)
    }

    pub(super) fn decision(&self, outcome: Finding) -> Result<Decision> {
        let (claim, problem) = (self.entry, self.problem);
        let statement = problem.claim.exact();
        let mut decision = Decision::new(outcome);
        let outcome = decision.outcome.clone();
        match &*outcome {
            Finding::Proved(theorem) => {
                let point = named_point(&self.coordinates(theorem.point(), &self.bearing()));
                let names = &|variable| self.name(variable);
                decision.certificate =
                    Some(WrittenCertificate::new(point, theorem.derivation(), names));
            }
            Finding::Refuted(counterexample) => {
                let point = counterexample.point();
                let everything = problem.claim.whole().variables.iter();
                let everything = everything.chain(problem.claim.domain().values.keys());
                decision.counterexample = Some(named_point(
                    &self.coordinates(point, &everything.copied().collect()),
                ));
                decision.telling_point = Some(self.coordinates(point, &self.bearing()));
                decision.sides = self.sides(&statement.conclusion, point);
                decision.residual = self.residual(&statement.conclusion);
                decision.replay = self.replay(point)?;
            }
            Finding::Checked(_) | Finding::Undecided(_) => {}
        }

        decision.statement = Some(self.in_one_sentence(&statement));
        decision.premises = self.added_premises(&statement);
        let lemmas = claim
            .lemmas
            .iter()
            .map(|&lemma| &self.set.claims[lemma])
            .filter(|lemma| !lemma.is_step())
            .map(|lemma| &lemma.wording.id);
        let unasked = lemmas.filter(|id| !claim.wording.using.contains(id));
        decision
            .premises
            .extend(unasked.map(|id| format!("{id} (a lemma, used only if it is proved)")));
        let derivatives = problem.usage.motions.iter();
        decision.derivatives = derivatives.map(|motion| self.motion_text(motion)).collect();
        Ok(decision)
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

    /// Each with words for where it comes from.
    fn added_premises(&self, statement: &Statement) -> Vec<String> {
        let mut added = Vec::new();
        for premise in &statement.premises {
            let origin = match premise.origin {
                Origin::Assumption => continue,
                Origin::Range => "range",
                Origin::Relation => "relation of the model",
                Origin::Equation => "defining equation of the model",
                Origin::Doubtful => {
                    "not used in a proof; a counterexample must meet it if any network can"
                }
            };
            added.push(format!("{} ({origin})", self.conjunct(&premise.condition)));
        }
        added
    }

    fn motion_text(&self, motion: &Motion) -> String {
        let mut parts = Vec::new();
        if !motion.moved.is_empty() {
            parts.push(format!("recomputes {}", self.listed(&motion.moved)));
        }
        if motion.held.is_empty() {
            parts.push("keeps nothing fixed".to_owned());
        } else {
            parts.push(format!("keeps {} fixed", self.listed(&motion.held)));
        }
        let (mover, variable) = (motion.mover.name(), &motion.name);
        format!("`{mover}` changes {variable}; it {}", parts.join(", and "))
    }

    /// The variables that the claim depends on, also those that have been given a value.
    fn bearing(&self) -> BTreeSet<Variable> {
        let problem = self.problem;
        let mut variables = BTreeSet::from_iter(problem.claim.exact().variables);
        let dependents = variables
            .iter()
            .filter(|variable| problem.claim.definition(**variable).is_some());
        let equations = dependents
            .filter_map(|&variable| Symbol::of(variable)?.equation())
            .collect_vec();
        variables.extend(equations.iter().flat_map(Term::variables));
        variables.extend(problem.claim.written());
        variables
    }

    /// The values of these variables at the point, also those that `define` and `with` give.
    fn coordinates(&self, point: &ExactPoint, wanted: &BTreeSet<Variable>) -> Vec<Coordinate> {
        let problem = self.problem;
        let values = &problem.claim.domain().values;
        let mut named = Vec::new();
        for &variable in wanted
            .iter()
            .sorted_by_key(|variable| shown_order(**variable))
        {
            let given = values.get(&variable);
            let value = point
                .get(&variable)
                .cloned()
                .or(given.map(|term| term.substitute(point)));
            let is_dependent = problem.claim.definition(variable).is_some();
            let is_its_value = |other: &Term| other.as_variable() == Some(variable);
            if let Some(value) = value
                && let Some(text) = self.coordinate(&value, is_dependent)
            {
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

    /// An equation's left side less its right, factored. Where a value under `with` has a variable
    /// that `with` sets, that name would mean two things, so there is none.
    fn residual(&self, conclusion: &Condition) -> Option<String> {
        let equation = conclusion.term();
        let (Operation::Compare(Signs::ZERO), [left, right]) =
            (equation.operation(), equation.operands())
        else {
            return None;
        };
        let difference = left.clone() - right;
        let values = &self.problem.claim.domain().values;
        if (difference.variables().iter()).any(|variable| values.contains_key(variable)) {
            return None;
        }
        let mut factoriser = Factoriser::default();
        let fraction = factoriser.fraction(&difference)?;
        let residual = factoriser.factored(&fraction);
        let is_unclear = |part: &Term| matches!(part.operation(), Operation::Unclear(_));
        let mut parts = residual.outermost(|part| part.label().is_some() || is_unclear(part));
        parts.retain(|part| part.label().is_none());
        parts.is_empty().then(|| self.text(&residual))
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
                let is_number = |side: &Term| side.label().is_none() && !side.has_variables();
                let starts_with_number = is_number(left) && !is_number(right);
                let [left, right] = [left, right].map(|side| abridged(&self.text(side)));
                let comparison = format!("{left} {} {right}", signs.symbol());
                let values = values_apart(part.operands(), point);
                sides.extend(values.map(|[left, right]| Sides {
                    comparison,
                    left,
                    right,
                    signs,
                    starts_with_number,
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
