//! The lemma that a physical claim brings in by itself: its computed link terms have values, are
//! within their ranges, and are in order.
//!
//! None of that is assumed, since the user may have set θ to 0 or given ι another formula. Each fact
//! is proved from the claim's own premises, and one that cannot be proved is left out.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::algebra::Variable;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Premise, Statement};
use crate::kernel::{Derivation, Expansion, Prover};
use crate::language::{Condition, Operation, Substitution, Term, reachable, resolved};
use crate::model::Symbol::{self, GainFar, GainNear, IotaC, IotaF};
use crate::number::Signs;

#[derive(Debug, Default)]
pub struct LinkLemma {
    pub facts: Vec<Condition>,
    /// The link terms whose equation has a value at every point of the claim.
    pub have_values: BTreeSet<Variable>,
}

/// The lemma so far, and what its next fact may be proved from.
struct LemmaInProgress<'a> {
    lemma: LinkLemma,
    claim: &'a Statement,
    equations: &'a Substitution,
}

impl LinkLemma {
    /// `claim` has each of these `equations` that bears on it as a premise. A link term is taken up
    /// after those that it is computed from.
    pub fn prove(claim: &Statement, equations: &Substitution, prover: Prover<()>) -> Self {
        let mut progress = LemmaInProgress {
            lemma: Self::default(),
            claim,
            equations,
        };
        let mut links = Symbol::DEPENDENT.to_vec();
        links.retain(|link| {
            claim.variables.contains(&link.variable()) && equations.contains_key(&link.variable())
        });
        links.sort_by_key(|&link| progress.sources(link).len());
        for link in links {
            if progress.show_value(link, prover) {
                progress.show_order(link, prover);
            }
        }
        progress.lemma
    }
}

impl LemmaInProgress<'_> {
    fn sources(&self, link: Symbol) -> BTreeSet<Variable> {
        let direct = self.equations[&link.variable()].variables();
        reachable(direct, |next| self.equations.get(&next))
    }

    /// Adds the link's range if that can be proved. Returns whether the link is shown to have a value.
    fn show_value(&mut self, link: Symbol, prover: Prover<()>) -> bool {
        let mut computed = self.sources(link);
        computed.retain(|source| self.equations.contains_key(source));
        if !computed.is_subset(&self.lemma.have_values) {
            return false;
        }
        let in_range = Condition::all(link.accepted().condition(&link.term()));
        let has_value = Condition::equal(&link.term(), &link.term());
        if self.follows(&in_range, &[link], prover) {
            self.lemma.facts.push(in_range);
        } else if !self.follows(&has_value, &[link], prover) {
            return false;
        }
        self.lemma.have_values.insert(link.variable());
        true
    }

    /// Adds the order of the two gains or of the two ι, once this link has completed the pair.
    fn show_order(&mut self, link: Symbol, prover: Prover<()>) {
        for pair @ [lesser, greater] in [[GainFar, GainNear], [IotaC, IotaF]] {
            let both = BTreeSet::from(pair.map(Symbol::variable));
            let is_ready = pair.contains(&link) && both.is_subset(&self.lemma.have_values);
            let order = Condition::compare(&lesser.term(), Signs::NEGATIVE, &greater.term());
            if is_ready && self.follows(&order, &pair, prover) {
                self.lemma.facts.push(order);
            }
        }
    }

    /// Whether the kernel derives a fact, with the formulas of these links in it, from what is known
    /// of their variables. That shows too that those formulas have values.
    fn follows(&self, fact: &Condition, links: &[Symbol], prover: Prover<()>) -> bool {
        let mut formulas = self.equations.clone();
        formulas.retain(|&link, _| links.iter().any(|own| own.variable() == link));
        let conclusion = fact.substitute(&resolved(formulas));
        self.is_derived(&conclusion, prover)
            || as_exponentials(&conclusion).is_some_and(|other| self.is_derived(&other, prover))
    }

    fn is_derived(&self, conclusion: &Condition, prover: Prover<()>) -> bool {
        let variables = conclusion.term().variables();
        let premises = self.claim.premises.iter();
        let premises = premises
            .filter(|premise| !premise.is_equation())
            .flat_map(|premise| premise.condition.conjuncts())
            .chain(self.lemma.facts.clone())
            .filter(|known| !known.term().may_be_undefined())
            .filter(|known| known.term().variables().is_subset(&variables))
            .map(|known| Premise::new(Origin::Assumption, known));
        let statement = Statement {
            premises: premises.collect(),
            variables: variables.iter().copied().collect(),
            conclusion: conclusion.clone(),
            values: Substitution::new(),
        };
        Goal::new(&statement, Expansion::Full)
            .is_ok_and(|goal| Derivation::new(Arc::new(goal), &[], prover).is_ok())
    }
}

/// The condition with exp(y·ln x) for each root x^y, if it has any. That is the same wherever it has
/// a value, and its degree does not grow with the numerator of y.
fn as_exponentials(condition: &Condition) -> Option<Condition> {
    let rewritten = condition
        .term()
        .transformed(&mut |term| match term.operation() {
            Operation::Root(exponent, part) => {
                let logarithm = Term::constant(exponent) * term.operands()[0].logarithm(part);
                Term::new(Operation::Exp(part.clone()), vec![logarithm])
            }
            _ => term,
        });
    Condition::of(&rewritten).filter(|_| !rewritten.is_same_as(condition.term()))
}
