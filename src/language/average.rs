//! `average`: the mean over a Rayleigh fading coefficient z, which is exponential with mean 1.
//!
//! The formula is multiplied out into terms c·zⁿ·exp(az). Such a term has the mean
//! c·n!/(1 − a)ⁿ⁺¹ if a < 1, and none otherwise.

use std::collections::{BTreeMap, HashMap};

use itertools::{Itertools, iproduct};
use rug::Integer;

use super::{Cause, Operation, Part, Substitution, Term};
use crate::algebra::{Kind, Polynomial, Variable};
use crate::error::{Error, Result};
use crate::number::Field;

const MAX_TERMS: usize = 1000;
const MAX_POWER: u32 = 100;
/// The bits and the degree of a coefficient. Powers of powers could else fill the memory with one term.
const MAX_LENGTH: u32 = 100_000;

/// zⁿ·exp(az), where a is free of z.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Growth {
    rate: Polynomial,
    power: u32,
}

/// Each shape with its coefficient. One whose coefficient cancels stays, and must converge.
/// In the polynomials, placeholders stand for the parts that are free of z.
type GrowthSum = BTreeMap<Growth, Polynomial>;

enum Refusal {
    Form,
    Size,
}

type Expanded = std::result::Result<GrowthSum, Refusal>;

/// `call` is blamed where the mean diverges. `name` is what it calls the fading.
pub fn average(function: &Term, fading: Variable, call: &Part, name: &str) -> Result<Term> {
    let mut expander = Expander {
        fading,
        known: HashMap::new(),
        free_parts: Substitution::new(),
    };
    let expansion = expander.expanded(function);
    let expansion = expansion.map_err(|refusal| refusal.error(call, name))?;
    let diverging = call.blamed_for(Cause::Divergent);
    let means = expansion
        .iter()
        .map(|(shape, coefficient)| shape.mean(coefficient, &diverging));
    let mean = Term::sum(means).substitute(&expander.free_parts);
    // Multiplying out may lose a part, as it does beside a factor of 0.
    Ok(mean.needing(expander.free_parts.into_values()))
}

impl Refusal {
    fn error(self, call: &Part, name: &str) -> Error {
        match self {
            Self::Form => call
                .error(format!("`average` cannot take this formula over {name}"))
                .help(format!(
                    "it takes sums of polynomials in {name} times `exp` of something linear in \
                     {name}, as in (1 + {name})*exp(-theta*{name})"
                )),
            Self::Size => call.error(format!(
                "multiplied out, this is past the limit of {MAX_TERMS} terms, or of the power \
                 {MAX_POWER} of {name}"
            )),
        }
    }
}

impl Growth {
    fn mean(&self, coefficient: &Polynomial, diverging: &Part) -> Term {
        let factorial = Integer::from(Integer::factorial(self.power));
        let moment = Term::of_polynomial(&coefficient.scaled(&factorial.into()));
        if self.rate.is_zero() {
            return moment;
        }
        let decay = Term::of_polynomial(&(Polynomial::constant(1) - &self.rate));
        // Only a positive decay leaves this denominator different from zero.
        let converges = decay.greatest(&Term::zero()).reciprocal(diverging);
        let is_plain = decay.as_constant().is_some_and(|decay| *decay > 0);
        let mean = Term::product([moment, decay.reciprocal(diverging).to_the(self.power + 1)]);
        mean.needing((!is_plain).then_some(converges))
    }
}

struct Expander {
    fading: Variable,
    /// Whether each subterm has the fading, by its identity.
    known: HashMap<usize, bool>,
    /// What each placeholder stands for.
    free_parts: Substitution,
}

impl Expander {
    fn has_fading(&mut self, term: &Term) -> bool {
        if let Some(&known) = self.known.get(&term.identity()) {
            return known;
        }
        let has_it = term.as_variable() == Some(self.fading)
            || term.operands().iter().any(|part| self.has_fading(part));
        self.known.insert(term.identity(), has_it);
        has_it
    }

