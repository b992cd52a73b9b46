//! An expression with every name resolved. Nothing is simplified, so no denominator is lost.

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::{IsolatedZero, Nash, Opaque, Part};
use crate::algebra::{AlgebraicNumber, Variable};
use crate::number::Signs;

const MAX_NODES: u64 = 200_000;
const MAX_DEPTH: u64 = 500;
pub const MAX_DEGREE: u64 = 1000;
const MAX_BITS: u64 = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("the expression has more than the limit of {MAX_NODES} parts when written out")]
    Nodes,
    #[error("the expression nests deeper than the limit of {MAX_DEPTH} levels when written out")]
    Depth,
    #[error("the expression's degree is above the limit of {MAX_DEGREE} for a claim")]
    Degree,
    #[error("the expression's numbers are longer than the limit of {MAX_BITS} bits")]
    Bits,
    #[error("`min`, `max`, `abs` and other choices make more than the limit of {0} cases")]
    Cases(usize),
    #[error("multiplied out, the expression has more than the limit of {0} terms")]
    Terms(usize),
    #[error("multiplying the expression out takes more than the limit of {0} steps")]
    Steps(usize),
    #[error("a claim cannot use `root`, `argmax` or `argmin`")]
    Search,
}

/// A [`Part`] names the operand, for a message about a value that it must not have.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Operation {
    Constant(Rational),
    /// An irrational coordinate of a point.
    Algebraic(Arc<AlgebraicNumber>),
    /// An answer of a search that is not known to be a fraction.
    Isolated(IsolatedZero),
    Variable(Variable),
    Sum,
    Negation,
    Product,
    /// The zeroth power is 1 wherever the base has a value.
    Power(u32),
    Reciprocal(Part),
    /// A base of at least 0, to this positive exponent, which is not whole.
    Root(Rational, Part),
    /// A base, then any exponent. Their values decide whether it has one.
    RealPower(Part),
    Exp(Part),
    Ln(Part),
    /// Of two operands.
    Min,
    Max,
    /// A truth, then the value if it holds and the value if not. Only the chosen one needs a value.
    Choice,
    /// Stands where a formula could mean several things. The part says why.
    Unclear(Part),
    /// `root`, `argmax` or `argmin`, of the operands.
    Opaque(Opaque),
    /// `nash_max` or `nash_min`.
    Nash(Arc<Nash>),
    /// From here on the value is a truth. This one: the first operand less the second has these
    /// signs.
    Compare(Signs),
    All,
    Any,
    Not,
}

/// A term that passes [`Term::within_limits`] is small enough for a plain recursion.
#[derive(Debug, Clone)]
pub struct Term(Arc<Subterm>);

#[derive(Debug, Clone)]
struct Subterm {
    operation: Operation,
    operands: Vec<Term>,
    /// The name that it was written as. Printers show it, and a search takes it as a hint of what a
    /// lemma is about. No value and no check depends on it.
    label: Option<Arc<str>>,
    size: Bulk,
    has_variables: bool,
    may_be_undefined: bool,
    has_search: bool,
}

/// With every shared subterm written out.
#[derive(Debug, Clone, Copy)]
struct Bulk {
    nodes: u64,
    depth: u64,
    degree: u64,
    bits: u64,
}

impl Bulk {
    fn of(operation: &Operation, operands: &[Term]) -> Self {
        let sizes = || operands.iter().map(|operand| operand.0.size);
        let total = |measure: fn(Self) -> u64| sizes().map(measure).fold(0, u64::saturating_add);
        let most = |measure: fn(Self) -> u64| sizes().map(measure).max().unwrap_or(0);
        let degree = |size: Self| size.degree;
        let bits = |size: Self| size.bits;
        let (degree, bits) = match operation {
            Operation::Constant(value) => (
                0,
                u64::from(value.numer().significant_bits() + value.denom().significant_bits() - 1),
            ),
            Operation::Variable(_) => (1, 0),
            Operation::Product => (total(degree), total(bits)),
            Operation::Power(exponent) => (
                total(degree).saturating_mul((*exponent).into()),
                total(bits).saturating_mul((*exponent).into()),
            ),
            Operation::RealPower(_) if let Some(whole) = operands[1].as_constant() => {
                let exponent = whole.numer().to_u64().unwrap_or(u64::MAX);
                (most(degree).saturating_mul(exponent), most(bits))
            }
            Operation::Sum => (most(degree), total(bits)),
            _ => (most(degree), most(bits)),
        };
        Self {
            // The operands of a game share nearly all their parts, and are never written out together.
            nodes: match operation {
                Operation::Nash(_) => most(|size| size.nodes),
                _ => total(|size| size.nodes),
            }
            .saturating_add(1),
            depth: most(|size| size.depth) + 1,
            degree,
            bits,
        }
    }
}

impl Term {
    pub fn new(operation: Operation, operands: Vec<Self>) -> Self {
        use Operation::{Ln, Opaque, RealPower, Reciprocal, Root, Unclear};
        let is_partial = matches!(
            operation,
            Reciprocal(_) | Root(..) | RealPower(_) | Ln(_) | Unclear(_) | Opaque(_)
        );
        Self(Arc::new(Subterm {
            size: Bulk::of(&operation, &operands),
            has_variables: matches!(operation, Operation::Variable(_))
                || operands.iter().any(Self::has_variables),
            may_be_undefined: is_partial || operands.iter().any(Self::may_be_undefined),
            has_search: matches!(operation, Opaque(_) | Operation::Nash(_))
                || operands.iter().any(Self::has_search),
            label: None,
            operation,
            operands,
        }))
    }

