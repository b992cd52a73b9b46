//! Sketches the proof of a claim about two networks, about the optimum of some, or with logarithms of
//! the network's parameters.
//!
//! `at` writes a defining equation out at its new value, and multiplied out that hides every sign. So each such
//! copy of a defining equation gets a name. Sampled points then suggest how the names compare with
//! 0, with 1 and with their kin, and each suggestion becomes a cut. Last, each lemma is taken at
//! the values that make its parts those of the claim. Where the points all lie in one regime, that
//! becomes a cut too, since a border is far simpler to enclose than what is claimed beside it.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use super::{is_on, samples};
use crate::algebra::Variable;
use crate::elaborate::{Claim, Form};
use crate::kernel::goal::Goal;
use crate::kernel::statement::{ExactPoint, Statement, composed};
use crate::kernel::{Expansion, Lemma, ProofSketch};
use crate::language::{Condition, Operation, Substitution, Term};
use crate::model::Symbol;
use crate::number::{Field, Ordered, Precision, Signs};

const MAX_NAMES: usize = 16;
const MAX_INSTANCES: usize = 4;
/// A shorter formula has the form of too many others.
const LEAST_PATTERN: usize = 5;
const POINTS: usize = 16;

pub struct SketchedProof<'a> {
    /// In the order in which to try them.
    pub sketches: Vec<(SketchKind, ProofSketch)>,
    pub lemmas: Vec<Lemma<'a>>,
    /// Sampled points at which the conclusion is false, which make the sketch futile.
    pub failures: Vec<ExactPoint>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SketchKind {
    /// Each choice that a lemma speaks of has a name, so little algebra is left.
    Closed,
    /// Only the defining equations have names.
    Open,
    /// Its cuts are the tests of the claim's choices.
    ByRegime,
}

/// Variables of one kind are worth comparing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kinship {
    Gain,
    Iota,
    Decay,
    Other,
}

impl Kinship {
    fn of(symbol: Symbol) -> Self {
        match symbol {
            Symbol::GainNear | Symbol::GainFar => Self::Gain,
            Symbol::IotaC | Symbol::IotaF => Self::Iota,
            _ => Self::Decay,
        }
    }
}

/// For one form of the claim. `None` if a sketch would add nothing.
pub fn find_sketch<'a>(
    claim: &Claim,
    form: Form,
    lemmas: &[Lemma<'a>],
) -> Option<SketchedProof<'a>> {
    let statement = claim.form(form)?;
    let mut sketch = ProofSketch::default();
    let mut kin = Vec::new();
    if claim.is_physical() {
        kin = name_equations(claim, &statement, &mut sketch);
    }
    if sketch.definitions().count() > MAX_NAMES {
        return None;
    }
    let conclusion = sketch.with_names(statement.conclusion.term());
    let matched: Vec<_> = lemmas
        .iter()
        .map(|lemma| instances(lemma, &conclusion, &statement))
        .collect();
    let is_open = !(kin.is_empty() && matched.iter().all(Vec::is_empty));
    let tests = if claim.is_physical() {
        tests_of_choices(&conclusion)
    } else {
        Vec::new()
    };
    // A lemma at the claim's own values is of most use where its choices stay whole.
    let mut choices = Vec::new();
    for lemma in lemmas.iter().filter(|_| !is_open) {
        let said = lemma.statement().conclusion.substitute(&statement.values);
        choices.extend(outer_choices(said.term()));
    }
    if !is_open && tests.is_empty() && choices.is_empty() {
        return None;
    }

    let points = sampled(claim, &statement, &sketch);
    let constrained = Symbol::DEPENDENT
        .into_iter()
        .filter(|symbol| statement.variables.contains(&symbol.variable()));
    let known = constrained
        .map(|symbol| (Kinship::of(symbol), symbol.variable()))
        .collect();
    sketch.cuts = comparisons(kin, known, &points, statement.conclusion.is_strict());
    let mut taken = Vec::new();
    for (lemma, values) in lemmas.iter().zip(matched) {
        if values.is_empty() {
            taken.push(lemma.clone());
        }
        for values in values {
            let premises = lemma.statement().conditions();
            let premises = premises
                .map(|premise| premise.substitute(&values))
                .collect_vec();
            if !iproduct!(&premises, &points).any(|(premise, point)| fails_at(premise, point)) {
                sketch.cuts.extend(premises);
                choices.extend(outer_choices(
                    &lemma.statement().conclusion.term().substitute(&values),
                ));
                taken.push(lemma.at(values));
            }
        }
    }
    // What the lemmas say of these should be enough, and their cases would only multiply.
    let mut closed = sketch.clone();
    if !choices.is_empty() {
        choices.extend(statement.values.values().flat_map(outer_choices));
    }
    for choice in &choices {
        closed.name(choice);
    }
    let mut by_regime = sketch.clone();
    by_regime
        .cuts
        .extend(tests.iter().filter_map(|test| steady_sign(test, &points)));
    let has_regime = by_regime.cuts.len() > sketch.cuts.len();
    let sketches = [
        (!choices.is_empty() && is_on("closed sketch")).then_some((SketchKind::Closed, closed)),
        (is_open && is_on("open sketch")).then_some((SketchKind::Open, sketch)),
        (has_regime && is_on("regimes")).then_some((SketchKind::ByRegime, by_regime)),
    ];
    let mut failures = points;
    failures.retain(|point| fails_at(&statement.conclusion, point));
    for point in &mut failures {
        point.retain(|variable, _| {
            statement.variables.contains(variable) && claim.definition(*variable).is_none()
        });
    }
    Some(SketchedProof {
        failures,
        sketches: sketches.into_iter().flatten().collect(),
        lemmas: taken,
    })
}

