//! Points of assumptions such as `2*x == sqrt(2)`, which no fraction meets.
//!
//! Each such equation is solved for a variable that occurs in it once, by undoing the operations
//! around that variable. The search for the other variables then has an ordinary statement.

use super::is_on;
use super::statement::{Accept, PointSearch, lowered};
use crate::algebra::Variable;
use crate::kernel::statement::{Premise, composed};
use crate::language::{Condition, Operation, Part, Substitution, Term};
use crate::number::{Elementary, Field, Precision, Signs};

impl PointSearch<'_> {
    /// `None` also if no assumption is such an equation.
    pub fn by_isolating<T>(self, accept: Accept<T>) -> Option<T> {
        let mut rest = self.goal.statement.clone();
        let split = rest.premises.iter().flat_map(|premise| {
            let conjuncts = premise.condition.conjuncts().into_iter();
            conjuncts.map(|conjunct| Premise::new(premise.origin, conjunct))
        });
        rest.premises = split.collect();
        let mut premises = rest.premises.iter();
        let place = premises
            .position(|premise| is_irrational_equation(&premise.condition) && is_on("isolation"))?;
        let equation = rest.premises.remove(place).condition;
        let sides = equation.term().operands();
        let difference = sides[0].clone() - &sides[1];

        for variable in difference.variables().into_iter().rev() {
            for value in isolated(variable, &difference, Term::zero()) {
                let solved = Substitution::from([(variable, value)]);
                let goal = &lowered(&rest.at(&solved), self.goal.expansion, self.account)?;
                let search = PointSearch { goal, ..self };
                let whole = |others: &Substitution| accept(&composed(&solved, others));
                let found = search
                    .by_isolating(&whole)
                    .or_else(|| search.anywhere(&whole));
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }
}

fn is_irrational_equation(condition: &Condition) -> bool {
    use Operation::{Compare, Exp, Ln, RealPower, Root};
    let term = condition.term();
    let mut parts = term.subterms().into_iter();
    *term.operation() == Compare(Signs::ZERO)
        && term.has_variables()
        && parts.any(|part| matches!(part.operation(), Root(..) | RealPower(_) | Exp(_) | Ln(_)))
}

/// The values of the variable at which the term is the target, if the term has it once.
fn isolated(variable: Variable, term: &Term, target: Term) -> Vec<Term> {
    if term.as_variable() == Some(variable) {
        return vec![target];
    }
    let (with, without): (Vec<_>, Vec<_>) = (term.operands().iter().cloned())
        .partition(|operand| operand.variables().contains(&variable));
    let [inner] = &with[..] else {
        return Vec::new();
    };
    let root = |exponent: Term| target.power(&(Term::one() / exponent), Precision::OF_TERMS);
    let ln = |value: &Term| value.logarithm(&Part::called("a coordinate"));
    let inner_targets = match (term.operation(), term.operands()) {
        (Operation::Sum, _) => vec![target - Term::total(without)],
        (Operation::Product, _) => vec![without.iter().fold(target, |rest, factor| rest / factor)],
        (Operation::Negation, _) => vec![-target],
        (Operation::Reciprocal(_), _) => vec![Term::one() / target],
        (Operation::Exp(_), _) => vec![ln(&target)],
        (Operation::Ln(_), _) => vec![target.exp(Precision::OF_TERMS)],
        (Operation::Power(exponent @ 1..), _) => {
            let positive = root(Term::constant(*exponent));
            vec![positive.clone(), -positive]
        }
        (Operation::Root(exponent, _), _) => vec![root(Term::constant(exponent))],
        (Operation::RealPower(_), [base, exponent]) if base.identity() == inner.identity() => {
            vec![root(exponent.clone())]
        }
        (Operation::RealPower(_), [base, _]) => vec![ln(&target) / ln(base)],
        _ => Vec::new(),
    };
    let targets = inner_targets.into_iter();
    targets
        .flat_map(|target| isolated(variable, inner, target))
        .collect()
}
