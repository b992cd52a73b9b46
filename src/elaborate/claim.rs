//! A claim as the user meant it, and the statements that it gives rise to.
//!
//! It says that wherever the free variables are in their ranges, the model's two narrowings hold,
//! the computed link terms have their values and the assumptions hold, so does the conclusion. A
//! proof may leave out premises, so there are several forms to prove. A refutation may not.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::link_lemma::LinkLemma;
use super::{Domain, Requirement};
use crate::algebra::Variable;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Premise, Statement};
use crate::kernel::{Expansion, Prover};
use crate::language::{Condition, Part, Term, TooLarge, resolved};
use crate::model::Symbol;

/// A statement whose proof is a proof of the claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Without the defining equations, so it covers every network and perhaps more.
    Plain,
    /// With each defining equation as a premise.
    Constrained,
    /// With each computed link term replaced by its formula, and each variable that an assumption
    /// fixes by its value.
    Solved,
}

type LoweredGoal = Result<Arc<Goal>, TooLarge>;

#[derive(Debug)]
pub struct Claim {
    domain: Domain,
    /// The statement itself, and the same without its defining equations.
    stated: Statement,
    without_equations: Statement,
    /// It is empty until it has been proved.
    link_lemma: OnceLock<LinkLemma>,
    /// By form, and then by expansion.
    goals: [[OnceLock<Option<LoweredGoal>>; 2]; 3],
    /// Tells this claim from every other, so that its outcome cannot pass for another's.
    pub(super) identity: Arc<()>,
}

impl Claim {
    /// The conditions have the domain's values in place. The conclusion has a value only where the
    /// requirements hold, and where each narrowed variable has room.
    pub fn new(
        assumptions: &[Condition],
        conclusion: Condition,
        mut requirements: Vec<Requirement>,
        domain: Domain,
    ) -> Result<Self, TooLarge> {
        let conditions = requirements.iter().map(|requirement| &requirement.holds);
        let mut variables = BTreeSet::new();
        for condition in conditions.chain(assumptions).chain([&conclusion]) {
            condition.term().within_limits_of_algebra()?;
            variables.extend(condition.term().variables());
        }
        let (all, _) = premises(&domain, assumptions, variables.clone(), true);
        for narrowing in domain.narrowings_of(&all) {
            let place = Part::called(narrowing.without_room);
            requirements.push(Requirement::new(
                narrowing.has_room(),
                &place,
                narrowing.without_room,
            ));
        }
        requirements.retain(|requirement| !domain.is_evident(&requirement.holds));
        let guarded = conclusion
            .term()
            .clone()
            .needing(requirements.iter().map(Requirement::guard));
        let conclusion = Condition::of(&guarded.shared()).expect("a guarded truth is a truth");
        variables.extend(conclusion.term().variables());

        let [stated, without_equations] = [true, false].map(|has_equations| {
            let (variables, premises) =
                premises(&domain, assumptions, variables.clone(), has_equations);
            Statement {
                variables: variables.into_iter().collect(),
                premises,
                conclusion: conclusion.clone(),
                values: domain.values.clone(),
            }
        });
        Ok(Self {
            domain,
            stated,
            without_equations,
            link_lemma: OnceLock::new(),
            goals: Default::default(),
            identity: Arc::new(()),
        })
    }

    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    pub fn is_physical(&self) -> bool {
        self.domain.is_physical
    }

    /// The formula of a computed link term.
    pub fn definition(&self, variable: Variable) -> Option<&Term> {
        self.domain.equations.get(&variable)
    }

    /// What the claim says. A counterexample must meet all of it.
    pub fn statement(&self) -> &Statement {
        &self.stated
    }

    pub fn has_equations(&self) -> bool {
        self.stated.premises.iter().any(Premise::is_equation)
    }

    /// From now on, each form has what this proves of the computed link terms.
    pub fn prove_link_lemma(&self, prover: Prover<()>) {
        let prove = || LinkLemma::prove(&self.stated, &self.domain.equations, prover);
        self.link_lemma.get_or_init(prove);
    }

