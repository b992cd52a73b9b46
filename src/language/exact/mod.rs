//! Arithmetic in which irrational numbers cancel.
//!
//! A number is a quotient of polynomials in *generators*: logarithms of primes and of irreducible
//! sums, exponentials of single terms, and algebraic numbers. `ln` splits its argument into
//! factors, and `exp` splits its own into terms, so equal numbers tend to get one form. A power
//! is `exp(y·ln x)`, and a root's generator comes with a rule such as g² = 2.
//!
//! A form of 0 is certainly zero, and so is one that the equation of a search makes 0. Any other
//! is judged by its enclosure, so an identity that this misses stays undecided and is never guessed.

mod zeros;

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::program::Arithmetic;
use super::{Computed, IsolatedZero, Numeric, Part, Term};
use crate::algebra::{AlgebraicNumber, Budget, Polynomial, RationalFunction, Variable, factor};
use crate::number::{Elementary, Field, Ordered, Precision, Real, Undecided};

/// One evaluation may take this many steps, which is some tenths of a second.
const STEPS: usize = 400_000;
/// A generator stands for at most this many of another's steps, so that degrees stay low.
const MAX_MULTIPLE: u32 = 240;
/// Going through the generators or the rules is work too.
const LOOKS_PER_STEP: usize = 16;
const MAX_TRIAL_DIVISOR: u32 = 2000;
const MAX_TERMS_TO_FACTOR: usize = 60;
/// Longer whole numbers are not searched for a root.
const MAX_BITS_TO_ROOT: u32 = 4096;
pub(super) const TOO_INTRICATE: Undecided = Undecided("whether terms cancel");

type ExactForm = RationalFunction;

#[derive(Clone, PartialEq)]
enum AtomMeaning {
    /// Of a positive number.
    Logarithm(ExactForm),
    /// `exp(unit·term)`, for a positive unit.
    Exponential {
        term: ExactForm,
        unit: Rational,
    },
    Algebraic(AlgebraicNumber),
    Isolated(IsolatedZero),
}

/// `generator^degree = value`
struct Rewrite {
    generator: Variable,
    degree: u32,
    value: ExactForm,
}

pub struct ExactArithmetic {
    /// Each variable's meaning and enclosure.
    generators: Vec<(AtomMeaning, Real)>,
    rewrites: Vec<Rewrite>,
    /// Each is 0, by what a search has found. They are worked out when a sign is first in doubt.
    equations: Vec<Polynomial>,
    unread_equations: Vec<(Variable, Term)>,
    /// For the algebra alone, which no precision makes shorter.
    algebra_budget: Budget,
    /// For all the work.
    pub(super) budget: Budget,
    precision: Precision,
}

impl ExactArithmetic {
    pub fn within(budget: Budget, precision: Precision) -> Self {
        Self {
            generators: Vec::new(),
            rewrites: Vec::new(),
            equations: Vec::new(),
            unread_equations: Vec::new(),
            algebra_budget: Budget::new(STEPS),
            budget,
            precision,
        }
    }

    /// A fraction if the form is one, and else an enclosure.
    pub fn real(&mut self, form: &ExactForm) -> Computed<Real> {
        let form = self.reduced(form)?;
        let above = self.enclosed(form.numerator())?;
        if above.sign().is_err() && self.vanishes(&form)? {
            return Ok(Real::zero());
        }
        Ok(above / self.enclosed(form.denominator())?)
    }

    fn enclosed(&mut self, polynomial: &Polynomial) -> Computed<Real> {
        self.budget
            .spend(2 * polynomial.weight() * self.precision.cost_of_operation())?;
        Ok(polynomial.evaluate_in(|variable| self.generators[variable.0 as usize].1.clone()))
    }

    fn spend(&mut self, steps: usize) -> Computed<()> {
        self.algebra_budget
            .spend(steps)
            .map_err(|_| TOO_INTRICATE)?;
        Ok(self.budget.spend(steps)?)
    }

