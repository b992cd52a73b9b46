//! `average`: the mean over a Rayleigh fading coefficient z, which is exponential with mean 1.
//!
//! The formula is multiplied out into terms c·zⁿ·exp(az). Such a term has the mean
//! c·n!/(1 − a)ⁿ⁺¹ if a < 1, and none otherwise.

use std::collections::HashMap;

use itertools::iproduct;
use rug::Integer;

use super::{Cause, Operation, Part, Term};
use crate::algebra::Variable;
use crate::error::{Error, Result};
use crate::number::Field;

const MAX_TERMS: usize = 1000;
const MAX_POWER: u32 = 100;

/// c·zⁿ·exp(az), where c and a are free of z.
#[derive(Clone)]
struct Summand {
    coefficient: Term,
    power: u32,
    /// `None` without an exponential in z.
    rate: Option<Term>,
}

enum Refusal {
    Form,
    Size,
}

type Expanded = std::result::Result<Vec<Summand>, Refusal>;

/// `call` is blamed where the mean diverges. `name` is what it calls the fading.
pub fn average(function: &Term, fading: Variable, call: &Part, name: &str) -> Result<Term> {
    let mut expander = Expander {
        fading,
        known: HashMap::new(),
    };
    let summands = expander.expanded(function);
    let summands = summands.map_err(|refusal| refusal.error(call, name))?;
    let diverging = call.blamed_for(Cause::Divergent);
    let mean = Term::sum(summands.iter().map(|summand| summand.mean(&diverging)));
    Ok(mean.needing(expander.parts_without_fading(function)))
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

impl Summand {
    fn constant(coefficient: Term) -> Self {
        Self {
            coefficient,
            power: 0,
            rate: None,
        }
    }

    fn times(&self, other: &Self) -> Self {
        let rates = [&self.rate, &other.rate].into_iter().flatten().cloned();
        Self {
            coefficient: self.coefficient.clone() * &other.coefficient,
            power: self.power + other.power,
            rate: rates.reduce(|sum, rate| sum + rate),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        let rates_agree = match (&self.rate, &other.rate) {
            (Some(own), Some(others)) => own.is_same_as(others),
            (own, others) => own.is_none() && others.is_none(),
        };
        self.power == other.power && rates_agree
    }

    fn mean(&self, diverging: &Part) -> Term {
        let factorial = Term::constant(Integer::from(Integer::factorial(self.power)));
        let moment = self.coefficient.clone() * factorial;
        let Some(rate) = &self.rate else {
            return moment;
        };
        let decay = match rate.operation() {
            Operation::Negation => Term::one() + &rate.operands()[0],
            _ => Term::one() - rate,
        };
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

    /// Multiplying out may lose one of these, as it does a factor of 0.
    fn parts_without_fading(&mut self, function: &Term) -> Vec<Term> {
        let mut parts = Vec::new();
        function.replace(&mut |part| {
            let is_free = !self.has_fading(part);
            is_free.then(|| parts.push_mut(part.clone()).clone())
        });
        parts
    }

    fn expanded(&mut self, term: &Term) -> Expanded {
        if !self.has_fading(term) {
            return Ok(vec![Summand::constant(term.clone())]);
        }
        let one = vec![Summand::constant(Term::one())];
        let operands = term.operands().iter().map(|part| self.expanded(part));
        let mut operands = operands.collect::<std::result::Result<Vec<_>, _>>()?;
        match term.operation() {
            Operation::Variable(_) => Ok(vec![Summand {
                power: 1,
                ..Summand::constant(Term::one())
            }]),
            Operation::Sum => collected(operands.concat()),
            Operation::Negation => product(&operands[0], &[Summand::constant(-Term::one())]),
            Operation::Product => (operands.iter()).try_fold(one, |all, next| product(&all, next)),
            Operation::Power(exponent) if *exponent > MAX_POWER => Err(Refusal::Size),
            Operation::Power(exponent) => {
                (0..*exponent).try_fold(one, |all, _| product(&all, &operands[0]))
            }
            Operation::Exp(part) => exponential(operands.remove(0), part),
            Operation::Reciprocal(part) => match &operands[0][..] {
                [only] if only.power == 0 => Ok(vec![Summand {
                    coefficient: only.coefficient.reciprocal(part),
                    power: 0,
                    rate: only.rate.clone().map(|rate| -rate),
                }]),
                _ => Err(Refusal::Form),
            },
            _ => Err(Refusal::Form),
        }
    }
}

fn product(left: &[Summand], right: &[Summand]) -> Expanded {
    if left.len() * right.len() > MAX_TERMS {
        return Err(Refusal::Size);
    }
    collected(iproduct!(left, right).map(|(a, b)| a.times(b)).collect())
}

/// With like terms added up. Terms that cancel stay, and must converge.
fn collected(summands: Vec<Summand>) -> Expanded {
    let mut distinct: Vec<Summand> = Vec::new();
    for next in summands {
        let is_too_large = next.power > MAX_POWER || distinct.len() > MAX_TERMS;
        if is_too_large || next.coefficient.within_limits().is_err() {
            return Err(Refusal::Size);
        }
        match distinct.iter_mut().find(|known| known.is_like(&next)) {
            Some(known) => known.coefficient = known.coefficient.clone() + next.coefficient,
            None => distinct.push(next),
        }
    }
    Ok(distinct)
}

fn exponential(exponent: Vec<Summand>, part: &Part) -> Expanded {
    let mut result = Summand::constant(Term::one());
    for summand in exponent {
        match (summand.power, summand.rate) {
            (0, None) => {
                result.coefficient =
                    Term::new(Operation::Exp(part.clone()), vec![summand.coefficient]);
            }
            (1, None) => result.rate = Some(summand.coefficient),
            _ => return Err(Refusal::Form),
        }
    }
    Ok(vec![result])
}
