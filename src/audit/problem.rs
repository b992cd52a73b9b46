//! Reads an algebraic claim: what the kernel must decide, and the hints that come with it.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::context::FileContext;
use crate::algebra::{Point, Variable};
use crate::elaborate::{Claim, Domain, Form};
use crate::environment::{Declarations, Usage};
use crate::error::Result;
use crate::input::Fields;
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::Origin;
use crate::language::{Chain, Condition, Mover, Operation, Term, Text, TooLarge};
use crate::model::{Description, Symbol};
use crate::number::Signs;
use crate::paper::standard_lemmas;
use crate::search::WitnessSearch;

/// Three pairs have 40. The search slows with each one more.
const MAX_VARIABLES: usize = 48;

#[derive(Debug)]
pub struct Problem {
    pub text: Text,
    pub claim: Claim,
    relaxed: OnceLock<std::result::Result<Arc<Goal>, TooLarge>>,
    pub witness: Point,
    /// What the claim, its assumptions and its `with` use.
    pub usage: Usage,
    /// The variables of `with` that it defines, each with its formula.
    pub with_definitions: Vec<(Variable, Text)>,
    pub file: Arc<Declarations>,
    /// Whether the claim's meaning depends on what its file defines.
    pub needs_file: bool,
}

impl Problem {
    /// `text` is what is claimed, under the `assume` and the `with` of these fields. It counts as
    /// if it had the variables in `inherited` too.
    pub(super) fn read(
        fields: &Fields,
        text: &Text,
        inherited: &BTreeSet<Variable>,
        context: &mut FileContext,
    ) -> Result<Self> {
        let mut with = Vec::new();
        for (key, value) in fields.entries("with")? {
            with.push((key.clone(), value.expression()?.value_for(&key.text)));
        }
        let environment = &mut context.environment.with(&with)?;
        let conclusion = environment.condition(text)?;
        let assumptions: Vec<_> = fields
            .expressions("assume")?
            .iter()
            .map(|assumption| environment.condition(&assumption.formula()))
            .try_collect()?;
        let usage = environment.take_usage();

        let mut witness = Point::new();
        for (key, value) in fields.entries("witness")? {
            witness.insert(
                environment.variable(&key.formula())?,
                value.setting()?.rational()?,
            );
        }

        let domain = Domain {
            declared: context.declared.clone(),
            values: environment.values()?,
            defined: environment.defined(),
            equations: environment.equations()?,
            has_leak: context.paper.has_leak,
        };
        let mut with_definitions = Vec::new();
        for (key, formula) in with {
            let variable = environment.variable(&key.formula())?;
            with_definitions.extend(
                domain
                    .defined
                    .contains(&variable)
                    .then_some((variable, formula)),
            );
        }
        context.used = environment.names_behind(&usage)?;
        let file = &context.declarations;
        let needs_file = file.defined_names().any(|name| context.used.contains(name))
            || !(with_definitions.is_empty() || file.variables.is_empty());

        let whole = text.whole();
        let too_large = |limit: TooLarge| whole.error(limit.to_string());
        let conditions = assumptions.iter().chain([&conclusion]).map(Condition::term);
        if conditions
            .chain(domain.values.values())
            .any(Term::has_search)
        {
            return Err(too_large(TooLarge::Search).help(
                "find the number with `fdnash eval`, then claim what holds on either side of it",
            ));
        }
        let claim = Claim::new(
            assumptions.iter().map(Condition::shared).collect(),
            conclusion.shared(),
            domain,
            &usage.variables() | inherited,
            &WitnessSearch::default(),
        )
        .map_err(too_large)?;
        if claim.relaxed().variables.len() > MAX_VARIABLES {
            return Err(whole.error(format!(
                "the claim has more than the limit of {MAX_VARIABLES} variables"
            )));
        }
        Ok(Self {
            text: text.clone(),
            relaxed: OnceLock::new(),
            claim,
            witness,
            usage,
            with_definitions,
            file: context.declarations.clone(),
            needs_file,
        })
    }

    /// Each link by itself, if the claim is a chain of several.
    pub fn links(&self) -> Vec<Self> {
        let links = Chain::of(self.text.as_str()).map_or(Vec::new(), |chain| chain.links());
        if links.len() < 2 {
            return Vec::new();
        }
        let conclusion = self.claim.relaxed().conclusion;
        let link = |(text, link): (&String, &Term)| {
            let claim = (self.claim).concluding(Condition::of(link)?, &WitnessSearch::default());
            Some(Self {
                text: Text::new(text, None),
                claim: claim.ok()?,
                relaxed: OnceLock::new(),
                witness: self.witness.clone(),
                usage: self.usage.clone(),
                with_definitions: self.with_definitions.clone(),
                file: self.file.clone(),
                needs_file: self.needs_file,
            })
        };
        let all = links.iter().zip_eq(conclusion.term().operands());
        all.filter_map(link).collect()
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

    /// The variables that it names, and that make it a claim about physical networks.
    pub fn physical_variables(&self) -> BTreeSet<Variable> {
        let written = self.claim.written().iter().copied();
        let belongs_to = |variable| Symbol::of(variable).and_then(Symbol::belongs_to);
        written
            .filter(|&variable| belongs_to(variable) == Some(Description::Physical))
            .collect()
    }

    pub fn is_equation(&self) -> bool {
        let conclusion = self.relaxed().statement.conclusion.term();
        *conclusion.operation() == Operation::Compare(Signs::ZERO)
    }

    /// Whether it compares a formula with itself at another point.
    pub fn has_two_points(&self) -> bool {
        self.usage
            .motions
            .iter()
            .any(|motion| motion.mover == Mover::At)
    }

    /// Whether the user has left the model's variables less than their whole ranges.
    pub fn is_narrowed(&self) -> bool {
        let domain = self.claim.domain();
        let is_of_model = |variable: &Variable| Symbol::of(*variable).is_some();
        let statement = self.claim.relaxed();
        !statement.premises_from(&[Origin::Assumption]).is_empty()
            || domain
                .declared
                .keys()
                .chain(domain.values.keys())
                .any(is_of_model)
    }

    /// The ids of the built-in lemmas about the terms that the claim has.
    pub fn standard_lemmas(&self) -> Vec<&'static str> {
        let statement = self.claim.relaxed();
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