    fn find(&self, meaning: &AtomMeaning) -> Option<ExactForm> {
        let index = self
            .generators
            .iter()
            .position(|(known, _)| known == meaning)?;
        Some(ExactForm::variable(Variable(index as u32)))
    }

    fn add(&mut self, meaning: AtomMeaning, value: Real) -> Variable {
        self.generators.push((meaning, value));
        Variable(self.generators.len() as u32 - 1)
    }

    /// The meaning of a form that is one generator and no more.
    fn meaning(&self, form: &ExactForm) -> Option<AtomMeaning> {
        let only = form
            .numerator()
            .only_variable()
            .filter(|&only| *form == ExactForm::variable(only))?;
        Some(self.generators[only.0 as usize].0.clone())
    }

    /// Applies the rewrites until none is left that fits.
    fn reduced(&mut self, form: &ExactForm) -> Computed<ExactForm> {
        let mut form = form.clone();
        loop {
            self.spend(self.rewrites.len() * form.weight() / LOOKS_PER_STEP)?;
            let parts = [form.numerator(), form.denominator()];
            let fits = |rewrite: &&Rewrite| {
                parts
                    .iter()
                    .any(|part| part.degree_in(rewrite.generator) >= rewrite.degree)
            };
            let Some(rewrite) = self.rewrites.iter().rev().find(fits) else {
                return Ok(form);
            };
            let [top, bottom] = parts.map(|part| {
                let coefficients = part.coefficients(rewrite.generator);
                let blocks = coefficients.chunks(rewrite.degree as usize).map(|block| {
                    let powers = block.iter().zip(0..).map(|(coefficient, power)| {
                        coefficient * &Polynomial::power_of(rewrite.generator, power)
                    });
                    ExactForm::from(powers.fold(Polynomial::default(), |sum, term| sum + &term))
                });
                blocks.rev().fold(ExactForm::zero(), |higher, block| {
                    higher * &rewrite.value + block
                })
            });
            self.spend(4 * (top.weight() + bottom.weight()))?;
            if bottom.is_zero() {
                return Err(TOO_INTRICATE.into());
            }
            form = top / bottom;
        }
    }

    fn raised(&mut self, base: &ExactForm, exponent: &Integer) -> Computed<ExactForm> {
        let count = exponent
            .as_abs()
            .to_u32()
            .filter(|&count| count <= 100 * MAX_MULTIPLE)
            .ok_or(TOO_INTRICATE)?;
        let power = (0..count).try_fold(ExactForm::one(), |power, _| self.product(power, base))?;
        Ok(if exponent.is_negative() {
            ExactForm::one() / power
        } else {
            power
        })
    }

    /// The logarithm of a positive form that does not factor.
    fn plain_logarithm(&mut self, form: ExactForm) -> Computed<ExactForm> {
        if let Some(AtomMeaning::Exponential { term, unit }) = self.meaning(&form) {
            return Ok(term * ExactForm::constant(unit));
        }
        if let Some(known) = self.find(&AtomMeaning::Logarithm(form.clone())) {
            return Ok(known);
        }
        self.budget.spend(self.precision.cost_of_function())?;
        let value = self.real(&form)?.ln(self.precision);
        Ok(ExactForm::variable(
            self.add(AtomMeaning::Logarithm(form), value),
        ))
    }

    /// The logarithm of the polynomial's absolute value.
    fn logarithm(&mut self, polynomial: &Polynomial) -> Computed<ExactForm> {
        let (content, factors) = if polynomial.term_count() <= MAX_TERMS_TO_FACTOR {
            factor(polynomial)
        } else {
            (Rational::from(1), [(polynomial.clone(), 1)].into())
        };
        let mut total = ExactForm::zero();
        for (whole, side) in [(content.numer(), 1), (content.denom(), -1)] {
            for (prime, count) in small_factors(whole.clone().abs()) {
                total = total
                    + self.plain_logarithm(ExactForm::constant(prime))?
                        * ExactForm::constant(side * i64::from(count));
            }
        }
        for (factor, count) in factors {
            let factor = ExactForm::from(factor);
            let positive = if self.sign(&factor)?.is_lt() {
                -factor
            } else {
                factor
            };
            total = total + self.plain_logarithm(positive)? * ExactForm::constant(count);
        }
        Ok(total)
    }

