//! Tries each verdict in `eval` before it is reported: a refutation at its counterexample, and a
//! proof at the point of its assumptions.
//!
//! The claim's own texts are read anew, on the sheet that a command would build from the file, the
//! claim's `with`, and an `--at` for each free variable. So a fault on the way from the texts to the
//! statement must be made twice to go unseen.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::problem::Problem;
use super::verdict::Finding;
use crate::algebra::Variable;
use crate::environment::{Evaluated, Formula, Formulas, Given, Reading};
use crate::error::{Error, Result};
use crate::input::Setting;
use crate::kernel::POINT_PRECISION;
use crate::kernel::statement::ExactPoint;
use crate::language::{Cause, Condition, NoValue, Operation, Term, Text, Unanswered};
use crate::model::{Description, Symbol};
use crate::number::{Elementary, Field, Precision, Signs};
use crate::paper::VariableNames;
use crate::search::with_ordinary_values;

#[derive(Default)]
pub struct Replay {
    /// The outcome's point, as a whole network and strategy if the claim is about the model.
    pub point: ExactPoint,
    /// For a counterexample. There is none if `eval` would refuse its point, or if a coordinate is a
    /// root that no formula names.
    pub command: Option<String>,
    /// Why a counterexample is no strategy or no network, if it is none.
    pub outside_model: Option<NoValue>,
}

/// Fails only for a bug: `eval` contradicts the outcome.
pub fn tried_in_eval(
    problem: &Problem,
    finding: &Finding,
    variables: &VariableNames,
    file: &str,
) -> Result<Replay> {
    let (point, undefined) = match finding {
        Finding::Proved(theorem) => (theorem.point(), None),
        Finding::Refuted(refutation) => (refutation.point(), refutation.undefined()),
        Finding::Checked(_) | Finding::Undecided(_) => return Ok(Replay::default()),
    };
    let point = with_ordinary_values(&problem.claim, point, &whole_variables(problem));
    let given = settings_at(problem, &point, variables);
    let is_proved = matches!(finding, Finding::Proved(_));
    let mut evaluator = Evaluator::new(&given).map_err(disagreement)?;
    // A claim that is refuted by leaving the model may be true as far as its own formula goes.
    if undefined.is_none_or(|undefined| undefined.cause != Cause::OutsideModel) {
        let expected = undefined.is_none().then_some(is_proved);
        evaluator.confirm(&problem.text, expected)?;
    }
    for assumption in &problem.setup.assume {
        evaluator.confirm(assumption, Some(true))?;
    }

    let mut replay = Replay {
        point,
        ..Replay::default()
    };
    if !is_proved {
        let strategy = Text::new(Symbol::PiW.name(), None);
        replay.outside_model = evaluator
            .outside(&problem.text)
            .or_else(|| evaluator.outside(&strategy));
        replay.command = command(problem, given, file, undefined.is_some());
    }
    Ok(replay)
}

fn disagreement(cause: Error) -> Error {
    let cause = cause.message;
    Error::internal(format!("`eval` does not confirm the verdict: {cause}"))
}

/// The variables that a claim depends on, with the rest of the network and of each strategy.
pub fn whole_variables(problem: &Problem) -> Vec<Variable> {
    let domain = problem.claim.domain();
    let mut variables: BTreeSet<_> = problem.usage.variables();
    variables.extend(&problem.claim.statement().variables);
    let involved = variables
        .iter()
        .copied()
        .filter_map(Symbol::of)
        .collect_vec();
    let completes = |symbol: &Symbol| match symbol {
        _ if involved.is_empty() => false,
        Symbol::Probability(pair, _) => (involved.iter())
            .any(|involved| matches!(involved, Symbol::Probability(other, _) if other == pair)),
        Symbol::Eta | Symbol::R => domain.has_leak,
        _ if symbol.belongs_to() == Some(Description::Physical) => domain.is_physical,
        _ => symbol.is_of_network() || symbol.is_of_policy(),
    };
    for symbol in Symbol::all().filter(completes) {
        variables.insert(symbol.variable());
        variables.extend(domain.term_of(symbol).variables());
        variables.extend(
            domain
                .equations
                .get(&symbol.variable())
                .into_iter()
                .flat_map(Term::variables),
        );
    }
    variables.into_iter().collect()
}

