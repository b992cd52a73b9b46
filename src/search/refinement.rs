//! Chooses the rules that a proof about roots, powers, `exp` and `ln` needs.
//!
//! This is incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani, 2018), with
//! bounds of any order. The auxiliary variables start out as free variables. While the formula has
//! a point, the simplest rule that this point breaks is added. The rest is polynomial.

use itertools::Itertools;

use super::exponents::laws_of_exponents;
use super::logarithms::{Rewritten, auxiliaries_of};
use super::point::false_point;
use super::rules::Rulebook;
use super::{Account, Effort, Failure, is_on, prove_impossible};
use crate::algebra::{Auxiliaries, Auxiliary, Formula, Point, Polynomial};
use crate::kernel::certificate::{Certificate, Rule};

/// Finding a point and the rule that it breaks costs about this much.
const STEPS_PER_RULE: usize = 25_000;
/// The same for a thorough search that finds no point.
const STEPS_IN_VAIN: usize = 600_000;
const MAX_RULES: usize = 40;
const MAX_PLAIN_RULES: usize = 12;
/// Proofs are tried this many times at most, each on a share of the steps.
const PROOF_TRIES: usize = 3;
/// Enough where the signs of the factors decide, as they do for most denominators.
const STEPS_WITHOUT_RULES: usize = 3000;
const STEPS_WITH_LAWS: usize = 100_000;

type Found = Result<Certificate, Failure>;

/// The search for a certificate that a formula has no solution.
pub struct Refinement<'a> {
    formula: &'a Formula,
    book: Rulebook<'a>,
    /// The definitions, and the links between logarithms.
    given: Vec<Rule>,
    /// Each is the terms in which a person wrote some polynomial, and only a hint.
    sums: &'a [Vec<Polynomial>],
    account: &'a Account,
}

impl<'a> Refinement<'a> {
    pub fn new(
        formula: &'a Formula,
        auxiliaries: &'a Auxiliaries,
        rewritten: &Rewritten,
        sums: &'a [Vec<Polynomial>],
        account: &'a Account,
    ) -> Self {
        let linked = rewritten
            .links
            .iter()
            .filter_map(|link| link.fact(auxiliaries));
        let whole = Formula::all(linked.chain([formula.clone()]));
        let mut present = auxiliaries_of(&whole, auxiliaries);
        let definitions = present.iter().copied().map(Rule::Definition);
        let given = definitions.chain(rewritten.links.iter().cloned()).collect();
        present.retain(|variable| !rewritten.replaced.contains(variable));
        Self {
            formula,
            book: Rulebook::new(auxiliaries, present),
            given,
            sums,
            account,
        }
    }

    /// Tries the cheapest choices of rules first.
    pub fn certificate(mut self, steps: usize) -> Found {
        if self
            .book
            .has_only(|auxiliary| matches!(auxiliary, Auxiliary::Root { .. }))
        {
            return self.with_roots(steps);
        }
        for (rules, steps) in self.obvious_choices(steps) {
            if let Ok(certificate) = self.prove(rules, steps) {
                return Ok(certificate);
            }
        }
        self.book.add_combinations();
        let is_in_earnest = steps >= MAX_RULES * STEPS_PER_RULE;
        let effort = if is_in_earnest {
            Effort::Thorough
        } else {
            Effort::Quick
        };
        for order in [0, 1].into_iter().filter(|_| is_on("plain rules")) {
            if let Some(rules) = self.plain_rules(order, effort)
                && let Ok(certificate) = self.prove(rules, steps / PROOF_TRIES)
            {
                return Ok(certificate);
            }
        }
        self.with_broken_rules(steps, if is_in_earnest { PROOF_TRIES } else { 1 })
    }

    fn prove(&self, rules: Vec<Rule>, steps: usize) -> Found {
        let proof = prove_impossible(&self.with(&rules), self.sums, steps, self.account)?;
        Ok(Certificate { rules, proof })
    }