    /// `exp(multiple·term)`
    fn exponential(
        &mut self,
        term: ExactForm,
        multiple: &Rational,
        part: &Part,
    ) -> Computed<ExactForm> {
        let (whole_power, multiple) = match self.meaning(&term) {
            Some(AtomMeaning::Logarithm(base)) => {
                // With a long denominator the root gets no rule of its own, so the rest is taken on
                // either side of 0. Then x^a and x^−a share a generator.
                let (fraction, whole) = if *multiple.denom() > MAX_MULTIPLE {
                    multiple.clone().fract_round(Integer::new())
                } else {
                    multiple.clone().fract_floor(Integer::new())
                };
                (self.raised(&base, &whole)?, fraction)
            }
            _ => (ExactForm::one(), multiple.clone()),
        };
        if multiple.is_zero() {
            return Ok(whole_power);
        }
        let (generator, unit) = self.common_generator(term, multiple.clone().abs(), part)?;
        let power = self.raised(&generator, (multiple / unit).numer())?;
        self.product(power, &whole_power)
    }

    /// A generator `exp(unit·term)` of which `exp(multiple·term)` is a small power.
    fn common_generator(
        &mut self,
        term: ExactForm,
        multiple: Rational,
        part: &Part,
    ) -> Computed<(ExactForm, Rational)> {
        self.spend(self.generators.len() / LOOKS_PER_STEP)?;
        let root_of = match self.meaning(&term) {
            Some(AtomMeaning::Logarithm(base)) if *multiple.denom() <= MAX_MULTIPLE => Some(base),
            _ => None,
        };
        let wanted = if root_of.is_some() {
            Rational::from((1, multiple.denom()))
        } else {
            multiple
        };
        let coarser = self
            .generators
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, (meaning, _))| {
                let AtomMeaning::Exponential {
                    term: known_term,
                    unit,
                } = meaning
                else {
                    return None;
                };
                let ratio = (*known_term == term).then(|| Rational::from(unit / &wanted))?;
                let is_near = *ratio.numer() <= MAX_MULTIPLE && *ratio.denom() <= MAX_MULTIPLE;
                is_near.then_some((Variable(index as u32), ratio))
            });
        let unit = coarser
            .as_ref()
            .map_or(wanted.clone(), |(_, ratio)| wanted / ratio.denom());
        let meaning = AtomMeaning::Exponential {
            term: term.clone(),
            unit: unit.clone(),
        };
        if let Some(known) = self.find(&meaning) {
            return Ok((known, unit));
        }
        self.budget.spend(self.precision.cost_of_function())?;
        let exponent = self.real(&term)? * Real::rational(&unit);
        let generator = self.add(meaning, Numeric::new(self.precision).exp(&exponent, part)?);
        if let Some((old, ratio)) = coarser {
            let value = self.raised(&ExactForm::variable(generator), ratio.numer())?;
            self.rewrites.push(Rewrite {
                generator: old,
                degree: 1,
                value,
            });
        }
        if let Some((value, degree)) = root_of
            .zip(unit.denom().to_u32())
            .filter(|_| *unit.numer() == 1)
        {
            self.rewrites.push(Rewrite {
                generator,
                degree,
                value,
            });
        }
        Ok((ExactForm::variable(generator), unit))
    }
}