/// Names each copy of a defining equation in the conclusion, be it the model's or the user's, and
/// then each logarithm or exponential that is left.
fn name_equations(
    claim: &Claim,
    statement: &Statement,
    sketch: &mut ProofSketch,
) -> Vec<(Kinship, Variable)> {
    let conclusion = statement.conclusion.term();
    let mut equations = Vec::new();
    for symbol in [Symbol::IotaC, Symbol::IotaF, Symbol::Phi, Symbol::Beta] {
        let forms = [
            symbol.equation(),
            claim.definition(symbol.variable()).cloned(),
        ];
        equations.extend(forms.into_iter().flatten().map(|form| (symbol, form)));
    }
    let mut names = Vec::new();
    for part in conclusion.subterms() {
        for (symbol, equation) in &equations {
            let is_telling = equation.node_count() >= LEAST_PATTERN || equation.is_same_as(part);
            let Some(values) = equation.matching(part).filter(|_| is_telling) else {
                continue;
            };
            let gains =
                [Symbol::GainNear, Symbol::GainFar].map(|gain| values.get(&gain.variable()));
            for gain in gains.into_iter().flatten() {
                names.extend(named(Kinship::Gain, gain, sketch));
            }
            names.extend(named(Kinship::of(*symbol), part, sketch));
        }
    }
    for part in sketch.with_names(conclusion).subterms() {
        if let Operation::Ln(_) | Operation::Exp(_) | Operation::RealPower(_) = part.operation() {
            names.extend(named(Kinship::Other, part, sketch));
        }
    }
    names.into_iter().unique_by(|named| named.1).collect()
}

/// Gives the term a name in the sketch, unless it is a number or a variable.
fn named(kind: Kinship, term: &Term, sketch: &mut ProofSketch) -> Option<(Kinship, Variable)> {
    let is_worth_it = term.has_variables() && term.as_variable().is_none();
    Some((kind, is_worth_it.then(|| sketch.name(term))?.as_variable()?))
}

/// The differences whose signs pick a case, such as the borders between the optimum's regimes.
fn tests_of_choices(term: &Term) -> Vec<Term> {
    let tests = term.subterms().into_iter().filter_map(Term::as_choice);
    let tests = Condition::all(tests.map(|(test, ..)| test));
    let comparisons = tests
        .term()
        .outermost(|part| matches!(part.operation(), Operation::Compare(_)));
    let differences = comparisons
        .iter()
        .map(|comparison| comparison.operands()[0].clone() - &comparison.operands()[1]);
    differences
        .filter(|difference| !difference.may_be_undefined())
        .collect()
}

/// That the term has the one sign that it has at all the points.
fn steady_sign(term: &Term, points: &[ExactPoint]) -> Option<Condition> {
    let seen = signs_at(term, points);
    seen.is_strict().then(|| Condition::sign(term, seen))
}

fn signs_at(term: &Term, points: &[ExactPoint]) -> Signs {
    let sign_at = |point| {
        let value = term.substitute(point).enclosure(Precision::LEAST).ok()?;
        value.sign().ok().map(Signs::of)
    };
    points
        .iter()
        .filter_map(sign_at)
        .fold(Signs::NONE, Signs::union)
}

fn outer_choices(term: &Term) -> Vec<Term> {
    term.outermost(|part| part.as_choice().is_some())
}