    /// Whether the term is small enough to walk through and to evaluate.
    pub fn within_limits(&self) -> Result<(), TooLarge> {
        if self.0.size.nodes > MAX_NODES {
            Err(TooLarge::Nodes)
        } else if self.0.size.depth > MAX_DEPTH {
            Err(TooLarge::Depth)
        } else {
            Ok(())
        }
    }

    /// Whether it is also small enough to be multiplied out, as a claim must be.
    pub fn within_limits_of_algebra(&self) -> Result<(), TooLarge> {
        if self.has_search() {
            return Err(TooLarge::Search);
        }
        if self.0.size.degree > MAX_DEGREE {
            return Err(TooLarge::Degree);
        }
        self.within_limits()?;
        if self.has_long_numbers() {
            return Err(TooLarge::Bits);
        }
        Ok(())
    }

    pub(super) fn has_long_numbers(&self) -> bool {
        self.0.size.bits > MAX_BITS
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::new(Operation::Constant(value.into()), Vec::new())
    }

    pub fn variable(variable: Variable) -> Self {
        Self::new(Operation::Variable(variable), Vec::new())
    }

    pub fn labelled(&self, label: &str) -> Self {
        Self(Arc::new(Subterm {
            label: Some(label.into()),
            ..Subterm::clone(&self.0)
        }))
    }

    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    pub fn operation(&self) -> &Operation {
        &self.0.operation
    }

    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    pub fn node_count(&self) -> usize {
        self.0.size.nodes as usize
    }

    pub fn has_variables(&self) -> bool {
        self.0.has_variables
    }

    pub fn may_be_undefined(&self) -> bool {
        self.0.may_be_undefined
    }

    /// Whether it has a search or a game, into which algebra cannot look.
    pub fn has_search(&self) -> bool {
        self.0.has_search
    }

    pub fn is_truth(&self) -> bool {
        matches!(
            self.operation(),
            Operation::Compare(_) | Operation::All | Operation::Any | Operation::Not
        )
    }

    /// The value, if this is a number as it stands.
    pub fn as_constant(&self) -> Option<&Rational> {
        match self.operation() {
            Operation::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self.operation() {
            Operation::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    /// The same for a term and its clones, for as long as one of them lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether the two are written alike, but for their labels.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let mut operands = self.operands().iter().zip(other.operands());
        self.identity() == other.identity()
            || (self.0.size.nodes == other.0.size.nodes
                && self.operation() == other.operation()
                && self.operands().len() == other.operands().len()
                && operands.all(|(operand, other)| operand.is_same_as(other)))
    }

    /// Each subterm once, after its operands.
    pub fn subterms(&self) -> Vec<&Self> {
        fn collect<'a>(term: &'a Term, seen: &mut FxHashSet<usize>, found: &mut Vec<&'a Term>) {
            if seen.insert(term.identity()) {
                term.operands()
                    .iter()
                    .for_each(|operand| collect(operand, seen, found));
                found.push(term);
            }
        }
        let mut found = Vec::new();
        collect(self, &mut FxHashSet::default(), &mut found);
        found
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.subterms()
            .into_iter()
            .filter_map(Self::as_variable)
            .collect()
    }
}

/// A term whose value is a truth.
#[derive(Debug, Clone)]
pub struct Condition(pub(super) Term);

impl Condition {
    /// `left − right` has one of these signs.
    pub fn compare(left: &Term, signs: Signs, right: &Term) -> Self {
        Self(Term::new(
            Operation::Compare(signs),
            vec![left.clone(), right.clone()],
        ))
    }

    pub fn equal(left: &Term, right: &Term) -> Self {
        Self::compare(left, Signs::ZERO, right)
    }

    pub fn sign(term: &Term, signs: Signs) -> Self {
        Self::compare(term, signs, &Term::constant(0))
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(Operation::All, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(Operation::Any, parts)
    }

    pub fn negated(&self) -> Self {
        Self(Term::new(Operation::Not, vec![self.0.clone()]))
    }

    fn join(operation: Operation, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().map(|part| part.0).collect();
        Self(if parts.len() == 1 {
            parts.remove(0)
        } else {
            Term::new(operation, parts)
        })
    }

    /// `None` if the term is a number.
    pub fn of(term: &Term) -> Option<Self> {
        term.is_truth().then(|| Self(term.clone()))
    }

    /// Whether it is anything but one comparison that equal sides meet.
    pub fn is_strict(&self) -> bool {
        !matches!(self.0.operation(), Operation::Compare(signs) if Signs::ZERO.is_within(*signs))
    }

    pub fn term(&self) -> &Term {
        &self.0
    }

    /// The parts that `and` joins, at any depth.
    pub fn conjuncts(&self) -> Vec<Self> {
        match self.0.operation() {
            Operation::All => {
                let parts = self.0.operands().iter().cloned().map(Self);
                parts.flat_map(|part| part.conjuncts()).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// A term that has a value just where this holds. `otherwise` is blamed elsewhere.
    pub fn guard(&self, otherwise: &Part) -> Term {
        self.choose(Term::constant(1), Term::constant(0))
            .reciprocal(otherwise)
    }

    pub fn choose(&self, if_true: Term, if_false: Term) -> Term {
        Term::new(Operation::Choice, vec![self.0.clone(), if_true, if_false])
    }
}
