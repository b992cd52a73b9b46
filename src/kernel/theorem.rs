//! The only way to prove a statement.
//!
//! The kernel walks through the steps of a goal and sets a [`Task`] for each that must be shown. A
//! prover, which nobody trusts, answers with an [`Argument`], and the kernel checks it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;

use super::boxes::{Implication, Partition};
use super::certificate::{Certificate, Flaw};
use super::goal::{Goal, Step, StepRole};
use super::statement::{Instance, Statement};
use super::{Expansion, Lowering, POINT_PRECISION, ProofSketch};
use crate::algebra::{Auxiliaries, Auxiliary, Formula, Kind, Polynomial, Variable};
use crate::language::{Condition, Substitution, Term};
use crate::number::Signs;

/// Why a step's condition holds wherever the premises before it do.
#[derive(Debug, Clone)]
pub enum Argument {
    /// Its failure contradicts these facts, by the signs of polynomials.
    Signs(Facts, Certificate),
    /// By interval arithmetic on each box.
    Boxes(Partition),
    /// It has no variables, and is true when it is evaluated.
    Evaluation,
}

/// What an argument by signs takes, beyond the ranges, assumptions and relations.
#[derive(Debug, Clone, Default)]
pub struct Facts {
    pub uses_lemmas: bool,
    pub uses_equations: bool,
    /// Each must be evident by interval arithmetic.
    pub bounds: Vec<VariableBound>,
    /// Further auxiliary variables, for rules to speak of.
    pub helpers: Vec<Auxiliary>,
}

/// The variable, less the end, has these signs.
#[derive(Debug, Clone)]
pub struct VariableBound {
    pub variable: Variable,
    pub signs: Signs,
    pub end: Rational,
}

impl Facts {
    /// These auxiliary variables and the helpers. `None` if a helper is defined by one that comes
    /// after it.
    pub fn auxiliaries(&self, others: &Auxiliaries) -> Option<Auxiliaries> {
        let mut all = others.clone();
        for helper in &self.helpers {
            let mut variables = helper.argument().variables().into_iter();
            if variables
                .any(|variable| Kind::Auxiliary.has(variable) && all.get(variable).is_none())
            {
                return None;
            }
            all.value_of(helper.clone());
        }
        Some(all)
    }
}

impl VariableBound {
    pub fn condition(&self) -> Condition {
        let end = Term::constant(&self.end);
        Condition::compare(&Term::variable(self.variable), self.signs, &end)
    }

    fn formula(&self) -> Formula {
        let difference = Polynomial::variable(self.variable) - &Polynomial::constant(&self.end);
        Formula::sign(&difference, self.signs)
    }
}

/// To show that one step of a goal never fails.
pub struct Task<'a> {
    pub goal: &'a Goal,
    pub step: &'a Step,
    pub auxiliaries: &'a Auxiliaries,
    /// The steps before it that were taken or shown.
    known: &'a [&'a Step],
    lemmas: &'a Formula,
}

impl Task<'_> {
    pub fn has_lemmas(&self) -> bool {
        *self.lemmas != Formula::TRUE
    }

    /// The premises, and the cuts that have been shown.
    pub fn given(&self) -> impl Iterator<Item = &Step> {
        let known = self.known.iter().copied();
        known.filter(|step| step.is_premise() || step.is_cut())
    }

    pub fn premises(&self) -> Vec<Condition> {
        self.given().map(|step| step.condition.clone()).collect()
    }

    /// The variables of the defining equations that are known.
    pub fn dependent_variables(&self) -> BTreeSet<Variable> {
        let equations = self.known.iter().filter(|step| step.is_of_equation);
        equations
            .flat_map(|step| step.condition.term().variables())
            .collect()
    }

    pub fn implication(&self) -> Implication {
        Implication::new(&self.premises(), &self.step.condition)
    }

    /// That the step fails although these facts hold.
    pub fn impossible(&self, facts: &Facts) -> Formula {
        let mut parts = Vec::new();
        for step in self.known {
            if step.is_of_equation && !facts.uses_equations {
                continue;
            }
            if step.is_premise() {
                parts.push(step.formula.clone());
            } else if step.is_cut() || !self.auxiliaries.is_empty() {
                // A side condition serves only the rules about auxiliary variables, which have
                // domains.
                parts.push(step.formula.negated());
            }
        }
        parts.extend(facts.bounds.iter().map(VariableBound::formula));
        parts.push(self.step.formula.clone());
        parts.extend(facts.uses_lemmas.then(|| self.lemmas.clone()));
        Formula::all(parts)
    }

    pub fn check(&self, argument: &Argument) -> Result<(), Flaw> {
        match argument {
            Argument::Signs(facts, certificate) => {
                if !facts.bounds.is_empty() {
                    let bounds = Condition::all(facts.bounds.iter().map(VariableBound::condition));
                    Implication::new(&self.premises(), &bounds).check(&Partition::Whole)?;
                }
                let auxiliaries = facts.auxiliaries(self.auxiliaries);
                certificate.check(
                    &self.impossible(facts),
                    &auxiliaries.ok_or(Flaw::MisappliedRule)?,
                )
            }
            Argument::Boxes(partition) => self.implication().check(partition),
            Argument::Evaluation if self.step.condition.is_true(POINT_PRECISION) => Ok(()),
            Argument::Evaluation => Err(Flaw::NotTrue),
        }
    }
}

/// A task with the argument that passed its check.
#[derive(Debug)]
pub struct Obligation {
    /// The index of the step.
    pub step: usize,
    pub argument: Argument,
    /// What an argument by signs has shown to be impossible.
    pub impossible: Option<Formula>,
}

/// Answers each task, or says why it cannot.
pub type Prover<'a, E> = &'a mut dyn FnMut(&Task) -> Result<Argument, E>;

