//! A statement multiplied out into formulas about the signs of polynomials.

use itertools::Itertools;

use super::statement::Statement;
use crate::algebra::{Auxiliaries, Formula, Polynomial};
use crate::kernel::{Expansion, Lowering};
use crate::language::{Condition, NoValue, TooLarge};

#[derive(Debug)]
pub struct Goal {
    pub statement: Statement,
    pub expansion: Expansion,
    pub auxiliaries: Auxiliaries,
    /// Everything that is taken or shown, in an order in which each has a value if those before
    /// it hold. The conclusion is the last.
    pub steps: Vec<Step>,
    /// The conclusion's sums of powers as written, which multiplying out would hide.
    pub sums: Vec<Vec<Polynomial>>,
    /// The steps that multiplying out has taken.
    pub cost: usize,
}

#[derive(Debug)]
pub struct Step {
    pub condition: Condition,
    pub role: StepRole,
    /// Whether it is a defining equation of the model, or what a defining equation needs to have a
    /// value.
    pub is_of_equation: bool,
    /// For a premise, that it holds. For any other step, that it fails.
    pub formula: Formula,
}

#[derive(Debug)]
pub enum StepRole {
    Premise,
    PremiseSideCondition(NoValue),
    ConclusionSideCondition(NoValue),
    /// A condition of a sketch. It is known once it is shown, and need not be shown.
    Cut,
    Conclusion,
}

impl Step {
    pub fn is_premise(&self) -> bool {
        matches!(self.role, StepRole::Premise)
    }

    pub fn is_cut(&self) -> bool {
        matches!(self.role, StepRole::Cut)
    }
}

impl Goal {
    pub fn new(statement: &Statement, expansion: Expansion) -> Result<Self, TooLarge> {
        Self::by_way_of(&[], statement, expansion)
    }

    /// A cut that may lack a value, or has a variable of its own, is left out.
    pub fn by_way_of(
        cuts: &[Condition],
        statement: &Statement,
        expansion: Expansion,
    ) -> Result<Self, TooLarge> {
        let mut lowering = Lowering::new(expansion);
        let mut steps = Vec::new();
        let mut add = |condition: Condition, role, is_of_equation| {
            condition.term().within_limits_of_algebra()?;
            let formula = lowering.condition(&condition, matches!(role, StepRole::Premise))?;
            steps.push(Step {
                condition,
                role,
                is_of_equation,
                formula,
            });
            Ok(())
        };
        let premises = statement.premises.iter();
        for premise in
            premises.sorted_by_key(|premise| !premise.condition.term().side_conditions().is_empty())
        {
            let is_equation = premise.is_equation();
            for need in premise.condition.term().side_conditions() {
                let role = StepRole::PremiseSideCondition(need.otherwise);
                add(need.holds, role, is_equation)?;
            }
            add(premise.condition.clone(), StepRole::Premise, is_equation)?;
        }
        for cut in cuts {
            let term = cut.term();
            let is_known = |variable| statement.variables.contains(variable);
            if !term.may_be_undefined() && term.variables().iter().all(is_known) {
                add(cut.clone(), StepRole::Cut, false)?;
            }
        }
        for need in statement.conclusion.term().side_conditions() {
            let role = StepRole::ConclusionSideCondition(need.otherwise);
            add(need.holds, role, false)?;
        }
        add(statement.conclusion.clone(), StepRole::Conclusion, false)?;
        Ok(Self {
            sums: lowering.sums(&statement.conclusion)?,
            cost: lowering.steps_spent(),
            statement: statement.clone(),
            auxiliaries: lowering.auxiliaries,
            expansion,
            steps,
        })
    }

    /// The premises, where they have a value.
    pub fn domain(&self) -> Formula {
        Formula::all(self.steps.iter().filter_map(|step| match step.role {
            StepRole::Premise => Some(step.formula.clone()),
            StepRole::PremiseSideCondition(_) => Some(step.formula.negated()),
            _ => None,
        }))
    }

    /// Where the conclusion is false, and where it leaves a function's domain.
    pub fn failures(&self) -> [Formula; 2] {
        let is_undefined = |is_counted: fn(&NoValue) -> bool| {
            Formula::any(self.steps.iter().filter_map(|step| match &step.role {
                StepRole::ConclusionSideCondition(undefined) if is_counted(undefined) => {
                    Some(step.formula.clone())
                }
                _ => None,
            }))
        };
        let is_false = self
            .steps
            .last()
            .map(|conclusion| conclusion.formula.clone());
        [
            Formula::all(
                [is_undefined(|_| true).negated()]
                    .into_iter()
                    .chain(is_false),
            ),
            is_undefined(NoValue::is_outside_domain),
        ]
    }
}