    /// A part that is free of z, as a constant or a placeholder.
    fn coefficient(&mut self, part: &Term) -> Polynomial {
        if let Some(value) = part.rational_value() {
            return Polynomial::constant(value);
        }
        if *part.operation() == Operation::Negation {
            return -&self.coefficient(&part.operands()[0]);
        }
        let mut earlier = self.free_parts.iter();
        let same = earlier.find(|(_, other)| other.is_same_as(part));
        let new = Kind::Placeholder.variable(self.free_parts.len());
        let placeholder = same.map_or(new, |(placeholder, _)| *placeholder);
        self.free_parts.insert(placeholder, part.clone());
        Polynomial::variable(placeholder)
    }

    /// The exponential or the reciprocal of a coefficient.
    fn applied(&mut self, operation: &Operation, coefficient: &Polynomial) -> Polynomial {
        let operand = Term::of_polynomial(coefficient).substitute(&self.free_parts);
        self.coefficient(&Term::new(operation.clone(), vec![operand]))
    }

    fn expanded(&mut self, term: &Term) -> Expanded {
        if !self.has_fading(term) {
            return Ok(free_of_fading(self.coefficient(term)));
        }
        let one = free_of_fading(Polynomial::constant(1));
        let operands = term.operands().iter().map(|part| self.expanded(part));
        let operands = operands.collect::<std::result::Result<Vec<_>, _>>()?;
        match term.operation() {
            Operation::Variable(_) => {
                let shape = Growth {
                    power: 1,
                    ..Growth::default()
                };
                collected([(shape, Polynomial::constant(1))])
            }
            Operation::Sum => collected(operands.into_iter().flatten()),
            Operation::Negation => product(&operands[0], &free_of_fading(Polynomial::constant(-1))),
            Operation::Product => (operands.iter()).try_fold(one, |all, next| product(&all, next)),
            Operation::Power(exponent) if *exponent > MAX_POWER => Err(Refusal::Size),
            Operation::Power(exponent) => {
                (0..*exponent).try_fold(one, |all, _| product(&all, &operands[0]))
            }
            exp @ Operation::Exp(_) => self.exponential(exp, &operands[0]),
            reciprocal @ Operation::Reciprocal(_) => match operands[0].iter().exactly_one() {
                Ok((Growth { rate, power: 0 }, coefficient)) => {
                    let shape = Growth {
                        rate: -rate,
                        power: 0,
                    };
                    collected([(shape, self.applied(reciprocal, coefficient))])
                }
                _ => Err(Refusal::Form),
            },
            _ => Err(Refusal::Form),
        }
    }

    fn exponential(&mut self, exp: &Operation, exponent: &GrowthSum) -> Expanded {
        let (mut result, mut factor) = (Growth::default(), Polynomial::constant(1));
        for (shape, coefficient) in exponent {
            match shape.power {
                0 if shape.rate.is_zero() => factor = self.applied(exp, coefficient),
                1 if shape.rate.is_zero() => result.rate = coefficient.clone(),
                _ => return Err(Refusal::Form),
            }
        }
        collected([(result, factor)])
    }
}

fn free_of_fading(coefficient: Polynomial) -> GrowthSum {
    GrowthSum::from([(Growth::default(), coefficient)])
}

fn product(left: &GrowthSum, right: &GrowthSum) -> Expanded {
    collected(iproduct!(left, right).map(|((a, x), (b, y))| {
        let shape = Growth {
            rate: a.rate.clone() + &b.rate,
            power: a.power + b.power,
        };
        (shape, x * y)
    }))
}

/// With like terms added up.
fn collected(summands: impl IntoIterator<Item = (Growth, Polynomial)>) -> Expanded {
    let mut expansion = GrowthSum::new();
    let mut terms = 0;
    for (shape, coefficient) in summands {
        let is_too_large = shape.power > MAX_POWER
            || coefficient.bits() > MAX_LENGTH
            || coefficient.degree() > MAX_LENGTH;
        let sum = match expansion.remove(&shape) {
            Some(earlier) => {
                terms -= earlier.term_count().max(1);
                earlier + &coefficient
            }
            None => coefficient,
        };
        terms += sum.term_count().max(1);
        if is_too_large || terms > MAX_TERMS {
            return Err(Refusal::Size);
        }
        expansion.insert(shape, sum);
    }
    Ok(expansion)
}
