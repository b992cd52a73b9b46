//! A smooth formula as a product of simple factors.
//!
//! An enclosure cannot see that e^−x − x·e^−x has the sign of 1 − x, nor that x·(1/x) is 1 beside 0.
//! So each exponential, logarithm, root and large power becomes an *atom*, and the formula a quotient
//! of polynomials in the unknown and the atoms, which is factored.

use rug::Rational;

use crate::algebra::{Budget, Polynomial, RationalFunction, Variable, factor};
use crate::language::{Operation, Part, Term, UNKNOWN};
use crate::number::Field;

/// A formula that takes more is left as it is.
const STEPS: usize = 40_000;
const MAX_TERMS_TO_FACTOR: usize = 60;
/// A higher power is an atom.
const MAX_EXPONENT: u32 = 8;

/// Each factor with whether its power is odd. Their signs give the formula's wherever it is smooth.
/// `None` if it is too large.
pub fn factors(term: &Term, budget: &mut Budget) -> Option<Vec<(Term, bool)>> {
    let allowed = STEPS.min(budget.remaining);
    let mut atoms = Atoms {
        powers: vec![(Term::variable(UNKNOWN), 1.into())],
        budget: Budget::new(allowed),
    };
    let factors = atoms.factors(term);
    budget.remaining -= allowed - atoms.budget.remaining;
    factors
}

struct Atoms {
    /// The base and the exponent of each, by its variable.
    powers: Vec<(Term, Rational)>,
    budget: Budget,
}

impl Atoms {
    fn factors(&mut self, term: &Term) -> Option<Vec<(Term, bool)>> {
        let fraction = self.fraction(term)?;
        let mut factors = Vec::new();
        for polynomial in [fraction.numerator(), fraction.denominator()] {
            if polynomial.term_count() > MAX_TERMS_TO_FACTOR {
                return None;
            }
            let passes = (polynomial.degree() as usize + 2) * (polynomial.variables().len() + 1);
            self.budget.spend(polynomial.weight() * passes).ok()?;
            let (content, powers) = factor(polynomial);
            factors.push((Term::constant(content), true));
            for (factor, power) in powers {
                let (base, is_odd) = self.base_of(&factor);
                factors.push((base, is_odd && power % 2 == 1));
            }
        }
        Some(factors)
    }

    /// A whole power has the sign that its base gives it. The flag says whether it is an odd one.
    fn base_of(&self, factor: &Polynomial) -> (Term, bool) {
        let alone = factor.only_variable().filter(|_| factor.term_count() == 1);
        match alone.map(|atom| &self.powers[atom.0 as usize]) {
            Some((base, exponent)) if exponent.is_integer() => {
                (base.clone(), exponent.numer().is_odd())
            }
            _ => (self.nested(factor), true),
        }
    }

    fn fraction(&mut self, term: &Term) -> Option<RationalFunction> {
        self.budget.spend(1).ok()?;
        let operands = term.operands();
        match term.operation() {
            Operation::Constant(value) => Some(RationalFunction::constant(value)),
            _ if !term.has_variables() => Some(self.atom(term, 1.into())),
            Operation::Negation => Some(-self.fraction(&operands[0])?),
            Operation::Sum => operands
                .iter()
                .try_fold(RationalFunction::zero(), |sum, operand| {
                    let next = self.fraction(operand)?;
                    self.budget.spend(sum.cost_of_sum(&next)).ok()?;
                    Some(sum + next)
                }),
            Operation::Product => {
                operands
                    .iter()
                    .try_fold(RationalFunction::one(), |product, operand| {
                        let next = self.fraction(operand)?;
                        self.product(product, &next)
                    })
            }
            Operation::Reciprocal(_) => self.power(&operands[0], -Rational::from(1)),
            Operation::Power(exponent) => self.power(&operands[0], (*exponent).into()),
            Operation::Root(exponent, _) => self.power(&operands[0], exponent.clone()),
            Operation::RealPower(_) if let Some(exponent) = operands[1].as_constant() => {
                self.power(&operands[0], exponent.clone())
            }
            _ => Some(self.atom(term, 1.into())),
        }
    }

    fn product(&mut self, a: RationalFunction, b: &RationalFunction) -> Option<RationalFunction> {
        self.budget.spend(a.weight() * b.weight()).ok()?;
        Some(a * b)
    }

    /// Powers of one base share an atom if their exponents differ by a small whole number, as those
    /// of a power and of its slope do.
    fn power(&mut self, base: &Term, exponent: Rational) -> Option<RationalFunction> {
        if let (Operation::Reciprocal(_), [inner]) = (base.operation(), base.operands()) {
            return self.power(inner, -exponent);
        }
        let is_small = |rest: &Rational| rest.is_integer() && *rest.as_abs() <= MAX_EXPONENT;
        let kin = self
            .powers
            .iter()
            .filter(|(known, _)| known.is_same_as(base));
        let mut shared = [Rational::new()]
            .into_iter()
            .chain(kin.map(|(_, power)| power.clone()));
        let shared = shared.find(|power| is_small(&(exponent.clone() - power)));
        let shared = shared.unwrap_or(exponent.clone());
        let rest = (exponent - &shared).numer().to_i32()?;
        let mut whole = self.fraction(base).filter(|base| !base.is_zero())?;
        if rest < 0 {
            whole = RationalFunction::one() / whole;
        }
        let mut power = if shared.is_zero() {
            RationalFunction::one()
        } else {
            self.atom(base, shared)
        };
        for _ in 0..rest.abs() {
            power = self.product(power, &whole)?;
        }
        Some(power)
    }

    fn atom(&mut self, base: &Term, exponent: Rational) -> RationalFunction {
        let is_it =
            |(known, power): &(Term, Rational)| *power == exponent && known.is_same_as(base);
        let index = self.powers.iter().position(is_it).unwrap_or_else(|| {
            self.powers.push((base.clone(), exponent));
            self.powers.len() - 1
        });
        RationalFunction::variable(Variable(index as u32))
    }

    /// With each power of the latest atom taken out of its terms, so that it is enclosed once.
    fn nested(&self, polynomial: &Polynomial) -> Term {
        let Some(&latest) = polynomial.variables().last() else {
            return Term::of_polynomial(polynomial);
        };
        let (base, exponent) = &self.powers[latest.0 as usize];
        let power = |count: u32| match count {
            0 => Term::one(),
            _ => base.raised(
                &Term::constant(exponent.clone() * count),
                &Part::called("a base"),
            ),
        };
        let terms = polynomial.coefficients(latest).into_iter().zip(0..);
        Term::total(terms.map(|(coefficient, count)| self.nested(&coefficient) * power(count)))
    }
}
