//! `diff`, by the chain rule. A variable that is tied to others moves with them.

use std::collections::{BTreeSet, HashMap};

use super::{Condition, Operation, Part, Term, Ties};
use crate::algebra::Variable;
use crate::number::{Field, Signs};

pub const AT_A_CORNER: &str = "`diff` is taken at a corner, or on a border between cases";

pub fn derivative(function: &Term, by: Variable, ties: &Ties) -> Term {
    let slope = ChainRule::new(by, ties).slope(function);
    slope.needing([function.clone()])
}

/// For a term without choices, at points where the base of each power is positive.
pub fn slope_where_smooth(function: &Term, by: Variable) -> Term {
    let ties = Ties::default();
    let mut rule = ChainRule::new(by, &ties);
    rule.bases_may_be_zero = false;
    rule.slope(function)
}

struct ChainRule<'a> {
    by: Variable,
    ties: &'a Ties,
    /// The ties being followed.
    open: BTreeSet<Variable>,
    known: HashMap<usize, Term>,
    bases_may_be_zero: bool,
}

impl<'a> ChainRule<'a> {
    fn new(by: Variable, ties: &'a Ties) -> Self {
        Self {
            by,
            ties,
            open: BTreeSet::new(),
            known: HashMap::new(),
            bases_may_be_zero: true,
        }
    }

    fn slope(&mut self, term: &Term) -> Term {
        if !term.has_variables() {
            return Term::zero();
        }
        if let Some(slope) = self.known.get(&term.identity()) {
            return slope.clone();
        }
        let slope = self.new_slope(term);
        self.known.insert(term.identity(), slope.clone());
        slope
    }

    fn new_slope(&mut self, term: &Term) -> Term {
        if let Some((test, if_true, if_false)) = term.as_choice() {
            let chosen = test.choose(self.slope(if_true), self.slope(if_false));
            return unclear_where(self.borders(&test), chosen);
        }
        let operands = term.operands();
        let slopes = Vec::from_iter(operands.iter().map(|operand| self.slope(operand)));
        let inner = || slopes[0].clone();
        let relative = |part: &Part| inner() * operands[0].reciprocal(part);
        match term.operation() {
            Operation::Variable(variable) => self.of_variable(*variable),
            _ if slopes.iter().all(is_zero) => Term::zero(),
            Operation::Sum => Term::new(Operation::Sum, slopes),
            Operation::Negation => -inner(),
            Operation::Product => {
                let moving = slopes
                    .iter()
                    .enumerate()
                    .filter(|(_, slope)| !is_zero(slope));
                let with_slope = |(index, slope): (usize, &Term)| {
                    let mut factors = operands.to_vec();
                    factors[index] = slope.clone();
                    Term::new(Operation::Product, factors)
                };
                Term::new(Operation::Sum, moving.map(with_slope).collect())
            }
            Operation::Power(0) => Term::zero(),
            Operation::Power(exponent) => {
                Term::constant(*exponent) * operands[0].to_the(exponent - 1) * inner()
            }
            Operation::Reciprocal(_) => -inner() * term.to_the(2),
            Operation::Locate(_) => Term::unclear("`diff` does not look into a search"),
            Operation::Root(exponent, base) if !self.bases_may_be_zero => {
                let lower = Term::constant(exponent.clone() - 1u32);
                Term::constant(exponent) * operands[0].raised(&lower, base) * inner()
            }
            Operation::RealPower(base) if !self.bases_may_be_zero => {
                let slopes = [&slopes[0], &slopes[1]];
                logarithmic_slope([&operands[0], &operands[1]], slopes, base) * term
            }
            Operation::Root(exponent, base) => {
                let exponent = Term::constant(exponent);
                power_slope(
                    term,
                    [&operands[0], &exponent],
                    [&slopes[0], &Term::zero()],
                    base,
                )
            }
            Operation::RealPower(base) => power_slope(
                term,
                [&operands[0], &operands[1]],
                [&slopes[0], &slopes[1]],
                base,
            ),
            Operation::Exp(_) => inner() * term,
            Operation::Ln(part) => relative(part),
            other => unreachable!("{other:?} has no operands, is a choice, or is no number"),
        }
    }

