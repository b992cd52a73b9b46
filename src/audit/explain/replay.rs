//! The `fdnash eval` command that shows a counterexample to be one.

use std::collections::BTreeMap;

use rug::Rational;

use super::unlabelled;
use crate::algebra::Variable;
use crate::audit::claim::{ClaimSet, Entry};
use crate::audit::read::problem::Problem;
use crate::input::NetworkSettings;
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::ExactPoint;
use crate::language::{Condition, Operation, Term, reachable};
use crate::model::{Description, Symbol};
use crate::number::{Elementary, Field, Precision, Signs};

impl ClaimSet {
    /// `None` if a coordinate is a root that no formula names.
    pub(super) fn replay(
        &self,
        claim: &Entry,
        problem: &Problem,
        point: &ExactPoint,
    ) -> Option<String> {
        let domain = problem.claim.domain();
        let mut values = values_to_give(problem, point);
        let formula = match &claim.wording.claim {
            text if text.starts_with('-') => format!("({text})"),
            text => text.clone(),
        };
        let mut words = vec!["fdnash".to_owned(), "eval".to_owned(), formula];

        let uses_definitions = !claim.wording.define.is_empty();
        if uses_definitions {
            words.extend(["--file".to_owned(), claim.file.clone()]);
        }
        for (symbol, value) in as_flags(problem, &values) {
            values.remove(&symbol.variable());
            words.extend([NetworkSettings::flag_of(symbol), value.to_string()]);
        }

        // Only what the claim depends on is given, so that the command prints no note.
        let laws = Symbol::laws(domain.has_leak);
        let needed = reachable(problem.claim.written().iter().copied(), |variable| {
            let given = domain
                .values
                .get(&variable)
                .filter(|_| domain.defined.contains(&variable));
            given.or(laws
                .get(&variable)
                .filter(|_| !values.contains_key(&variable)))
        });
        let is_needed =
            |variable: &Variable| needed.contains(variable) || *variable == Symbol::Eta.variable();
        for (variable, value) in values.iter().filter(|(own, _)| is_needed(own)) {
            let written = problem.with.iter().find(|(own, _)| own == variable);
            let text = self
                .formula_of(value)
                .or(written.map(|(_, text)| text.whole().line()))?;
            words.extend([
                "--at".to_owned(),
                format!("{}={text}", self.name(*variable)),
            ]);
        }
        Some(Vec::from_iter(words.iter().map(|word| quoted(word))).join(" "))
    }

    fn formula_of(&self, value: &Term) -> Option<String> {
        if let Some(fraction) = value.rational_value() {
            return Some(fraction.to_string());
        }
        let value = unlabelled(value).replace(&mut as_square_root);
        let is_unwritable = |part: &Term| {
            matches!(
                part.operation(),
                Operation::Algebraic(_) | Operation::Choice | Operation::Unclear(_)
            )
        };
        (!value.subterms().into_iter().any(is_unwritable)).then(|| self.text(&value))
    }
}

/// Every value at the point but those that `eval` finds by itself, from a tie or from the file.
fn values_to_give(problem: &Problem, point: &ExactPoint) -> BTreeMap<Variable, Term> {
    let claim = &problem.claim;
    let domain = claim.domain();
    let mut values = point.clone();
    values.extend(
        domain
            .values
            .iter()
            .map(|(&own, value)| (own, value.substitute(point))),
    );
    values.retain(|variable, value| {
        let law = Symbol::of(*variable).and_then(|symbol| domain.law_of(symbol));
        let meets_tie = law.filter(|_| claim.is_physical()).is_some_and(|law| {
            let tie = Condition::compare(value, Signs::ZERO, &law.substitute(point));
            !tie.term().has_variables() && matches!(tie.truth(POINT_PRECISION), Ok(true))
        });
        !value.has_variables() && !meets_tie && !domain.defined.contains(variable)
    });
    values
}

/// The values that the network's flags accept. Those that go together are given together or not
/// at all.
fn as_flags(problem: &Problem, values: &BTreeMap<Variable, Term>) -> BTreeMap<Symbol, Rational> {
    use Symbol::{Beta, Eta, IotaC, IotaF, Phi, R};
    let kind = if problem.claim.is_physical() {
        Description::Physical
    } else {
        Description::Abstract
    };
    let mut flags = BTreeMap::new();
    for symbol in Symbol::PARAMETERS {
        let value = values
            .get(&symbol.variable())
            .and_then(Term::rational_value);
        if let Some(value) = value
            && symbol.belongs_to().is_none_or(|own| own == kind)
            && symbol.accepted().contains(&value.clone().into()) == Ok(true)
        {
            flags.insert(symbol, value);
        }
    }
    let is_abstract_network = flags.contains_key(&IotaC) && flags.get(&IotaC) < flags.get(&IotaF);
    let has_leak = flags.contains_key(&Eta) && flags.contains_key(&R);
    flags.retain(|symbol, _| match symbol {
        Phi | IotaC | IotaF => is_abstract_network,
        Eta | R => has_leak,
        Beta => !problem.claim.domain().has_leak,
        _ => true,
    });
    flags
}

/// A root of a quadratic, by its formula.
fn as_square_root(part: &Term) -> Option<Term> {
    let Operation::Algebraic(number) = part.operation() else {
        return None;
    };
    let coefficients = number.polynomial_in(Variable(0)).coefficients(Variable(0));
    let [c, b, a] = &Vec::from_iter(coefficients.iter().map(Term::of_polynomial))[..] else {
        return None;
    };
    let vertex = -b.clone() / (Term::two() * a);
    let distance =
        (vertex.clone() * &vertex - c.clone() / a).power(&Term::half(), Precision::OF_TERMS);
    let is_above = Condition::compare(part, Signs::POSITIVE, &vertex).truth(POINT_PRECISION);
    Some(if is_above.ok()? {
        vertex + distance
    } else {
        vertex - distance
    })
}

/// As a POSIX shell reads it.
fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./=".contains(c);
    if word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
