//! Statements about the signs of polynomials, joined by "and" and "or".

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;

use super::{Point, Polynomial, RationalFunction, Variable};
use crate::number::Signs;

/// Invariant: the polynomial is primitive and not constant, so multiples of it share one atom.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Atom {
    pub polynomial: Arc<Polynomial>,
    pub signs: Signs,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Formula {
    Atom(Atom),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    fn constant(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    pub fn sign(polynomial: &Polynomial, signs: Signs) -> Self {
        if let Some(value) = polynomial.as_constant() {
            return Self::constant(signs.contains(value.cmp0()));
        }
        let (content, primitive) = polynomial.primitive();
        Self::Atom(Atom {
            polynomial: Arc::new(primitive),
            signs: signs.times(Signs::of(content.cmp0())),
        })
    }

    /// Means what it says only where the denominator is not zero.
    pub fn sign_of_fraction(fraction: &RationalFunction, signs: Signs) -> Self {
        if signs == signs.negated() {
            return Self::sign(fraction.numerator(), signs);
        }
        Self::any([Signs::POSITIVE, Signs::NEGATIVE].map(|below| {
            Self::all([
                Self::sign(fraction.denominator(), below),
                Self::sign(fraction.numerator(), signs.times(below)),
            ])
        }))
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    pub fn and(&self, others: impl IntoIterator<Item = Self>) -> Self {
        Self::all([self.clone()].into_iter().chain(others))
    }

    /// The parts that must all hold.
    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// Flattens, and folds constants away.
    fn join(parts: impl IntoIterator<Item = Self>, is_all: bool) -> Self {
        let mut joined = Vec::new();
        for part in parts {
            let members = match (part, is_all) {
                (Self::All(members), true) | (Self::Any(members), false) => members,
                (part, _) if part == Self::constant(!is_all) => return part,
                (part, _) => vec![part],
            };
            for member in members {
                if !joined.contains(&member) {
                    joined.push(member);
                }
            }
        }
        match (joined.len(), is_all) {
            (1, _) => joined.remove(0),
            (_, true) => Self::All(joined),
            (_, false) => Self::Any(joined),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(Atom {
                polynomial: atom.polynomial.clone(),
                signs: atom.signs.complement(),
            }),
            Self::All(parts) => Self::any(parts.iter().map(Self::negated)),
            Self::Any(parts) => Self::all(parts.iter().map(Self::negated)),
        }
    }

    /// Weakened to what it says of these variables alone.
    pub fn restricted_to(&self, variables: &[Variable]) -> Self {
        self.map_atoms(&mut |atom| {
            let of_atom = atom.polynomial.variables();
            if of_atom.iter().all(|variable| variables.contains(variable)) {
                Self::Atom(atom.clone())
            } else {
                Self::TRUE
            }
        })
    }

    pub fn map_atoms(&self, replace: &mut dyn FnMut(&Atom) -> Self) -> Self {
        match self {
            Self::Atom(atom) => replace(atom),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.map_atoms(replace))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.map_atoms(replace))),
        }
    }

    pub fn atoms(&self) -> Vec<&Atom> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let atoms = self.atoms().into_iter();
        atoms.flat_map(|atom| atom.polynomial.variables()).collect()
    }

    pub fn weight(&self) -> usize {
        1 + self
            .atoms()
            .iter()
            .map(|atom| atom.polynomial.weight())
            .sum::<usize>()
    }

    pub fn at(&self, variable: Variable, value: &Rational) -> Self {
        self.map_atoms(&mut |atom| match atom.polynomial.degree_in(variable) {
            0 => Self::Atom(atom.clone()),
            _ => Self::sign(&atom.polynomial.at(variable, value), atom.signs),
        })
    }

    /// With a polynomial in place of the variable.
    pub fn with_value(&self, variable: Variable, value: &Polynomial) -> Self {
        let one = Polynomial::constant(1);
        self.map_atoms(&mut |atom| {
            Self::sign(&atom.polynomial.at_ratio(variable, value, &one), atom.signs)
        })
    }

    /// With each of the point's variables fixed. Others stay free.
    pub fn at_point(&self, point: &Point) -> Self {
        let fix = |rest: Self, (&variable, value)| rest.at(variable, value);
        point.iter().fold(self.clone(), fix)
    }

    /// The truth value, if what `signs_of` knows of each polynomial settles it.
    pub fn truth(&self, signs_of: &dyn Fn(&Arc<Polynomial>) -> Signs) -> Option<bool> {
        let (parts, deciding) = match self {
            Self::Atom(atom) => {
                let known = signs_of(&atom.polynomial);
                return match known.intersection(atom.signs) {
                    Signs::NONE => Some(false),
                    shared => (shared == known).then_some(true),
                };
            }
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut truth = Some(!deciding);
        for part in parts {
            match part.truth(signs_of) {
                Some(value) if value == deciding => return Some(deciding),
                Some(_) => {}
                None => truth = None,
            }
        }
        truth
    }

    /// The truth value, if the variables that the point has settle it.
    pub fn truth_at(&self, point: &Point) -> Option<bool> {
        self.truth(&|polynomial| {
            let value = polynomial.evaluate(point);
            value.map_or(Signs::ANY, |value| Signs::of(value.cmp0()))
        })
    }
}
