//! Terms compiled to numbered steps, and a machine that runs them on any kind of arithmetic.
//!
//! Equal subterms share a step. A step runs only when its value is asked for, and then once.
//! This evaluator checks counterexamples, so it shares nothing with `lower`.

use std::cmp::Ordering;

use indexmap::IndexSet;
use rug::{Integer, Rational};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Cause, Computed, IsolatedZero, Operation, Part, Stop, Term};
use crate::algebra::{AlgebraicNumber, Variable};
use crate::number::{Precision, Signs, Undecided};

/// Each comparison that is supposed doubles the branches.
const MAX_SUPPOSED: usize = 8;

/// The machine checks each domain first, so these may take it for granted.
pub trait Arithmetic {
    type Number: Clone;

    fn constant(&mut self, value: &Rational) -> Self::Number;
    fn algebraic(&mut self, value: &AlgebraicNumber) -> Computed<Self::Number>;
    fn isolated(&mut self, zero: &IsolatedZero) -> Computed<Self::Number>;
    fn negation(&mut self, value: Self::Number) -> Self::Number;
    fn sum(&mut self, a: Self::Number, b: &Self::Number) -> Computed<Self::Number>;
    fn product(&mut self, a: Self::Number, b: &Self::Number) -> Computed<Self::Number>;
    fn reciprocal(&mut self, value: &Self::Number) -> Computed<Self::Number>;
    fn sign(&mut self, value: &Self::Number) -> Computed<Ordering>;
    fn as_whole(&mut self, value: &Self::Number) -> Computed<Option<Integer>>;
    fn ln(&mut self, value: &Self::Number) -> Computed<Self::Number>;
    /// `part` is blamed if the result is beyond the limits.
    fn exp(&mut self, value: &Self::Number, part: &Part) -> Computed<Self::Number>;
    fn power(
        &mut self,
        base: &Self::Number,
        exponent: &Self::Number,
        part: &Part,
    ) -> Computed<Self::Number>;

    fn greatest(&mut self, a: Self::Number, b: Self::Number) -> Computed<Self::Number> {
        let opposite = self.negation(b.clone());
        let difference = self.sum(opposite, &a)?;
        Ok(if self.sign(&difference)?.is_lt() {
            b
        } else {
            a
        })
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Instruction {
    pub operation: Operation,
    pub operands: Vec<usize>,
}

#[derive(Debug)]
pub struct Program {
    pub(super) steps: Vec<Instruction>,
    /// The step of each compiled term.
    pub(super) outputs: Vec<usize>,
}

impl Program {
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The steps of a budget that it takes to enclose all its terms once.
    pub fn cost(&self, precision: Precision) -> usize {
        let cost = |step: &Instruction| match step.operation {
            Operation::Constant(_) | Operation::Variable(_) => 0,
            Operation::Exp(_) | Operation::Ln(_) => precision.cost_of_function(),
            Operation::Root(..) | Operation::RealPower(_) => 2 * precision.cost_of_function(),
            _ => step.operands.len() * precision.cost_of_operation(),
        };
        self.steps.iter().map(cost).sum()
    }

    pub fn compile<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut steps = IndexSet::with_hasher(FxBuildHasher);
        let mut outputs = Vec::new();
        let mut numbers = FxHashMap::default();
        for term in terms {
            for subterm in term.subterms() {
                let operands = subterm
                    .operands()
                    .iter()
                    .map(|operand| numbers[&operand.identity()]);
                let step = Instruction {
                    operation: subterm.operation().clone(),
                    operands: operands.collect(),
                };
                numbers.insert(subterm.identity(), steps.insert_full(step).0);
            }
            outputs.push(numbers[&term.identity()]);
        }
        Self {
            steps: steps.into_iter().collect(),
            outputs,
        }
    }
}

/// Gives a variable's value when it is needed.
pub type Inputs<'a, N> = dyn FnMut(Variable) -> Computed<N> + 'a;

pub struct Machine<'a, A: Arithmetic> {
    program: &'a Program,
    pub(super) arithmetic: A,
    /// Each step's value, with the round in which it was found. Round 0 is for constants.
    values: Vec<Option<(u64, A::Number)>>,
    round: u64,
    /// The outcome that is supposed for each of some comparisons that the arithmetic cannot decide.
    supposed: Vec<(usize, bool)>,
    /// The step of the latest such comparison that had none.
    open: Option<usize>,
}