/// The small primes with their counts, and what is left as a power of its least root.
fn small_factors(mut rest: Integer) -> Vec<(Integer, u32)> {
    let mut factors = Vec::new();
    for divisor in 2..=MAX_TRIAL_DIVISOR {
        if rest.is_divisible_u(divisor) {
            factors.push((
                Integer::from(divisor),
                rest.remove_factor_mut(&Integer::from(divisor)),
            ));
        }
    }
    let mut indices =
        (2..=rest.significant_bits().min(MAX_BITS_TO_ROOT) / MAX_TRIAL_DIVISOR.ilog2()).rev();
    let root = |index| {
        let (root, remainder) = rest.clone().root_rem(Integer::new(), index);
        remainder.is_zero().then_some((root, index))
    };
    let power = rest
        .is_perfect_power()
        .then(|| indices.find_map(root))
        .flatten();
    factors.extend(power.or((rest > 1).then_some((rest, 1))));
    factors
}

impl Arithmetic for ExactArithmetic {
    type Number = ExactForm;

    fn constant(&mut self, value: &Rational) -> ExactForm {
        ExactForm::constant(value)
    }

    fn algebraic(&mut self, number: &AlgebraicNumber) -> Computed<ExactForm> {
        let value = Numeric::new(self.precision).algebraic(number)?;
        let generator = self.add(AtomMeaning::Algebraic(number.clone()), value);
        let polynomial = number.polynomial_in(generator);
        let degree = polynomial.degree();
        let leading = polynomial
            .coefficients(generator)
            .pop()
            .expect("a polynomial with a root is not zero");
        let value = ExactForm::from(Polynomial::power_of(generator, degree))
            - ExactForm::from(polynomial) / ExactForm::from(leading);
        self.rewrites.push(Rewrite {
            generator,
            degree,
            value,
        });
        Ok(ExactForm::variable(generator))
    }

    fn isolated(&mut self, zero: &IsolatedZero) -> Computed<ExactForm> {
        let meaning = AtomMeaning::Isolated(zero.clone());
        if let Some(known) = self.find(&meaning) {
            return Ok(known);
        }
        let generator = self.add(meaning, zero.enclosure(self.precision));
        let equation = zero.equation.clone();
        self.unread_equations
            .extend(equation.map(|equation| (generator, equation)));
        Ok(ExactForm::variable(generator))
    }

    fn negation(&mut self, value: ExactForm) -> ExactForm {
        -value
    }

    fn sum(&mut self, a: ExactForm, b: &ExactForm) -> Computed<ExactForm> {
        self.spend(a.cost_of_sum(b))?;
        self.reduced(&(a + b))
    }

    fn product(&mut self, a: ExactForm, b: &ExactForm) -> Computed<ExactForm> {
        self.spend(a.weight() * b.weight())?;
        self.reduced(&(a * b))
    }

    fn reciprocal(&mut self, value: &ExactForm) -> Computed<ExactForm> {
        Ok(ExactForm::one() / value)
    }

    fn sign(&mut self, value: &ExactForm) -> Computed<Ordering> {
        Ok(self.real(value)?.sign()?)
    }

    fn as_whole(&mut self, value: &ExactForm) -> Computed<Option<Integer>> {
        Ok(self.real(value)?.as_whole(self.precision)?)
    }

    fn ln(&mut self, value: &ExactForm) -> Computed<ExactForm> {
        let value = self.reduced(value)?;
        Ok(self.logarithm(value.numerator())? - self.logarithm(value.denominator())?)
    }

    fn exp(&mut self, value: &ExactForm, part: &Part) -> Computed<ExactForm> {
        let value = self.reduced(value)?;
        let denominator = ExactForm::from(value.denominator().clone());
        let mut product = ExactForm::one();
        for (monomial, multiple) in value.numerator().terms() {
            let term = ExactForm::from(Polynomial::term(monomial.clone(), 1.into())) / &denominator;
            let factor = self.exponential(term, multiple, part)?;
            product = self.product(product, &factor)?;
        }
        Ok(product)
    }

    fn power(
        &mut self,
        base: &ExactForm,
        exponent: &ExactForm,
        part: &Part,
    ) -> Computed<ExactForm> {
        let logarithm = self.ln(base)?;
        let exponent = self.product(logarithm, exponent)?;
        self.exp(&exponent, part)
    }
}
