//! `diff`, by the chain rule.

use rustc_hash::FxHashMap;

use super::stop::AT_A_CORNER;
use super::{Condition, Operation, Substitution, Term};
use crate::algebra::Variable;
use crate::number::{Field, Signs};

const AT_A_NEGATIVE_BASE: &str = "`diff` moves the exponent of a negative number";

/// Each variable of `equations` stands for its equation's right side, which has no circle.
/// `is_positive` may say of a power's base that it is positive everywhere, which spares a case.
pub fn derivative(
    function: &Term,
    by: Variable,
    equations: &Substitution,
    is_positive: &dyn Fn(&Term) -> bool,
) -> Term {
    let mut rule = ChainRule {
        by,
        equations,
        is_positive,
        known: FxHashMap::default(),
        is_smooth: false,
    };
    rule.slope(function).needing([function.clone()])
}

/// For a term without choices, at points where the base of each power is positive.
pub fn slope_where_smooth(function: &Term, by: Variable) -> Term {
    let mut rule = ChainRule {
        by,
        equations: &Substitution::new(),
        is_positive: &|_| true,
        known: FxHashMap::default(),
        is_smooth: true,
    };
    rule.slope(function)
}

struct ChainRule<'a> {
    by: Variable,
    equations: &'a Substitution,
    is_positive: &'a dyn Fn(&Term) -> bool,
    known: FxHashMap<usize, Term>,
    /// Whether a root's slope is wanted as a lower power, which encloses better near 0.
    is_smooth: bool,
}

impl ChainRule<'_> {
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
            let [if_true, if_false] = [if_true, if_false].map(|value| self.slope(value));
            let chosen = if is_zero(&if_true) && is_zero(&if_false) {
                Term::zero()
            } else {
                test.choose(if_true, if_false)
            };
            return unclear_where(self.borders(&test), chosen);
        }
        let operands = term.operands();
        let slopes: Vec<_> = operands.iter().map(|operand| self.slope(operand)).collect();
        let inner = || slopes[0].clone();
        match term.operation() {
            Operation::Variable(variable) => self.of_variable(*variable),
            _ if slopes.iter().all(is_zero) => Term::zero(),
            Operation::Sum => Term::sum(slopes),
            Operation::Negation => -inner(),
            Operation::Product => {
                let moving = slopes
                    .iter()
                    .enumerate()
                    .filter(|(_, slope)| !is_zero(slope));
                let with_slope = |(index, slope): (usize, &Term)| {
                    let mut factors = operands.to_vec();
                    factors[index] = slope.clone();
                    Term::product(factors)
                };
                Term::sum(moving.map(with_slope))
            }
            Operation::Power(0) => Term::zero(),
            Operation::Power(exponent) => {
                Term::constant(*exponent) * operands[0].to_the(exponent - 1) * inner()
            }
            Operation::Reciprocal(_) => -inner() * term.to_the(2),
            Operation::Opaque(_) | Operation::Nash(_) => {
                Term::unclear("`diff` does not look into a search")
            }
            Operation::Root(exponent, base) if self.is_smooth => {
                let lower = Term::constant(exponent.clone() - 1u32);
                Term::constant(exponent) * operands[0].raised(&lower, base) * inner()
            }
            Operation::Root(..) | Operation::RealPower(_) => self.power_slope(term, term),
            Operation::Exp(_) => inner() * term,
            Operation::Ln(part) => inner() * operands[0].reciprocal(part),
            other => unreachable!("{other:?} has no operands, is a choice, or is no number"),
        }
    }

    /// Where the chain rule repeats an equation's right side, this writes its variable. So the
    /// slope of φ = exp(−x) is −x′·φ, whose sign a proof can see.
    fn of_variable(&mut self, variable: Variable) -> Term {
        let Some(value) = self.equations.get(&variable) else {
            return Term::constant(variable == self.by);
        };
        let itself = Term::variable(variable);
        match (value.operation(), value.operands()) {
            (Operation::Exp(_), [exponent]) => self.slope(exponent) * itself,
            (Operation::Reciprocal(_), [denominator]) => {
                -self.slope(denominator) * itself.to_the(2)
            }
            (Operation::Root(..) | Operation::RealPower(_), _) => self.power_slope(value, &itself),
            (Operation::Power(exponent), [base]) if (self.is_positive)(base) => {
                let relative = self.slope(base) / base;
                relative * Term::constant(*exponent) * itself
            }
            _ => self.slope(value),
        }
    }

    /// The slope of a root or a real power, in which `written` stands for that power.
    ///
    /// The usual formula divides by the base. Where that is 0, the exponent's value decides, as it
    /// does for the power itself, so an exponent may be given its value before or after.
    fn power_slope(&mut self, power: &Term, written: &Term) -> Term {
        let (base, exponent, part) = match (power.operation(), power.operands()) {
            (Operation::Root(exponent, part), [base]) => (base, Term::constant(exponent), part),
            (Operation::RealPower(part), [base, exponent]) => (base, exponent.clone(), part),
            (other, _) => unreachable!("{other:?} is no root and no real power"),
        };
        let of_base = self.slope(base);
        let of_exponent = match exponent.as_constant() {
            Some(_) => Term::zero(),
            None => self.slope(&power.operands()[1]),
        };
        let relative = of_base.clone() * base.reciprocal(part) * &exponent
            + base.logarithm(part) * &of_exponent;
        let usual = relative * written;
        if (self.is_positive)(base) {
            return usual;
        }
        let at_zero = slope_at_zero(&exponent, &of_base, &of_exponent);
        let at_zero = at_zero.needing([of_base, of_exponent.clone()]);
        if is_zero(&of_exponent) {
            return Condition::sign(base, Signs::ZERO).choose(at_zero, usual);
        }
        // The exponent's slope may be 0 after all, so a negative base refutes nothing by itself.
        let below_zero = vec![written.to_the(0), Term::unclear(AT_A_NEGATIVE_BASE)];
        let otherwise =
            Condition::sign(base, Signs::ZERO).choose(at_zero, Term::product(below_zero));
        Condition::sign(base, Signs::POSITIVE).choose(usual, otherwise)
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

/// The slope of a power whose base is 0.
fn slope_at_zero(exponent: &Term, of_base: &Term, of_exponent: &Term) -> Term {
    let corner = Term::unclear(AT_A_CORNER);
    let is = |signs, value| Condition::compare(exponent, signs, &Term::constant(value));
    match exponent.as_constant() {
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
    }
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