/// What a lemma is about: its outermost choices, or else its innermost named formulas, such as
/// `throughput`.
fn subjects(lemma: &Term) -> Vec<Term> {
    let choices = outer_choices(lemma);
    if !choices.is_empty() {
        return choices;
    }
    let is_named = |part: &&Term| {
        let is_formula = part.has_variables() && !part.operands().is_empty();
        part.label()
            .is_some_and(|name| Symbol::named(name).is_none())
            && !part.is_truth()
            && is_formula
    };
    lemma.outermost(|part| {
        is_named(&part) && part.subterms().into_iter().filter(is_named).count() == 1
    })
}

/// The values at which each subject of the lemma is another part of the conclusion. It is empty if
/// the statement's own values are the only ones.
fn instances(lemma: &Lemma, conclusion: &Term, statement: &Statement) -> Vec<Substitution> {
    let patterns = subjects(lemma.statement().conclusion.term());
    let targets = conclusion.outermost(|part| {
        patterns
            .iter()
            .any(|pattern| pattern.matching(part).is_some())
    });
    if patterns.is_empty() || patterns.len() > 2 {
        return Vec::new();
    }
    let fitting = |targets: Vec<&Term>| {
        let mut values = Substitution::new();
        let mut pairs = patterns.iter().zip(targets);
        let fits = pairs.all(|(pattern, target)| pattern.extend_match(target, &mut values));
        fits.then(|| statement.values.clone().into_iter().chain(values).collect())
    };
    let choices = targets.iter().permutations(patterns.len());
    let found: Vec<Substitution> = choices.filter_map(fitting).take(MAX_INSTANCES).collect();
    let is_usual = |(variable, value): (&Variable, &Term)| {
        value.is_same_as(&Term::variable(*variable).substitute(&statement.values))
    };
    if found.iter().all(|values| values.iter().all(is_usual)) {
        return Vec::new();
    }
    found
}

/// Points of the statement's domain, with a value for each name too.
fn sampled(claim: &Claim, statement: &Statement, sketch: &ProofSketch) -> Vec<ExactPoint> {
    let mut free = statement.clone().without_conclusion();
    free.variables
        .retain(|&variable| claim.definition(variable).is_none());
    let variables = BTreeSet::from_iter(free.variables.iter().copied());
    free.premises
        .retain(|premise| premise.condition.term().variables().is_subset(&variables));
    let points =
        Goal::new(&free, Expansion::Full).map_or(Vec::new(), |goal| samples(&goal, 4 * POINTS));

    let mut following = claim
        .solved(statement)
        .map_or_else(Substitution::new, |solved| solved.values);
    following.retain(|variable, _| statement.variables.contains(variable));
    for (name, definition) in sketch.definitions() {
        following.insert(name, definition.substitute(&following));
    }
    let spread = points.iter().step_by(points.len().div_ceil(POINTS).max(1));
    let whole = spread.map(|point| composed(&following, point));
    let is_admitted = |point: &ExactPoint| {
        let mut assumed = statement
            .premises
            .iter()
            .filter(|premise| !premise.is_equation());
        !assumed.any(|premise| fails_at(&premise.condition, point))
    };
    whole.filter(is_admitted).collect()
}

/// Only a heuristic asks, so a close call is not worth exact arithmetic.
fn fails_at(condition: &Condition, point: &ExactPoint) -> bool {
    let closed = condition.substitute(point);
    !closed.term().has_variables() && matches!(closed.enclosed_truth(Precision::LEAST), Ok(false))
}

/// How each name compares at all the points with 0, with 1, and with the earlier ones of its kind.
fn comparisons(
    mut names: Vec<(Kinship, Variable)>,
    mut earlier: Vec<(Kinship, Variable)>,
    points: &[ExactPoint],
    is_strict: bool,
) -> Vec<Condition> {
    names.sort();
    let mut cuts = Vec::new();
    for (kind, name) in names {
        let kin = earlier
            .iter()
            .filter(|(other, _)| *other == kind && kind != Kinship::Other);
        let mut others = vec![Term::zero(), Term::one()];
        others.extend(kin.map(|(_, earlier)| Term::variable(*earlier)));
        for other in others {
            let left = Term::variable(name);
            let seen = signs_at(&(left.clone() - &other), points);
            let weak = seen.union(Signs::ZERO);
            if seen != Signs::NONE && weak != Signs::ANY {
                // Only a strict claim needs to know that a name differs from the model's own.
                let is_of_model = other.as_variable().and_then(Symbol::of).is_some();
                let strongest = if is_of_model && !is_strict {
                    weak
                } else {
                    seen
                };
                let candidates = [weak, strongest].into_iter().dedup();
                cuts.extend(candidates.map(|signs| Condition::compare(&left, signs, &other)));
            }
        }
        earlier.push((kind, name));
    }
    cuts
}
