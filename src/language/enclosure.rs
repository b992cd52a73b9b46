//! A compiled term over a whole box of values, by interval arithmetic.
//!
//! Contract: at each point of the box where a term has a value, its span holds that value, and a
//! truth that is returned is its truth. Nothing is said of the other points.

use std::collections::BTreeMap;

use super::{Operation, Program};
use crate::algebra::Variable;
use crate::number::{Precision, SignedInterval, Signs};

/// A box. A variable that it lacks may be any real number.
pub type Region = BTreeMap<Variable, SignedInterval>;

pub struct Encloser<'a> {
    program: &'a Program,
    precision: Precision,
    /// The span of each step, for the latest region.
    spans: Vec<Option<SignedInterval>>,
}

impl<'a> Encloser<'a> {
    pub fn new(program: &'a Program, precision: Precision) -> Self {
        Self {
            program,
            precision,
            spans: vec![None; program.steps.len()],
        }
    }

    /// Call before a region that is not within the latest one. It also sharpens a narrower one.
    pub fn forget(&mut self) {
        for (span, step) in self.spans.iter_mut().zip(&self.program.steps) {
            if !matches!(step.operation, Operation::Constant(_)) {
                *span = None;
            }
        }
    }

    /// For the term that was compiled at this position.
    pub fn span(&mut self, output: usize, region: &Region) -> SignedInterval {
        self.of_step(self.program.outputs[output], region)
    }

    /// Narrows the region to the points where this term has these signs, until `forget` is called.
    /// Only the terms that have it as a part, and have not been enclosed yet, gain by that.
    pub fn assume(&mut self, output: usize, signs: Signs, region: &Region) {
        let allowed = SignedInterval::of_signs(signs, self.precision);
        let span = self.span(output, region).intersection(&allowed);
        self.spans[self.program.outputs[output]] = Some(span);
    }

    /// `None` if the condition may be true at some points and false at others.
    pub fn truth(&mut self, output: usize, region: &Region) -> Option<bool> {
        self.holds(self.program.outputs[output], region)
    }

    /// The difference of the two sides, for each comparison that leaves this condition open.
    pub fn open_comparisons(&mut self, output: usize, region: &Region) -> Vec<SignedInterval> {
        let mut differences = Vec::new();
        let mut pending = vec![self.program.outputs[output]];
        while let Some(index) = pending.pop() {
            let step = &self.program.steps[index];
            match (self.holds(index, region), &step.operation) {
                (Some(_), _) => {}
                (None, Operation::Compare(_)) => {
                    differences.push(self.difference(&step.operands, region));
                }
                (None, _) => pending.extend(&step.operands),
            }
        }
        differences
    }

    fn of_step(&mut self, index: usize, region: &Region) -> SignedInterval {
        if let Some(span) = &self.spans[index] {
            return span.clone();
        }
        let span = self.computed(index, region);
        self.spans[index] = Some(span.clone());
        span
    }

    fn computed(&mut self, index: usize, region: &Region) -> SignedInterval {
        let precision = self.precision;
        let step = &self.program.steps[index];
        let operands = &step.operands[..];
        let anything = || SignedInterval::of_signs(Signs::ANY, precision);
        match &step.operation {
            Operation::Constant(value) => SignedInterval::around(value, precision),
            Operation::Algebraic(number) => {
                let [lower, upper] = number.narrowed(precision.bits());
                SignedInterval::between(&lower, &upper, precision)
            }
            Operation::Variable(variable) => region.get(variable).cloned().unwrap_or_else(anything),
            Operation::Unclear(_) | Operation::Opaque(_) | Operation::Nash(_) => anything(),
            Operation::Isolated(zero) => {
                SignedInterval::between(&zero.ends[0], &zero.ends[1], precision)
            }
            Operation::Sum => self.fold(operands, region, SignedInterval::plus),
            Operation::Product => self.fold(operands, region, SignedInterval::times),
            Operation::Min => self.fold(operands, region, SignedInterval::least),
            Operation::Max => self.fold(operands, region, SignedInterval::greatest),
            Operation::RealPower(_) => self.fold(operands, region, SignedInterval::power),
            Operation::Negation => self.of_step(operands[0], region).negated(),
            Operation::Reciprocal(_) => self.of_step(operands[0], region).reciprocal(),
            Operation::Power(exponent) => self.of_step(operands[0], region).whole_power(*exponent),
            Operation::Exp(_) => self.of_step(operands[0], region).exp(),
            Operation::Ln(_) => self.of_step(operands[0], region).ln(),
            Operation::Root(exponent, _) if *exponent == 0.5 => {
                self.of_step(operands[0], region).sqrt()
            }
            Operation::Root(exponent, _) => {
                let base = self.of_step(operands[0], region);
                let base =
                    base.intersection(&SignedInterval::of_signs(Signs::NON_NEGATIVE, precision));
                base.power(&SignedInterval::around(exponent, precision))
            }
            Operation::Choice => match self.holds(operands[0], region) {
                Some(true) => self.of_step(operands[1], region),
                Some(false) => self.of_step(operands[2], region),
                None => self.fold(&operands[1..], region, SignedInterval::hull),
            },
            other => unreachable!("{other:?} is a truth, which is never used as a number"),
        }
    }

    fn fold(
        &mut self,
        operands: &[usize],
        region: &Region,
        combine: fn(&SignedInterval, &SignedInterval) -> SignedInterval,
    ) -> SignedInterval {
        let mut total = self.of_step(operands[0], region);
        for &operand in &operands[1..] {
            total = combine(&total, &self.of_step(operand, region));
        }
        total
    }

    fn difference(&mut self, sides: &[usize], region: &Region) -> SignedInterval {
        if sides[0] == sides[1] {
            return SignedInterval::of_signs(Signs::ZERO, self.precision);
        }
        let right = self.of_step(sides[1], region);
        self.of_step(sides[0], region).plus(&right.negated())
    }

    fn holds(&mut self, index: usize, region: &Region) -> Option<bool> {
        let step = &self.program.steps[index];
        let deciding = match step.operation {
            Operation::Compare(wanted) => {
                let signs = self.difference(&step.operands, region).signs();
                if signs.is_within(wanted) {
                    return Some(true);
                }
                return signs.is_within(wanted.complement()).then_some(false);
            }
            Operation::Not => return self.holds(step.operands[0], region).map(|truth| !truth),
            Operation::All => false,
            Operation::Any => true,
            _ => unreachable!("a number is never used as a truth"),
        };
        let mut truth = Some(!deciding);
        for &operand in &step.operands {
            match self.holds(operand, region) {
                Some(holds) if holds == deciding => return Some(deciding),
                Some(_) => {}
                None => truth = None,
            }
        }
        truth
    }
}