impl<'a, A: Arithmetic> Machine<'a, A> {
    pub fn new(program: &'a Program, arithmetic: A) -> Self {
        Self {
            program,
            arithmetic,
            values: vec![None; program.steps.len()],
            round: 1,
            supposed: Vec::new(),
            open: None,
        }
    }

    /// Call when the inputs change.
    pub fn forget(&mut self) {
        self.round += 1;
    }

    /// The value of the term that was compiled at this position.
    pub fn number(&mut self, output: usize, inputs: &mut Inputs<A::Number>) -> Computed<A::Number> {
        self.value(self.program.outputs[output], inputs)
    }

    pub fn truth(&mut self, output: usize, inputs: &mut Inputs<A::Number>) -> Computed<bool> {
        self.holds(self.program.outputs[output], inputs)
    }

    /// What `ask` gives in each branch of the comparisons that cannot be decided. One of these is
    /// the true answer. A branch that has none may be the true one, so it leaves all undecided.
    pub fn branches<T>(&mut self, ask: impl Fn(&mut Self) -> Computed<T>) -> Computed<Vec<T>> {
        let mut answers = Vec::new();
        let mut pending = vec![Vec::new()];
        while let Some(supposed) = pending.pop() {
            self.supposed = supposed;
            self.forget();
            match (ask(self), self.open.take()) {
                (Ok(answer), _) => answers.push(answer),
                (Err(_), Some(step)) if self.supposed.len() < MAX_SUPPOSED => {
                    let with = |outcome| [&self.supposed[..], &[(step, outcome)]].concat();
                    pending.extend([true, false].map(with));
                }
                (Err(stop), _) if self.supposed.is_empty() || stop.is_of_the_work() => {
                    return Err(stop);
                }
                (Err(_), _) => return Err(Undecided::SIGN.into()),
            }
        }
        Ok(answers)
    }

    fn value(&mut self, step: usize, inputs: &mut Inputs<A::Number>) -> Computed<A::Number> {
        if let Some((round, value)) = &self.values[step]
            && [0, self.round].contains(round)
        {
            return Ok(value.clone());
        }
        let step_itself = &self.program.steps[step];
        let value = self.run(step, inputs)?;
        let is_constant = matches!(step_itself.operation, Operation::Constant(_));
        self.values[step] = Some((if is_constant { 0 } else { self.round }, value.clone()));
        Ok(value)
    }

    fn run(&mut self, index: usize, inputs: &mut Inputs<A::Number>) -> Computed<A::Number> {
        let step = &self.program.steps[index];
        let operands = &step.operands[..];
        let first = match &step.operation {
            Operation::Constant(value) => return Ok(self.arithmetic.constant(value)),
            Operation::Algebraic(value) => return self.arithmetic.algebraic(value),
            Operation::Isolated(zero) => return self.arithmetic.isolated(zero),
            Operation::Opaque(_) => return Err(Undecided("a search that was not run").into()),
            Operation::Nash(nash) => {
                let values = operands.iter().map(|&operand| self.value(operand, inputs));
                let values = values.collect::<Computed<Vec<_>>>()?;
                return nash.value(&values, &mut self.arithmetic);
            }
            Operation::Variable(variable) => return inputs(*variable),
            Operation::Unclear(reason) => return Err(Stop::no_value(Cause::Unclear, reason)),
            Operation::Choice => {
                let chosen = if self.holds(operands[0], inputs)? {
                    operands[1]
                } else {
                    operands[2]
                };
                return self.value(chosen, inputs);
            }
            _ => self.value(operands[0], inputs)?,
        };
        match &step.operation {
            Operation::Sum => self.fold(first, &operands[1..], inputs, A::sum),
            Operation::Product => self.fold(first, &operands[1..], inputs, A::product),
            Operation::Negation => Ok(self.arithmetic.negation(first)),
            Operation::Power(exponent) => self.whole_power(&first, *exponent),
            Operation::Reciprocal(part) => match self.arithmetic.sign(&first)? {
                Ordering::Equal => Err(Stop::no_value(Cause::ZeroDenominator, part)),
                _ => self.arithmetic.reciprocal(&first),
            },
            Operation::Root(exponent, part) => {
                let exponent = self.arithmetic.constant(exponent);
                self.power(first, &exponent, part)
            }
            Operation::RealPower(part) => {
                let exponent = self.value(operands[1], inputs)?;
                self.power(first, &exponent, part)
            }
            Operation::Ln(part) => match self.arithmetic.sign(&first)? {
                Ordering::Greater => self.arithmetic.ln(&first),
                _ => Err(Stop::no_value(Cause::NotPositive, part)),
            },
            Operation::Exp(part) => self.arithmetic.exp(&first, part),
            Operation::Min | Operation::Max => {
                let second = self.value(operands[1], inputs)?;
                let first_is_less =
                    self.compares(index, &first, Signs::NEGATIVE, second.clone())?;
                Ok(if first_is_less == (step.operation == Operation::Min) {
                    first
                } else {
                    second
                })
            }
            other => unreachable!("{other:?} is a truth, which is never used as a number"),
        }
    }