    /// The statement with what is proved of its link terms.
    pub fn constrained(&self) -> Statement {
        self.with_link_lemma(&self.stated)
    }

    /// The same without the defining equations.
    pub fn relaxed(&self) -> Statement {
        self.with_link_lemma(&self.without_equations)
    }

    fn with_link_lemma(&self, statement: &Statement) -> Statement {
        let variables = statement.variables.iter().copied().collect();
        let facts = self
            .link_lemma
            .get()
            .into_iter()
            .flat_map(|lemma| &lemma.facts);
        let facts = facts.filter(|fact| fact.term().variables().is_subset(&variables));
        let mut statement = statement.clone();
        let facts = facts.map(|fact| Premise::new(Origin::Lemma, fact.clone()));
        statement.premises.splice(..0, facts);
        statement
    }

    /// The form multiplied out. `None` if the form would be unsound, or adds nothing.
    pub fn goal(&self, form: Form, expansion: Expansion) -> Option<LoweredGoal> {
        let goal = self.goals[form as usize][expansion as usize]
            .get_or_init(|| Some(Goal::new(&self.form(form)?, expansion).map(Arc::new)));
        goal.clone()
    }

    pub fn form(&self, form: Form) -> Option<Statement> {
        match form {
            // A proof shows that every part has a value, and that includes the defining equations.
            Form::Plain => {
                let have_values = self.link_lemma.get().map(|lemma| &lemma.have_values);
                let variables = self.stated.variables.iter();
                let mut links = variables.filter(|&&variable| self.definition(variable).is_some());
                let is_sound =
                    links.all(|link| have_values.is_some_and(|shown| shown.contains(link)));
                is_sound.then(|| self.relaxed())
            }
            Form::Constrained => self.has_equations().then(|| self.constrained()),
            Form::Solved => self.solved(&self.constrained()),
        }
    }

    /// The statement without its computed link terms. `None` if that changes nothing.
    pub fn solved(&self, statement: &Statement) -> Option<Statement> {
        let mut values = statement.fixed_values();
        values.retain(|variable, _| self.definition(*variable).is_none());
        for &variable in &statement.variables {
            values.extend(self.definition(variable).map(|law| (variable, law.clone())));
        }
        let solved = (!values.is_empty()).then(|| statement.at(&resolved(values)))?;
        // One value may fix another, as in `n == 2 and k == n + 2`.
        Some(self.solved(&solved).unwrap_or(solved))
    }
}

/// The premises that bear on these variables. A premise may bring in further variables, so this
/// goes on until none is new, and returns them all.
fn premises(
    domain: &Domain,
    assumptions: &[Condition],
    mut variables: BTreeSet<Variable>,
    has_equations: bool,
) -> (BTreeSet<Variable>, Vec<Premise>) {
    loop {
        let mut premises = Vec::new();
        for &variable in &variables {
            let range = domain.ranges.get(&variable);
            let range = range.and_then(|range| range.condition(&Term::variable(variable)));
            premises.extend(range.map(|range| Premise::new(Origin::Range, range)));
        }
        for link in Symbol::DEPENDENT.into_iter().filter(|_| has_equations) {
            let formula = domain.equations.get(&link.variable());
            if let Some(formula) = formula.filter(|_| variables.contains(&link.variable())) {
                premises.push(Premise::new(
                    Origin::Equation,
                    Condition::equal(&link.term(), formula),
                ));
            }
        }
        premises.extend(
            assumptions
                .iter()
                .map(|each| Premise::new(Origin::Assumption, each.shared())),
        );
        let relations = domain.relations(&variables).into_iter();
        premises.extend(relations.map(|relation| Premise::new(Origin::Relation, relation)));

        let before = variables.len();
        variables.extend(
            premises
                .iter()
                .flat_map(|premise| premise.condition.term().variables()),
        );
        if variables.len() == before {
            return (variables, premises);
        }
    }
}
