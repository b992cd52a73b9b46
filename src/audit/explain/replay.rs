//! Holds a counterexample against `eval`, and gives the command that does so.
//!
//! The point is written as the flags and `--at`s that a user would type, and goes the way that
//! those go. The command is printed from those very settings.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use super::Explainer;
use crate::algebra::Variable;
use crate::audit::problem::Problem;
use crate::environment::{Evaluated, Formulas, Given};
use crate::error::{Error, Result};
use crate::input::{NetworkSettings, Setting};
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::ExactPoint;
use crate::language::{Condition, Operation, Term, Unanswered};
use crate::model::{Description, Symbol};
use crate::number::{Digits, Elementary, Field, Precision, Signs};

impl Explainer<'_> {
    /// Fails unless `eval` too finds the claim false at the point, or without a value. There is no
    /// command if a coordinate is a root that no formula names.
    pub(super) fn replay(&self, point: &ExactPoint) -> Result<Option<String>> {
        let (claim, problem) = (self.entry, self.problem);
        let formula = match problem.text.whole().line() {
            text if text.starts_with('-') => format!("({text})"),
            text => text,
        };
        let formula = Setting::flag("formula", &formula);
        let disagreement = |cause: &dyn std::fmt::Display| {
            Error::internal(format!(
                "`eval` does not confirm the counterexample: {cause}"
            ))
        };
        let mut given = self.settings_at(point, true);
        if given.settings().network().is_err() {
            given = self.settings_at(point, false);
        }
        match evaluated(&mut given, &formula).map_err(|error| disagreement(&error))? {
            Ok(Evaluated::Truth(false)) => {}
            Err(Unanswered::NoValue(undefined)) if undefined.is_outside_domain() => {}
            Ok(value) => return Err(disagreement(&format!("the claim is {value} there"))),
            Err(cause) => return Err(disagreement(&Error::from(cause))),
        }
        let file = problem.needs_file.then_some(claim.file.as_str());
        Ok(given
            .exactly
            .is_empty()
            .then(|| command(&formula, file, &given)))
    }

    fn settings_at(&self, point: &ExactPoint, takes_flags: bool) -> Given {
        let problem = self.problem;
        let mut given = Given::default();
        if problem.needs_file {
            given.file = (*problem.file).clone();
        }
        let mut values = values_to_give(problem, point);
        if takes_flags {
            for (symbol, value) in as_flags(problem, &values) {
                values.remove(&symbol.variable());
                let flag = Setting::flag(NetworkSettings::flag_of(symbol), &value.to_string());
                given.network.given.insert(symbol, flag);
            }
        }
        let at = |text: &str| Setting::flag("--at", text);
        for (&variable, value) in &values {
            let name = at(&self.name(variable));
            match self.formula_of(value) {
                Some(text) => given.at.push((name, at(&text))),
                None => given.exactly.push((name, value.clone())),
            }
        }
        for (variable, formula) in &problem.with_definitions {
            let name = self.name(*variable);
            let mut text = formula.whole().line();
            // Its own name in that formula is a free variable of the claim, and not the model's.
            if problem.claim.definition(*variable).is_none()
                && let Some(value) = point.get(variable).and_then(|value| self.formula_of(value))
            {
                text = format!("at({text}, {name}, {value})");
            }
            given.at.push((at(&name), at(&text)));
        }
        given
    }

    fn formula_of(&self, value: &Term) -> Option<String> {
        if let Some(fraction) = value.rational_value() {
            return Some(fraction.to_string());
        }
        let value = chosen(value).unlabelled().replace(&mut as_square_root);
        let is_unwritable = |part: &Term| {
            matches!(
                part.operation(),
                Operation::Algebraic(_) | Operation::Choice | Operation::Unclear(_)
            )
        };
        (!value.subterms().into_iter().any(is_unwritable)).then(|| self.text(&value))
    }
}

/// What `eval` finds. The settings lose the values that it has no use for, so that it has no note.
fn evaluated(
    given: &mut Given,
    formula: &Setting,
) -> Result<std::result::Result<Evaluated, Unanswered>> {
    let read = |given: &Given| {
        let mut formulas = Formulas::new(given, &given.settings().network()?, &[])?;
        formulas.read(formula).map(|value| (formulas, value))
    };
    let (formulas, _) = read(given)?;
    // To name η is what makes `r` the model's.
    let is_spare = |name: &Setting| {
        name.text != Symbol::Eta.name() && formulas.unused().contains(&name.text.as_str())
    };
    given.at.retain(|(name, _)| !is_spare(name));
    given.exactly.retain(|(name, _)| !is_spare(name));
    let (formulas, value) = read(given)?;
    Ok(Evaluated::of(&value, &formulas.point(), Digits::DEFAULT))
}

fn command(formula: &Setting, file: Option<&str>, given: &Given) -> String {
    let mut words = vec!["fdnash".to_owned(), "eval".to_owned(), formula.text.clone()];
    if let Some(file) = file {
        words.extend(["--file".to_owned(), file.to_owned()]);
    }
    for flag in given.network.given.values() {
        words.extend([flag.name.clone(), flag.text.clone()]);
    }
    for (name, value) in &given.at {
        words.extend(["--at".to_owned(), format!("{}={}", name.text, value.text)]);
    }
    words.iter().map(|word| quoted(word)).join(" ")
}

/// Every value at the point but those that `eval` finds by itself, from a defining equation or a
/// definition.
fn values_to_give(problem: &Problem, point: &ExactPoint) -> BTreeMap<Variable, Term> {
    let claim = &problem.claim;
    let domain = claim.domain();
    let mut values = point.clone();
    values.retain(|variable, _| claim.definition(*variable).is_none());
    for (&variable, value) in &domain.values {
        // In `phi: phi/2`, the second φ follows its defining equation in `eval` too.
        let mut others = point.clone();
        others.retain(|other, _| *other != variable || claim.definition(variable).is_none());
        let value = value.substitute(&others);
        let is_known = |other| other == variable && claim.definition(variable).is_some();
        if value.variables().into_iter().all(is_known) {
            values.insert(variable, value);
        }
    }
    if domain.has_leak {
        values.entry(Symbol::Eta.variable()).or_insert(Term::zero());
    }
    values.retain(|variable, _| !domain.defined.contains(variable));
    values
}

/// The same value, with each choice made that can be.
fn chosen(value: &Term) -> Term {
    value.replace(&mut |part| {
        let (test, if_true, if_false) = part.as_choice()?;
        let is_closed = *part.operation() == Operation::Choice && !test.term().has_variables();
        let holds = is_closed.then(|| test.truth(POINT_PRECISION).ok())??;
        Some(chosen(if holds { if_true } else { if_false }))
    })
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
            && symbol
                .belongs_to()
                .is_none_or(|description| description == kind)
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