fn settings_at(problem: &Problem, point: &ExactPoint, variables: &VariableNames) -> Given {
    let mut given = Given {
        file: (*problem.setup.file).clone(),
        ..Given::default()
    };
    let ranges = &problem.claim.domain().ranges;
    let free = point
        .iter()
        .filter(|(variable, _)| ranges.contains_key(variable));
    for (&variable, value) in free.sorted_by_key(|(variable, _)| Symbol::of(**variable)) {
        let formula = match formula_of(value) {
            Some(text) => Formula::Written(Setting::flag("--at", &text)),
            None => Formula::Exact(value.clone()),
        };
        given
            .at
            .push((Setting::flag("--at", &variables.of(variable)), formula));
    }
    given.at.extend_from_slice(&problem.setup.with);
    given
}

/// Reads and evaluates formulas as `eval` does, but also outside the model.
struct Evaluator(Formulas);

impl Evaluator {
    fn new(given: &Given) -> Result<Self> {
        Formulas::new(given, &given.settings().network()?).map(Self)
    }

    fn read(&mut self, text: &Text) -> Result<Reading> {
        self.0.read(&Setting::flag("formula", text.as_str()))
    }

    /// Fails if the condition has another truth than expected, where `None` stands for no value. A
    /// comparison that no precision decides passes.
    fn confirm(&mut self, text: &Text, expected: Option<bool>) -> Result<()> {
        let value = self.read(text).map_err(disagreement)?.value;
        let condition = value.into_condition(&text.whole())?;
        let found = match Evaluated::truth(&condition, &self.0.point()) {
            Ok(truth) => Some(truth),
            Err(Unanswered::NoValue(_)) => None,
            Err(Unanswered::Precision(_) | Unanswered::Limit(_)) => return Ok(()),
        };
        if found == expected {
            return Ok(());
        }
        let found = found.map_or("without a value".to_owned(), |truth| truth.to_string());
        let words = text.whole().words();
        Err(disagreement(Error::new(format!(
            "`{words}` is {found} there"
        ))))
    }

    fn outside(&mut self, text: &Text) -> Option<NoValue> {
        Evaluated::unmet(&self.read(text).ok()?, &self.0.point())
    }
}

/// The command that evaluates the claim, without the values that it has no use for.
fn command(problem: &Problem, mut given: Given, file: &str, lacks_value: bool) -> Option<String> {
    let mut evaluator = Evaluator::new(&given).ok()?;
    evaluator.read(&problem.text).ok()?;
    // The network is judged whole, so its two ι must be in order even if only one is read.
    if ["iota_c", "iota_f"]
        .iter()
        .any(|iota| evaluator.0.has_used(iota))
    {
        evaluator.read(&Text::new("iota_c < iota_f", None)).ok()?;
    }
    given.at.retain(|(key, _)| evaluator.0.has_used(&key.text));

    let mut evaluator = Evaluator::new(&given).ok()?;
    evaluator.read(&problem.text).ok()?;
    let is_refused = evaluator.outside(&problem.text).is_some();
    let is_reproduced = if is_refused {
        lacks_value
    } else {
        evaluator
            .confirm(&problem.text, (!lacks_value).then_some(false))
            .is_ok()
    };
    if !is_reproduced || given.formulas().count() < given.at.len() {
        return None;
    }
    let formula = match problem.text.whole().line() {
        text if text.starts_with('-') => format!("({text})"),
        text => text,
    };
    let mut words = vec!["fdnash".to_owned(), "eval".to_owned(), formula];
    if given
        .file
        .defined_names()
        .any(|name| problem.rests_on.contains(name))
    {
        words.extend(["--file".to_owned(), file.to_owned()]);
    }
    for (name, value) in given.formulas() {
        let value = value.formula().whole().line();
        words.extend(["--at".to_owned(), format!("{}={value}", name.text)]);
    }
    Some(words.iter().map(|word| quoted(word)).join(" "))
}

/// A value without variables, as a user would type it.
fn formula_of(value: &Term) -> Option<String> {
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
    (!value.subterms().into_iter().any(is_unwritable)).then(|| value.text(&|_| String::new()))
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

/// A root of a quadratic, by its formula.
fn as_square_root(part: &Term) -> Option<Term> {
    let Operation::Algebraic(number) = part.operation() else {
        return None;
    };
    let coefficients = number.polynomial_in(Variable(0)).coefficients(Variable(0));
    let [c, b, a] = &coefficients.iter().map(Term::of_polynomial).collect_vec()[..] else {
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