    /// No operand is skipped, so each denominator counts.
    fn holds(&mut self, step: usize, inputs: &mut Inputs<A::Number>) -> Computed<bool> {
        let Instruction {
            operation,
            operands,
        } = &self.program.steps[step];
        if let Operation::Compare(signs) = operation {
            let left = self.value(operands[0], inputs)?;
            if operands[0] == operands[1] {
                return Ok(signs.contains(Ordering::Equal));
            }
            let right = self.value(operands[1], inputs)?;
            return self.compares(step, &left, *signs, right);
        }
        let mut holding = 0;
        for &operand in operands {
            holding += usize::from(self.holds(operand, inputs)?);
        }
        Ok(match operation {
            Operation::All => holding == operands.len(),
            Operation::Any => holding > 0,
            Operation::Not => holding == 0,
            other => unreachable!("{other:?} is a number, which is never used as a truth"),
        })
    }

    /// Whether `left − right` has one of these signs, or is supposed to at this step.
    fn compares(
        &mut self,
        step: usize,
        left: &A::Number,
        signs: Signs,
        right: A::Number,
    ) -> Computed<bool> {
        let opposite = self.arithmetic.negation(right);
        let difference = self.arithmetic.sum(opposite, left)?;
        match self.arithmetic.sign(&difference) {
            Err(Stop::Undecided(question)) => self.supposition(step).ok_or(question.into()),
            sign => Ok(signs.contains(sign?)),
        }
    }

    #[cold]
    fn supposition(&mut self, step: usize) -> Option<bool> {
        let supposed = self.supposed.iter().find(|(known, _)| *known == step);
        self.open = supposed.is_none().then_some(step);
        supposed.map(|(_, outcome)| *outcome)
    }

    /// The one rule for powers. It goes by the values, so it cannot matter whether an exponent was
    /// typed, given with `--at`, or taken from an axis.
    fn power(&mut self, base: A::Number, exponent: &A::Number, part: &Part) -> Computed<A::Number> {
        let arithmetic = &mut self.arithmetic;
        match arithmetic.sign(&base)? {
            Ordering::Greater => arithmetic.power(&base, exponent, part),
            Ordering::Equal => match arithmetic.sign(exponent)? {
                Ordering::Greater => Ok(base),
                Ordering::Equal => Ok(arithmetic.constant(Rational::ONE)),
                Ordering::Less => Err(Stop::no_value(Cause::ZeroDenominator, part)),
            },
            Ordering::Less => {
                let Some(whole) = arithmetic.as_whole(exponent)? else {
                    return Err(Stop::no_value(Cause::Negative, part));
                };
                let magnitude = arithmetic.negation(base);
                let power = arithmetic.power(&magnitude, exponent, part)?;
                Ok(if whole.is_odd() {
                    arithmetic.negation(power)
                } else {
                    power
                })
            }
        }
    }

    fn fold(
        &mut self,
        mut total: A::Number,
        rest: &[usize],
        inputs: &mut Inputs<A::Number>,
        combine: impl Fn(&mut A, A::Number, &A::Number) -> Computed<A::Number>,
    ) -> Computed<A::Number> {
        for &operand in rest {
            let next = self.value(operand, inputs)?;
            total = combine(&mut self.arithmetic, total, &next)?;
        }
        Ok(total)
    }

    /// Squares repeatedly, so the work grows with the length of the exponent.
    fn whole_power(&mut self, base: &A::Number, exponent: u32) -> Computed<A::Number> {
        match exponent {
            0 => Ok(self.arithmetic.constant(Rational::ONE)),
            1 => Ok(base.clone()),
            _ => {
                let half = self.whole_power(base, exponent / 2)?;
                let square = self.arithmetic.product(half.clone(), &half)?;
                if exponent.is_multiple_of(2) {
                    Ok(square)
                } else {
                    self.arithmetic.product(square, base)
                }
            }
        }
    }
}