    fn of_variable(&mut self, variable: Variable) -> Term {
        let Some(tie) = self.ties.get(variable).filter(|_| variable != self.by) else {
            return Term::constant(variable == self.by);
        };
        if !self.open.insert(variable) {
            return Term::unclear("`diff` follows definitions that depend on each other");
        }
        let slope = if self.ties.abbreviations.contains_key(&variable) {
            self.slope(tie)
        } else {
            self.slope_of_law(tie, Term::variable(variable))
        };
        self.open.remove(&variable);
        slope
    }

    /// Where the chain rule repeats the law, this writes the variable that the law defines. So
    /// the slope of φ = exp(−x) is −x′·φ, whose sign a proof can see.
    fn slope_of_law(&mut self, law: &Term, itself: Term) -> Term {
        match (law.operation(), law.operands()) {
            (Operation::Exp(_), [exponent]) => self.slope(exponent) * itself,
            (Operation::Reciprocal(_), [denominator]) => {
                -self.slope(denominator) * itself.to_the(2)
            }
            (Operation::RealPower(part), [base, exponent]) => {
                let slopes = [&self.slope(base), &self.slope(exponent)];
                logarithmic_slope([base, exponent], slopes, part) * itself
            }
            _ => self.slope(law),
        }
    }

    /// Where a comparison that moves with the variable is an equality. Its truth may change there.
    fn borders(&mut self, test: &Condition) -> Vec<Condition> {
        let mut borders = Vec::new();
        let mut pending = vec![test.term()];
        while let Some(truth) = pending.pop() {
            match (truth.operation(), truth.operands()) {
                (Operation::Compare(_), [left, right]) => {
                    if !is_zero(&self.slope(left)) || !is_zero(&self.slope(right)) {
                        borders.push(Condition::compare(left, Signs::ZERO, right));
                    }
                }
                (_, parts) => pending.extend(parts),
            }
        }
        borders
    }
}

/// The slope of a power's logarithm, from its positive base and its exponent and their slopes.
fn logarithmic_slope(
    [base, exponent]: [&Term; 2],
    [of_base, of_exponent]: [&Term; 2],
    part: &Part,
) -> Term {
    of_base.clone() * base.reciprocal(part) * exponent + base.logarithm(part) * of_exponent
}

/// The slope of `power`, from its base and exponent and their slopes.
///
/// The usual formula divides by the base. Where that is 0, the exponent's value decides, as it
/// does for the power itself, so an exponent may be given its value before or after.
fn power_slope(
    power: &Term,
    [base, exponent]: [&Term; 2],
    [of_base, of_exponent]: [&Term; 2],
    part: &Part,
) -> Term {
    let usual = logarithmic_slope([base, exponent], [of_base, of_exponent], part) * power;
    if base.as_constant().is_some_and(|base| !base.is_zero()) {
        return usual;
    }
    let corner = Term::unclear(AT_A_CORNER);
    let is = |signs, value| Condition::compare(exponent, signs, &Term::constant(value));
    let at_zero = match exponent.as_constant() {
        Some(constant) if *constant > 1 => Term::zero(),
        Some(_) => corner,
        None if !is_zero(of_exponent) => is(Signs::POSITIVE, 1).choose(Term::zero(), corner),
        None => {
            let is_flat = Condition::any([is(Signs::POSITIVE, 1), is(Signs::ZERO, 0)]);
            is_flat.choose(
                Term::zero(),
                is(Signs::ZERO, 1).choose(of_base.clone(), corner),
            )
        }
    };
    let at_zero = at_zero.needing([of_base.clone(), of_exponent.clone()]);
    Condition::sign(base, Signs::ZERO).choose(at_zero, usual)
}

fn is_zero(term: &Term) -> bool {
    term.as_constant().is_some_and(|value| value.is_zero())
}

fn unclear_where(borders: Vec<Condition>, slope: Term) -> Term {
    if borders.is_empty() {
        slope
    } else {
        Condition::any(borders).choose(Term::unclear(AT_A_CORNER), slope)
    }
}
