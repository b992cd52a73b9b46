//! Variables that stand for what is no polynomial. `certificate::Rule` says what is known of them.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rug::Rational;
use rug::ops::Pow;

use super::{Kind, RationalFunction, Variable};
use crate::number::Field;

/// Outside its domain, or where its argument has a zero denominator, an auxiliary variable is 1.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Auxiliary {
    /// The root that is not negative.
    Root {
        radicand: RationalFunction,
        index: u32,
    },
    /// Too large to multiply out.
    Power {
        base: RationalFunction,
        exponent: u32,
    },
    Exp(RationalFunction),
    Ln(RationalFunction),
}

impl Auxiliary {
    pub fn argument(&self) -> &RationalFunction {
        match self {
            Self::Root {
                radicand: argument, ..
            }
            | Self::Power { base: argument, .. }
            | Self::Exp(argument)
            | Self::Ln(argument) => argument,
        }
    }

    fn as_fraction(&self) -> Option<Rational> {
        let argument = self.argument().as_constant()?;
        match self {
            Self::Exp(_) => argument.is_zero().then(|| 1.into()),
            Self::Ln(_) => (*argument == 1).then(Rational::new),
            Self::Root { index, .. } if *argument >= 0 => {
                let root = Rational::from((
                    argument.numer().clone().root(*index),
                    argument.denom().clone().root(*index),
                ));
                (root.clone().pow(index) == *argument).then_some(root)
            }
            _ => None,
        }
    }
}

/// Invariant: an argument has only earlier auxiliary variables.
#[derive(Debug, Clone, Default)]
pub struct Auxiliaries(IndexSet<Auxiliary>);

impl Auxiliaries {
    /// A fraction if it is plainly one, and else the auxiliary variable's variable.
    pub fn value_of(&mut self, auxiliary: Auxiliary) -> RationalFunction {
        if let Some(value) = auxiliary.as_fraction() {
            return RationalFunction::constant(value);
        }
        if auxiliary.argument().is_zero() {
            return RationalFunction::zero();
        }
        let (index, _) = self.0.insert_full(auxiliary);
        RationalFunction::variable(Kind::Auxiliary.variable(index))
    }

    pub fn get(&self, variable: Variable) -> Option<&Auxiliary> {
        self.0.get_index(Kind::Auxiliary.place(variable)?)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Variable, &Auxiliary)> {
        self.0
            .iter()
            .enumerate()
            .map(|(index, auxiliary)| (Kind::Auxiliary.variable(index), auxiliary))
    }

    /// Adds the variables inside the arguments of those that are auxiliary, at any depth.
    pub fn close(&self, variables: &mut BTreeSet<Variable>) {
        for (variable, auxiliary) in self.iter().rev() {
            if variables.contains(&variable) {
                variables.extend(auxiliary.argument().variables());
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
