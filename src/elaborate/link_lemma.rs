//! The lemma that a physical claim brings in by itself: its computed link terms have values, are
//! within their ranges, and are in order.
//!
//! None of that is assumed, since the user may have set θ to 0 or given ι another formula. Each fact
//! is proved from the claim's own premises, and one that cannot be proved is left out.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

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

impl LinkLemma {
    /// `claim` has each of these `equations` that bears on it as a premise.
    pub fn prove(claim: &Statement, equations: &Substitution, prover: Prover<()>) -> Self {
        let sources =
            |link: Variable| reachable(equations[&link].variables(), |next| equations.get(&next));
        let links = Symbol::DEPENDENT.into_iter().filter(|link| {
            claim.variables.contains(&link.variable()) && equations.contains_key(&link.variable())
        });
        let mut lemma = Self::default();
        for link in links.sorted_by_key(|link| sources(link.variable()).len()) {
            let mut computed = sources(link.variable())
                .into_iter()
                .filter(|source| equations.contains_key(source));
            if !computed.all(|source| lemma.have_values.contains(&source)) {
                continue;
            }
            let in_range = Condition::all(link.accepted().condition(&link.term()));
            if lemma.follows(&in_range, &[link], (claim, equations), prover) {
                lemma.facts.push(in_range);
            } else if !lemma.follows(
                &Condition::equal(&link.term(), &link.term()),
                &[link],
                (claim, equations),
                prover,
            ) {
                continue;
            }
            lemma.have_values.insert(link.variable());

            for pair @ [lesser, greater] in [[GainFar, GainNear], [IotaC, IotaF]] {
                let is_ready = pair
                    .iter()
                    .all(|each| lemma.have_values.contains(&each.variable()));
                let order = Condition::compare(&lesser.term(), Signs::NEGATIVE, &greater.term());
                if is_ready
                    && pair.contains(&link)
                    && lemma.follows(&order, &pair, (claim, equations), prover)
                {
                    lemma.facts.push(order);
                }
            }
        }
        lemma
    }

    /// Whether the kernel derives a fact, with the formulas of these links in it, from what is known
    /// of their variables. That shows too that those formulas have values.
    fn follows(
        &self,
        fact: &Condition,
        links: &[Symbol],
        (claim, equations): (&Statement, &Substitution),
        prover: Prover<()>,
    ) -> bool {
        let mut formulas = equations.clone();
        formulas.retain(|&link, _| links.iter().any(|own| own.variable() == link));
        let conclusion = fact.substitute(&resolved(formulas));
        self.is_derived(&conclusion, claim, prover)
            || as_exponentials(&conclusion)
                .is_some_and(|other| self.is_derived(&other, claim, prover))
    }

    fn is_derived(&self, conclusion: &Condition, claim: &Statement, prover: Prover<()>) -> bool {
        let variables = conclusion.term().variables();

        let given = claim
            .premises
            .iter()
            .filter(|premise| !premise.is_equation());
        let known = given
            .flat_map(|premise| premise.condition.conjuncts())
            .chain(self.facts.clone());
        let known = known.filter(|known| {
            !known.term().may_be_undefined() && known.term().variables().is_subset(&variables)
        });
        let statement = Statement {
            premises: known
                .map(|known| Premise::new(Origin::Assumption, known))
                .collect(),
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
