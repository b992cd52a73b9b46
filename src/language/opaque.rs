//! What the language knows of a search, and of its answer.
//!
//! No arithmetic looks into a search. An [`Evaluation`] runs it first, and puts its answer in its
//! place.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rug::Rational;

use super::{Aim, Computed, Evaluation, Operation, Term};
use crate::algebra::{Kind, Variable};
use crate::number::{Precision, Real};

/// The unknown of a search that has no other variable, and of an answer's equation.
pub const UNKNOWN: Variable = Kind::Placeholder.variable(1 << 20);

/// A function that another room computes, and that the language does not look into.
pub trait OpaqueFunction: Debug + Send + Sync {
    /// The term for its value at these arguments, which have no variables.
    fn applied_to(&self, arguments: &[Term]) -> Term;

    /// The formula and the two ends, once it has been applied. They settle its value.
    fn definition(&self) -> Option<(Aim, [&Term; 3])>;

    /// Its value as a term without searches, and the precision that it took, which is at least this.
    fn answer(
        &self,
        precision: Precision,
        evaluation: &mut Evaluation,
    ) -> Computed<(Term, Precision)>;
}

/// Two are equal if they are one, or ask the same.
#[derive(Debug, Clone)]
pub struct Opaque(pub Arc<dyn OpaqueFunction>);

impl PartialEq for Opaque {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        let definitions = self.0.definition().zip(other.0.definition());
        definitions.is_some_and(|((aim, parts), (other_aim, other_parts))| {
            let mut pairs = parts.into_iter().zip(other_parts);
            aim == other_aim && pairs.all(|(part, other)| part.is_same_as(other))
        })
    }
}

impl Eq for Opaque {}

impl Hash for Opaque {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// One number between two fractions. It equals only itself and its clones.
#[derive(Debug, Clone)]
pub struct IsolatedZero {
    pub ends: Arc<[Rational; 2]>,
    /// A term in [`UNKNOWN`] that is 0 at this number, if one is known.
    pub equation: Option<Term>,
}

impl IsolatedZero {
    pub fn term(ends: [Rational; 2], equation: Option<Term>) -> Term {
        let ends = Arc::new(ends);
        Term::new(Operation::Isolated(Self { ends, equation }), Vec::new())
    }

    pub fn enclosure(&self, precision: Precision) -> Real {
        Real::between(&self.ends[0], &self.ends[1], precision)
    }
}

impl PartialEq for IsolatedZero {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ends, &other.ends)
    }
}

impl Eq for IsolatedZero {}

impl Hash for IsolatedZero {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