/// Why there is no derivation.
#[derive(Debug, Clone)]
pub enum Unproved<E> {
    /// There is no such goal, or it is too large.
    NoGoal,
    /// The prover gave up on a task.
    GaveUp(E),
    /// The prover proposed what the checker rejects, which is a bug.
    Rejected(Flaw),
}

/// A theorem that a proof may use.
#[derive(Debug, Clone)]
pub struct Lemma<'a> {
    /// The caller's name for it.
    pub key: usize,
    pub derivation: &'a Derivation,
    /// Where it is taken. `None` is at the values of the statement to be proved.
    pub values: Option<Substitution>,
}

impl Lemma<'_> {
    pub fn statement(&self) -> &Statement {
        self.derivation.statement()
    }

    pub fn at(&self, values: Substitution) -> Self {
        Self {
            values: Some(values),
            ..self.clone()
        }
    }
}

/// Every step of a goal, shown. The premises may still contradict each other.
#[derive(Debug)]
pub struct Derivation {
    /// With a sketch, the statement as it was before, and the sketch.
    sketched: Option<(Statement, ProofSketch)>,
    goal: Arc<Goal>,
    /// Each with the key that it was given under.
    lemmas: Vec<(usize, Instance)>,
    /// The goal's, and those that the lemmas add.
    auxiliaries: Auxiliaries,
    /// A step that says the same as an earlier one has none.
    obligations: Vec<Obligation>,
}

impl Derivation {
    pub fn new<E>(
        goal: Arc<Goal>,
        lemmas: &[Lemma],
        prover: Prover<E>,
    ) -> Result<Self, Unproved<E>> {
        Self::checked(goal, None, lemmas, prover)
    }

    pub fn by_sketch<E>(
        statement: Statement,
        expansion: Expansion,
        sketch: &ProofSketch,
        lemmas: &[Lemma],
        prover: Prover<E>,
    ) -> Result<Self, Unproved<E>> {
        let named = sketch.applied_to(&statement).ok_or(Unproved::NoGoal)?;
        let goal = Goal::by_way_of(&sketch.cuts, &named, expansion);
        let goal = Arc::new(goal.map_err(|_| Unproved::NoGoal)?);
        Self::checked(goal, Some((statement, sketch.clone())), lemmas, prover)
    }

    fn checked<E>(
        goal: Arc<Goal>,
        sketched: Option<(Statement, ProofSketch)>,
        lemmas: &[Lemma],
        prover: Prover<E>,
    ) -> Result<Self, Unproved<E>> {
        let mut lowering = Lowering::new(goal.expansion);
        lowering.auxiliaries = goal.auxiliaries.clone();
        let mut instances = Vec::new();
        let mut facts = Vec::new();
        for lemma in lemmas {
            let values = lemma.values.as_ref().unwrap_or(&goal.statement.values);
            let instance = match &sketched {
                Some((_, sketch)) => sketch.instance(lemma.statement(), values),
                None => lemma.statement().instance(values),
            };
            // A lemma that is too large at these values is left out, which is always sound.
            let fits = instance.condition.term().within_limits_of_algebra();
            if let Ok(fact) = fits.and_then(|()| lowering.condition(&instance.condition, true)) {
                facts.push(fact);
                instances.push((lemma.key, instance));
            }
        }
        let auxiliaries = lowering.auxiliaries;
        let obligations = discharge(&goal, &auxiliaries, &Formula::all(facts), prover)?;
        Ok(Self {
            sketched,
            goal,
            lemmas: instances,
            auxiliaries,
            obligations,
        })
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// What has been shown, without the names of a sketch.
    pub fn statement(&self) -> &Statement {
        let sketched = self.sketched.as_ref();
        sketched.map_or(&self.goal.statement, |(statement, _)| statement)
    }

    pub fn sketch(&self) -> Option<&ProofSketch> {
        self.sketched.as_ref().map(|(_, sketch)| sketch)
    }

    pub fn auxiliaries(&self) -> &Auxiliaries {
        &self.auxiliaries
    }

    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// The lemmas, if any argument takes them.
    pub fn used_lemmas(&self) -> &[(usize, Instance)] {
        let uses_lemmas = |obligation: &Obligation| matches!(&obligation.argument, Argument::Signs(facts, _) if facts.uses_lemmas);
        if self.obligations.iter().any(uses_lemmas) {
            &self.lemmas
        } else {
            &[]
        }
    }
}

fn discharge<E>(
    goal: &Goal,
    auxiliaries: &Auxiliaries,
    lemmas: &Formula,
    prover: Prover<E>,
) -> Result<Vec<Obligation>, Unproved<E>> {
    let mut obligations = Vec::new();
    let mut known: Vec<&Step> = Vec::new();
    for (index, step) in goal.steps.iter().enumerate() {
        let repeats = |earlier: &&Step| !earlier.is_premise() && earlier.formula == step.formula;
        match step.role {
            StepRole::Premise => {
                known.push(step);
                continue;
            }
            StepRole::Conclusion => {}
            _ if step.formula == Formula::FALSE || known.iter().any(repeats) => continue,
            _ => {}
        }
        let task = Task {
            goal,
            step,
            auxiliaries,
            known: &known,
            lemmas,
        };
        let argument = match prover(&task) {
            Err(_) if step.is_cut() => continue,
            outcome => outcome.map_err(Unproved::GaveUp)?,
        };
        task.check(&argument).map_err(Unproved::Rejected)?;
        let impossible = match &argument {
            Argument::Signs(facts, _) => Some(task.impossible(facts)),
            _ => None,
        };
        obligations.push(Obligation {
            step: index,
            argument,
            impossible,
        });
        known.push(step);
    }
    Ok(obligations)
}
