//! Variables that stand for what is no polynomial. `certificate::Rule` says what is known of them.

use rug::Rational;
use rug::ops::Pow;

use super::{Kind, RationalFunction, Variable};
use crate::number::Field;

/// Outside its domain, or where its argument has a zero denominator, a stand-in is 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StandIn {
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

impl StandIn {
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

/// Invariant: an argument has only earlier stand-ins.
#[derive(Debug, Clone, Default)]
pub struct StandIns(Vec<StandIn>);

impl StandIns {
    /// A fraction if it is plainly one, and else the stand-in's variable.
    pub fn value_of(&mut self, stand_in: StandIn) -> RationalFunction {
        if let Some(value) = stand_in.as_fraction() {
            return RationalFunction::constant(value);
        }
        if stand_in.argument().is_zero() {
            return RationalFunction::zero();
        }
        let index = self
            .0
            .iter()
            .position(|known| *known == stand_in)
            .unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(stand_in);
        }
        RationalFunction::variable(Kind::StandIn.variable(index))
    }

    pub fn get(&self, variable: Variable) -> Option<&StandIn> {
        self.0.get(Kind::StandIn.place(variable)?)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Variable, &StandIn)> {
        self.0
            .iter()
            .enumerate()
            .map(|(index, stand_in)| (Kind::StandIn.variable(index), stand_in))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
