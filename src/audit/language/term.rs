//! An expression with every name resolved. Nothing is simplified, so no denominator is lost.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rug::Rational;

use crate::algebra::Variable;
use crate::number::Signs;

const MAX_NODES: usize = 200_000;
const MAX_DEPTH: usize = 500;
const MAX_DEGREE: u64 = 128;
const MAX_BITS: u64 = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("the expression has more than the limit of {MAX_NODES} parts when written out")]
    Nodes,
    #[error("the expression nests deeper than the limit of {MAX_DEPTH} levels when written out")]
    Depth,
    #[error("the expression's degree is above the limit of {MAX_DEGREE}")]
    Degree,
    #[error("the expression's numbers are longer than the limit of {MAX_BITS} bits")]
    Bits,
    #[error("multiplying the expression out goes past the limit on its size")]
    Expansion,
}

#[derive(Debug, Clone)]
pub enum Operation {
    Constant(Rational),
    Variable(Variable),
    Sum,
    Product,
    /// The zeroth power is 1 wherever the base is defined.
    Power(u32),
    /// Holds the words that name this denominator.
    Reciprocal(Arc<str>),
    Min,
    Max,
    /// This number if any operand but the last is non-zero, and else the last operand.
    Rank(usize),
    /// From here on the value is a truth.
    Sign(Signs),
    All,
    Any,
    Not,
}

/// Invariant: within the limits, so a plain recursion over the tree is quick and cannot overflow.
#[derive(Debug, Clone)]
pub struct Term(Arc<Node>);

#[derive(Debug)]
struct Node {
    operation: Operation,
    operands: Vec<Term>,
    nodes: usize,
    depth: usize,
    degree: u64,
    bits: u64,
}

/// A term whose value is a truth.
#[derive(Debug, Clone)]
pub struct Condition(Term);

impl Term {
    pub fn new(operation: Operation, operands: Vec<Self>) -> Result<Self, TooLarge> {
        let parts = || operands.iter().map(|operand| &*operand.0);
        let degrees = parts().map(|part| part.degree);
        let bits = parts().map(|part| part.bits);
        let (degree, bits) = match operation {
            Operation::Product => (degrees.sum(), bits.sum()),
            Operation::Power(exponent) => {
                let exponent = u64::from(exponent);
                (
                    degrees.sum::<u64>() * exponent,
                    bits.sum::<u64>() * exponent,
                )
            }
            Operation::Sum => (degrees.max().unwrap_or(0), bits.sum()),
            _ => (degrees.max().unwrap_or(0), bits.max().unwrap_or(0)),
        };
        let nodes = 1 + parts().map(|part| part.nodes).sum::<usize>();
        let depth = 1 + parts().map(|part| part.depth).max().unwrap_or(0);
        let limits = [
            (degree > MAX_DEGREE, TooLarge::Degree),
            (nodes > MAX_NODES, TooLarge::Nodes),
            (depth > MAX_DEPTH, TooLarge::Depth),
            (bits > MAX_BITS, TooLarge::Bits),
        ];
        match limits.into_iter().find(|(is_passed, _)| *is_passed) {
            Some((_, limit)) => Err(limit),
            None => Ok(Self(Arc::new(Node {
                operation,
                operands,
                nodes,
                depth,
                degree,
                bits,
            }))),
        }
    }

    fn leaf(operation: Operation, degree: u64, bits: u64) -> Self {
        Self(Arc::new(Node {
            operation,
            operands: Vec::new(),
            nodes: 1,
            depth: 1,
            degree,
            bits,
        }))
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        let value = value.into();
        let bits = value.numer().significant_bits() + value.denom().significant_bits() - 1;
        Self::leaf(Operation::Constant(value), 0, bits.into())
    }

    pub fn variable(variable: Variable) -> Self {
        Self::leaf(Operation::Variable(variable), 1, 0)
    }

    pub fn negated(&self) -> Result<Self, TooLarge> {
        Self::new(Operation::Product, vec![Self::constant(-1), self.clone()])
    }

    pub fn operation(&self) -> &Operation {
        &self.0.operation
    }

    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    pub fn node_count(&self) -> usize {
        self.0.nodes
    }

    /// The same for a term and its clones, for as long as one of them lives.
    pub(super) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Every subterm, each after its operands.
    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        self.operands()
            .iter()
            .for_each(|operand| operand.visit(visit));
        visit(self);
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        self.visit(&mut |term| {
            if let Operation::Variable(variable) = term.operation() {
                variables.insert(*variable);
            }
        });
        variables
    }

    pub(super) fn has_square_of_sum(&self) -> bool {
        match (self.operation(), self.operands()) {
            (Operation::Power(2..), [base]) if matches!(base.operation(), Operation::Sum) => true,
            (_, operands) => operands.iter().any(Self::has_square_of_sum),
        }
    }

    /// The terms of nested sums and differences, each with its sign times `sign`.
    pub(super) fn summands(&self, sign: i32) -> Vec<(i32, &Self)> {
        let is_minus_one =
            |term: &Self| matches!(term.operation(), Operation::Constant(value) if *value == -1);
        match (self.operation(), self.operands()) {
            (Operation::Sum, terms) => terms.iter().flat_map(|term| term.summands(sign)).collect(),
            (Operation::Product, [factor, term]) if is_minus_one(factor) => term.summands(-sign),
            _ => vec![(sign, self)],
        }
    }

    /// Replaces the variables all at once.
    pub fn substitute(&self, values: &BTreeMap<Variable, Self>) -> Result<Self, TooLarge> {
        match self.operation() {
            Operation::Variable(variable) => Ok(values.get(variable).unwrap_or(self).clone()),
            _ if values.is_empty() || self.operands().is_empty() => Ok(self.clone()),
            operation => {
                let operands = self
                    .operands()
                    .iter()
                    .map(|operand| operand.substitute(values));
                Self::new(operation.clone(), operands.collect::<Result<_, _>>()?)
            }
        }
    }
}

impl Condition {
    /// `left − right` has one of these signs.
    pub fn compare(left: &Term, signs: Signs, right: &Term) -> Result<Self, TooLarge> {
        let difference = Term::new(Operation::Sum, vec![left.clone(), right.negated()?])?;
        Term::new(Operation::Sign(signs), vec![difference]).map(Self)
    }

    pub fn all(parts: Vec<Self>) -> Result<Self, TooLarge> {
        Self::join(Operation::All, parts)
    }

    pub fn any(parts: Vec<Self>) -> Result<Self, TooLarge> {
        Self::join(Operation::Any, parts)
    }

    pub fn negated(self) -> Result<Self, TooLarge> {
        Self::join(Operation::Not, vec![self])
    }

    fn join(operation: Operation, parts: Vec<Self>) -> Result<Self, TooLarge> {
        Term::new(operation, parts.into_iter().map(|part| part.0).collect()).map(Self)
    }

    pub fn term(&self) -> &Term {
        &self.0
    }

    pub fn substitute(&self, values: &BTreeMap<Variable, Term>) -> Result<Self, TooLarge> {
        self.0.substitute(values).map(Self)
    }
}