    fn with(&self, rules: &[Rule]) -> Formula {
        let facts = rules
            .iter()
            .filter_map(|rule| rule.fact(self.book.auxiliaries));
        self.formula.and(facts)
    }

    /// The order of roots is of lower degree than their definitions, but Coq can replay only those.
    fn with_roots(&self, steps: usize) -> Found {
        let orders = self.book.orders();
        if !orders.is_empty() && is_on("order of roots") {
            let by_definitions = self.prove(self.given.clone(), steps / 8);
            if let Ok(certificate) = by_definitions.or_else(|_| self.prove(orders, steps / 4)) {
                return Ok(certificate);
            }
        }
        self.prove(self.given.clone(), steps)
    }

    /// Rules that take no search to find, each with the steps that it deserves.
    fn obvious_choices(&self, steps: usize) -> impl Iterator<Item = (Vec<Rule>, usize)> {
        let mut choices = Vec::new();
        // A subexpression that was only kept whole seldom needs more than its definition.
        if self
            .book
            .has_only(|auxiliary| matches!(auxiliary, Auxiliary::Power { .. }))
        {
            let share = steps / (4 * PROOF_TRIES);
            choices.extend([(Vec::new(), share), (self.given.clone(), share)]);
        }
        choices.push((self.given.clone(), STEPS_WITHOUT_RULES.min(steps)));
        let with_laws = std::iter::once_with(move || {
            let laws = laws_of_exponents(&self.book.present, self.book.auxiliaries);
            let share = (steps / PROOF_TRIES).min(STEPS_WITH_LAWS);
            (!laws.is_empty() && is_on("laws of exponents"))
                .then(|| ([self.given.clone(), laws].concat(), share))
        });
        choices.into_iter().chain(with_laws.flatten())
    }

    /// Rules of this order that leave the formula no point, if each compares like with like. Most
    /// proofs need only monotonicity, or only tangents, and other rules would distract from those.
    fn plain_rules(&self, order: u32, effort: Effort) -> Option<Vec<Rule>> {
        let mut rules = self.given.clone();
        for _ in 0..MAX_PLAIN_RULES {
            let Some(point) = self.point_despite(&rules, effort) else {
                return Some(rules);
            };
            rules.push(self.book.plain_rule_broken_at(&point, order)?);
        }
        None
    }

    /// Adds a rule for each point that is left, and then tries the proof.
    fn with_broken_rules(&self, steps: usize, tries: usize) -> Found {
        let mut rules = self.given.clone();
        let mut spare = (steps / STEPS_PER_RULE).min(MAX_RULES);
        let mut failure = Failure::Stuck;
        for attempt in 0..tries {
            // Only a point that the quick search has missed can get a failed proof any further.
            let mut effort = if attempt == 0 {
                Effort::Quick
            } else {
                Effort::Thorough
            };
            let before = rules.len();
            while let Some(point) = self.point(&self.with(&rules), effort) {
                spare = spare.checked_sub(1).ok_or(Failure::OutOfSteps)?;
                rules.push(self.book.broken_at(&point).ok_or(Failure::Stuck)?);
                effort = Effort::Quick;
            }
            if attempt > 0 && rules.len() == before {
                break;
            }
            match self.prove(rules.clone(), steps / PROOF_TRIES) {
                Ok(certificate) => return Ok(certificate),
                Err(cause) => failure = cause,
            }
        }
        Err(failure)
    }

    fn point_despite(&self, rules: &[Rule], effort: Effort) -> Option<Point> {
        let formula = self.with(rules);
        let mut efforts = [Effort::Quick, effort].into_iter().dedup();
        efforts.find_map(|effort| self.point(&formula, effort))
    }

    /// A search that finds none has used all its steps.
    fn point(&self, formula: &Formula, effort: Effort) -> Option<Point> {
        let in_vain = effort.pick(STEPS_PER_RULE, STEPS_IN_VAIN);
        if !self.account.has(in_vain) {
            return None;
        }
        let found = false_point(formula, effort);
        self.account
            .pay(found.as_ref().map_or(in_vain, |_| STEPS_PER_RULE));
        found
    }
}
