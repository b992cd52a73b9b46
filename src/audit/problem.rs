//! An algebraic claim: what its file and its keys set up, and what the kernel must decide.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rug::Rational;

use super::steps::WrittenSteps;
use crate::algebra::Point;
use crate::elaborate::{Claim, Domain, Form};
use crate::environment::{Declarations, Environment, Formula, INSTEAD_OF_A_GAME, Names, Usage};
use crate::error::Result;
use crate::input::{Fields, Setting};
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::language::{Condition, Mover, Operation, Text, TooLarge};
use crate::model::Symbol;
use crate::number::Signs;
use crate::paper::{VariableNames, standard_lemmas};

/// Three pairs have 37. The search slows with each one more.
const MAX_VARIABLES: usize = 48;

/// What a claim shares with its steps, as it was written.
#[derive(Debug)]
pub struct Setup {
    pub file: Arc<Declarations>,
    pub with: Vec<(Setting, Formula)>,
    pub assume: Vec<Text>,
    /// The claim, or its steps if it has no formula of its own. With the assumptions, they say
    /// which networks it is about.
    subject: Vec<Text>,
    witness: Vec<(Setting, Rational)>,
}

/// A claim or a step with each name resolved.
pub struct Resolved {
    text: Text,
    setup: Arc<Setup>,
    environment: Environment,
    assumptions: Vec<Condition>,
    conclusion: Condition,
    domain: Domain,
    usage: Usage,
}

#[derive(Debug)]
pub struct Problem {
    pub text: Text,
    pub setup: Arc<Setup>,
    pub claim: Claim,
    relaxed: OnceLock<std::result::Result<Arc<Goal>, TooLarge>>,
    pub witness: Point,
    /// What the claim, its assumptions and its `with` use.
    pub usage: Usage,
    pub names: Names,
    /// The names of its file that bear on it.
    pub rests_on: BTreeSet<String>,
    /// The link terms that are computed only because of another formula of its claim.
    pub computed_beyond: Vec<Symbol>,
}

impl Setup {
    pub fn read(claim: &Fields, file: &Arc<Declarations>, steps: &WrittenSteps) -> Result<Self> {
        let mut subject = vec![steps.conclusion(claim)?];
        if claim.get("claim").is_none() {
            subject.extend(steps.steps.iter().map(|step| step.formula.clone()));
        }
        let with = claim.formulas("with")?.into_iter();
        let mut witness = Vec::new();
        for (key, value) in claim.entries("witness")? {
            witness.push((key.clone(), value.setting()?.rational()?));
        }
        Ok(Self {
            file: file.clone(),
            with: with
                .map(|(key, value)| (key, Formula::Written(value)))
                .collect(),
            assume: claim
                .expressions("assume")?
                .iter()
                .map(Setting::formula)
                .collect(),
            subject,
            witness,
        })
    }

    /// Reads a condition and the assumptions on the claim's sheet.
    pub fn resolve(
        self: &Arc<Self>,
        text: &Text,
        variables: &mut VariableNames,
    ) -> Result<Resolved> {
        let formulas = [&self.subject[..], &self.assume, std::slice::from_ref(text)].concat();
        let mut environment = Environment::of_claim(&self.file, &self.with, &formulas, variables)?;
        let mut usage = Usage::default();
        let domain = environment.domain(&self.file, &mut usage)?;
        let mut condition = |text: &Text| {
            let reading = environment.read(text)?;
            usage.add(&reading.usage);
            reading.value.into_condition(&text.whole())
        };
        Ok(Resolved {
            conclusion: condition(text)?,
            assumptions: self.assume.iter().map(&mut condition).try_collect()?,
            text: text.clone(),
            setup: self.clone(),
            environment,
            domain,
            usage,
        })
    }

    /// A witness for both directions is one for π_hd, which may be the free variable.
    fn witness(&self, names: &Names) -> Result<Point> {
        let mut witness = Point::new();
        for (key, value) in &self.witness {
            witness.insert(names.cell_of(&key.formula())?, value.clone());
        }
        let directions = [Symbol::PiA, Symbol::PiB].map(|each| witness.get(&each.variable()));
        if let [Some(a), Some(b)] = directions {
            let mean = Rational::from(a + b) / 2;
            witness.entry(Symbol::PiHd.variable()).or_insert(mean);
        }
        Ok(witness)
    }

