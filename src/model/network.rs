//! A network as it is given, and the value of each variable that follows from it.

use std::collections::BTreeMap;

use super::{Links, Symbol};
use crate::language::{Substitution, Term};
use crate::number::{Elementary, Precision, PrecisionExhausted, Quantity, Real};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Description {
    /// By α, θ, κ and the SNR.
    Physical,
    /// By φ, ι_c and ι_f.
    Abstract,
}

/// Invariant: `values` holds all that the description needs, with either β or both η and r. Only
/// a variable that the user sets by a formula may be missing.
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    pub description: Description,
    pub values: BTreeMap<Symbol, Quantity>,
}

/// The mean power that arrives over a path, relative to one of length 1.
#[inline]
pub fn gain<T: Elementary>(squared_length: &T, alpha: &T, precision: Precision) -> T {
    squared_length.power(&(-alpha.clone() * T::half()), precision)
}

impl Network {
    /// The value of a variable that is given, or that follows from those that are.
    pub fn value<T: Elementary>(&self, symbol: Symbol, precision: Precision) -> T {
        match self.values.get(&symbol) {
            Some(given) => given.at(precision),
            None => symbol
                .definition(|source| self.value(source, precision), precision)
                .expect("a network gives each free variable that it is asked for"),
        }
    }

    /// Whether the variable is given, or follows from those that are.
    pub fn gives(&self, symbol: Symbol) -> bool {
        let follows = |equation: Term| {
            Symbol::all_in(&equation)
                .into_iter()
                .all(|source| self.gives(source))
        };
        self.values.contains_key(&symbol) || symbol.equation().is_some_and(follows)
    }

    /// The value of each given variable, as a term without variables.
    pub fn given_terms(&self) -> Substitution {
        let terms = (self.values.iter())
            .map(|(symbol, value)| (symbol.variable(), value.at(Precision::OF_TERMS)));
        terms.collect()
    }

    pub fn links(&self, precision: Precision) -> Links<Real> {
        Links::from_fn(|symbol| self.value(symbol, precision))
    }

    /// The same network with φ = 1.
    pub fn without_noise(&self) -> Self {
        let mut quiet = self.clone();
        quiet.values.remove(&Symbol::Snr);
        quiet
            .values
            .insert(Symbol::Phi, rug::Rational::from(1).into());
        quiet
    }

    /// Whether `ι_c < ι_f`. The geometry sees to that in a physical network.
    pub fn is_ordered(&self) -> Result<bool, PrecisionExhausted> {
        match (
            self.values.get(&Symbol::IotaC),
            self.values.get(&Symbol::IotaF),
        ) {
            (Some(near), Some(far)) => Ok(near.compare(far)?.is_lt()),
            _ => Ok(true),
        }
    }

    /// The given variables that this one depends on.
    pub fn inputs(&self, symbol: Symbol) -> Vec<Symbol> {
        if self.values.contains_key(&symbol) {
            vec![symbol]
        } else {
            symbol.sources().into_iter().collect()
        }
    }
}
