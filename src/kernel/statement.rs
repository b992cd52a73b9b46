//! The whole of what is decided: for all values of the variables, the premises imply the
//! conclusion.

use itertools::Itertools;

use crate::algebra::Variable;
use crate::language::{Condition, Operation, SideCondition, Substitution};
use crate::number::{Precision, Signs};

/// A sign that this many bits cannot decide is most likely a zero that algebra has missed.
pub const POINT_PRECISION: Precision = Precision::of_bits(1024);

/// A term without variables for each variable.
pub type ExactPoint = Substitution;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Range,
    Assumption,
    Relation,
    Equation,
    /// It has been proved from the other premises.
    Lemma,
}

#[derive(Debug, Clone)]
pub struct Premise {
    pub condition: Condition,
    pub origin: Origin,
}

impl Premise {
    pub fn new(origin: Origin, condition: Condition) -> Self {
        Self { condition, origin }
    }

    pub fn is_equation(&self) -> bool {
        self.origin == Origin::Equation
    }
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub variables: Vec<Variable>,
    pub premises: Vec<Premise>,
    pub conclusion: Condition,
    /// What stands in place of variables. A lemma is taken at these values.
    pub values: Substitution,
}

impl Statement {
    /// The variables that a premise equates with a constant.
    pub fn fixed_values(&self) -> Substitution {
        let mut values = Substitution::new();
        for premise in self.conditions().flat_map(Condition::conjuncts) {
            let premise = premise.term();
            if let (Operation::Compare(Signs::ZERO), [left, right]) =
                (premise.operation(), premise.operands())
            {
                for (side, other) in [(left, right), (right, left)] {
                    if let Some(variable) = side.as_variable().filter(|_| !other.has_variables()) {
                        values.insert(variable, other.clone());
                    }
                }
            }
        }
        values
    }

    /// With these values, which have none of their own variables, in place.
    pub fn at(&self, values: &Substitution) -> Self {
        let at_values =
            |premise: &Premise| Premise::new(premise.origin, premise.condition.substitute(values));
        let variables = self
            .variables
            .iter()
            .filter(|variable| !values.contains_key(variable));
        Self {
            variables: variables.copied().collect(),
            premises: self.premises.iter().map(at_values).collect(),
            conclusion: self.conclusion.substitute(values),
            values: composed(&self.values, values),
        }
    }

    /// The premises alone.
    pub fn without_conclusion(self) -> Self {
        Self {
            conclusion: Condition::all([]),
            ..self
        }
    }

    /// Whether each variable has a value that is free of variables.
    pub fn is_point(&self, point: &ExactPoint) -> bool {
        let is_fixed = |variable| {
            point
                .get(variable)
                .is_some_and(|value| !value.has_variables())
        };
        self.variables.iter().all(is_fixed)
    }

    /// Whether every premise is true at the point, exactly or by enclosures.
    pub fn admits(&self, point: &ExactPoint) -> bool {
        let holds = |premise: &Condition| premise.substitute(point).is_true(POINT_PRECISION);
        self.conditions().all(holds)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.premises.iter().map(|premise| &premise.condition)
    }

    pub fn premise_side_conditions(&self) -> Vec<SideCondition> {
        self.conditions()
            .flat_map(|condition| condition.term().side_conditions())
            .collect()
    }

    /// All that a proof shows: every side condition, and then the conclusion.
    pub fn consequences(&self) -> Vec<Condition> {
        let side_conditions = [
            self.premise_side_conditions(),
            self.conclusion.term().side_conditions(),
        ]
        .concat();
        side_conditions
            .into_iter()
            .map(|side_condition| side_condition.holds)
            .chain([self.conclusion.clone()])
            .collect()
    }

    /// What a proof of this statement says at these values.
    pub fn instance(&self, values: &Substitution) -> Instance {
        let used = values
            .iter()
            .filter(|(variable, _)| self.variables.contains(variable));
        let of_values = used
            .flat_map(|(_, value)| value.side_conditions())
            .map(|side_condition| side_condition.holds);
        let of_premises = self
            .premise_side_conditions()
            .into_iter()
            .map(|side_condition| side_condition.holds.substitute(values));
        let guards = of_values.chain(of_premises).collect_vec();
        let premises = self.conditions().map(|premise| premise.substitute(values));
        let escapes = guards
            .iter()
            .cloned()
            .chain(premises)
            .map(|condition| condition.negated());
        let consequences = Condition::all(self.consequences()).substitute(values);
        Instance {
            condition: Condition::any(escapes.chain([consequences])),
            guards: guards.len(),
            values: values.clone(),
        }
    }
}

/// A lemma at given values.
#[derive(Debug, Clone)]
pub struct Instance {
    /// A guard fails, or a premise does, or all the consequences hold. Read from the left, each
    /// part has a value where the parts before it are false.
    pub condition: Condition,
    pub guards: usize,
    pub values: Substitution,
}

/// Does what `first` and then `second` do.
pub fn composed(first: &Substitution, second: &Substitution) -> Substitution {
    let after = first
        .iter()
        .map(|(&variable, value)| (variable, value.substitute(second)));
    second.clone().into_iter().chain(after).collect()
}