    /// Whether it leaves the model's variables less than their whole ranges.
    pub fn narrows_the_model(&self) -> bool {
        let declared = self.file.variables.iter().map(|(key, _)| key);
        let given = declared.chain(self.with.iter().map(|(key, _)| key));
        let mut names = given
            .map(|key| key.text.as_str())
            .chain(self.file.defined_names());
        !self.assume.is_empty() || names.any(|name| Symbol::named(name).is_some())
    }
}

impl Resolved {
    /// Adds the premises of the model.
    pub fn state(self) -> Result<Problem> {
        let whole = self.text.whole();
        let conditions = self.assumptions.iter().chain([&self.conclusion]);
        let settings = self
            .domain
            .values
            .values()
            .chain(self.domain.equations.values());
        let terms: Vec<_> = conditions.map(Condition::term).chain(settings).collect();
        if terms.iter().any(|term| term.has_game()) {
            return Err(whole
                .error("a claim cannot use `nash_max` or `nash_min`")
                .help(INSTEAD_OF_A_GAME));
        }
        if terms.iter().any(|term| term.has_search()) {
            return Err(whole.error(TooLarge::Search.to_string()).help(
                "find the number with `fdnash eval`, then claim what holds on either side of it",
            ));
        }
        let requirements = self.usage.requirements.clone();
        let claim = Claim::new(
            &self.assumptions,
            self.conclusion,
            requirements,
            self.domain,
        );
        let claim = claim.map_err(|limit| whole.error(limit.to_string()))?;
        if claim.relaxed().variables.len() > MAX_VARIABLES {
            return Err(whole.error(format!(
                "the claim has more than the limit of {MAX_VARIABLES} variables"
            )));
        }
        let own_formulas = [&self.setup.assume[..], std::slice::from_ref(&self.text)].concat();
        Ok(Problem {
            computed_beyond: self.environment.computed_beyond(&own_formulas, &self.usage),
            witness: self.setup.witness(&self.environment.names)?,
            rests_on: self.environment.names_behind(&self.usage),
            relaxed: OnceLock::new(),
            names: self.environment.names,
            text: self.text,
            setup: self.setup,
            usage: self.usage,
            claim,
        })
    }
}

impl Problem {
    /// Whether the claim can be multiplied out. This is known before anything is proved of it.
    pub fn fits(&self) -> std::result::Result<(), TooLarge> {
        if self.claim.has_equations() {
            let lowered = |expansion| Goal::new(&self.claim.relaxed(), expansion).map(drop);
            lowered(Expansion::Compact).or_else(|_| lowered(Expansion::Full))
        } else {
            self.multiplied_out().map(drop)
        }
    }

    /// The claim without its defining equations, multiplied out: in full if that stays within the
    /// limits.
    pub fn multiplied_out(&self) -> std::result::Result<&Goal, TooLarge> {
        let goal = self.relaxed.get_or_init(|| {
            relaxed_goal(&self.claim, Expansion::Full)
                .or_else(|_| relaxed_goal(&self.claim, Expansion::Compact))
        });
        goal.as_deref().map_err(|limit| *limit)
    }

    pub fn relaxed(&self) -> &Goal {
        self.multiplied_out()
            .expect("a claim that is too large is refused or left undecided first")
    }

    pub fn is_equation(&self) -> bool {
        let conclusion = self.relaxed().statement.conclusion.term();
        *conclusion.operation() == Operation::Compare(Signs::ZERO)
    }

    /// Whether it is about one physical network and one strategy, so that evaluating it decides it.
    pub fn is_at_one_point(&self) -> bool {
        let solved = self.claim.solved(self.claim.statement());
        self.claim.has_equations() && solved.is_some_and(|solved| solved.variables.is_empty())
    }

    /// Whether it compares a formula with itself at another point.
    pub fn has_two_points(&self) -> bool {
        self.usage
            .motions
            .iter()
            .any(|motion| motion.mover == Mover::At)
    }

    /// The ids of the built-in lemmas about the terms that the claim has.
    pub fn standard_lemmas(&self) -> Vec<&'static str> {
        let statement = self.claim.statement();
        let conditions = statement.conditions().chain([&statement.conclusion]);
        let terms = conditions.map(Condition::term).collect_vec();
        standard_lemmas(
            &terms,
            self.has_two_points(),
            statement.conclusion.is_strict(),
        )
    }
}

/// The kernel's own plain goal if it has one, so that the work is done once.
fn relaxed_goal(claim: &Claim, expansion: Expansion) -> std::result::Result<Arc<Goal>, TooLarge> {
    let plain = claim.goal(Form::Plain, expansion);
    plain.unwrap_or_else(|| Goal::new(&claim.relaxed(), expansion).map(Arc::new))
}
